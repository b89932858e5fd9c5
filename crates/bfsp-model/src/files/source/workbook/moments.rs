//! Stored dates and durations, as the text that a person would type for them.

use jiff::civil::{Date, DateTime, Time, date};
use jiff::{SignedDuration, Unit};

use super::cells::Content;
use crate::files::source::CellKind;
use crate::files::values::{date_text, iso_duration, without_excess_digits};

/// A value with a date's format but fewer days than this is a duration, such as 1:30 or 26:00.
pub const FIRST_DATE: f64 = 1000.0;

/// Day 0 in OpenDocument and in Strict Open XML.
pub const EPOCH: Date = date(1899, 12, 30);
pub const EPOCH_1904: Date = date(1904, 1, 1);

/// A float of days is good to a millisecond at best, so 16:59:59.999 means 17:00.
pub fn moment_text(moment: DateTime, shows_time: bool) -> Option<String> {
    let moment = moment.round(Unit::Second).ok()?;
    let is_day = moment == moment.start_of_day() && !shows_time;
    Some(if is_day { moment.date().to_string() } else { date_text(moment) })
}

/// `h:mm:ss`, to the millisecond, which is as fine as a spreadsheet keeps time.
pub fn duration_text(duration: SignedDuration) -> String {
    let total = (duration.as_nanos().abs() + 500_000) / 1_000_000;
    let sign = if duration.is_negative() { "-" } else { "" };
    let text =
        format!("{sign}{}:{:02}:{:02}", total / 3_600_000, total / 60_000 % 60, total / 1000 % 60);
    if total % 1000 == 0 { text } else { format!("{text}.{:03}", total % 1000) }
}

/// A date, a time of day or a duration in ISO 8601. A date just after `epoch` is a duration too.
pub fn from_iso(iso: &str, epoch: Date, shows_time: bool) -> Content {
    let text = || {
        if let Some(duration) = iso_duration(iso.trim()) {
            return Some(duration_text(duration));
        }
        // A spreadsheet has no time zones, and shows the digits as they stand.
        let iso = without_excess_digits(iso.trim().trim_end_matches('Z'));
        let Ok(moment) = iso.parse::<DateTime>() else {
            return Some(duration_text(iso.parse::<Time>().ok()?.duration_since(Time::MIN)));
        };
        // Programs that count from 31 December still write a bare time on the 30th.
        let epoch = if moment.date() == EPOCH { EPOCH } else { epoch };
        let elapsed = moment.duration_since(epoch.into());
        match (0.0..FIRST_DATE * 86_400.0).contains(&elapsed.as_secs_f64()) {
            true => Some(duration_text(elapsed)),
            false => moment_text(moment, shows_time),
        }
    };
    text().map_or_else(no_date, |text| (CellKind::Text, text))
}

pub fn no_date() -> Content {
    (CellKind::Error, "a date outside the calendar".to_owned())
}
