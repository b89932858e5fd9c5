//! The time zone of a line. All of a shop's dates are readings of the clock on its wall, so a moment
//! with an offset from UTC stands for what that clock shows then.

use std::fmt;
use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::{Offset, TimeZone};

use super::date::{WrittenDate, zoned};
use crate::files::message::Report;
use crate::files::options::DateOrder;

/// Between them, these have the usual offsets and days of summer time.
const WITH_SUMMER_TIME: &str = "Europe/London Europe/Berlin Europe/Athens America/New_York \
    America/Chicago America/Denver America/Los_Angeles America/Anchorage America/Halifax \
    America/Santiago Africa/Cairo Asia/Jerusalem Australia/Adelaide Australia/Sydney Pacific/Auckland";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Zone {
    /// From `Z`, which says nothing of where the line stands.
    Utc,
    /// From `+01:00`, which is known to hold only at this moment.
    Offset(Offset, Timestamp),
    Named(TimeZone),
}

impl Zone {
    /// The zone that a date states, if any. `order` settles one such as 01/02/2026.
    pub fn of(text: &str, order: Option<DateOrder>) -> Option<Self> {
        if let Some(moment) = zoned(text.trim()) {
            return Some(Self::Named(moment.time_zone().clone()));
        }
        let date = WrittenDate::parse(text.trim())?;
        let moment = date.moment(date.only_order().or(order).unwrap_or(DateOrder::DayFirst))?;
        let (offset, since) = (date.offset?, date.offset?.to_timestamp(moment).ok()?);
        Some(if date.is_utc { Self::Utc } else { Self::Offset(offset, since) })
    }

    /// What this zone's clock shows at `moment`, which is the date and time that `written` has.
    pub fn clock(&self, written: WrittenDate, moment: DateTime, report: &Report) -> DateTime {
        let stated = written.offset.and_then(|it| Some((it, it.to_timestamp(moment).ok()?)));
        let Some((own, instant)) = stated else { return moment };
        match *self {
            Self::Offset(offset, since)
                if !written.is_utc && is_change_of_clock([(offset, since), (own, instant)]) =>
            {
                let own = Self::Offset(own, instant);
                report.warn_plainly(
                    format!("the dates in {self} and {own} are taken as written, as the clocks change between them"),
                    "name the line's zone in its start, as in 2026-03-02 06:00[Europe/Berlin]",
                );
                moment
            }
            Self::Offset(offset, _) => offset.to_datetime(instant),
            Self::Utc => Offset::UTC.to_datetime(instant),
            Self::Named(ref zone) => zone.to_datetime(instant),
        }
    }

    /// The day on which the clock is first changed within a span, and the minutes that it gains.
    pub fn change(&self, span: Range<DateTime>) -> Option<(Date, i32)> {
        let Self::Named(zone) = self else { return None };
        let [start, end] = [span.start, span.end].map(|it| zone.to_timestamp(it).ok());
        let (before, end) = (zone.to_offset(start?), end?);
        let mut changes = zone.following(start?).take_while(|it| it.timestamp() < end);
        let change = changes.find(|it| it.offset() != before)?;
        let minutes = (change.offset().seconds() - before.seconds()) / 60;
        Some((before.to_datetime(change.timestamp()).date(), minutes))
    }

    /// What follows a date to state this zone.
    pub fn suffix(&self) -> String {
        match self {
            Self::Utc => "Z".to_owned(),
            Self::Offset(offset, _) => offset_text(*offset),
            Self::Named(zone) => match (zone.iana_name(), zone.to_fixed_offset()) {
                (Some(name), _) => format!("[{name}]"),
                (None, offset) => offset.map(offset_text).unwrap_or_default(),
            },
        }
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.suffix().strip_prefix('[') {
            Some(name) => formatter.write_str(name.trim_end_matches(']')),
            None => write!(formatter, "UTC{}", self.suffix().trim_end_matches('Z')),
        }
    }
}

fn offset_text(offset: Offset) -> String {
    let (sign, minutes) =
        (if offset.is_negative() { '-' } else { '+' }, offset.seconds().abs() / 60);
    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
}

/// Whether two offsets differ, and yet one place has each at its moment.
fn is_change_of_clock(moments: [(Offset, Timestamp); 2]) -> bool {
    let has_both =
        |zone: TimeZone| moments.iter().all(|&(offset, at)| zone.to_offset(at) == offset);
    (moments[0].0.seconds() - moments[1].0.seconds()).abs() == 3600
        && WITH_SUMMER_TIME.split(' ').flat_map(TimeZone::get).any(has_both)
}
