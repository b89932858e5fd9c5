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
use super::meter::{Meter, Ticks};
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

/// Factors on the forecast's settings. Other values than 1 are worse on average, but lead elsewhere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Temper {
    pub caution: f32,
    pub blur: f32,
    pub haste: f32,
}

impl Temper {
    pub const EVEN: Self = Self { caution: 1.0, blur: 1.0, haste: 1.0 };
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
    pub temper: Temper,
}

impl Beam<'_> {
    pub fn begin(&self, window: &Window, meter: &mut Meter<'_>) -> Result<Descent, StopReason> {
        let (shop, slots) = (self.shop, self.size.pool.min(self.guide.len()));
        let forecast = Forecast::new(self, window, meter)?;
        let front = relative(shop, &window.front, window.front[0]);
        Ok(Descent {
            history: Vec::with_capacity(self.guide.len()),
            layer: Layer::root(&front, slots),
            spare: Layer::root(&front, slots),
            origin: 0.0,
            block: 0,
            pool: Pool::new(slots, front.len(), forecast.lead),
            expansion: Expansion::new(slots),
            selection: Selection::new(self.size.width),
            forecast,
            ticks: 0,
        })
    }
}

/// A pass of the beam. It can be stopped and continued.
pub(super) struct Descent {
    forecast: Forecast,
    /// The steps to each layer so far, with the best prefix first.
    history: Vec<Vec<Step>>,
    layer: Layer,
    spare: Layer,
    /// The time from which the layer counts.
    origin: f64,
    /// The layer's first block that has not been expanded.
    block: usize,
    pool: Pool,
    expansion: Expansion,
    selection: Selection,
    /// The work so far.
    pub ticks: Ticks,
}

impl Descent {
    /// Gives the window a new order, which may be worse. If the pass is stopped, the jobs that the
    /// best prefix lacks follow it as in the guide.
    pub fn run(
        &mut self,
        shop: &Shop<'_>,
        window: &mut Window,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let (began, jobs) = (meter.spent(), window.jobs.len());
        let ending = (self.history.len()..jobs).try_for_each(|_| self.step(shop, meter));
        self.ticks += meter.spent() - began;
        let tail = relative(shop, &window.tail, window.tail[window.tail.len() - 1]);
        let mut prefix = match ending {
            Ok(()) => self.layer.cheapest(&tail, shop.weight(window.delay_cost)),
            Err(_) => 0,
        };
        let (outlooks, mut is_placed) = (&self.forecast.outlooks, vec![false; jobs]);
        for (job, steps) in window.jobs.iter_mut().zip(&self.history).rev() {
            let step = steps[prefix];
            (*job, prefix) = (outlooks[step.position as usize].job, step.parent as usize);
            is_placed[step.position as usize] = true;
        }
        window.jobs.truncate(self.history.len());
        let left = outlooks.iter().zip(is_placed).filter(|(_, is_placed)| !is_placed);
        window.jobs.extend(left.map(|(outlook, _)| outlook.job));
        ending
    }

    /// Replaces the prefixes by their best children.
    fn step(&mut self, shop: &Shop<'_>, meter: &mut Meter<'_>) -> Result<(), StopReason> {
        let Self { layer, spare, block, pool, expansion, selection, .. } = self;
        let machines = shop.problem.machine_count();
        if *block == 0 {
            pool.refill(shop, &self.forecast, layer);
            pool.update(&self.forecast, self.history.len(), self.origin);
            selection.begin_layer();
        }
        while *block < layer.blocks() {
            let timed = dispatch!(shop.level, simd => expansion.expand(simd, shop, layer, *block, pool, selection));
            let setup = if *block == 0 { 400 + 6 * pool.entries.len() } else { 0 };
            *block += 1;
            meter.charge(
                setup
                    + pool.entries.len() * 16
                    + timed * (10 + 2 * machines)
                    + LANES * (100 + 3 * machines),
            )?;
        }
        selection.end_layer(&layer.keys, &pool.entries);
        let children = &selection.children;
        self.origin +=
            f64::from(dispatch!(shop.level, simd => spare.descend(simd, layer, pool, children)));
        std::mem::swap(layer, spare);
        *block = 0;
        let step = |child: &Child| Step {
            parent: child.parent,
            position: pool.entries[child.entry as usize].position,
        };
        self.history.push(children.iter().map(step).collect());
        Ok(())
    }
}

fn relative(shop: &Shop<'_>, times: &[Time], origin: Time) -> Vec<f32> {
    times.iter().map(|time| shop.time(time - origin) as f32).collect()
}
