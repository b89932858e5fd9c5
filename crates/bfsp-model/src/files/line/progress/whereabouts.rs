//! Tells from a row's machine and status where its job is.

use super::columns::{Columns, Measure, filled, is_done};
use super::time_left;
use crate::files::layout::words::has;
use crate::files::line::table::LineTable;
use crate::files::message::{ReadResult, quoted};
use crate::files::source::{Cell, GridRow};
use crate::files::values::{folded, parse_flag};

const WAITING: &str = "not started|unstarted|waiting|queued|pending|planned|released|open|new|to do|\
    todo|nicht begonnen|nicht gestartet|wartet|wartend|offen|geplant|en attente|non commence|\
    a faire|pendiente|en espera|no iniciado|in attesa|non iniziato|pendente|nao iniciado|\
    niet gestart|wacht";

const CHANGING_OVER: &str = "setup|set up|setting up|changeover|changing over|rusten|reglage";

/// Where a row has its job.
#[derive(Clone, Copy, PartialEq)]
pub enum Whereabouts {
    Waiting,
    At(usize),
    /// Its status says that it is finished on this machine, which is not the last.
    FinishedAt(usize),
    /// This machine is being changed over for it.
    Awaited(usize),
    Done,
}

pub fn whereabouts<'a>(
    line: &'a LineTable<'a>,
    columns: &Columns<'a>,
    row: GridRow<'a>,
    has_finish: bool,
) -> ReadResult<Whereabouts> {
    let (table, names) = (&line.table, line.context.names);
    let (place, status) = (filled(row, columns.machine), filled(row, columns.status));
    let measure = time_left::cells(columns, row).next();
    let (is_made, figure) =
        (measure.is_some_and(|it| it.0 == Measure::Made), measure.map(|it| it.2));
    let says = |list, cell: Option<Cell>| cell.is_some_and(|cell| has(list, &folded(cell.text)));
    let is_said_done = status.into_iter().chain(figure).any(|cell| is_done(cell.text))
        || filled(row, columns.is_done).is_some_and(|cell| parse_flag(cell.text) == Some(true));
    let has_time_left = !is_made && figure.and_then(Cell::magnitude).is_some_and(|left| left > 0.0);
    let is_blank =
        status.is_none() && figure.is_none_or(|it| is_made && it.magnitude() == Some(0.0));
    let refuse = |problem: &str| {
        let remedy = "write the last that the job entered, \"done\" or \"not started\"";
        let column = columns.machine.unwrap_or(columns.job);
        Err(table.cell_error(row, column, format!("{problem}; {remedy}")))
    };
    let job = filled(row, Some(columns.job)).map_or("", |cell| cell.text);
    let whereabouts = match place.map(|cell| (cell.text, names.machine(cell.text))) {
        Some((_, Ok(machine))) if is_said_done && names.is_last(job, machine) => Whereabouts::Done,
        Some((_, Ok(machine))) if is_said_done => Whereabouts::FinishedAt(machine),
        Some((_, Ok(machine))) if says(CHANGING_OVER, status) => Whereabouts::Awaited(machine),
        Some((_, Ok(machine))) => Whereabouts::At(machine),
        Some((text, _))
            if is_said_done
                && names.find_machine(text).is_some_and(|it| names.is_last(job, it)) =>
        {
            Whereabouts::Done
        }
        Some((text, _)) if is_done(text) => Whereabouts::Done,
        Some(_) if says(WAITING, place) => Whereabouts::Waiting,
        Some((_, Err(error))) => return refuse(error.cause()),
        None if is_said_done || (has_finish && status.is_none()) => Whereabouts::Done,
        None if is_blank || says(WAITING, status.or(figure)) => Whereabouts::Waiting,
        None => return refuse("the machine is missing"),
    };
    match whereabouts {
        Whereabouts::Done | Whereabouts::FinishedAt(_) if has_time_left => {
            line.warn(
                row,
                "the job is done, so what it has left is ignored",
                "clear one of the two",
            );
        }
        Whereabouts::FinishedAt(_) => {
            table.report.note("a job that is done on a machine before the last is on the line");
        }
        Whereabouts::At(machine) if says(WAITING, status) && (has_time_left || is_made) => {
            let machine = quoted(&names.shop.machine_names()[machine]);
            let remedy = "if it has not, name the last machine that it entered, with 0 left";
            line.warn(
                row,
                format!("the job is taken to have entered {machine}, against its status"),
                remedy,
            );
        }
        _ => {}
    }
    Ok(whereabouts)
}
