/// One of the rules by which the exact engine discards prefixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pruning {
    /// A prefix beats another of the same jobs that is no cheaper and nowhere earlier.
    Dominance,
}

impl Pruning {
    /// Every rule.
    pub const ALL: &[Self] = &[Self::Dominance];

    /// The name used in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dominance => "dominance",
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
    /// Turns a rule off.
    pub fn without(self, rule: Pruning) -> Self {
        Self { disabled: self.disabled | 1 << rule as u32 }
    }
}
