//! Turns a saved schedule's decimals back into ticks, which may be finer than the shop's.

use bfsp_model::Time;
use bfsp_model::files::TimeUnit;
use serde::{Deserialize, Deserializer, de};
use serde_json::value::RawValue;

/// A decimal without an end is saved to six places, so it is off by at most `1 / ROUNDING` units.
const ROUNDING: i128 = 2_000_000;

/// A decimal that was rounded when it was saved is tried as a fraction with a denominator up to
/// this, which covers minutes in hours.
const LARGEST_PLAIN_DENOMINATOR: i128 = 60;

/// `digits / scale` of the schedule's unit, where `scale` is a power of ten.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SavedTime {
    digits: i64,
    scale: i64,
}

impl SavedTime {
    /// Reads a JSON number. `digits` and `scale` have 64 bits, so that no product with a count of
    /// ticks overflows 128.
    fn parse(text: &str) -> Option<Self> {
        if let Ok(digits) = text.parse() {
            return Some(Self { digits, scale: 1 });
        }
        // Another program may have rewritten 0.00001 as 1e-5.
        if text.contains(['e', 'E']) {
            return Self::parse(&text.parse::<f64>().ok()?.to_string());
        }
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        let decimals = decimals.trim_end_matches('0');
        let digits: i64 = format!("{whole}{decimals}").parse().ok()?;
        let scale = 10_i64.checked_pow(decimals.len().try_into().ok()?)?;
        Some(Self { digits, scale })
    }

    /// The nearest count of ticks.
    pub fn ticks(self, per_unit: Time) -> Option<Time> {
        self.nearest(per_unit.into()).try_into().ok()
    }

    /// The factor on the ticks in a unit that makes this a whole number of them.
    pub fn finer_by(self, per_unit: Time, unit: Option<TimeUnit>) -> Option<Time> {
        if self.scale == 1 {
            return Some(1);
        }
        let per_unit = i128::from(per_unit);
        let seconds = unit.map(|unit| i128::from(unit.milliseconds() / 1000).max(1));
        let denominators = [per_unit].into_iter().chain(1..=LARGEST_PLAIN_DENOMINATOR);
        let found = denominators.chain(seconds).find(|&denominator| self.is_in(denominator));
        let denominator = found.unwrap_or(self.scale.into());
        (denominator / gcd(denominator, per_unit)).try_into().ok()
    }

    /// Whether some number of ticks, so many to a unit, would be saved as this.
    fn is_in(self, per_unit: i128) -> bool {
        let (ticks, scale) = (self.nearest(per_unit), i128::from(self.scale));
        let error = (ticks * scale - i128::from(self.digits) * per_unit).abs();
        let mut denominator = per_unit / gcd(ticks.abs(), per_unit);
        while let common @ 2.. = gcd(denominator, 10) {
            denominator /= common;
        }
        error == 0 || denominator > 1 && error <= scale * per_unit / ROUNDING
    }

    fn nearest(self, per_unit: i128) -> i128 {
        let scale = i128::from(self.scale);
        (i128::from(self.digits) * per_unit + scale / 2).div_euclid(scale)
    }
}

impl<'de> Deserialize<'de> for SavedTime {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = <&RawValue>::deserialize(from)?.get();
        let fault = || format!("{} is no time of a plan", crate::names::shortened(text, 40));
        Self::parse(text).ok_or_else(|| de::Error::custom(fault()))
    }
}

pub fn gcd(first: i128, second: i128) -> i128 {
    if second == 0 { first } else { gcd(second, first % second) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_time_gets_the_ticks_that_it_needs() {
        let in_ticks = |text, per_unit| {
            let time = SavedTime::parse(text).unwrap();
            let per_unit = per_unit * time.finer_by(per_unit, None).unwrap();
            (time.ticks(per_unit).unwrap(), per_unit)
        };
        assert_eq!(in_ticks("7.0", 1), (7, 1));
        assert_eq!(in_ticks("1.25", 2), (5, 4));
        assert_eq!(in_ticks("0.333333", 1), (1, 3));
        assert_eq!(in_ticks("2.016667", 4), (121, 60));
        assert_eq!(in_ticks("0.333333", 1_000_000), (333_333, 1_000_000));
        assert_eq!(in_ticks("1.0000001", 1), (10_000_001, 10_000_000));
        assert_eq!(in_ticks("1e-5", 1), (1, 100_000));
        assert_eq!(in_ticks("1152921504606846975", 1), ((1 << 60) - 1, 1));
        assert_eq!(in_ticks("-0.666667", 1), (-2, 3));
        for bad in ["null", "\"5\"", "1e400", "99999999999999999999"] {
            assert!(SavedTime::parse(bad).is_none(), "{bad}");
        }
    }
}
