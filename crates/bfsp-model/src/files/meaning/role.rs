//! What the headers of a shop's table mean.

use super::time_wording::{TimeWording, joined};
use super::words;
use crate::files::layout::words::{PERIOD, TOTAL, has, has_any, without};
use crate::files::layout::{self, Basis, HeadingClass, Vocabulary, bracket};
use crate::files::message::Suggestion;
use crate::files::options::ReadOption;
use crate::files::values::folded;

/// Before a header, this makes the column a machine whatever its name.
pub const MACHINE_MARK: &str = "machine:";

/// Before a header, this makes the column one that is only shown, whatever its name.
pub const DETAIL_MARK: &str = "info:";

pub type Heading = layout::Heading<Role>;
pub type Column = layout::Column<Role>;
pub type Table<'a> = layout::Table<'a, Role>;

/// The number is a rank: of several columns with one role, that with the lowest is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    Job(usize),
    /// 0 is "due date", 1 "due time", 2 a longer header with such a word, and 3 a likely synonym.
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
    /// Of no use here, whatever its header says.
    Unused,
    #[default]
    Unknown,
}

impl Role {
    pub fn is_machine(self) -> bool {
        matches!(self, Self::Machine | Self::Process)
    }
}

impl Vocabulary for Role {
    const ROW_NOUN: &str = "job";
    const DURATION: Self = Self::Time;

    fn assign(heading: &mut Heading, subject: &str) {
        if let Some(name) = heading.name.strip_prefix(MACHINE_MARK) {
            (heading.name, heading.role) = (name.trim().to_owned(), Self::Machine);
            // The name may hold any words, so only a bracket can say more.
            let wording = bracket(&heading.name).filter(|_| heading.unit.is_none()).and_then(
                |(name, inside)| {
                    let wording = TimeWording::parse(&format!("[{inside}]"))
                        .filter(|it| it.basis.is_some())?;
                    Some(TimeWording { subject: name.to_owned(), ..wording })
                },
            );
            if let Some(TimeWording { subject, unit, basis }) = wording {
                (heading.name, heading.unit, heading.basis) = (subject, unit, basis);
            }
            return;
        }
        if heading.text.starts_with(DETAIL_MARK) {
            heading.role = Self::Unused;
            return;
        }
        let has_sign =
            heading.text.contains(['€', '$', '£', '¥', '%']) || heading.text.contains("°C");
        if heading.unit.is_some() && has_any(words::FIXED, &folded(subject)) {
            heading.basis = Some(Basis::Order);
        }
        if !has_sign && take_wording(heading) {
            return;
        }
        let text = &heading.text;
        let is_measure = has_sign
            || bracket(text).is_some_and(|(_, inside)| has(words::NOT_TIME, &folded(inside)));
        heading.role = match role(&joined(subject), heading.unit.is_some()) {
            _ if text == "#" => Self::Index,
            // A penalty may well be in euros, but a weight in kilograms is no priority.
            weight @ Self::Weight(_) if text.contains(['€', '$', '£']) => weight,
            _ if is_measure => Self::Other,
            role => role,
        };
    }

    /// Letters in a run, as in A, B, C, D, name machines. Alone, d, r and w are the literature's
    /// symbols.
    fn revise(headings: Vec<&mut Heading>) {
        let letter =
            |heading: &Heading| heading.name.parse().ok().filter(char::is_ascii_alphabetic);
        let letters: Vec<_> =
            headings.iter().filter_map(|it| letter(it)).take(60).map(u32::from).collect();
        for heading in headings {
            let Some(letter) = letter(heading) else { continue };
            heading.role = match letter {
                _ if letters.iter().any(|it| it.abs_diff(letter.into()) == 1) => Self::Process,
                'd' => Self::Due(3),
                'r' => Self::Release(1),
                'w' => Self::Weight(1),
                _ => heading.role,
            };
        }
    }

