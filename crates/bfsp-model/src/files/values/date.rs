//! Calendar dates as people write them.

use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use jiff::{SignedDuration, ZonedDateTime};

use super::characters::folded;
use super::decimal::Decimal;
use super::duration::Clock;
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::options::{DateOrder, ReadOption};

/// A day in milliseconds.
pub const DAY: i64 = 86_400_000;
pub const WEEK: i64 = 7 * DAY;

/// How the months' names begin in English, German, French, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&str; 12] = [
    "jan ene gen",
    "feb fev",
    "mar mrz mrt maa",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez dic",
];

/// Words that may stand in a date and add nothing.
const FILLERS: &str = "st nd rd th er of de at t 年 月 日 년 월 일 mon tue tues wed thu thur thurs \
    fri sat sun monday tuesday wednesday thursday friday saturday sunday mo di mi do fr sa so \
    montag dienstag mittwoch donnerstag freitag samstag sonntag";

/// A date whose day and month may not be told apart yet.
#[derive(Clone, Copy, Debug)]
pub struct WrittenDate {
    parts: [i16; 3],
    /// The order of `parts`, where the spelling fixes it.
    order: Option<DateOrder>,
    pub has_dots: bool,
    /// Milliseconds since midnight.
    pub time: Option<i64>,
    pub offset: Option<Offset>,
    /// Whether the offset is written as `Z` or `UTC`, and so is that of no place.
    pub is_utc: bool,
}

impl WrittenDate {
    pub fn parse(text: &str) -> Option<Self> {
        if text.ends_with(']') {
            let moment = zoned(text)?;
            let time = moment.datetime().duration_since(moment.date().into()).as_millis() as i64;
            let (time, offset) = text.contains(':').then_some((time, moment.offset())).unzip();
            let parts = [moment.year(), moment.month().into(), moment.day().into()];
            let (order, is_utc) = (Some(DateOrder::YearFirst), text.ends_with("[UTC]"));
            return Some(Self { parts, order, has_dots: false, time, offset, is_utc });
        }
        Self::parse_with_colon(text).or_else(|| {
            // Several languages write the time as 14.30 or 14h30.
            let (day, time) = text.rsplit_once(' ')?;
            Self::parse_with_colon(&format!("{day} {}", time.replace(['.', 'h'], ":")))
                .filter(|date| date.time.is_some())
        })
    }

    fn parse_with_colon(text: &str) -> Option<Self> {
        let (day, time, offset) = match text.find(':') {
            Some(colon) => {
                let day = text[..colon].trim_end_matches(|digit: char| digit.is_ascii_digit());
                let (time, offset) = time_of_day(&text[day.len()..])?;
                (day, Some(time), offset)
            }
            None => (text, None, None),
        };
        let words = folded(day);
        let (mut numbers, mut month) = (Vec::new(), None);
        for word in words.split(' ') {
            if word.starts_with(char::is_numeric) {
                numbers.push((word.parse::<i16>().ok()?, word.len()));
            } else if !FILLERS.split(' ').any(|filler| filler == word) {
                let is_named = |names: &&str| names.split(' ').any(|name| word.starts_with(name));
                month = Some(MONTHS.iter().position(is_named)? as i16 + 1);
            }
        }
        let (parts, order) = match (month, numbers.as_slice()) {
            (Some(month), &[(year, 4), (day, 1 | 2)] | &[(day, 1 | 2), (year, 2 | 4)])
            | (None, &[(year, 4), (month, 1 | 2), (day, 1 | 2)]) => {
                ([year, month, day], Some(DateOrder::YearFirst))
            }
            (None, &[(first, 1 | 2), (second, 1 | 2), (year, 2 | 4)]) => {
                ([first, second, year], None)
            }
            _ => return None,
        };
        let is_utc = offset.is_some() && text.ends_with(char::is_alphabetic);
        Some(Self { parts, order, has_dots: day.contains('.'), time, offset, is_utc })
    }

