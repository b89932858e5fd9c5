//! Parsers for the values of flags.

use std::error::Error;
use std::ffi::OsStr;
use std::str::FromStr;
use std::time::Duration;

use bfsp_bench::Scenario;
use bfsp_bnb::{Exploration, Initial, Method, Objective, Rule};
use bytesize::ByteSize;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Command};

/// Accepts the names of these values, in any case, and offers them to `--help` and completions.
pub fn one_of<T>(
    values: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    let values: Vec<_> = values.into_iter().collect();
    let names: Vec<_> = values.iter().map(|&(name, _)| name).collect();
    PossibleValuesParser::new(names).try_map(move |given| {
        let found = values.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given));
        found.map(|&(_, value)| value).ok_or("unknown name")
    })
}

/// Offers these values by their names, and accepts whatever their `FromStr` does, aliases too.
#[derive(Clone)]
pub struct Choice<T: 'static>(pub &'static [T], pub fn(T) -> &'static str);

impl<T> TypedValueParser for Choice<T>
where
    T: FromStr<Err: Error + Send + Sync> + Copy + Send + Sync,
{
    type Value = T;

    fn parse_ref(
        &self,
        command: &Command,
        flag: Option<&Arg>,
        value: &OsStr,
    ) -> Result<T, clap::Error> {
        (|text: &str| text.parse::<T>()).parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(|&value| PossibleValue::new(self.1(value)))))
    }
}

pub fn objective() -> impl TypedValueParser<Value = Objective> {
    one_of(Objective::ALL.iter().map(|&objective| (objective.name(), objective)))
}

pub fn method() -> impl TypedValueParser<Value = Method> {
    let searches = [Method::Auto, Method::Exact, Method::Classic, Method::Search];
    let methods = searches.into_iter().chain(Rule::ALL.iter().copied().map(Method::Rule));
    one_of(methods.map(|method| (method.name(), method)))
}

pub fn initial() -> impl TypedValueParser<Value = Initial> {
    let starts = [Initial::None].into_iter().chain(Rule::ALL.iter().copied().map(Initial::Rule));
    one_of(starts.map(|start| (start.name(), start)))
}

pub fn exploration() -> impl TypedValueParser<Value = Exploration> {
    one_of([
        ("depth-first", Exploration::DepthFirst),
        ("best-bound", Exploration::BestBound),
        ("hybrid", Exploration::Hybrid),
    ])
}

pub fn scenario(text: &str) -> Result<Scenario, String> {
    let number = text.parse().map_err(|_| "the scenarios are 1, 2, 3 and 4")?;
    Scenario::new(number).map_err(|error| error.to_string())
}

pub fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | r"\t" => Ok('\t'),
        _ => text.parse().ok().filter(char::is_ascii).ok_or("give one ASCII character, or tab"),
    }
}

/// A limit on the wall clock, or the wish to have none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeLimit(pub Option<Duration>);

pub fn time_limit(text: &str) -> Result<TimeLimit, String> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(TimeLimit(None));
    }
    let limit = seconds(text).map_err(|expected| format!("{expected}, or none"))?;
    Ok(TimeLimit(Some(limit)))
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).parse().ok();
    number
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 10 or 0.5")
}

/// `K`, `M`, `G` and `T` are powers of 1024, as for `sort`, Slurm and cgroups.
pub fn memory(text: &str) -> Result<u64, &'static str> {
    let is_bare_prefix = text.ends_with(['k', 'K', 'm', 'M', 'g', 'G', 't', 'T']);
    match format!("{text}{}", if is_bare_prefix { "iB" } else { "" }).parse() {
        Ok(ByteSize(bytes)) if bytes >= 1_000_000 => Ok(bytes),
        _ => Err("give a size of at least 1M with its unit, such as 512M or 8G"),
    }
}

/// A count, with `k`, `M` or `G` for thousands, millions or billions.
pub fn work(text: &str) -> Result<u64, &'static str> {
    let suffixes = [(['k', 'K'], 1_000), (['m', 'M'], 1_000_000), (['g', 'G'], 1_000_000_000)];
    let (digits, factor) = suffixes
        .into_iter()
        .find_map(|(suffix, factor)| Some((text.strip_suffix(suffix)?, factor)))
        .unwrap_or((text, 1));
    let count = digits.parse::<u64>().ok().and_then(|count| count.checked_mul(factor));
    count.ok_or("give a whole number, such as 500000 or 5M")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_limits_are_seconds_or_none() {
        assert_eq!(time_limit("0.5"), Ok(TimeLimit(Some(Duration::from_millis(500)))));
        assert_eq!(time_limit("none"), Ok(TimeLimit(None)));
        for bad in ["-1", "nan", "inf", "1e300", "", "5m"] {
            assert!(time_limit(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn sizes_are_binary_unless_they_say_otherwise() {
        assert_eq!(memory("512M"), Ok(512 << 20));
        assert_eq!(memory("1.5g"), Ok(3 << 29));
        assert_eq!(memory("2GB"), Ok(2_000_000_000));
        for bad in ["512", "0M", "-1G", "lots"] {
            assert!(memory(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn work_takes_decimal_suffixes() {
        assert_eq!((work("7"), work("5M")), (Ok(7), Ok(5_000_000)));
        assert!(work("99999999999999G").is_err());
    }
}
