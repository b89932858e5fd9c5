//! Accounts for each column that has no use in the plan: it is harmless, or else it is a doubt.

use std::collections::HashSet;

use super::line_columns::{family_rank, quantity_rank};
use super::picker::ColumnPicker;
use super::role::{Column, Role, Table, ignoring};
use super::rule_columns::{AFTER, FIRM, is_headed};
use super::terms::{is_setup, may_be_term, row_wording};
use super::time_wording::joined;
use super::words::{
    ALTERNATIVE, ARRIVAL, CLOSED, DERIVED, FACTOR, LIMIT, NEVER_MACHINE, OPEN, PREDECESSOR,
    PROGRESS, RUN, STATUS, TIME_WORDS, URGENT, WAIT,
};
use crate::files::layout::Content;
use crate::files::layout::words::{PERIOD, TOTAL, has, has_any, without};
use crate::files::message::{Suggestion, listed, quoted};
use crate::files::options::ReadOption;
use crate::files::source::Cell;
use crate::files::values::{folded, name_key, parse_flag};

/// What else was found in the table.
#[derive(Clone, Copy)]
pub struct Findings<'a> {
    pub has_due: bool,
    pub has_release: bool,
    /// Whether the user has named the columns of times, and so ruled out the other numbers.
    pub are_times_named: bool,
    /// Whether the table's rows are operations, or products with their times.
    pub is_of_operations: &'a dyn Fn(&Column) -> bool,
}

