//! The moment at which the state holds: from the option, or else from a cell "Now" above the header.

use crate::files::document::{Entries, Origin, PartDraft, StateDraft};
use crate::files::layout::SEARCHED;
use crate::files::layout::words::has;
use crate::files::line::role::{Heading, Role};
use crate::files::line::table::{Context, LineTable};
use crate::files::meaning::Field;
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::ReadOption;
use crate::files::source::{Grid, GridRow};
use crate::files::values::{DAY, Ratio, Ticks, Value, WrittenDate, folded};

const NOW: &str =
    "now|as of|as at|time now|current time|jetzt|stand|maintenant|ahora|agora|adesso|nu";

pub fn missing() -> ReadError {
    let now = ReadOption::Now.with(["2026-03-02 14:30"]);
    ReadError::new("the progress does not say when it holds")
        .advise("write \"Now\" and a date or a time above its header, or pass {}", [now])
}

fn moment(text: &str, Context { draft, options, .. }: Context) -> ReadResult<Ratio> {
    let fault = |problem| ReadError::new(format!("now: {} {problem}", quoted(text)));
    let moment =
        draft.units.moment(text, options.date_order.or(draft.date_style.order), &draft.report);
    match moment.map_err(fault)? {
        moment if moment.is_negative() && text.trim_start().starts_with('-') => {
            Err(fault("is negative"))
        }
        moment => Ok(moment),
    }
}

fn of_option(context: Context) -> ReadResult<Option<Ratio>> {
    let now = context.options.now.as_deref().map(|text| moment(text, context));
    now.transpose().map_err(|error| error.advise("mend {}", [ReadOption::Now]))
}

/// The present of a table that has so many rows above its header.
pub fn of_table(
    grid: &Grid,
    above: usize,
    context: Context,
    report: &Report,
) -> ReadResult<Option<Ratio>> {
    let stated = grid.rows().take(above).filter_map(|row| {
        let (text, column) = stated_in(row)?;
        let at = |error: ReadError| error.at(grid.place(Some(row.number), Some(column)));
        Some((moment(&text, context).map_err(at), text))
    });
    // A title may begin with such a word too.
    match (of_option(context)?, stated.min_by_key(|(own, _)| own.is_err())) {
        (Some(given), Some((own, text))) => {
            if own != Ok(given) {
                let note = format!("not used: {} above the header", quoted(&text));
                report.advise(note, "{} wins", [ReadOption::Now]);
            }
            Ok(Some(given))
        }
        (None, Some((own, _))) => own.map(Some),
        (given, None) => Ok(given),
    }
}

/// What follows the label, in its own cell or the next, with that cell's column. A date and its time
/// of day may have a cell each, and the label may give a number's unit.
fn stated_in(row: GridRow) -> Option<(String, u32)> {
    let cells: Vec<_> = row.cells().take(SEARCHED).collect();
    cells.iter().enumerate().find_map(|(at, cell)| {
        let is_past_label = |it: char| it.is_numeric() || ":=".contains(it);
        let end = cell.text.find(is_past_label).unwrap_or(cell.text.len());
        let (label, rest) = cell.text.split_at(end);
        let label = Heading::parse(label);
        if !has(NOW, &folded(&label.name)) {
            return None;
        }
        let own = (rest.trim_start_matches([':', '=', ' ']), cell.column);
        let others = cells[at + 1..].iter().map(|cell| (cell.text, cell.column));
        let mut parts = [own].into_iter().chain(others).filter(|part| !part.0.is_empty());
        let (first, column) = parts.next()?;
        let with_time = parts.next().map(|(time, _)| format!("{first} {time}"));
        let is_dated = |text: &String| WrittenDate::parse(text).is_some_and(|it| it.time.is_some());
        let text = match (Value::parse(first), label.unit) {
            (Some(Value::Number(_, None)), Some(unit)) => format!("{first} {unit}"),
            _ => with_time.filter(is_dated).unwrap_or_else(|| first.to_owned()),
        };
        Some((text, column))
    })
}

/// Warns of times of day without dates, if the present is on a later day than the first.
pub fn warn_of_undated(line: &LineTable, field: &Field<Role>, now: Ratio) {
    let units = &line.context.draft.units;
    let is_in_a_day =
        |value| matches!(value, Value::Clock(it) if it.milliseconds.to_f64() <= DAY as f64);
    let Some((start, unit)) = units.start_in_week().zip(units.unit) else { return };
    let is_later = (start % DAY) as f64 + now.to_f64() * unit.milliseconds() as f64 > DAY as f64;
    if is_later && field.values().next().is_some() && field.values().all(is_in_a_day) {
        let doubt =
            format!("the times in {} have no date, and count from the line's start", field.label());
        line.table.report.warn_plainly(doubt, "if they are of another day, add it");
    }
}

/// Settles the present of the state, or makes that of an empty line if only the option gives one.
pub fn with_present(part: Option<PartDraft>, context: Context) -> ReadResult<Option<PartDraft>> {
    let (given, report) = (of_option(context)?, &context.draft.report);
    let mut part = part.unwrap_or_else(|| PartDraft {
        origin: Origin { option: Some(ReadOption::Now), ..Origin::default() },
        ..PartDraft::new(Entries::State(StateDraft::default()))
    });
    let Entries::State(state) = &part.entries else { unreachable!("the part is the state") };
    if given.zip(state.now).is_some_and(|(given, own)| given != own) {
        report.advise("not used: the file's own now", "{} wins", [ReadOption::Now]);
    }
    let now = match given.or(state.now) {
        None if state.entries.is_empty() => return Ok(None),
        None => return Err(missing().at(part.origin.place).in_file(&part.origin.file)),
        Some(now) if now.is_negative() && state.entries.is_empty() => {
            report.note("now is before the start, so the plan begins at the start");
            Ratio::whole(0)
        }
        Some(now) if now.is_negative() => {
            let error =
                part.origin.error(None, "now is before the start, yet the line has progress");
            return Err(
                error.advise("mend it, or set an earlier start with {}", [ReadOption::Start])
            );
        }
        Some(now) => now,
    };
    match part.times.push(now) {
        Some(_) => Ok(Some(part)),
        None => Err(part.origin.error(None, format!("now {}", Ticks::OVERFLOW))),
    }
}
