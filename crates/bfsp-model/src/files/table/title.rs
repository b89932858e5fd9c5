//! What a column's header says: a name, a unit, and the part that the column plays.

use super::MACHINE_MARK;
use super::words::{self, has, has_any, without};
use crate::files::text::{folded, plain};
use crate::files::units::parse_start;
use crate::files::{DateOrder, DateTime, TimeUnit};

/// Where several columns have one role, that with the lowest rank has it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    Job(usize),
    Due(usize),
    Release(usize),
    Weight(usize),
    /// A column of machine names.
    MachineNames(usize),
    Time,
    Step,
    Index,
    /// `M1`, `Station B` or `machine:total`.
    Machine,
    /// `Welding`.
    Process,
    /// `J1` or `Order 7`.
    OneJob,
    /// A quantity, a price, a note.
    Other,
    #[default]
    Unknown,
}

#[derive(Clone, Debug, Default)]
pub struct Title {
    /// As written, on one line.
    pub text: String,
    /// Without the unit.
    pub name: String,
    pub unit: Option<TimeUnit>,
    /// Whether it says `mm:ss`.
    pub counts_seconds: bool,
    /// From a header such as `due [h from 2026-03-02 06:00]`.
    pub start: Option<DateTime>,
    pub role: Role,
}

impl Title {
    pub fn parse(text: &str) -> Self {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut title = Self { name: text.clone(), text: text.clone(), ..Self::default() };
        let mut subject = text.as_str();
        let mut is_measure = text.contains(['€', '$', '£', '¥', '%']) || text.contains("°C");
        if let Some((before, inside)) = bracket(&text) {
            if title.take_unit(inside) {
                title.name = before.to_owned();
            }
            is_measure |= has(words::NOT_TIME, &folded(inside));
            subject = before;
        } else if let Some((before, unit)) = suffix(&text) {
            (title.name, title.unit, subject) = (before.to_owned(), Some(unit), before);
        } else if text.len() > 2 && !has(words::PERIOD, &folded(&text)) && title.take_unit(&text) {
            return Self { role: Role::Time, ..title };
        }
        if let Some(name) = title.name.strip_prefix(MACHINE_MARK) {
            return Self { name: name.trim().to_owned(), role: Role::Machine, ..title };
        }
        title.role = match role(&folded(subject), title.unit.is_some()) {
            _ if text == "#" => Role::Index,
            // A penalty may well be in euros, but a weight in kilograms is no priority.
            Role::Weight(rank) if !is_measure || text.contains(['€', '$', '£']) => {
                Role::Weight(rank)
            }
            _ if is_measure => Role::Other,
            role => role,
        };
        title
    }

    /// Takes the unit from what a bracket or a row of units holds, if it is one of time.
    pub fn take_unit(&mut self, text: &str) -> bool {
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

    pub fn is_machine(&self) -> bool {
        matches!(self.role, Role::Machine | Role::Process)
    }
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
    let name = joined.unwrap_or(before).trim_end_matches([' ', '/', ',', '-']);
    (is_unit && !name.is_empty()).then_some((name, unit))
}

fn role(key: &str, has_unit: bool) -> Role {
    if key.is_empty() {
        return Role::Unknown;
    }
    let core = without(words::FILLERS, key);
    let rank = |lists: &[&str], key: &str| lists.iter().position(|list| has(list, key));
    let dateless = without(words::DATE_FILLERS, &core);
    if has(words::DUE, &dateless) {
        // Beside a "due date", a "due time" is the time of day.
        Role::Due(usize::from(has_any("time", key)))
    } else if has_any(words::DUE, key) {
        Role::Due(2)
    } else if has(words::LIKE_DUE, key) || has(words::LIKE_DUE, &core) {
        Role::Due(3)
    } else if let Some(rank) = rank(&words::RELEASE, &dateless) {
        Role::Release(rank)
    } else if let Some(rank) = rank(&words::WEIGHT, &core) {
        Role::Weight(rank)
    } else if let Some(rank) =
        rank(&words::JOB, key).or(rank(&words::JOB, &core)).filter(|_| !has_unit)
    {
        Role::Job(rank)
    } else if has(words::INDEX, key) {
        Role::Index
    } else if let Some(role) = numbered(key) {
        role
    } else if let Some(rank) = rank(&words::MACHINE, &core) {
        Role::MachineNames(rank)
    } else if has(words::TIME, &core) {
        Role::Time
    } else if has(words::STEP, &core) {
        Role::Step
    } else {
        by_words(key, has_unit)
    }
}

/// A word for machines or for jobs, with a number or a letter.
fn numbered(key: &str) -> Option<Role> {
    let (stem, last) = key.rsplit_once(' ').unwrap_or(("", key));
    let is_number = |word: &str| word.chars().all(char::is_numeric);
    let stem = match (is_number(last), last.len()) {
        (false, 1) if stem.len() > 2 => stem.to_owned(),
        _ if key.split(' ').any(is_number) => {
            key.split(' ').filter(|word| !is_number(word)).collect::<Vec<_>>().join(" ")
        }
        _ => return None,
    };
    let stem = without("no|nr|number", &stem);
    let lists = [words::NUMBERED, words::MACHINE[0], words::MACHINE[1], words::TIME];
    let is_machine = |entry: &str| lists.iter().any(|list| has(list, entry));
    if stem.is_empty() || is_machine(&stem) || stem.split(' ').all(is_machine) {
        Some(Role::Machine)
    } else {
        words::JOB[..3].iter().any(|list| has(list, &stem)).then_some(Role::OneJob)
    }
}

fn by_words(key: &str, has_unit: bool) -> Role {
    let is_process = |word: &str| {
        !has(words::NOT_PROCESS, word)
            && words::PROCESS.split('|').any(|stem| word.starts_with(stem))
    };
    let last = key.rsplit(' ').next().unwrap_or(key);
    // "Length (m)" is in metres.
    let is_timed = has_unit && !has("length|width|height|depth|lange|breite|start|end", last);
    let is_ruled_out = has_any(words::NEVER_MACHINE, key) || has_any(words::TOTAL, key);
    if has(words::PROCESS_PHRASES, key) {
        Role::Process
    } else if is_ruled_out
        || has(words::PERIOD, key)
        || (has(words::DESCRIPTIVE, last) && !is_timed)
    {
        Role::Other
    } else if key.split(' ').any(is_process) {
        Role::Process
    } else if has_any(words::DESCRIPTIVE, key) && !is_timed {
        Role::Other
    } else {
        Role::Unknown
    }
}