    /// The day under this order, if there is such a day.
    pub fn day(self, order: DateOrder) -> Option<Date> {
        let [first, second, third] = self.parts;
        let (year, month, day) = match self.order.unwrap_or(order) {
            DateOrder::DayFirst => (third, second, first),
            DateOrder::MonthFirst => (third, first, second),
            DateOrder::YearFirst => (first, second, third),
        };
        let year = if year < 100 { year + 2000 } else { year };
        Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
    }

    /// The moment under this order, at midnight if no time is written.
    pub fn moment(self, order: DateOrder) -> Option<DateTime> {
        let time = SignedDuration::from_millis(self.time.unwrap_or(0));
        DateTime::from(self.day(order)?).checked_add(time).ok()
    }

    /// Whether it names one day when read day-first, and another when read month-first.
    pub fn is_ambiguous(self) -> bool {
        let days = self.day(DateOrder::DayFirst).zip(self.day(DateOrder::MonthFirst));
        days.is_some_and(|(first, second)| first != second)
    }

    /// The one order under which this is a date, as for 25/03/2026.
    pub fn only_order(self) -> Option<DateOrder> {
        match (self.day(DateOrder::DayFirst), self.day(DateOrder::MonthFirst)) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// A time of day from 0:00 to 24:00, in milliseconds. One in UTC is none, as without its date it
    /// cannot be put on the line's clock.
    pub fn parse_time(text: &str) -> Option<i64> {
        let (time, offset) = time_of_day(text)?;
        (offset.is_none() || !text.ends_with(char::is_alphabetic)).then_some(time)
    }
}

/// A moment with the name of its zone: `2026-03-02 06:00[Europe/Berlin]`.
pub fn zoned(text: &str) -> Option<ZonedDateTime> {
    text.ends_with(']').then(|| text.replace(" [", "[").parse().ok())?
}

/// Milliseconds since midnight, and the offset from UTC.
fn time_of_day(text: &str) -> Option<(i64, Option<Offset>)> {
    let end = text.find(|character: char| !character.is_ascii_digit() && !":.".contains(character));
    let (clock, suffix) = text.split_at(end.unwrap_or(text.len()));
    let time = Clock::parse(clock)?.milliseconds.to_f64().round() as i64;
    let suffix = suffix.to_lowercase().replace([' ', '.', ':'], "");
    let (time, offset) = match suffix.as_str() {
        "" | "h" | "uhr" => (time, None),
        "am" if time < DAY / 24 * 13 => (time % (DAY / 2), None),
        "pm" => (time % (DAY / 2) + DAY / 2, None),
        "z" | "utc" | "gmt" => (time, Some(Offset::UTC)),
        _ if suffix.starts_with(['+', '-']) => {
            let digits = i32::from(suffix.parse::<i16>().ok()?);
            let digits = if suffix.len() <= 3 { digits * 100 } else { digits };
            (time, Some(Offset::from_seconds(digits / 100 * 3600 + digits % 100 * 60).ok()?))
        }
        _ => return None,
    };
    (time <= DAY).then_some((time, offset))
}

/// The date of time 0. `order` settles one such as 01/02/2026.
pub fn parse_start(text: &str, order: Option<DateOrder>) -> ReadResult<DateTime> {
    let date = WrittenDate::parse(text.trim());
    let date = date.filter(|date| order.is_some() || date.has_dots || !date.is_ambiguous());
    let order = date.and_then(WrittenDate::only_order).or(order).unwrap_or(DateOrder::DayFirst);
    date.and_then(|date| date.moment(order)).ok_or_else(|| {
        ReadError::new(format!("the start {} is no clear date", quoted(text)))
            .advise("write {}", [ReadOption::Start.with(["2026-03-02 06:00"])])
    })
}

pub fn date_text(date: DateTime) -> String {
    let seconds = seconds_text(i64::from(date.second()) * 1000 + i64::from(date.millisecond()));
    format!("{} {:02}:{:02}{seconds}", date.date(), date.hour(), date.minute())
}

/// `:05.25`, or nothing for 0.
pub fn seconds_text(milliseconds: i64) -> String {
    match milliseconds {
        0 => String::new(),
        1..10_000 => format!(":0{}", Decimal::new(milliseconds, 1000)),
        _ => format!(":{}", Decimal::new(milliseconds, 1000)),
    }
}
