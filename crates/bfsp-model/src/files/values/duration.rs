//! Durations that carry their own unit: `1:30`, `1h 30m`, `2 days 01:30:00` and `PT1H30M`.

use jiff::{SignedDuration, Span, SpanRelativeTo};

use super::number::all_digits;
use super::ratio::Ratio;
use crate::files::options::TimeUnit;

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub milliseconds: Ratio,
    /// Whether it has two parts, and so could also be minutes and seconds.
    pub is_short: bool,
    /// Whether a time of day is written this way too, as `14:30` is and `PT14H30M` is not.
    pub may_be_time_of_day: bool,
}

impl Clock {
    /// `h:mm`, `h:mm:ss` or `h:mm:ss.fff`.
    pub fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (hours, rest) = unsigned.trim_end_matches([' ', 'h']).split_once(':')?;
        let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
        let (seconds, decimals) = seconds.split_once(['.', ',']).unwrap_or((seconds, "0"));
        let whole = |text: &str| text.parse::<u32>().ok().filter(|_| all_digits(text));
        let sixtieths = |text: &str| whole(text).filter(|&value| value < 60 && text.len() == 2);
        let seconds = i128::from(whole(hours)?) * 3600
            + i128::from(sixtieths(minutes)? * 60 + sixtieths(seconds)?);
        let power = 10_i128.pow(u32::try_from(decimals.len()).ok().filter(|&count| count <= 9)?);
        let length = Ratio::new((seconds * power + i128::from(whole(decimals)?)) * 1000, power);
        let milliseconds = if text.starts_with('-') { length.negated() } else { length };
        Some(Self { milliseconds, is_short: !rest.contains(':'), may_be_time_of_day: true })
    }

    /// Days and a clock time, as pandas, Python and databases print a duration. Each part has its own
    /// sign, so `-1 days +22:00:00` is two hours less than nothing.
    pub fn parse_with_days(text: &str) -> Option<Self> {
        let (days, rest) = text.split_at(text.find(char::is_alphabetic)?);
        let (unit, clock) = rest.split_at(rest.find(|next: char| !next.is_alphabetic())?);
        let days =
            days.trim_end().parse::<i32>().ok().filter(|_| unit.parse() == Ok(TimeUnit::Days))?;
        let clock = Self::parse(clock.trim_start_matches([',', ' ', '+']))?;
        let days = Ratio::whole(i64::from(days) * TimeUnit::Days.milliseconds());
        Some(Self {
            milliseconds: clock.milliseconds.plus(days)?,
            is_short: false,
            may_be_time_of_day: false,
        })
    }

    /// Without its `T`, a duration such as `P10D` is more likely the name of a product.
    pub fn parse_iso(text: &str) -> Option<Self> {
        let is_likely = text.trim_start_matches('-').starts_with('P') && text.contains('T');
        let nanoseconds = is_likely.then(|| iso_duration(text))??.as_nanos();
        Some(Self {
            milliseconds: Ratio::new(nanoseconds, 1_000_000),
            is_short: false,
            may_be_time_of_day: false,
        })
    }

    /// Whole numbers of ever smaller units. Minutes may go without theirs after hours: `1h30`.
    pub fn parse_compound(mut text: &str) -> Option<Self> {
        let (mut total, mut previous) = (0, None::<TimeUnit>);
        while !text.is_empty() {
            let (digits, rest) =
                text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
            let (name, rest) = rest.split_at(rest.find(char::is_numeric).unwrap_or(rest.len()));
            let unit = match (name.trim_end(), previous) {
                ("", Some(TimeUnit::Hours)) if digits.len() == 2 => TimeUnit::Minutes,
                (name, _) => name.parse().ok()?,
            };
            if previous.is_some_and(|previous| previous.milliseconds() <= unit.milliseconds()) {
                return None;
            }
            total += i64::from(digits.trim_end().parse::<u32>().ok()?) * unit.milliseconds();
            (text, previous) = (rest, Some(unit));
        }
        Some(Self { milliseconds: Ratio::whole(total), is_short: false, may_be_time_of_day: true })
    }
}

/// `PT1H30M` or `P1DT2H`, in which a day has 24 hours. Months and years have no one length.
pub fn iso_duration(text: &str) -> Option<SignedDuration> {
    text.trim_start_matches(['+', '-']).starts_with('P').then_some(())?;
    let text = without_excess_digits(text);
    text.parse().ok().or_else(|| {
        text.parse::<Span>().ok()?.to_duration(SpanRelativeTo::days_are_24_hours()).ok()
    })
}

/// Cuts a fraction to nanoseconds, of which ISO 8601 allows any finer.
pub fn without_excess_digits(iso: &str) -> String {
    let Some((whole, rest)) = iso.split_once('.') else { return iso.to_owned() };
    let after = rest.trim_start_matches(|digit: char| digit.is_ascii_digit());
    format!("{whole}.{}{after}", &rest[..(rest.len() - after.len()).min(9)])
}
