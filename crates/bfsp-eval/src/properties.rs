//! What an algorithm may assume of a problem.
//!
//! Each bound, dominance rule and early exit names the properties that its proof needs, and is off
//! where one is missing. Each feature of a problem names those that it *keeps*. So a new feature
//! turns every rule off until it is shown to keep what the rule needs, and likewise a new property.

bitflags::bitflags! {
    /// Statements that hold for every sequence of a problem, whole or partial.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Properties: u16 {
        /// A machine holds one job at a time. A job stays on each for at least its processing time,
        /// in the order of the line, after its changeover and its release date, and blocks it where
        /// there is no buffer. So no job is earlier than in `buffered_transition`.
        const ONE_JOB_AT_A_TIME = 1;
        /// A job leaves a machine no sooner than the job before it has left the next.
        const BLOCKING = 1 << 1;
        /// A job's departures depend only on its times, family and release date, and on the times
        /// and family of the front before it. They never fall when one of those times rises.
        const MONOTONE_IN_FRONT = 1 << 2;
        /// Leaving a job out of a sequence delays no other.
        const REMOVAL_DOES_NOT_DELAY = 1 << 3;
        /// Adding `x` to a front and to the next job's release date adds `x` to its departures.
        const TIME_INVARIANT = 1 << 4;
        /// A delay of at most `x` at the front delays no later job by more than `x`.
        const DELAYS_DO_NOT_GROW = 1 << 5;
        /// A delay of at least `x` at the front delays every later job by at least `x`.
        const DELAYS_DO_NOT_SHRINK = 1 << 6;
        /// A sequence costs the sum of its jobs' costs, and nothing for its makespan or its changeovers.
        const COST_PER_JOB = 1 << 7;
        /// Every job that is not free has the weight 1.
        const UNIT_WEIGHTS = 1 << 8;
        /// A job's departures do not depend on the family before it.
        const SEQUENCE_INDEPENDENT = 1 << 9;
        /// Each job's cost equals its `JobCost::linear`: once it is late, every unit of delay costs
        /// the same. So the cost is convex, and a delay of `x` adds at most `x` times the weight.
        const LINEAR_ONCE_LATE = 1 << 10;
        /// While each long buffer has a free place, `buffered_transition` gives a job's departures
        /// exactly, so vector kernels can time it. Otherwise only the scalar `Problem::append` can.
        const VECTOR_TIMING = 1 << 11;
        /// Every order of the jobs is a sequence.
        const ANY_ORDER = 1 << 12;
        /// A sequence's cost depends only on its jobs' completion times.
        const COST_OF_COMPLETIONS = 1 << 13;
        /// Only its cost ranks a sequence.
        const ONE_GOAL = 1 << 14;
        /// A job enters a machine as soon as it has arrived and that is free and open. Otherwise it may be
        /// held back, and vector timing needs `Waits::hold_back` first.
        const STARTS_ON_ARRIVAL = 1 << 15;
    }
}

/// A way in which a problem differs from the paper's, which has every property.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Feature {
    /// What a method that cannot handle it calls it in its refusal.
    pub name: &'static str,
    pub keeps: Properties,
}

/// The union of these properties.
macro_rules! keeps {
    ($($property:ident)|+) => { Properties::empty()$(.union(Properties::$property))+ };
}

