//! What the columns of the shifts hold. Words are folded, and `|` parts the entries.

use super::clock::halves;
use super::kind::{self, BREAK};
use crate::files::layout::words::has_any;
use crate::files::layout::{Content, Header};
use crate::files::line::leftovers::BOOKKEEPING;
use crate::files::line::role::VALID;
use crate::files::line::role::{Column, Heading, Role, end_of};
use crate::files::line::table::LineTable;
use crate::files::message::ReadResult;
use crate::files::source::Cell;
use crate::files::values::{Language, Value, Weekdays, folded, parse_flag};

const DATE: &str = "date|dates|datum|fecha|data";

/// What a header says. An end is 0 for "from" and 1 for "to".
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Days,
    Date,
    End(usize),
    /// A range of hours, or their length.
    Hours,
    Valid(usize),
    Break(Option<usize>),
}

fn meaning(heading: &Heading) -> Option<Meaning> {
    let words = folded(&heading.name);
    let by_role = [Role::From, Role::To].iter().position(|&role| role == heading.role);
    Some(match by_role.or_else(|| Some(end_of(&words)?.0)) {
        _ if has_any(BOOKKEEPING, &words) => return None,
        _ if heading.role == Role::Days => Meaning::Days,
        end if has_any(BREAK, &words) => Meaning::Break(end),
        Some(end) if has_any(VALID, &words) => Meaning::Valid(end),
        _ if matches!(heading.role, Role::Time | Role::FromTo) => Meaning::Hours,
        Some(end) => Meaning::End(end),
        None if heading.role == Role::Date || has_any(DATE, &words) => Meaning::Date,
        None => return None,
    })
}

pub fn is_header(header: &Header<Role>) -> bool {
    let has = |wanted| header.headings.values().any(|heading| meaning(heading) == Some(wanted));
    (has(Meaning::End(0)) && has(Meaning::End(1)))
        || (has(Meaning::Hours) && (has(Meaning::Days) || has(Meaning::Date)))
}

