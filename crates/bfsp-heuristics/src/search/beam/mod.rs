//! Beam search over the prefixes of a window.
//!
//! It computes in `f32`, in the [`Shop`]'s units and from an origin that moves with the layers. So
//! one kernel serves every scale, and rounding can only change which order is proposed.

mod expansion;
mod forecast;
mod layer;
mod pool;
mod selection;

use bfsp_eval::internal::dispatch;
use bfsp_model::JobId;

use self::expansion::Expansion;
use self::forecast::Forecast;
use self::layer::Layer;
use self::pool::Pool;
use self::selection::Selection;
use super::LANES;
use super::meter::Meter;
use super::shop::Shop;
use super::window::Window;
use crate::control::StopReason;

#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    /// The prefixes that are kept of each length.
    pub width: usize,
    /// The jobs that they choose from.
    pub pool: usize,
}

impl Size {
    /// The memory that each unit of the width takes.
    pub fn bytes_per_prefix(jobs: usize, machines: usize) -> usize {
        size_of::<Step>() * jobs + 2 * size_of::<f32>() * machines + 512
    }
}

/// How a prefix came about.
#[derive(Clone, Copy)]
struct Step {
    parent: u32,
    /// The last job's position in the guide.
    position: u32,
}

pub(super) struct Beam<'a> {
    pub shop: &'a Shop<'a>,
    /// The window's jobs, in the order in which they are expected.
    pub guide: &'a [JobId],
    /// The price of each of them.
    pub prices: &'a [f32],
    pub size: Size,
}

impl Beam<'_> {
    /// Gives the window a new order, which may be worse. If the pass is stopped, the jobs that the
    /// best prefix lacks follow it as in the guide.
    pub fn run(&self, window: &mut Window, meter: &mut Meter<'_>) -> Result<(), StopReason> {
        let forecast = Forecast::new(self, window, meter)?;
        let mut history = Vec::with_capacity(self.guide.len());
        let ending = self.descend(window, &forecast, &mut history, meter);
        let mut prefix = ending.unwrap_or(0);
        let mut is_placed = vec![false; self.guide.len()];
        for (job, steps) in window.jobs.iter_mut().zip(&history).rev() {
            let step = steps[prefix];
            (*job, prefix) = (self.guide[step.position as usize], step.parent as usize);
            is_placed[step.position as usize] = true;
        }
        window.jobs.truncate(history.len());
        let left = self.guide.iter().zip(is_placed).filter(|(_, is_placed)| !is_placed);
        window.jobs.extend(left.map(|(&job, _)| job));
        ending.map(|_| ())
    }

    /// Adds a layer to `history` for each job, and returns the best prefix of the last.
    fn descend(
        &self,
        window: &Window,
        forecast: &Forecast,
        history: &mut Vec<Vec<Step>>,
        meter: &mut Meter<'_>,
    ) -> Result<usize, StopReason> {
        let (shop, machines) = (self.shop, window.front.len());
        let relative = |times: &[i64], origin: i64| -> Vec<f32> {
            times.iter().map(|time| shop.time(time - origin) as f32).collect()
        };
        let (slots, front) =
            (self.size.pool.min(self.guide.len()), relative(&window.front, window.front[0]));
        let (mut layer, mut next) = (Layer::root(&front, slots), Layer::root(&front, slots));
        let mut pool = Pool::new(slots, machines);
        let mut selection = Selection::new(self.size.width);
        let mut expansion = Expansion::new(shop, forecast);
        let mut origin = 0.0;
        for depth in 0..self.guide.len() {
            pool.refill(shop, forecast, &mut layer);
            pool.update(forecast, depth, origin);
            selection.begin_layer();
            for block in 0..layer.blocks() {
                let timed = dispatch!(shop.level, simd => expansion.expand(simd, &layer, block, &pool, &mut selection));
                meter.charge(
                    pool.entries.len() * 14
                        + timed * (10 + 2 * machines)
                        + LANES * (80 + 3 * machines),
                )?;
            }
            selection.end_layer(&layer.keys, &pool.entries);
            let children = &selection.children;
            origin += f64::from(
                dispatch!(shop.level, simd => next.descend(simd, &layer, &pool, children)),
            );
            std::mem::swap(&mut layer, &mut next);
            let steps = children.iter().map(|child| Step {
                parent: child.parent,
                position: pool.entries[child.entry as usize].position,
            });
            history.push(steps.collect());
            meter.charge(300 + 5 * pool.entries.len())?;
        }
        let tail = relative(&window.tail, window.tail[machines - 1]);
        Ok(layer.cheapest(&tail, shop.weight(window.delay_cost)))
    }
}
