//! What the headers of the progress mean. Words are folded, and `|` parts the entries.
//!
//! They are no [`Role`]s, as a machine or a family in another table may have such a name.

use std::cmp::Reverse;

use crate::files::layout::words::{has, has_any, without};
use crate::files::layout::{Content, Header, bracket};
use crate::files::line::role::{Column, Heading, Role};
use crate::files::line::table::{LEFT_OUT, LineTable};
use crate::files::meaning::words::{self, FAMILY, JOB, MACHINE, QUANTITY};
use crate::files::message::ReadResult;
use crate::files::source::{Cell, CellKind, GridRow};
use crate::files::values::{folded, parse_flag};

/// One of these in a header says that the column tells the plan, and not what happened.
const PLANNED: &str = "plan|planned|scheduled|expected|estimated|target|due|earliest|latest|soll|\
    geplant|geplanter|geplantes|prevu|prevue|previsto|prevista|gepland";

const FILLERS: &str = "actual|real|ist|reel|reelle|time|date|timestamp|at|on|of|the|so|far|work|\
    zeit|datum|temps|heure|tiempo|fecha|hora|tempo|data|ora|tijd|de|di|percent|pct|prozent";

const LEFT: &str = "left|remaining|remainder|rest|to go|restzeit|restdauer|restlaufzeit|restmenge|\
    verbleibend|verbleibende|reste|restant|restante|restantes|rimanente|residuo|resterend|resterende";

const MADE: &str = "made|produced|good|yield|gefertigt|gutmenge|istmenge|\
    produites|producidas|prodotti|produzidas|gemaakt";

/// These head a share that is made, and never pieces.
pub const PROGRESS: &str = "progress|fortschritt|avancement|avance|avanzamento|voortgang";

/// By their cells, these head pieces, moments, or yes and no.
const DONE: &str = "done|complete|completed|fertig|erledigt|termine|terminado|finito|gereed";

const START: &str = "started|entered|gestartet|iststart|istbeginn|commence|iniciado|gestart";
const END: &str = "finished|ended|completion|beendet|istende|fertigstellung|finalizado|beeindigd";
const STATUS: &str = "status|state|zustand|etat|statut|estado|stato";
const WHERE: &str = "where|location|current machine|last machine";
const SET_FOR: &str = "set for|set to|set up for|setup for|setting|family or job";

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    /// These two have a rank, with 0 for the likeliest.
    Job(usize),
    Machine(usize),
    Status,
    Left,
    PiecesLeft,
    Made,
    Done,
    Start,
    End,
    Date,
    Family,
}

fn meaning(heading: &Heading) -> Option<Meaning> {
    let key = folded(bracket(&heading.name).map_or(&heading.name, |(name, _)| name));
    let (core, named) = (without(FILLERS, &key), without(words::FILLERS, &key));
    let bare = without(QUANTITY, &without("parts", &core));
    let rank = |lists: &[&str]| lists.iter().position(|it| has(it, &key) || has(it, &named));
    let role = if core == key { heading.role } else { Heading::parse(&core).role };
    Some(match () {
        _ if has_any(PLANNED, &key) => return None,
        _ if has(LEFT, &bare) && (bare != core || bare == "restmenge") => Meaning::PiecesLeft,
        _ if has(LEFT, &without("minutes|hours|days|duration", &core)) => Meaning::Left,
        _ if has(DONE, &core) => Meaning::Done,
        _ if has(END, &core) => Meaning::End,
        _ if has(MADE, &bare)
            || has(PROGRESS, &bare)
            || has(DONE, &bare)
            || has("pieces|pcs", &core) =>
        {
            Meaning::Made
        }
        _ if bare == "finished" => Meaning::Made,
        _ if has(STATUS, &without("job|order|operation", &core)) => Meaning::Status,
        _ if has(SET_FOR, &key) || rank(&FAMILY).is_some() => Meaning::Family,
        _ if has(START, &core) || [role, heading.role].contains(&Role::From) => Meaning::Start,
        _ if [role, heading.role].contains(&Role::To) => Meaning::End,
        _ if heading.role == Role::Date => Meaning::Date,
        _ if has(WHERE, &key) => Meaning::Machine(MACHINE.len()),
        _ => rank(&JOB).map(Meaning::Job).or_else(|| rank(&MACHINE).map(Meaning::Machine))?,
    })
}

