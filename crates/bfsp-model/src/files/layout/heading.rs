//! What a column's header says: a name, a unit, and the column's role.

use jiff::civil::DateTime;

use super::words::{PERIOD, has, without};
use crate::files::options::{DateOrder, TimeUnit};
use crate::files::values::{folded, parse_start, plain};

/// The roles that the columns of one kind of table can have. The default is an unknown header.
pub trait Vocabulary: Copy + Default {
    /// What a row stands for, in messages.
    const ROW_NOUN: &str;
    /// The role of a header that is only a unit of time.
    const DURATION: Self;

    /// Sets the role. `subject` is the text without a bracket or a unit at its end.
    fn assign(heading: &mut Heading<Self>, subject: &str);

    /// Revises the roles that depend on the header's other cells.
    fn revise(headings: Vec<&mut Heading<Self>>);

    fn class(self) -> HeadingClass;
}

/// What this stage must know of a column's role to find the header, and to read a header of several
/// rows.
#[derive(Clone, Copy, PartialEq)]
pub enum HeadingClass {
    /// Stands over the rows' names, and marks a header whatever is below it.
    Key,
    /// Marks a header whatever is below it.
    Distinctive,
    /// Is one of a series of like columns, whose name or unit may stand in a row above.
    Series,
    /// Says only that the cells are durations.
    Duration,
    /// Is known, and of no use.
    Irrelevant,
    Known,
    /// Looks like the name of a row.
    RowName,
    Unknown,
}

/// What the numbers in a column of times are for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    /// The time for so many pieces.
    Pieces(u32),
    /// The time for a whole order, whatever its quantity.
    Order,
    /// No time, but what is made in one unit of time: pieces, or else something such as kilograms.
    Rate { counts_pieces: bool },
}

#[derive(Clone, Debug, Default)]
pub struct Heading<R> {
    /// The heading as written, on one line.
    pub text: String,
    /// The heading without its unit.
    pub name: String,
    pub unit: Option<TimeUnit>,
    pub basis: Option<Basis>,
    /// Whether it says `mm:ss`.
    pub counts_seconds: bool,
    /// The date of time 0, from a header such as `due [h from 2026-03-02 06:00]`.
    pub start: Option<DateTime>,
    pub role: R,
}

impl<R: Vocabulary> Heading<R> {
    pub fn parse(text: &str) -> Self {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut heading = Self { name: text.clone(), text: text.clone(), ..Self::default() };
        let mut subject = text.as_str();

        if let Some((before, inside)) = bracket(&text) {
            if heading.take_unit(inside) {
                heading.name = before.to_owned();
            }

            subject = before;
        } else if let Some((before, unit)) = suffix(&text) {
            (heading.name, heading.unit, subject) = (before.to_owned(), Some(unit), before);
        } else if text.len() > 2 && !has(PERIOD, &folded(&text)) && heading.take_unit(&text) {
            return Self { role: R::DURATION, ..heading };
        }
        R::assign(&mut heading, subject);
        heading
    }
}

impl<R> Heading<R> {
    /// Takes the unit from what a bracket or a row of units holds, if it is one of time.
    fn take_unit(&mut self, text: &str) -> bool {
        let (text, start) = text.split_once(" from ").unwrap_or((text, ""));
        let words = without("in|en|em|decimal|time", &folded(text));
        match words.as_str() {
            "h mm" | "hh mm" | "h mm ss" | "hh mm ss" | "h min" => {}
            "m ss" | "mm ss" | "min sec" | "min s" => self.counts_seconds = true,
            _ => {
                let Ok(unit) = words.parse() else { return false };
                (self.unit, self.start) = (Some(unit), parse_start(start, None).ok());
            }
        }
        true
    }

    /// The order that a header such as `Due (dd/mm/yyyy)` states.
    pub fn date_order(&self) -> Option<DateOrder> {
        match folded(bracket(&self.text)?.1).get(..5)? {
            "dd mm" | "tt mm" | "jj mm" | "gg mm" => Some(DateOrder::DayFirst),
            "mm dd" => Some(DateOrder::MonthFirst),
            "yy mm" => Some(DateOrder::YearFirst),
            _ => None,
        }
    }
}

/// What a text says of the unit, if it is nothing but a unit of time or a format such as `h:mm`.
pub fn unit_in(text: &str) -> Option<Heading<()>> {
    let mut heading = Heading::default();
    heading.take_unit(text).then_some(heading)
}

/// The text before a closing pair of brackets, and that inside.
pub fn bracket(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_suffix(|last| ")]}".contains(plain(last)))?;
    let (before, inside) = rest.rsplit_once(|character| "([{".contains(plain(character)))?;
    Some((before.trim_end(), inside))
}

/// A unit without brackets: `cut_min`, `Cut in hours` or `Cut / h`.
fn suffix(text: &str) -> Option<(&str, TimeUnit)> {
    let (before, last) = text.trim_end_matches('.').rsplit_once([' ', '_', '/'])?;
    let unit = last.parse().ok()?;
    let joined = before.strip_suffix(" in").or_else(|| before.strip_suffix("_in"));
    // "Station H" and "p_m" name no unit, and "Due week" names a week of the calendar.
    let is_unit = last == "h"
        || (last == "s" && !text.ends_with(" s"))
        || (last.len() > 1 && !last.eq_ignore_ascii_case("week"));
    // "Prod Std" is a standard, and "Dauer Std" is in hours.
    let is_standard = folded(last) == "std"
        && has("prod|production|run|time|setup|labor|labour", &folded(before));
    let is_unit = is_unit && !is_standard;
    let name = joined.unwrap_or(before).trim_end_matches([' ', '/', ',', '-']);
    (is_unit && !name.is_empty()).then_some((name, unit))
}
