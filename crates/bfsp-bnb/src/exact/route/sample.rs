//! Boltzmann sampling of routes that are nearly the cheapest, to see which jobs and arcs they use.
//!
//! Each step takes a job with a probability in proportion to `exp(-value / temperature)`, where `value`
//! is the soft minimum of the routes which go on with the job. The cheapest route alone would say
//! little: it repeats a few jobs, and changes with every price.

use bfsp_heuristics::internal::Stoppable;
use bfsp_model::JobId;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::charges::{Charges, Points, Scale};
use super::delays::SLOT;
use super::grid::BLOCK;
use super::network::{Arc, Network, Refund, State};
use super::values::Values;
use crate::exact::settings::Settings;

/// Routes are drawn in groups of this many, each with a seed of its own, so threads change nothing.
const GROUP: usize = 16;

/// A job that is dearer than the best by more temperatures than this is left out.
const FARTHEST: f32 = 6.0;

/// The most jobs between two visits to one that a [`Demand`] asks to rule out.
const LONGEST_PATH: usize = 10;

/// Ruling out a return behind `k` jobs is taken to gain `CYCLE_GAIN / k^CYCLE_POWER` temperatures for
/// each of the `k` profiles that it needs.
const CYCLE_GAIN: f32 = 1.5;
const CYCLE_POWER: f32 = 1.5;

/// A step that is less likely than this makes no demand.
const LEAST_PROBABILITY: f32 = 0.03;

/// Some jobs behind a profile, for which new profiles are wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Path {
    pub from: u32,
    jobs: [u8; LONGEST_PATH],
    length: u8,
    /// Whether routes return to `from`'s last job right behind them. If not, there is one job, and its
    /// arc rounds.
    pub is_cycle: bool,
    /// If there is no job: the cell in which `from` is delayed, and that delay rounds.
    pub delayed_in: Option<u32>,
}

/// A path, and an estimate of how much dearer each of its new profiles would make the routes, in points.
pub(super) type Demand = (Path, f32);

#[derive(Clone, Default)]
pub(super) struct Sample {
    /// A row for each route: how often it takes each job.
    pub counts: Vec<u8>,
    /// What the routes are charged together.
    charges: Points,
    /// An estimate of what they gain together from rounding, in points.
    rounding: f32,
    /// Each job that a route took, and at which position.
    pub visits: Vec<[u8; 2]>,
    pub demands: Vec<Demand>,
    routes: usize,
}

pub(super) struct Sampler<'a> {
    pub network: &'a Network,
    pub charges: &'a Charges,
    pub values: &'a Values,
    /// How the arcs were lengthened when `values` were worked out. Routes must take the same steps.
    pub refund: Refund,
    /// A job whose routes are dearer by this many points is `e` times less likely to be drawn.
    pub temperature: f32,
    /// Whether to collect demands, and the gains from rounding.
    pub notes_demands: bool,
}

impl Path {
    fn new(from: u32, jobs: impl Iterator<Item = JobId>, is_cycle: bool) -> Self {
        let mut path =
            Self { from, jobs: [0; LONGEST_PATH], length: 0, is_cycle, delayed_in: None };
        for (place, job) in path.jobs.iter_mut().zip(jobs) {
            (*place, path.length) = (job as u8, path.length + 1);
        }
        path
    }

    pub fn jobs(&self) -> impl Iterator<Item = JobId> {
        self.jobs[..self.length.into()].iter().map(|&job| job.into())
    }
}

impl Sample {
    /// The mean of the routes' charges, with the prices of all jobs.
    pub fn mean_cost(&self, Charges { prices, scale, .. }: &Charges) -> f64 {
        let prices: Points = prices.iter().sum();
        (self.charges as f64 / self.routes as f64 + prices as f64) / scale.per_cost()
    }

    /// About how much more a route would cost if no front were rounded.
    pub fn mean_rounding(&self, scale: Scale) -> f64 {
        f64::from(self.rounding) / self.routes as f64 / scale.per_cost()
    }
}

