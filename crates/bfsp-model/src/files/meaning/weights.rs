//! The jobs' weights: numbers, or words that the options give a weight each.

use super::amounts::amount;
use super::fields::Field;
use super::notation::Notation;
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::values::{Number, Ratio, name_key};

pub fn read(
    field: &Field,
    notation: &Notation,
    options: &ReadOptions,
) -> ReadResult<Vec<Option<Ratio>>> {
    let words = parse_words(&options.priority_weights)?;
    field.read(|job| {
        let Some(cell) = field.get(job).filter(|cell| !cell.is_placeholder()) else {
            field.table.report.note("a job without a weight has the weight 1");
            return Ok(None);
        };
        let advise = |error: ReadError| {
            let example = ReadOption::PriorityWeights.with([format!("{}=N", cell.text)]);
            error.advise("give each word its weight, as in {}", [example])
        };
        if words.is_empty() {
            let is_word = !cell.is_value() && !cell.is_error();
            return amount(cell, "weight", notation)
                .map(Some)
                .map_err(|it| if is_word { advise(it) } else { it });
        }
        let found = words.iter().find(|word| word.0 == name_key(cell.text));
        let missing =
            || advise(ReadError::new(format!("the priority {} has no weight", quoted(cell.text))));
        found.map(|word| Some(word.1)).ok_or_else(missing)
    })
}

/// Each word without its case and spaces, and its weight.
fn parse_words(entries: &[String]) -> ReadResult<Vec<(String, Ratio)>> {
    let mut words: Vec<(String, Ratio)> = Vec::new();
    for entry in entries {
        let pair = entry.rsplit_once('=').and_then(|(word, weight)| {
            let weight = Number::parse_with_point(weight.trim())?.value;
            Some((name_key(word), weight)).filter(|it| !it.0.is_empty() && !weight.is_negative())
        });
        let problem = match pair {
            None => "is no word with a weight, such as High=3",
            Some((word, _)) if words.iter().any(|other| other.0 == word) => {
                "gives a word a second weight"
            }
            Some(pair) => {
                words.push(pair);
                continue;
            }
        };
        let error = ReadError::new(format!("{} {problem}", quoted(entry)));
        return Err(error.advise("mend {}", [ReadOption::PriorityWeights]));
    }
    Ok(words)
}
