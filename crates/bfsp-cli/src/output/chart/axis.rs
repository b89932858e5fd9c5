//! Where the time axis has its marks.

use bfsp_model::Time;
use bfsp_model::files::Units;

/// A second in milliseconds, the unit of these constants.
const SECOND: i128 = 1_000;
const MINUTE: i128 = 60 * SECOND;
const HOUR: i128 = 60 * MINUTE;
pub const DAY: i128 = 24 * HOUR;

/// Round distances between marks, in ticks.
pub struct Axis {
    /// Ascending.
    steps: Vec<Time>,
    /// Marks lie whole steps from here: the midnight before the start, or time 0.
    origin: Time,
}

impl Axis {
    pub fn new(units: &Units) -> Self {
        let ticks_per_unit = i128::from(units.ticks_per_unit());
        let ticks = |amount: i128, amount_per_unit: i128| -> Option<Time> {
            let scaled = amount.checked_mul(ticks_per_unit)?;
            (scaled % amount_per_unit == 0).then_some(scaled / amount_per_unit)?.try_into().ok()
        };
        let decimal = (0..28).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i128.pow(power)));
        let Some(unit) = units.unit().filter(|_| units.is_clock() || units.start().is_some())
        else {
            let steps = decimal.filter_map(|billionths| ticks(billionths, 1_000_000_000));
            return Self { steps: steps.collect(), origin: 0 };
        };
        let from_milliseconds = |amount| ticks(amount, unit.milliseconds().into());
        let sixtieths = [SECOND, MINUTE]
            .into_iter()
            .flat_map(|one| [1, 2, 5, 10, 15, 30].map(|count| count * one));
        let steps = sixtieths
            .chain([1, 2, 3, 6, 12, 24, 48].map(|count| count * HOUR))
            .chain(decimal.map(|weeks| weeks * 7 * DAY));
        let since_midnight =
            units.start().map_or(0, |start| start.duration_since(start.start_of_day()).as_millis());
        Self {
            steps: steps.filter_map(from_milliseconds).collect(),
            origin: from_milliseconds(-since_midnight).unwrap_or(0),
        }
    }

    /// The shortest round distance from `least` on.
    pub fn step(&self, least: Time) -> Time {
        self.steps.iter().copied().find(|&step| step >= least).unwrap_or(least)
    }

    /// At most `most` + 1 round times within the window.
    pub fn marks(&self, from: Time, to: Time, most: Time) -> impl Iterator<Item = Time> {
        let step = self.step((to - from) / most + 1);
        let first = from + (self.origin - from).rem_euclid(step);
        std::iter::successors(Some(first), move |mark| mark.checked_add(step))
            .take_while(move |&mark| mark <= to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_round_and_inside_the_window() {
        let axis = Axis::new(&Units::default());
        assert_eq!(axis.marks(130, 1010, 5).collect::<Vec<_>>(), [200, 400, 600, 800, 1000]);
        assert_eq!(axis.marks(0, 1, 10).collect::<Vec<_>>(), [0, 1]);
        assert!(axis.marks(0, 1 << 60, 10).count() <= 11);
    }
}
