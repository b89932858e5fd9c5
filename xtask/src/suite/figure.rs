use std::fmt::Display;

use bfsp_model::Cost;

/// A measured figure, beside its target if it has one.
pub struct Figure {
    pub(super) what: String,
    pub(super) measured: String,
    pub(super) target: Option<(String, bool)>,
}

/// A number that is about to become a [`Figure`].
pub struct Quantity {
    what: String,
    value: f64,
    unit: &'static str,
}

impl Figure {
    /// A figure without a target.
    pub fn text(what: impl Display, measured: impl Display) -> Self {
        Self { what: what.to_string(), measured: measured.to_string(), target: None }
    }

    /// The unit follows the digits directly, so it brings its own space.
    pub fn of(what: impl Display, value: f64, unit: &'static str) -> Quantity {
        Quantity { what: what.to_string(), value, unit }
    }

    /// How many of the cases hold, where all should.
    pub fn all(what: impl Display, cases: impl IntoIterator<Item = bool>) -> Self {
        let cases: Vec<bool> = cases.into_iter().collect();
        let count = cases.iter().filter(|&&holds| holds).count();
        let figure = Self::text(what, format_args!("{count} of {}", cases.len()));
        Self { target: Some(("all".to_owned(), count == cases.len())), ..figure }
    }
}

impl Quantity {
    pub fn alone(self) -> Figure {
        Figure::text(self.what, digits(self.value) + self.unit)
    }

    pub fn at_most(self, limit: f64) -> Figure {
        self.against("at most", limit, f64::le)
    }

    pub fn at_least(self, limit: f64) -> Figure {
        self.against("at least", limit, f64::ge)
    }

    pub fn below(self, limit: f64) -> Figure {
        self.against("below", limit, f64::lt)
    }

    fn against(self, relation: &str, limit: f64, holds: fn(&f64, &f64) -> bool) -> Figure {
        let text = format!("{relation} {}{}", (limit * 1000.0).round() / 1000.0, self.unit);
        Figure { target: Some((text, holds(&self.value, &limit))), ..self.alone() }
    }
}

/// Three significant digits, and every digit before the point.
pub fn digits(value: f64) -> String {
    let decimals = if value.is_normal() { 2.0 - value.abs().log10().floor() } else { 0.0 };
    format!("{:.*}", decimals.clamp(0.0, 6.0) as usize, value + 0.0)
}

/// The percentage by which a value is above its reference. A reference of 0 divides as 1 does, so
/// that missing it counts heavily and yet gives a number.
pub fn gap(value: Cost, reference: Cost) -> f64 {
    100.0 * (value - reference) as f64 / reference.max(1) as f64
}

/// `NaN` for no values, which meets no target.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NAN, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits_and_a_reference_of_zero_gives_a_number() {
        let values = [0.0, -0.0, 0.012_345, -2.5, 12_345.6];
        assert_eq!(values.map(digits), ["0", "0", "0.0123", "-2.50", "12346"]);
        assert_eq!([gap(0, 0), gap(3, 0), gap(98, 100)], [0.0, 300.0, -2.0]);
    }

    #[test]
    fn a_target_is_judged_before_rounding() {
        let is_met = |figure: Figure| figure.target.unwrap().1;
        assert!(is_met(Figure::of("", 1.0, "").at_most(1.0)));
        assert!(!is_met(Figure::of("", 1.0001, "").at_most(1.0)));
        assert!(!is_met(Figure::of("", 0.0, "").below(0.0)));
        assert!(!is_met(Figure::of("", largest([]), "").at_most(1.0)));
        assert!(!is_met(Figure::all("", [true, false])));
    }
}
