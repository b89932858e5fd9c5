/// One of the rules by which the exact engine discards prefixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pruning {
    /// A bound from a table over the sets of remaining jobs, which sees every machine and blocking.
    Table,
    /// A bound from two neighbouring machines with prices on the jobs, where no whole table fits.
    Pair,
    /// A bound from the sorted times and due dates on one machine, used where the table is weak.
    Queue,
    /// A prefix beats another of the same jobs that is no cheaper and nowhere earlier.
    Dominance,
    /// A prefix that is later beats another if it is cheaper by more than the delay can cost.
    Lag,
    /// A prefix that is dearer beats another if its lead is sure to save more.
    Lead,
    /// Jobs with equal times go in order of urgency.
    Precedence,
    /// The line does not wait for a release date while another job could pass right through.
    Waiting,
    /// Jobs that are on time at the end of the best sequence are left out of a first proof.
    Core,
}

impl Pruning {
    /// Every rule.
    pub const ALL: &[Self] = &[
        Self::Table,
        Self::Pair,
        Self::Queue,
        Self::Dominance,
        Self::Lag,
        Self::Lead,
        Self::Precedence,
        Self::Waiting,
        Self::Core,
    ];

    /// The name used in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Pair => "pair",
            Self::Queue => "queue",
            Self::Dominance => "dominance",
            Self::Lag => "lag",
            Self::Lead => "lead",
            Self::Precedence => "precedence",
            Self::Waiting => "waiting",
            Self::Core => "core",
        }
    }
}

/// Switches for measuring the exact engine's rules. By default all are on; none changes the optimum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ExactOptions {
    disabled: u32,
}

impl ExactOptions {
    /// Turns a rule off. [`Pruning::Lag`] and [`Pruning::Lead`] extend [`Pruning::Dominance`], and
    /// go off with it.
    pub fn without(self, rule: Pruning) -> Self {
        Self { disabled: self.disabled | 1 << rule as u32 }
    }

    pub(super) fn uses(self, rule: Pruning) -> bool {
        self.disabled & 1 << rule as u32 == 0
    }
}
