//! How a header or a cell words a time's unit, and what the time is for: `Cut [min/pc]`,
//! `Std seconds per unit`, `hours per 100`, `pieces an hour`.

use std::ops::Range;

use super::words::{FIXED, ORDER, PIECE};
use crate::files::layout::words::has;
use crate::files::layout::{Basis, bracket};
use crate::files::options::TimeUnit;
use crate::files::values::folded;

const PER: &str = "/|per|pro|je|par|por|for|fur|an";

/// Words that are a unit of time wherever they stand, as "min", "second" and "std" are not.
const PLAIN_UNITS: &str = "seconds|secs|minutes|mins|hours|hrs|days|milliseconds|sekunden|minuten|\
    stunden|heures|horas|minutos|segundos|minuti";

const MONEY: &str = "eur|euro|usd|gbp|chf|cost|costs|price|rate|wage|kosten";

/// Abbreviations of pieces an hour.
const HOURLY: &str = "uph|pph";

/// What a text says of a time.
pub struct TimeWording {
    /// The text without those words.
    pub subject: String,
    pub unit: Option<TimeUnit>,
    pub basis: Option<Basis>,
}

/// A folded word, or a slash, with its bytes in the text.
struct Word {
    key: String,
    bytes: Range<usize>,
}

impl Word {
    /// A rate names its unit in the singular, which no other header does.
    fn unit(&self) -> Option<TimeUnit> {
        match self.key.as_str() {
            "stunde" | "heure" | "hora" | "ora" | "uur" => Some(TimeUnit::Hours),
            "minuto" | "minuut" => Some(TimeUnit::Minutes),
            key => key.parse().ok(),
        }
    }
}

impl TimeWording {
    /// None if the text names neither a unit nor a basis.
    pub fn parse(text: &str) -> Option<Self> {
        let words = words(text);
        let inside = bracket(text).map_or(text.len(), |(before, _)| before.len());
        let (mut used, unit, basis);
        if let Some((range, rate_unit, counts_pieces)) = rate(&words, inside) {
            (used, unit, basis) =
                (vec![range], Some(rate_unit), Some(Basis::Rate { counts_pieces }));
        } else {
            let fixed = words.iter().position(|it| it.bytes.start >= inside && has(FIXED, &it.key));
            let per = (0..words.len()).find_map(|at| per_phrase(&words, at));
            let per = per.or(fixed.map(|at| (at..at + 1, Basis::Order)));
            if per.is_none() && has_scale(text) {
                return None;
            }
            let before = per.as_ref().and_then(|(range, _)| range.start.checked_sub(1));
            let found = unit_word(&words, before, inside);
            (unit, basis) = (found.map(|it| it.1), per.as_ref().map(|it| it.1));
            used = Vec::from_iter(per.map(|it| it.0));
            used.extend(found.map(|(at, _)| at..at + 1));
        }
        let mut cuts: Vec<_> = used
            .iter()
            .map(|it| words[it.start].bytes.start..words[it.end - 1].bytes.end)
            .collect();
        // A bracket that holds any of it is all about the unit.
        cuts.iter_mut().filter(|it| it.start >= inside).for_each(|it| *it = inside..text.len());
        (!cuts.is_empty()).then(|| Self { subject: without(text, &cuts), unit, basis })
    }
}

/// Whether the bracket has a number or a "per" beside a unit, as `[1/100 h]` and `(min/tray)` have.
pub fn has_scale(text: &str) -> bool {
    let words = bracket(text).map(|(_, inside)| words(inside)).unwrap_or_default();
    let is_scale = |word: &Word| word.key.starts_with(char::is_numeric) || has("/|per", &word.key);
    words.iter().any(is_scale) && words.iter().any(|word| word.unit().is_some())
}

/// What a rate counts, such as `kg`.
pub fn counted(text: &str) -> String {
    words(text).into_iter().nth_back(2).map(|word| word.key).unwrap_or_default()
}

/// `RunMinutes/100` has the words run, minutes, / and 100.
fn words(text: &str) -> Vec<Word> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut previous = ' ';
    for (at, sign) in text.char_indices().take(200) {
        let goes_on = sign.is_alphanumeric()
            && previous.is_alphanumeric()
            && previous.is_numeric() == sign.is_numeric()
            && !(previous.is_lowercase() && sign.is_uppercase());
        match ranges.last_mut() {
            Some(last) if goes_on => last.end = at + sign.len_utf8(),
            _ if sign.is_alphanumeric() || sign == '/' => ranges.push(at..at + sign.len_utf8()),
            _ => {}
        }
        previous = sign;
    }
    let key = |word: &str| if word == "/" { word.to_owned() } else { folded(word) };
    ranges.into_iter().map(|bytes| Word { key: key(&text[bytes.clone()]), bytes }).collect()
}