pub struct Columns<'a> {
    pub machine: Option<&'a Column>,
    /// Either may hold days of the week, or a date.
    pub days: [Option<&'a Column>; 2],
    /// Each has a mark where a row holds on its day.
    pub marked_days: Vec<(Weekdays, &'a Column)>,
    /// The first and the last date on which a row holds.
    pub dates: [Option<&'a Column>; 2],
    /// Whether their headers say just that.
    pub is_validity: bool,
    pub from: &'a Column,
    /// Without it, `from` holds a range, or else the end follows from the length.
    pub to: Option<&'a Column>,
    pub lengths: Vec<&'a Column>,
    pub breaks: Vec<BreakColumns<'a>>,
    /// Those that may say what kind of hours a row has.
    pub labels: Vec<&'a Column>,
}

pub enum BreakColumns<'a> {
    Between(&'a Column, &'a Column),
    From(&'a Column, &'a Column),
    /// A range, or only a length.
    Whole(&'a Column),
}

impl<'a> Columns<'a> {
    pub fn find(line: &'a LineTable<'a>) -> ReadResult<Self> {
        let (table, machine) = (&line.table, line.machine_column()?);
        let cells = |column| table.sample(column).filter(|cell| !cell.is_placeholder());
        let is_flagged = |column: &'a Column| {
            let is_flag = |cell: Cell| parse_flag(cell.text).is_some();
            column.filled > 0 && column.heading.unit.is_none() && cells(column).all(is_flag)
        };
        let all = |wanted| {
            let columns = table.columns.iter().filter(|it| meaning(&it.heading) == Some(wanted));
            // 0 and 1 are also times of day and lengths, unless the header asks, as "Is break" does.
            let are_times =
                |it: &Column| table.is_numeric(it) && !has_any("is", &folded(&it.heading.name));
            Vec::from_iter(columns.filter(|it| !is_flagged(it) || are_times(it)))
        };
        let is_range = |cell: Cell| !cell.is_value() && halves(cell.text).is_some();
        let (ranges, lengths): (Vec<_>, Vec<_>) =
            all(Meaning::Hours).into_iter().partition(|it| cells(it).any(is_range));

        let (mut dates, mut times, mut is_validity) = ([None; 2], [None; 2], false);
        for end in 0..2 {
            let (columns, mut valid) = (all(Meaning::End(end)), all(Meaning::Valid(end)));
            let has_others = columns.len() > 1 || !ranges.is_empty();
            let (days, clocks): (Vec<_>, Vec<_>) =
                columns.into_iter().partition(|it| has_others && cells(it).all(is_day));
            is_validity |= !valid.is_empty();
            valid.extend(days.into_iter().filter(|it| it.filled > 0));
            (dates[end], times[end]) = (line.only(&valid)?, line.only(&clocks)?);
        }
        let from = times[0].or(line.only(&ranges)?).or(lengths.first().copied());
        let from = from.ok_or_else(|| table.error("no column holds the times of day"))?;
        let lengths = Vec::from_iter(lengths.into_iter().filter(|it| it.index != from.index));

        // Beside "Date", a column "Holiday" holds names.
        let mut days = [all(Meaning::Days), all(Meaning::Date)];
        if !days[0].is_empty() || days[1].len() > 1 {
            days[1].retain(|it| !matches!(table.content(it), Content::Words | Content::Nothing));
        }
        let days = [line.only(&days[0])?, line.only(&days[1])?];
        let marked = table.columns.iter().filter(|it| it.filled == 0 || is_flagged(it));
        let marked = Vec::from_iter(marked.filter(|it| {
            Language::of([&it.heading.text[..]].into_iter()).is_some() && days[0].is_none()
        }));
        let language = Language::of(marked.iter().map(|it| &it.heading.text[..]));
        let day = |it: &'a Column| Some((language?.days(&it.heading.text)?, it));
        let marked_days = Vec::from_iter(marked.into_iter().filter_map(day));

        let of_breaks = [Some(0), Some(1), None].map(|end| all(Meaning::Break(end)));
        let mut uses = vec![
            ("machines", machine),
            (if times[0].is_some() { "beginnings" } else { "hours" }, Some(from)),
            ("ends", times[1]),
            ("first dates", dates[0]),
            ("last dates", dates[1]),
        ];
        let all_days = days.into_iter().chain(marked_days.iter().map(|it| Some(it.1)));
        uses.extend(all_days.map(|it| ("days", it)));
        uses.extend(lengths.iter().map(|&it| ("lengths", Some(it))));
        uses.extend(of_breaks.iter().flatten().map(|&it| ("breaks", Some(it))));
        let is_free =
            |column: &&Column| uses.iter().flat_map(|it| it.1).all(|it| it.index != column.index);
        let labels = table.columns.iter().filter(is_free).filter(|it| !line.is_settled(it));
        let labels = Vec::from_iter(labels.filter(|it| table.is_text(it) || is_flagged(it)));
        let telling = labels.iter().copied().filter(|it| kind::is_told_by(line, it));
        uses.extend(telling.map(|it| ("the kind of hours", Some(it))));
        line.account_for(uses)?;

        let (breaks, to) = (paired(line, of_breaks)?, times[1]);
        Ok(Self {
            machine,
            days,
            marked_days,
            dates,
            is_validity,
            from,
            to,
            lengths,
            breaks,
            labels,
        })
    }
}

/// Whether it is a date without a time of day, or one that has lost its format.
fn is_day(cell: Cell) -> bool {
    match cell.value() {
        Some(Value::Date(date)) => date.time.unwrap_or(0) == 0,
        _ => cell.magnitude().is_some_and(|number| number > 2400.0),
    }
}

/// Gives each beginning of a break the next end, or else the next length.
fn paired<'a>(
    line: &LineTable,
    [starts, ends, wholes]: [Vec<&'a Column>; 3],
) -> ReadResult<Vec<BreakColumns<'a>>> {
    let (has_ends, mut ends, mut wholes) = (!ends.is_empty(), ends.into_iter(), wholes.into_iter());
    let mut breaks = Vec::new();
    for start in starts {
        let between = ends.next().map(|end| BreakColumns::Between(start, end));
        let pair = between.or_else(|| Some(BreakColumns::From(start, wholes.next()?)));
        let no_end = || line.table.column_error(start, "no column says when this break ends");
        breaks.push(pair.ok_or_else(no_end)?);
    }
    if let Some(end) = ends.next() {
        return Err(line.table.column_error(end, "no column says when this break begins"));
    }
    // Beside both ends, a length only repeats them.
    let repeats = |it: &&Column| has_ends && line.table.is_numeric(it);
    breaks.extend(wholes.filter(|it| !repeats(it)).map(BreakColumns::Whole));
    Ok(breaks)
}