/// Whether the header has jobs, and says how far each has come.
pub fn is_header(header: &Header<Role>) -> bool {
    let meanings = || header.headings.values().filter_map(meaning);
    meanings().any(|it| matches!(it, Meaning::Job(_)))
        && meanings().any(|it| !matches!(it, Meaning::Job(_) | Meaning::Date | Meaning::Family))
}

/// Whether it also says where they stand. Otherwise it may be a list of orders that is kept for people.
#[cfg(feature = "spreadsheets")]
pub fn locates_jobs(header: &Header<Role>) -> bool {
    let mut meanings = header.headings.values().filter_map(meaning);
    meanings.any(|it| matches!(it, Meaning::Machine(_) | Meaning::Left))
}

/// What a column says of an operation that is under way.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// A time, or a share.
    Left,
    PiecesLeft,
    /// Pieces, or a share.
    Made,
}

pub struct Columns<'a> {
    pub job: &'a Column,
    pub machine: Option<&'a Column>,
    pub status: Option<&'a Column>,
    /// Yes for a job that is done.
    pub is_done: Option<&'a Column>,
    pub family: Option<&'a Column>,
    /// The first that has a cell in a row counts.
    pub measures: Vec<(Measure, &'a Column)>,
    /// A date and its time of day may have a column each. Only a log has starts.
    pub starts: Vec<&'a Column>,
    pub ends: Vec<&'a Column>,
    pub day: Option<&'a Column>,
}

/// A table's columns with their meanings.
struct Meanings<'a> {
    line: &'a LineTable<'a>,
    columns: Vec<(Meaning, &'a Column)>,
}

impl<'a> Meanings<'a> {
    fn new(line: &'a LineTable<'a>) -> ReadResult<Self> {
        let known = line.table.columns.iter().filter_map(|it| Some((meaning(&it.heading)?, it)));
        let settled = known.map(|(meaning, column)| Ok((by_cells(line, meaning, column)?, column)));
        Ok(Self { line, columns: settled.collect::<ReadResult<_>>()? })
    }

    fn all(&self, wanted: Meaning) -> Vec<&'a Column> {
        self.columns.iter().filter(|it| it.0 == wanted).map(|it| it.1).collect()
    }

    fn first(&self, wanted: Meaning) -> Option<&'a Column> {
        self.all(wanted).first().copied()
    }

    /// Of "Order" and "Product", or "Operation" and "Work center", the one with the most known names.
    fn of_names(
        &self,
        kind: fn(usize) -> Meaning,
        is_known: impl Fn(&str) -> bool,
    ) -> Option<&'a Column> {
        let known = |column| self.line.table.sample(column).filter(|it| is_known(it.text)).count();
        let ranked = (0..JOB.len()).flat_map(|rank| self.all(kind(rank)));
        ranked.min_by_key(|&column| Reverse(known(column)))
    }
}

/// Settles a header such as "Done" or "Finished". It stays [`Meaning::Done`] over yes and no.
fn by_cells(line: &LineTable, meaning: Meaning, column: &Column) -> ReadResult<Meaning> {
    let (table, content) = (&line.table, line.table.content(column));
    let is_flag = |cell: Cell| cell.kind != CellKind::Percentage && parse_flag(cell.text).is_some();
    let has_flags =
        table.is_text(column) && table.sample(column).any(|it| is_flag(it) && !it.is_value());
    Ok(match meaning {
        Meaning::Done | Meaning::End if has_flags => Meaning::Done,
        Meaning::Done if content == Content::Nothing => Meaning::Done,
        Meaning::Done if content == Content::Dates || column.heading.unit.is_some() => Meaning::End,
        Meaning::Done if table.sample(column).all(|it| is_flag(it) && !it.text.contains('%')) => {
            let cause = "0 and 1 may be pieces; write yes and no, or head the column \"made\"";
            return Err(table.column_error(column, cause));
        }
        Meaning::Done => Meaning::Made,
        meaning => meaning,
    })
}

