//! Days and times of day, and the times since the start that they stand for.

use crate::files::document::{Units, any_unit};
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::options::ReadOption;
use crate::files::values::{DAY, Language, Ratio, WEEK, Weekdays, WrittenDate, plain};

/// In milliseconds since a midnight.
pub type Span = std::ops::Range<i64>;

/// Turns days and times of day into times since the start.
pub struct WeeklyClock {
    /// How far into its week the plan starts, in milliseconds.
    start_in_week: i64,
    /// The shop's unit of time, in milliseconds.
    unit: i64,
}

impl WeeklyClock {
    pub fn new(units: &Units) -> ReadResult<Self> {
        if let Some((start_in_week, unit)) = units.start_in_week().zip(units.unit) {
            return Ok(Self { start_in_week, unit: unit.milliseconds() });
        }
        let start = ReadOption::Start.with(["2026-03-02 06:00"]);
        Err(match units.unit {
            Some(_) => ReadError::new("shifts need the start of the line")
                .advise("write \"Start\" and a date above the jobs' header, or pass {}", [start]),
            None => ReadError::new("shifts need the start of the line and the unit of the times")
                .advise("pass {} and {}", [start, any_unit()]),
        })
    }

    /// Each day's beginning, end and period.
    pub fn shifts(&self, days: Weekdays, hours: Span) -> impl Iterator<Item = [Ratio; 3]> {
        days.iter().map(move |day| {
            let from = (day * DAY + hours.start - self.start_in_week).rem_euclid(WEEK);
            [from, from + hours.end - hours.start, WEEK].map(|time| self.in_unit(time))
        })
    }

    /// The day of the week, with 0 for Monday, so many days after the start's.
    pub fn weekday(&self, day: i64) -> i64 {
        (self.start_in_week / DAY + day).rem_euclid(7)
    }

    /// The beginning and end of a span that counts from the midnight before the start.
    pub fn since_start(&self, span: &Span) -> [Ratio; 2] {
        [span.start, span.end].map(|time| self.in_unit(time - self.start_in_week % DAY))
    }

    fn in_unit(&self, milliseconds: i64) -> Ratio {
        Ratio::new(milliseconds.into(), self.unit.into())
    }
}

/// Hours that do not end after they begin end on the next day.
pub fn hours_between(from: i64, to: i64) -> Span {
    from..from + (to - from - 1).rem_euclid(DAY) + 1
}

/// The two ends of a range such as `06:00-14:00`.
pub fn halves(text: &str) -> Option<(&str, &str)> {
    let by_word = || [" to ", " bis "].iter().find_map(|word| text.split_once(word));
    text.split_once(|it| plain(it) == '-').or_else(by_word)
}

/// Milliseconds since midnight, from `06:30`, `6:30 pm`, `6pm`, `6h30`, `0630` or `6`.
pub fn time_of_day(text: &str) -> ReadResult<i64> {
    let plain = text.chars().map(plain).collect::<String>().to_lowercase();
    let plain = plain.trim().trim_start_matches('\'');
    let (digits, rest) =
        plain.split_at(plain.find(|it: char| !it.is_ascii_digit()).unwrap_or(plain.len()));
    let spelled = match (digits.len(), rest.trim_start().strip_prefix('h').map(str::trim)) {
        _ if rest.starts_with(':') => plain.to_owned(),
        (1 | 2, Some(minutes)) if minutes.len() == 2 => format!("{digits}:{minutes}"),
        // With a point, only a leading zero or a quarter of an hour tells minutes from decimals.
        (2, _) if digits.starts_with('0') && rest.starts_with('.') => plain.replacen('.', ":", 1),
        _ if [".00", ".15", ".30", ".45"].contains(&rest) => plain.replacen('.', ":", 1),
        _ if rest == ".0" => format!("{digits}:00"),
        // Exports write a spreadsheet's time of day on its day 0.
        _ if let Some(time) = plain.strip_prefix("1899-12-30 ") => time.to_owned(),
        (3 | 4, _) if rest.is_empty() => {
            let (hours, minutes) = digits.split_at(digits.len() - 2);
            format!("{hours}:{minutes}")
        }
        _ => format!("{digits}:00 {rest}"),
    };
    WrittenDate::parse_time(&spelled).ok_or_else(|| {
        ReadError::new(format!("{} is no time of day from 00:00 to 24:00", quoted(text)))
    })
}

/// Reads the days of a shift. `language` is that of the whole table, if it has one.
pub fn weekdays(text: &str, language: Option<Language>) -> ReadResult<Weekdays> {
    let own = || Language::of([text].into_iter())?.days(text);
    language.and_then(|language| language.days(text)).or_else(own).ok_or_else(|| {
        let problem = match text {
            "" => "the shift has no days, so it never opens".to_owned(),
            _ => format!("{} is no list of days", quoted(text)),
        };
        ReadError::new(problem + "; write them as in Mon-Fri, Sat or Mon Wed")
    })
}