impl Sampler<'_> {
    /// Draws at least so many routes.
    pub fn draw(&self, routes: usize, seed: u64, settings: &Settings<'_>) -> Stoppable<Sample> {
        let mut groups = vec![Sample::default(); routes.div_ceil(GROUP)];
        settings.for_each_chunk(&mut groups, 1, |group, sample| {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed << 32 | group as u64);
            (0..GROUP).for_each(|_| self.draw_route(&mut random, &mut sample[0]));
        })?;
        Ok(groups.into_iter().fold(Sample::default(), |mut all, group| {
            all.counts.extend(group.counts);
            all.routes += group.routes;
            all.charges += group.charges;
            all.rounding += group.rounding;
            all.visits.extend(group.visits);
            all.demands.extend(group.demands);
            all
        }))
    }

    /// The state behind a job that follows a state, or goes first.
    #[inline(always)]
    fn next(&self, from: Option<State>, job: JobId) -> State {
        from.map_or(self.network.firsts[job], |from| {
            self.along(from, self.network.arcs(from.profile)[job])
        })
    }

    #[inline(always)]
    fn along(&self, from: State, arc: Arc) -> State {
        State { profile: arc.to, cell: from.cell + self.refund.advance(arc) }
    }

    /// Sets the value of going on with each job. Returns that of ending the route.
    #[inline(always)]
    fn weigh(&self, from: Option<State>, values: &mut [Points]) -> Points {
        let Network { grid, profiles, firsts, .. } = self.network;
        let Some(from) = from else {
            values.iter_mut().zip(firsts).for_each(|(value, &it)| *value = self.values.at(it));
            return Points::MAX;
        };
        if from.cell < grid.horizon {
            let at = |state| self.values.at(state);
            for (value, &arc) in values.iter_mut().zip(self.network.arcs(from.profile)) {
                *value = if arc.is_barred() { Points::MAX } else { at(self.along(from, arc)) };
            }
        } else {
            values.fill(Points::MAX);
        }
        self.charges.ending[from.cell + profiles.completion(from.profile)]
    }

    /// The job's earliest state, if its release date holds the route up.
    fn after_waiting(&self, job: JobId, next: State) -> State {
        let is_waited_for = |&soonest: &State| {
            next.cell < soonest.cell && self.values.at(next) <= self.values.at(soonest)
        };
        self.network.earliest[job].filter(is_waited_for).unwrap_or(next)
    }

    /// The state to which this one is delayed in the end, if that holds the route up.
    fn after_delays(&self, mut state: State, sample: &mut Sample) -> State {
        while let Some(delay) = self.network.delay(state) {
            if self.notes_demands && delay.loss > 0 {
                let loss =
                    self.slope(state) * f32::from(delay.loss) / self.network.grid.width() as f32;
                let delayed_in = Some((state.cell / SLOT * SLOT) as u32);
                sample.rounding += loss;
                sample.demands.push((
                    Path { delayed_in, ..Path::new(state.profile, [].into_iter(), false) },
                    loss,
                ));
            }
            if delay.to().cell <= state.cell || self.values.at(delay.to()) < self.values.at(state) {
                break;
            }
            state = delay.to();
        }
        state
    }

    /// The points that a delay of one cell costs from a state on. One more late job of weight 1
    /// is counted, so that rounding errors matter even where nothing is late.
    fn slope(&self, state: State) -> f32 {
        let grid = &self.network.grid;
        let later = State { cell: (state.cell + 2 * BLOCK).min(grid.horizon), ..state };
        let rise = (self.values.at(later) - self.values.at(state)).max(0) as f32;
        rise / (2 * BLOCK) as f32 + (self.charges.scale.per_cost() * grid.cell_length()) as f32
    }

    fn draw_route(&self, random: &mut Xoshiro256PlusPlus, sample: &mut Sample) {
        let (jobs, first) = (self.network.grid.jobs(), sample.counts.len());
        let (mut route, mut values, mut near) =
            (Vec::new(), vec![0; jobs], vec![(0, 0.0); jobs + 1]);
        // For each job, how long the route was behind its last visit.
        let mut latest = vec![0; jobs];
        sample.counts.resize(first + jobs, 0);
        sample.routes += 1;
        loop {
            let from = route.last().copied();
            let ending = self.weigh(from, &mut values);
            let least = values.iter().copied().fold(ending, Points::min);
            let farthest = least + (FARTHEST * self.temperature) as Points;
            // Ending the route counts as one more job.
            let mut count = 0;
            for (job, &value) in values.iter().chain([&ending]).enumerate() {
                near[count].0 = job;
                count += usize::from(value <= farthest);
            }
            let (near, mut total) = (&mut near[..count], 0.0);
            for (job, weight) in near.iter_mut() {
                let distance =
                    (values.get(*job).unwrap_or(&ending) - least) as f32 / self.temperature;
                *weight = (-distance).exp();
                total += *weight;
            }
            if self.notes_demands && from.is_some() {
                let shares = near.iter().filter(|it| it.0 < jobs).map(|it| (it.0, it.1 / total));
                self.note_demands(&route, &latest, shares, sample);
            }
            let mut left = random.random::<f32>() * total;
            let is_drawn = |(_, weight): &&(JobId, f32)| {
                left -= weight;
                left < 0.0
            };
            let job = near.iter().find(is_drawn).unwrap_or(&near[0]).0;
            if job == jobs {
                sample.charges += ending;
                return;
            }
            let next = self.after_waiting(job, self.next(from, job));
            let next = self.after_delays(next, sample);
            let completion = next.cell + self.network.profiles.completion(next.profile);
            sample.charges += Points::from(self.charges.from(job, completion)[0]);
            sample.counts[first + job] = sample.counts[first + job].saturating_add(1);
            sample.visits.push([job as u8, route.len().min(jobs - 1) as u8]);
            route.push(next);
            latest[job] = route.len();
        }
    }

    fn note_demands(
        &self,
        route: &[State],
        latest: &[usize],
        probabilities: impl Iterator<Item = (JobId, f32)>,
        Sample { demands, rounding, .. }: &mut Sample,
    ) {
        let (Network { grid, profiles, .. }, state) = (self.network, route[route.len() - 1]);
        let slope = self.slope(state);
        let arcs = self.network.arcs(state.profile);
        for (job, probability) in probabilities.filter(|it| it.1 > LEAST_PROBABILITY) {
            if arcs[job].loss > 0 {
                let loss = slope * f32::from(arcs[job].loss) / grid.width() as f32;
                *rounding += probability * loss;
                demands
                    .push((Path::new(state.profile, [job].into_iter(), false), probability * loss));
            }
            let between = &route[latest[job]..];
            if latest[job] > 0 && between.len() <= LONGEST_PATH {
                let jobs = between.iter().map(|state| profiles.jobs(state.profile).job());
                let path = Path::new(route[latest[job] - 1].profile, jobs, true);
                let gain = CYCLE_GAIN * self.temperature / (between.len() as f32).powf(CYCLE_POWER);
                demands.push((path, probability * gain));
            }
        }
    }
}