    fn class(self) -> HeadingClass {
        match self {
            Self::Job(_) | Self::MachineNames(_) => HeadingClass::Key,
            Self::Due(0 | 1) => HeadingClass::Distinctive,
            Self::Machine | Self::Process => HeadingClass::Series,
            Self::Time => HeadingClass::Duration,
            Self::Other | Self::Unused => HeadingClass::Irrelevant,
            Self::OneJob => HeadingClass::RowName,
            Self::Unknown => HeadingClass::Unknown,
            _ => HeadingClass::Known,
        }
    }
}

/// Reads a header that words its unit in a freer way than `Cut [min]`, or that has a basis. It does
/// so only for times: "Price per unit" has none.
fn take_wording(heading: &mut Heading) -> bool {
    let wording = TimeWording::parse(&heading.text);
    let Some(wording) = wording.filter(|it| it.basis.is_some() || heading.unit.is_none()) else {
        return false;
    };
    let key = joined(&wording.subject);
    let bare = without(words::RUN, &without(words::TIME_WORDS, &key));
    let is_in_bracket = bracket(&heading.text).is_some_and(|(before, _)| before == wording.subject);
    let is_stated = wording.unit.is_some() && (wording.basis.is_some() || is_in_bracket);
    heading.role = match role(&key, wording.unit.is_some()) {
        _ if bare.is_empty() && (wording.unit.is_some() || !key.is_empty()) => Role::Time,
        _ if is_stated && wording.basis.is_some() && has(words::RATE, &bare) => Role::Time,
        Role::Other if has_any(words::ONCE_AN_ORDER, &key) => Role::Other,
        role @ Role::Due(_) if wording.basis.is_none() => role,
        role @ (Role::Time | Role::Machine | Role::Process) => role,
        role @ (Role::Unknown | Role::MachineNames(_))
            if is_stated || has_any(words::MEASURE, &key) =>
        {
            role
        }
        _ => return false,
    };
    // The name of a machine is the user's, and loses only what surely is no part of it.
    if !wording.subject.is_empty() && (wording.basis.is_some() || is_in_bracket) {
        heading.name = wording.subject;
    }
    (heading.unit, heading.basis) = (wording.unit, wording.basis);
    true
}

/// `key` is the folded header without its unit.
fn role(key: &str, has_unit: bool) -> Role {
    if key.is_empty() {
        return Role::Unknown;
    }
    let core = without(words::FILLERS, key);
    let rank = |lists: &[&str], key: &str| lists.iter().position(|list| has(list, key));
    let job_rank = rank(&words::JOB, key).or(rank(&words::JOB, &core));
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
    } else if let Some(rank) = job_rank.filter(|_| !has_unit) {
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
    let is_ruled_out =
        [words::NEVER_MACHINE, words::ONCE_AN_ORDER, TOTAL].iter().any(|list| has_any(list, key));
    if has(words::PROCESS_PHRASES, key) {
        Role::Process
    } else if is_ruled_out || has(PERIOD, key) || (has(words::DESCRIPTIVE, last) && !is_timed) {
        Role::Other
    } else if key.split(' ').any(is_process) {
        Role::Process
    } else if has_any(words::DESCRIPTIVE, key) && !is_timed {
        Role::Other
    } else {
        Role::Unknown
    }
}

/// The option that ignores this column. It names the column by its header, unless a list of names
/// would split that.
pub fn ignoring(column: &Column) -> Suggestion {
    match column.heading.text.contains([',', '"']) {
        true => ReadOption::IgnoreColumns.with([column.index + 1]),
        false => ReadOption::IgnoreColumns.with([&column.heading.text]),
    }
}

/// Whether a column with this header is a machine, whatever its numbers and its neighbours.
#[cfg(feature = "spreadsheets")]
pub fn is_plainly_machine(name: &str) -> bool {
    let heading = Heading::parse(name);
    heading.role.is_machine()
        && heading.name == name
        && name.starts_with(char::is_alphabetic)
        && bracket(name).is_none()
}