/// What a column may mean for the plan, and what the user can do then. The advice has one `{}` for the
/// option if there is one, and a last for the option that leaves the column out.
type Doubt = (String, &'static str, Option<Suggestion>);

/// Reports the columns that are still free.
pub fn report(picker: ColumnPicker, findings: Findings) {
    let (table, mut numeric) = (picker.table, Vec::new());
    for &column in &picker.free {
        let (label, content) = (table.label(column), table.content(column));
        let header = table.header.and_then(|header| header.get(column.index));
        let has_values = matches!(content, Content::Numbers | Content::Dates);
        if column.heading.role != Role::Unused && has_values && header.is_some_and(Cell::is_error) {
            let place = table.grid.place(None, Some(column.index)).within_sheet();
            let this = ReadOption::IgnoreColumns.with([column.index + 1]);
            let doubt = format!("{place} is ignored, as its header holds {}", column.heading.text);
            table.report.warn(doubt, "mend the header, or pass {}", [this]);
            table.record(column, "left out, in doubt");
            continue;
        }
        let doubt = match content {
            _ if column.heading.role == Role::Unused => None,
            Content::Nothing => None,
            Content::Numbers => doubt_of_flags(table, column)
                .or_else(|| doubt_of_numbers(&picker, column, findings)),
            Content::Dates if may_be_release(column) && !findings.has_release => Some((
                "it may say when the jobs can start".into(),
                "if so, name it with {}; if not, pass {}",
                Some(ReadOption::ReleaseColumn.into()),
            )),
            Content::Dates => None,
            _ => doubt_of_flags(table, column).or_else(|| doubt_of_words(table, column, findings)),
        };
        let Some((doubt, advice, option)) = doubt else {
            if column.heading.role != Role::Unused && !advise(&picker, column, findings.has_due) {
                let is_number = content == Content::Numbers && column.heading.role != Role::Index;
                numeric.extend(is_number.then_some(label));
            }
            table.leave_out(column, "left out");
            continue;
        };
        let text = format!("{label} is left out, though {doubt}");
        match option {
            Some(option) => table.report.warn(text, advice, [option, ignoring(column)]),
            None => table.report.warn(text, advice, [ignoring(column)]),
        }
        table.leave_out(column, "left out, in doubt");
    }
    if !numeric.is_empty() {
        let labels = listed(numeric, 12);
        table.report.note(format!("the numbers in {labels} are not taken as processing times"));
    }
}

/// Whether there is an option that would put this harmless column to use.
fn advise(picker: &ColumnPicker, column: &Column, has_due: bool) -> bool {
    let (table, label) = (picker.table, picker.table.label(column));
    let (text, advice, option) = match (table.content(column), column.heading.role) {
        (Content::Nothing, _) => return false,
        (Content::Dates, _) if !has_due => {
            ("holds dates and is ignored", "if they are due dates, pass {}", ReadOption::DueColumn)
        }
        _ if family_rank(column).is_some() && !picker.wants_families => (
            "is ignored, as there are no changeovers",
            "a sheet \"Changeovers\" or {} gives them by family",
            ReadOption::Changeovers,
        ),
        (Content::Numbers, Role::Other)
            if quantity_rank(column).is_some() && !picker.wants_quantities =>
        {
            (
                "is ignored: each time is taken as that of the whole job",
                "if it is that of one piece, pass {}",
                ReadOption::PerUnit,
            )
        }
        _ => return false,
    };
    table.report.advise(format!("{label} {text}"), advice, [option]);
    true
}

fn doubt_of_numbers(picker: &ColumnPicker, column: &Column, findings: Findings) -> Option<Doubt> {
    let (table, heading) = (picker.table, &column.heading);
    let sizes: Vec<_> = table.sample(column).filter_map(Cell::magnitude).collect();
    let key = joined(&heading.name);
    if sizes.iter().all(|&size| size == 0.0) || picker.explained.contains(&column.index) {
        return None;
    }
    let is_neutral =
        sizes.iter().all(|&size| size == 1.0) || sizes.iter().all(|&size| size == 100.0);
    // "Lead time" follows from a plan, but "Lead forming" is work: every word must be known.
    let lists = [DERIVED, TOTAL, PERIOD, NEVER_MACHINE];
    let rest = lists.iter().chain(&[TIME_WORDS, RUN, "days|per|of|to|in|est|estimated"]);
    let is_derived = lists.iter().any(|list| has_any(list, &key));
    let is_known = is_derived && rest.fold(key.clone(), |key, list| without(list, &key)).is_empty();
    let is_time = match heading.unit {
        Some(_) => {
            !is_known && !has("cost|costs|price|rate|per", key.rsplit(' ').next().unwrap_or(""))
        }
        None => !is_derived && (heading.role == Role::Time || has_any(TIME_WORDS, &key)),
    };
    // Cost centres and programs have long numbers, and factors short ones.
    let are_codes = sizes.iter().all(|&size| size >= 1000.0 && size.fract() == 0.0);
    let plain = |doubt: &str, advice| Some((doubt.to_owned(), advice, None));
    let rework = "if it counts, work it into the times; if not, pass {}";
    match heading.role {
        Role::Due(_) | Role::Release(_) | Role::Weight(_) | Role::Job(_) | Role::Index => None,
        _ if is_setup(heading) => Some((
            "it holds setup times".into(),
            "head it as in \"Saw setup\" beside that machine's times, or as \"machine:Setup\" if it is a \
             stage, or give changeovers with {}; if they do not count, pass {}",
            Some(ReadOption::Changeovers.into()),
        )),
        _ if may_be_term(heading)
            && !is_neutral
            && quantity_rank(column).is_some()
            && !picker.wants_quantities =>
        {
            Some((
                "it says how many pieces a time is for".into(),
                "to scale the times to the quantities, pass {}; otherwise pass {}",
                Some(ReadOption::PerUnit.into()),
            ))
        }
        _ if is_factor(&key) && !is_neutral => {
            plain("it may make operations longer or shorter", rework)
        }
        _ if picker.wants_quantities
            && quantity_rank(column).is_some()
            && has_any(PROGRESS, &key) =>
        {
            Some((
                "it says that some pieces are made already".into(),
                "name the column of those still to make with {}, or pass {}",
                Some(ReadOption::QuantityColumn.into()),
            ))
        }
        _ if findings.are_times_named => None,
        _ if is_limit(&key) => {
            let advice = "a wait between two machines is limited in the table Stages, with {}; if this need not be, pass {}";
            let doubt = "it may be a limit, which the plan does not keep";
            Some((doubt.into(), advice, Some(ReadOption::Stages.into())))
        }
        _ if is_time || has_any(WAIT, &key) => {
            let (advice, option) = match (findings.is_of_operations)(column) {
                true => (
                    "if each order takes them too, name it with {}; if not, pass {}",
                    ReadOption::SetupColumns,
                ),
                false => (
                    "if it is a machine, list the line with {}; if not, pass {}",
                    ReadOption::MachineColumns,
                ),
            };
            Some((
                "it holds times, which the plan does not count".into(),
                advice,
                Some(option.into()),
            ))
        }
        Role::Unknown if picker.doubted.contains(&column.index) => Some((
            "it holds numbers and stands beside the machines".into(),
            "if it is one, head it as they are, or list the line with {}; if not, pass {}",
            Some(ReadOption::MachineColumns.into()),
        )),
        Role::Unknown | Role::Process | Role::Machine
            if !is_neutral && !is_derived && !are_codes && (findings.is_of_operations)(column) =>
        {
            plain("its numbers are about the operations, and its header is unknown", rework)
        }
        _ => None,
    }
}

/// "Max wait" and "Shelf life" bound a time, and are no work.
pub fn is_limit(key: &str) -> bool {
    has_any(LIMIT, key) && (key.contains(' ') || key.len() > 4)
}

pub fn may_be_release(column: &Column) -> bool {
    has_any(ARRIVAL, &folded(&column.heading.name))
}

pub fn is_factor(key: &str) -> bool {
    has_any(FACTOR, key) || has("machines|no of machines|number of machines|machine count", key)
}

/// Yes and no that hold a row back, or that hurry it.
fn doubt_of_flags(table: &Table, column: &Column) -> Option<Doubt> {
    let key = folded(&column.heading.name);
    let key = key.strip_prefix("is ").unwrap_or(&key);
    let cells = table.sample(column).filter(|cell| !cell.is_placeholder());
    let flags = cells.map(|cell| parse_flag(cell.text)).collect::<Option<Vec<_>>>()?;
    let is_open = has(OPEN, key) || matches!(column.heading.role, Role::Release(_));
    if (has(CLOSED, key) && flags.contains(&true)) || (is_open && flags.contains(&false)) {
        let advice = "if those rows are not to be planned, delete them; otherwise pass {}";
        Some(("it may hold some rows back".into(), advice, None))
    } else if has(URGENT, key) && flags.contains(&true) {
        let advice = "to give those jobs more weight, name it with {} and weigh its words; otherwise pass {}";
        Some(("it marks urgent jobs".into(), advice, Some(ReadOption::WeightColumn.into())))
    } else if has_any(ALTERNATIVE, key) && flags.contains(&true) {
        let advice = "keep one machine for each operation, and pass {}";
        Some(("it marks a choice of machines, and a job passes all".into(), advice, None))
    } else if flags.contains(&true) && !table.is_numeric(column) && is_about_quantity(key) {
        let advice = "if yes marks a time for the whole order, name it with {}; if no does, exchange them; otherwise pass {}";
        Some((
            "it may say which times grow with the quantity".into(),
            advice,
            Some(ReadOption::FixedTimeColumn.into()),
        ))
    } else {
        None
    }
}

fn is_about_quantity(key: &str) -> bool {
    has_any("qty|quantity|piece|batch|lot", key) || key.contains("menge")
}

fn doubt_of_words(table: &Table, column: &Column, findings: Findings) -> Option<Doubt> {
    let (key, mut seen) = (joined(&column.heading.name), HashSet::new());
    let cells = table.sample(column).filter(|cell| !cell.is_placeholder());
    let cells: Vec<_> = cells.filter(|cell| seen.insert(name_key(cell.text))).collect();
    let varies = cells.len() > 1 || column.filled < table.rows.len();
    let is_flagged = cells.iter().all(|cell| parse_flag(cell.text).is_some());
    let closed = cells.iter().find(|cell| has(CLOSED, &folded(cell.text)));
    let is_choice = has_any(ALTERNATIVE, &key)
        && !is_flagged
        && has_any("machine|machines|center|centre|workstation|resource|station", &key);
    let plain = |doubt: &str, advice| Some((doubt.to_owned(), advice, None));
    match column.heading.role {
        _ if [FIRM, AFTER].iter().any(|word| is_headed(column, word)) => None,
        Role::Weight(_) if varies => {
            let words = cells.iter().take(5).map(|cell| format!("{}=N", cell.text));
            let example = ReadOption::PriorityWeights.with([Vec::from_iter(words).join(",")]);
            let advice = "give each word its weight with {}; if all jobs count the same, pass {}";
            Some(("it holds priorities".into(), advice, Some(example)))
        }
        _ if let Some(cell) = closed.filter(|_| has_any(STATUS, &key)) => Some((
            format!("it says {}, and every row is planned in full", quoted(cell.text)),
            "delete such rows, or say where they are with {}; otherwise pass {}",
            Some(ReadOption::Progress.into()),
        )),
        _ if has(PREDECESSOR, &key) && !(findings.is_of_operations)(column) => plain(
            "it may name the jobs that must come first",
            "if so, head it \"after\"; if not, pass {}",
        ),
        _ if is_choice || has("alternative|alternatives|alternate", &key) && !is_flagged => plain(
            "it gives a choice of machines, which the plan does not make",
            "if the first choice will do, pass {}",
        ),
        Role::MachineNames(0) | Role::Index
            if cells.len() > 1
                && has("machine|line|work center|work centre|workstation|resource", &key)
                && !(findings.is_of_operations)(column) =>
        {
            plain(
                "it puts the jobs on different machines or lines, and all are planned on one",
                "give each line a table of its own, or pass {}",
            )
        }
        _ if has("std format|time format|time basis|time unit|time type", &key)
            || cells.iter().any(|&it| {
                let is_told = may_be_term(&column.heading) || has_any("per", &folded(it.text));
                is_told && it.text.len() > 1 && row_wording(it).is_some()
            }) =>
        {
            plain(
                "it may say what the times are in, or for",
                "if so, fill it with such as \"min/piece\", \"pcs/h\" or \"per order\"; if not, pass {}",
            )
        }
        _ => None,
    }
}
