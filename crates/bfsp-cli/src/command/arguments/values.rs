//! Parsers for the values of flags.

use std::ffi::OsStr;
use std::str::FromStr;

use crate::internal::{Named, TextValue};
use bfsp_model::files::Format;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Command};

/// Accepts the names of a setting's values, and offers them to `--help` and completions.
pub fn named<T: Named + Send + Sync + 'static>() -> impl TypedValueParser<Value = T> {
    let names = T::named().into_iter().map(|(name, _)| name);
    PossibleValuesParser::new(names).try_map(|name| T::parse(&name))
}

pub fn written_format() -> impl TypedValueParser<Value = Format> {
    let formats = [Format::Csv, Format::Xlsx, Format::Json, Format::Reldue, Format::Setups];
    PossibleValuesParser::new(formats.map(Format::name)).try_map(|name| name.parse::<Format>())
}

/// Offers these values by their names, and accepts whatever their `FromStr` does, aliases too.
#[derive(Clone)]
pub struct Choice<T: 'static>(pub &'static [T], pub fn(T) -> &'static str);

impl<T> TypedValueParser for Choice<T>
where
    T: FromStr<Err: std::error::Error + Send + Sync> + Copy + Send + Sync,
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

pub fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | r"\t" => Ok('\t'),
        _ => text.parse().ok().filter(char::is_ascii).ok_or("give one ASCII character, or tab"),
    }
}
