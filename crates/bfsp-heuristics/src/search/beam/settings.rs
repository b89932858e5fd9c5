//! What a pass of the beam is given.

use bfsp_model::JobId;

use crate::search::scaled::ScaledProblem;

pub(in crate::search) struct Beam<'a> {
    pub scaled: &'a ScaledProblem<'a>,
    /// The window's jobs, in the order in which those that a prefix lacks are expected to follow it.
    pub guide: &'a [JobId],
    /// The time that each of them is expected to add to a sequence, in mean job times.
    pub prices: &'a [f32],
    pub size: BeamSize,
    pub factors: ForecastFactors,
    /// Two sequences, and the time that each of their pairs of neighbours is expected to save.
    pub parents: Option<([&'a [JobId]; 2], f32)>,
}

impl<'a> Beam<'a> {
    pub fn new(
        scaled: &'a ScaledProblem<'a>,
        guide: &'a [JobId],
        prices: &'a [f32],
        size: BeamSize,
        factors: ForecastFactors,
    ) -> Self {
        Self { scaled, guide, prices, size, factors, parents: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct BeamSize {
    /// The prefixes that are kept of each length.
    pub width: usize,
    /// The jobs that they choose from.
    pub candidates: usize,
}

/// Factors on the forecast's constants. Values other than 1 are worse on average, but diversify.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct ForecastFactors {
    pub margin: f64,
    pub smoothing: f64,
    pub base_delay_cost: f64,
}