impl Feature {
    /// A job that waits for its release date absorbs a delay.
    pub const RELEASE_DATES: Self = Self {
        name: "release dates",
        keeps: keeps!(ONE_JOB_AT_A_TIME | BLOCKING | MONOTONE_IN_FRONT | REMOVAL_DOES_NOT_DELAY)
            .union(keeps!(
                TIME_INVARIANT | DELAYS_DO_NOT_GROW | SEQUENCE_INDEPENDENT | VECTOR_TIMING
            ))
            .union(keeps!(STARTS_ON_ARRIVAL))
            .union(COSTS),
    };
    pub const WEIGHTS: Self = Self {
        name: "weights",
        keeps: UNRULED.union(keeps!(COST_PER_JOB | LINEAR_ONCE_LATE | COST_OF_COMPLETIONS)),
    };
    pub const MAKESPAN: Self = Self {
        name: "makespan",
        keeps: UNRULED.union(keeps!(UNIT_WEIGHTS | LINEAR_ONCE_LATE | COST_OF_COMPLETIONS)),
    };
    pub const LATE_JOBS: Self = Self {
        name: "the count of late jobs",
        keeps: UNRULED.union(keeps!(COST_PER_JOB | UNIT_WEIGHTS | COST_OF_COMPLETIONS)),
    };
    pub const CHANGEOVER_TIME: Self = Self {
        name: "the changeover time",
        keeps: UNRULED.union(keeps!(UNIT_WEIGHTS | LINEAR_ONCE_LATE)),
    };
    pub const ORDER_RULES: Self =
        Self { name: "predecessors or pins", keeps: TIMING.union(PRICES).union(keeps!(ONE_GOAL)) };
    pub const OTHER_GOALS: Self =
        Self { name: "firm dates", keeps: TIMING.union(PRICES).union(keeps!(ANY_ORDER)) };
    pub const UNLIMITED_BUFFERS: Self = Self {
        name: "buffers",
        keeps: MAX_PLUS.union(keeps!(REMOVAL_DOES_NOT_DELAY | SEQUENCE_INDEPENDENT)).union(COSTS),
    };
    /// A job also depends on the jobs in the buffer, which the front's times do not tell.
    pub const LONG_BUFFERS: Self = Self {
        name: "buffers",
        keeps: keeps!(ONE_JOB_AT_A_TIME | REMOVAL_DOES_NOT_DELAY | SEQUENCE_INDEPENDENT)
            .union(keeps!(VECTOR_TIMING | STARTS_ON_ARRIVAL))
            .union(COSTS),
    };
    pub const CHANGEOVERS: Self = Self {
        name: "changeovers",
        keeps: MAX_PLUS.union(keeps!(BLOCKING | REMOVAL_DOES_NOT_DELAY)).union(COSTS),
    };
    /// Changeovers that may break the triangle inequality: a job between two others can save time.
    pub const SHORTCUTS: Self =
        Self { name: "changeovers", keeps: MAX_PLUS.union(keeps!(BLOCKING)).union(COSTS) };
    /// A closure absorbs a delay, or turns a short one into a long one.
    pub const CLOSURES: Self = Self {
        name: "machines with calendars of their own",
        keeps: keeps!(ONE_JOB_AT_A_TIME | BLOCKING | MONOTONE_IN_FRONT | REMOVAL_DOES_NOT_DELAY)
            .union(keeps!(SEQUENCE_INDEPENDENT | STARTS_ON_ARRIVAL))
            .union(COSTS),
    };

    pub const WAITS: Self = Self {
        name: "least or greatest waits",
        keeps: TIMING.difference(keeps!(STARTS_ON_ARRIVAL)).union(COSTS),
    };

    /// Modes or waits on a line with a calendar.
    pub const STAGES_IN_SHIFTS: Self = Self {
        name: "modes or waits with a calendar",
        keeps: Self::CLOSURES.keeps.difference(keeps!(STARTS_ON_ARRIVAL)),
    };
}

/// What holds as long as a departure is a maximum of the front's times plus constants, and no job is
/// held back.
const MAX_PLUS: Properties = keeps!(ONE_JOB_AT_A_TIME | MONOTONE_IN_FRONT | TIME_INVARIANT)
    .union(keeps!(DELAYS_DO_NOT_GROW | DELAYS_DO_NOT_SHRINK | VECTOR_TIMING | STARTS_ON_ARRIVAL));

/// Every property of the timing.
const TIMING: Properties =
    MAX_PLUS.union(keeps!(BLOCKING | REMOVAL_DOES_NOT_DELAY | SEQUENCE_INDEPENDENT));

/// What a feature keeps that changes only the costs.
const UNRULED: Properties = TIMING.union(keeps!(ANY_ORDER | ONE_GOAL));

/// Every property of what a sequence costs.
const PRICES: Properties =
    keeps!(COST_PER_JOB | UNIT_WEIGHTS | LINEAR_ONCE_LATE | COST_OF_COMPLETIONS);

/// What a feature keeps that changes only the timing.
const COSTS: Properties = PRICES.union(keeps!(ANY_ORDER | ONE_GOAL));

/// What holds with all the features that are marked as present.
pub(crate) fn kept_by(features: impl IntoIterator<Item = (bool, Feature)>) -> Properties {
    let present = features.into_iter().filter(|(is_present, _)| *is_present);
    present.fold(Properties::all(), |all, (_, feature)| all & feature.keeps)
}
