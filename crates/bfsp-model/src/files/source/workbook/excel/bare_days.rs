//! Finds the durations that pandas writes to a workbook: days, under the format `0`.
//!
//! Such a sheet shows 0 for an hour and a half, which no person would leave so.

use jiff::SignedDuration;

use crate::files::source::workbook::formulas::Position;
use crate::files::source::workbook::moments::duration_text;

/// Takes a sheet's numbers with that format. If most that are not 0 show as 0, and each is a whole
/// number of milliseconds, they are all durations.
pub fn durations(numbers: &[(Position, f64)]) -> Option<Vec<(Position, String)>> {
    let sizes = || numbers.iter().map(|number| number.1.abs()).filter(|&size| size > 0.0);
    let duration = |&(position, days): &(Position, f64)| {
        let milliseconds = days * 86_400_000.0;
        let duration = SignedDuration::from_millis(milliseconds.round() as i64);
        let is_whole = (milliseconds - milliseconds.round()).abs() < 1e-3;
        is_whole.then(|| (position, duration_text(duration)))
    };
    let is_hidden = 2 * sizes().filter(|&size| size < 0.5).count() > sizes().count();
    // A person types 0.25, but not 0.0625.
    let is_typed = sizes().all(|size| (size * 1000.0 - (size * 1000.0).round()).abs() < 1e-9);
    (is_hidden && !is_typed).then(|| numbers.iter().map(duration).collect())?
}
