//! Beam search over the prefixes of a window.
//!
//! It computes in `f32`, in the [`Shop`]'s units and from an origin that moves with the layers. So
//! one kernel serves every scale, and rounding can only change which order is proposed.

mod estimate;
mod expansion;
mod forecast;
mod layer;
mod pool;
mod selection;
#[cfg(test)]
mod tests;

use bfsp_eval::internal::dispatch;
use bfsp_model::{JobId, Time};

use self::expansion::Expansion;
use self::forecast::Forecast;
use self::layer::Layer;
use self::pool::Pool;
use self::selection::{Child, Selection};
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
        let (mut descent, mut history) = (Descent::new(self, window, &forecast), Vec::new());
        let ending = (0..self.guide.len())
            .try_for_each(|depth| descent.step(depth, meter).map(|steps| history.push(steps)));
        let tail = relative(self.shop, &window.tail, window.tail[window.tail.len() - 1]);
        let mut prefix = match ending {
            Ok(()) => descent.layer.cheapest(&tail, self.shop.weight(window.delay_cost)),
            Err(_) => 0,
        };
        let mut is_placed = vec![false; self.guide.len()];
        for (job, steps) in window.jobs.iter_mut().zip(&history).rev() {
            let step = steps[prefix];
            (*job, prefix) = (self.guide[step.position as usize], step.parent as usize);
            is_placed[step.position as usize] = true;
        }
        window.jobs.truncate(history.len());
        let left = self.guide.iter().zip(is_placed).filter(|(_, is_placed)| !is_placed);
        window.jobs.extend(left.map(|(&job, _)| job));
        ending
    }
}

/// The state of a pass between two layers.
struct Descent<'a> {
    shop: &'a Shop<'a>,
    forecast: &'a Forecast,
    layer: Layer,
    spare: Layer,
    /// The time from which the layer counts.
    origin: f64,
    pool: Pool,
    expansion: Expansion<'a>,
    selection: Selection,
}

impl<'a> Descent<'a> {
    fn new(beam: &Beam<'a>, window: &Window, forecast: &'a Forecast) -> Self {
        let (shop, slots) = (beam.shop, beam.size.pool.min(beam.guide.len()));
        let front = relative(shop, &window.front, window.front[0]);
        Self {
            shop,
            forecast,
            layer: Layer::root(&front, slots),
            spare: Layer::root(&front, slots),
            origin: 0.0,
            pool: Pool::new(slots, front.len(), forecast.lead),
            expansion: Expansion::new(shop, slots),
            selection: Selection::new(beam.size.width),
        }
    }

    /// Replaces the prefixes of `depth` jobs by their best children, the very best first.
    fn step(&mut self, depth: usize, meter: &mut Meter<'_>) -> Result<Vec<Step>, StopReason> {
        let Self { shop, layer, spare, pool, expansion, selection, .. } = self;
        let machines = shop.problem.machine_count();
        pool.refill(shop, self.forecast, layer);
        pool.update(self.forecast, depth, self.origin);
        meter.charge(300 + 5 * pool.entries.len())?;
        selection.begin_layer();
        for block in 0..layer.blocks() {
            let timed = dispatch!(shop.level, simd => expansion.expand(simd, layer, block, pool, selection));
            meter.charge(
                pool.entries.len() * 14 + timed * (10 + 2 * machines) + LANES * (80 + 3 * machines),
            )?;
        }
        selection.end_layer(&layer.keys, &pool.entries);
        let children = &selection.children;
        self.origin +=
            f64::from(dispatch!(shop.level, simd => spare.descend(simd, layer, pool, children)));
        std::mem::swap(layer, spare);
        let step = |child: &Child| Step {
            parent: child.parent,
            position: pool.entries[child.entry as usize].position,
        };
        Ok(children.iter().map(step).collect())
    }
}

fn relative(shop: &Shop<'_>, times: &[Time], origin: Time) -> Vec<f32> {
    times.iter().map(|time| shop.time(time - origin) as f32).collect()
}