impl<'a> Columns<'a> {
    pub fn find(line: &'a LineTable<'a>) -> ReadResult<Self> {
        let (table, names, meanings) = (&line.table, line.context.names, Meanings::new(line)?);
        let job = meanings.of_names(Meaning::Job, |name| names.job(name).is_ok());
        let job = job.expect("the header has it");
        let is_machine = |name: &str| names.find_machine(name).is_some();
        let unheaded = || line.machine_column().ok()?.filter(|it| it.index != job.index);
        let machine = meanings.of_names(Meaning::Machine, is_machine).or_else(unheaded);

        // A snapshot may show when each operation started, too.
        let (starts, ends) = (meanings.all(Meaning::Start), meanings.all(Meaning::End));
        let left = line.only(&meanings.all(Meaning::Left))?;
        let mut places = machine.into_iter().flat_map(|column| table.sample(column));
        let is_log = !starts.is_empty()
            && (left.is_none() || (!ends.is_empty() && starts[0].filled > 0))
            && !places.any(|cell| !is_machine(cell.text) && is_done(cell.text));

        let mut measures = Vec::from_iter(left.map(|it| (Measure::Left, it)));
        // A log's pieces may be those ordered, or those of the last report.
        let counts = [(Meaning::PiecesLeft, Measure::PiecesLeft), (Meaning::Made, Measure::Made)];
        for (meaning, measure) in counts.into_iter().filter(|_| !is_log) {
            measures.extend(line.only(&meanings.all(meaning))?.map(|it| (measure, it)));
        }
        let this = Self {
            job,
            machine,
            status: meanings.first(Meaning::Status).filter(|_| !is_log),
            is_done: meanings.first(Meaning::Done).filter(|_| !is_log),
            family: meanings.first(Meaning::Family),
            measures,
            starts: if is_log { starts } else { Vec::new() },
            ends,
            day: meanings.first(Meaning::Date),
        };
        let mut uses = vec![
            ("jobs", Some(job)),
            ("machines", machine),
            ("status", this.status),
            ("which jobs are done", this.is_done),
            ("families", this.family),
            ("dates", this.day),
        ];
        uses.extend(this.measures.iter().map(|it| ("how far each job is", Some(it.1))));
        uses.extend(this.starts.iter().map(|&it| ("starts", Some(it))));
        uses.extend(this.ends.iter().map(|&it| ("ends", Some(it))));
        // What is known and not needed only repeats the others, though a log's status may undo a row.
        for &(_, column) in meanings.columns.iter().filter(|it| it.0 != Meaning::Status) {
            if uses.iter().flat_map(|it| it.1).all(|used| used.index != column.index) {
                table.report.ignore(table.label(column));
                uses.push((LEFT_OUT, Some(column)));
            }
        }
        line.account_for(uses)?;
        Ok(this)
    }
}

/// Whether a cell says that a job, or its operation, is over.
pub fn is_done(text: &str) -> bool {
    const OTHERS: &str = "finished|shipped|delivered|closed|abgeschlossen|beendet|geliefert|fini|\
        terminee|fait|hecho|terminada|completado|finalizado|fatto|completato|feito|concluido|klaar";
    let words = folded(text);
    has(DONE, &words) || has(OTHERS, &words) || ["✓", "✔"].contains(&text)
}

/// A row's cell, unless it says that there is nothing.
pub fn filled<'a>(row: GridRow<'a>, column: Option<&Column>) -> Option<Cell<'a>> {
    row.get(column?.index).filter(|cell| !cell.is_placeholder())
}