/// The words of a rate, its unit, and whether it surely counts pieces. The bracket begins at the byte
/// `inside`.
fn rate(words: &[Word], inside: usize) -> Option<(Range<usize>, TimeUnit, bool)> {
    if let Some(at) = words.iter().position(|word| has(HOURLY, &word.key)) {
        return Some((at..at + 1, TimeUnit::Hours, true));
    }
    let at = words.len().checked_sub(2).filter(|&at| has(PER, &words[at].key))?;
    let unit = words[at + 1].unit()?;
    let noun = &words[at.checked_sub(1)?];
    let counts_pieces = has(PIECE, &noun.key);
    if counts_pieces || (noun.bytes.start >= inside && !has(MONEY, &noun.key)) {
        // "Hours per day" is no rate, but "m/min" is one of metres.
        let is_time = noun.key.len() > 1 && noun.unit().is_some();
        return (!is_time).then_some((at - 1..at + 2, unit, counts_pieces));
    }
    // "Cut / h" gives a unit, and "Cut per hour" a rate.
    let is_rate = words[at].key != "/" && noun.unit().is_none();
    (is_rate && !has(MONEY, &noun.key)).then_some((at..at + 2, unit, true))
}

/// `per piece`, `/100 pcs`, `each` or `per order`, if it begins with this word.
fn per_phrase(words: &[Word], at: usize) -> Option<(Range<usize>, Basis)> {
    let key = |index: usize| words.get(index).map_or("", |word| &word.key);
    if has("each|apiece", key(at)) && at + 1 == words.len() {
        return Some((at..at + 1, Basis::Pieces(1)));
    }
    if !has(PER, key(at)) {
        return None;
    }
    if has(ORDER, key(at + 1)) {
        return Some((at..at + 2, Basis::Order));
    }
    // The groups of 1,000 are words of their own.
    let digits = words[at + 1..].iter().take_while(|word| word.key.parse::<u32>().is_ok());
    let digits: Vec<_> = digits.map(|word| word.key.as_str()).collect();
    let (count, end) = match key(at + 1) {
        "dozen" => (12, at + 2),
        "hundred" => (100, at + 2),
        "thousand" => (1000, at + 2),
        _ if digits.is_empty() => (1, at + 1),
        _ if digits[1..].iter().any(|group| group.len() != 3) => return None,
        _ => (digits.concat().parse().ok().filter(|&count| count > 0)?, at + 1 + digits.len()),
    };
    // "Saw 1/2" and "Oven for 2" name no basis.
    let is_sure = key(at) == "per" || at > 0 && words[at - 1].unit().is_some();
    match has(PIECE, key(end)) {
        true => Some((at..end + 1, Basis::Pieces(count))),
        false => (count > 1 && is_sure).then_some((at..end, Basis::Pieces(count))),
    }
}

/// The word that is the unit. A short or ambiguous one counts only at `before_per`, at either
/// end of the bracket, or as the last word of a text that has a basis.
fn unit_word(
    words: &[Word],
    before_per: Option<usize>,
    inside: usize,
) -> Option<(usize, TimeUnit)> {
    let plain = words.iter().position(|word| has(PLAIN_UNITS, &word.key));
    let last = words.len().checked_sub(1);
    let last = last.filter(|&at| before_per.is_some() || words[at].bytes.start >= inside);
    // In "Station H per piece" the letter is a name, and in "Weld (type D)" too.
    let is_name = |at: usize| {
        let is_first =
            at == 0 || words[at - 1].bytes.start < inside && words[at].bytes.start >= inside;
        let is_slashed = words.get(at + 1).is_some_and(|next| next.key == "/");
        words[at].key.len() == 1 && !is_first && !is_slashed
    };
    // "Std" is an hour in German, and otherwise a standard.
    let is_standard =
        |at: usize| words[at].key == "std" && words.get(at + 1).is_some_and(|it| it.key == "per");
    let first = words.iter().position(|word| word.bytes.start >= inside);
    let first = first.filter(|&at| words[at].key.len() > 1 && words[at].key != "std");
    let others = [last, before_per, first].into_iter().flatten();
    let places = plain.into_iter().chain(others.filter(|&at| !is_name(at) && !is_standard(at)));
    places.into_iter().find_map(|at| Some((at, words[at].unit()?)))
}

/// The text without these bytes, and without the signs and words that only joined them to the rest.
fn without(text: &str, cuts: &[Range<usize>]) -> String {
    let is_cut = |at: usize| cuts.iter().any(|cut| cut.contains(&at));
    let rest: String =
        text.char_indices().map(|(at, sign)| if is_cut(at) { ' ' } else { sign }).collect();
    let words = rest.split_whitespace().map(|word| word.trim_matches(['_', '-', ',', '.', ':']));
    let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    if words.last().is_some_and(|last| has("in|en|em", &last.to_lowercase())) {
        words.pop();
    }
    let is_joint = words.first().is_some_and(|first| has("on|at|for|in", &first.to_lowercase()));
    words[usize::from(is_joint && is_cut(0))..].join(" ").trim_end_matches("_in").to_owned()
}

/// The folded header, with "set up" and the like as one word.
pub fn joined(header: &str) -> String {
    const PAIRS: [(&str, &str); 7] = [
        (" set up ", " setup "),
        (" s u ", " setup "),
        (" change over ", " changeover "),
        (" tear down ", " teardown "),
        (" make ready ", " makeready "),
        (" c t ", " cycle "),
        (" uo m ", " uom "),
    ];
    let key = format!(" {} ", folded(header));
    PAIRS.iter().fold(key, |key, (pair, word)| key.replace(pair, word)).trim().to_owned()
}
