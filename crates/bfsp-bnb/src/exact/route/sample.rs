//! Draws routes that are nearly the cheapest, to see which jobs and arcs they use.
//!
//! Each step takes a job with a probability in proportion to `exp(-value / temperature)`. The cheapest
//! route alone would say little: it repeats a few jobs, and changes with every change of a price.

use bfsp_heuristics::internal::Stoppable;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::charges::{Charges, Points};
use super::grid::BLOCK;
use super::network::{Arc, Network, Refund, State};
use super::values::Values;
use crate::exact::settings::Settings;

/// Routes are drawn in groups of this many, each with a seed of its own, so threads change nothing.
const GROUP: usize = 16;

/// A job that is dearer than the best by more temperatures than this is left out.
const FARTHEST: f32 = 12.0;

/// Each use of a job multiplies its chance of being drawn again by this, so that the routes visit
/// states like those of true sequences.
const REPEAT: f32 = 0.3;

/// Following a job with the one before it counts like a loss of so many cells.
const CYCLE_LOSS: f32 = 5.0;

/// What a profile of its own would be worth to an arc, in about the cost that routes save there.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub profile: u32,
    pub job: u8,
    /// What they save since the arc loses time, and since its target does not bar the job before.
    pub loss: f32,
    pub cycle: f32,
}

#[derive(Clone, Default)]
pub(super) struct Sample {
    pub routes: usize,
    /// For each job, the sum of its probabilities over all steps.
    pub uses: Vec<f64>,
    pub demands: Vec<Demand>,
}

pub(super) struct Sampler<'a> {
    pub network: &'a Network,
    pub charges: &'a Charges,
    pub values: &'a Values,
    /// The one that the values were worked out with.
    pub refund: Refund,
    /// In points.
    pub temperature: f32,
    pub notes_demands: bool,
}

impl Sampler<'_> {
    /// Draws at least so many routes.
    pub fn draw(&self, routes: usize, seed: u64, settings: &Settings<'_>) -> Stoppable<Sample> {
        let empty = Sample { uses: vec![0.0; self.network.grid.jobs()], ..Sample::default() };
        let mut groups = vec![empty.clone(); routes.div_ceil(GROUP)];
        settings.for_each_chunk(&mut groups, 1, |group, sample| {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed << 32 | group as u64);
            (0..GROUP).for_each(|_| self.draw_route(&mut random, &mut sample[0]));
        })?;
        Ok(groups.into_iter().fold(empty, |mut all, group| {
            all.routes += group.routes;
            all.uses.iter_mut().zip(group.uses).for_each(|(sum, uses)| *sum += uses);
            all.demands.extend(group.demands);
            all
        }))
    }

    fn draw_route(&self, random: &mut Xoshiro256PlusPlus, sample: &mut Sample) {
        let Network { grid, profiles, firsts, earliest, .. } = self.network;
        let (mut current, mut before): (Option<State>, Option<State>) = (None, None);
        let mut chances = vec![1.0_f32; grid.jobs()];
        let (mut options, mut near) = (Vec::new(), Vec::new());
        sample.routes += 1;
        while current.is_none_or(|state| state.cell < grid.horizon) {
            options.clear();
            let option = |(job, next): (usize, State)| (job, next, self.values.at(next));
            let mut ending = Points::MAX;
            if let Some(State { profile, cell }) = current {
                let arcs = self.network.arcs(profile).iter().enumerate();
                let next =
                    |arc: Arc| State { profile: arc.to, cell: cell + self.refund.advance(arc) };
                let open = arcs.filter(|(_, arc)| !arc.is_barred());
                options.extend(open.map(|(job, &arc)| (job, next(arc))).map(option));
                ending = self.charges.ending[cell + profiles.completion(profile)];
            } else {
                options.extend(firsts.iter().copied().enumerate().map(option));
            }
            let least = options.iter().map(|(_, _, value)| *value).fold(ending, Points::min);
            let weight = |value: Points| {
                let distance = value.saturating_sub(least) as f32 / self.temperature;
                (distance < FARTHEST).then(|| (-distance).exp())
            };
            near.clear();
            near.extend(options.iter().filter_map(|&(job, to, it)| Some((job, to, weight(it)?))));
            let ending = weight(ending).unwrap_or(0.0);
            let total = ending + near.iter().map(|(_, _, weight)| weight).sum::<f32>();
            for &(job, _, weight) in &near {
                sample.uses[job] += f64::from(weight / total);
            }
            if let Some(state) = current.filter(|_| self.notes_demands) {
                let shares = near.iter().map(|&(job, _, weight)| (job, weight / total));
                self.note_demands(before, state, shares, &mut sample.demands);
            }

            let chance = |&(job, _, weight): &(usize, State, f32)| weight * chances[job];
            let mut left = random.random::<f32>() * (ending + near.iter().map(chance).sum::<f32>());
            let is_drawn = |option: &&(usize, State, f32)| {
                left -= chance(option);
                left < 0.0
            };
            let Some(&(job, next, _)) = near.iter().find(is_drawn) else { return };
            chances[job] *= REPEAT;
            let is_waited_for = |&soonest: &State| {
                next.cell < soonest.cell && self.values.at(next) <= self.values.at(soonest)
            };
            before = current.replace(earliest[job].filter(is_waited_for).unwrap_or(next));
        }
    }

    fn note_demands(
        &self,
        before: Option<State>,
        state: State,
        probabilities: impl Iterator<Item = (usize, f32)>,
        demands: &mut Vec<Demand>,
    ) {
        let Network { grid, profiles, .. } = self.network;
        let later = State { cell: (state.cell + 2 * BLOCK).min(grid.horizon), ..state };
        let rise = (self.values.at(later) - self.values.at(state)).max(0) as f32;
        // What a cell costs here, and at least what it costs a job of weight 1.
        let slope =
            rise / (2 * BLOCK) as f32 + (self.charges.scale.per_cost() * grid.cell_length()) as f32;
        let (arcs, last) = (self.network.arcs(state.profile), profiles.jobs(state.profile).last);
        for (job, probability) in probabilities {
            let cost = probability * slope;
            if arcs[job].loss > 0 {
                let loss = cost * f32::from(arcs[job].loss) / grid.width() as f32;
                demands.push(Demand { profile: state.profile, job: job as u8, loss, cycle: 0.0 });
            }
            if let Some(State { profile, .. }) = before
                && profiles.jobs(profile).job() == job
            {
                demands.push(Demand { profile, job: last, loss: 0.0, cycle: cost * CYCLE_LOSS });
            }
        }
    }
}
