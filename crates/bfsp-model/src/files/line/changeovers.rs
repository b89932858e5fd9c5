//! Changeovers as a list: `machine,from,to,time`, or `from,to` and a column for each machine.

use std::collections::HashMap;

use super::role::{Column, FILLERS, Heading, Role};
use super::table::{LineTable, has_role};
use crate::files::document::{
    ANY, ChangeoverEntry, Entries, PartDraft, Subject, UnusedChangeover, scope_name,
};
use crate::files::layout::words::{has, without};
use crate::files::layout::{Content, Header};
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::options::ReadOption;
use crate::files::source::{Cell, GridRow};
use crate::files::values::{Ratio, folded};

/// What may stand for the start of the plan, beside an empty cell.
const START: &str = "start|first|initial|idle|empty|anfang|beginn|debut|inicio|inizio";

pub fn is_header(header: &Header<Role>) -> bool {
    let has = |role| has_role(header, role);
    has(Role::From) && has(Role::To) && (has(Role::Time) || has(Role::Unknown))
}

/// What may stand for every family, beside `*`.
const EVERY_FAMILY: &str = "any|all|every|other|others|default|else|different|anything|rest|alle|andere|\
    sonstige|beliebig|tous|toutes|autre|autres|todos|todas|otros|cualquiera|tutti|altri|outros|overige";

fn is_wildcard(cell: Cell) -> bool {
    let words = || {
        without(
            "families|products|colours|colors|skus|items",
            &without(FILLERS, &folded(cell.text)),
        )
    };
    let is_worded = || words().split(' ').all(|word| has(EVERY_FAMILY, word));
    // "Other 2" and "All-in" are names.
    [ANY, "(*)", "%", "＊"].contains(&cell.text) || is_worded()
}

fn is_start(cell: Cell) -> bool {
    cell.is_placeholder() || has(START, &folded(cell.text))
}

/// Whether a cell has a meaning of its own where no family has it as its name.
pub fn is_keyword(cell: Cell) -> bool {
    is_wildcard(cell) || is_start(cell)
}

/// Collects the changeovers of a list or a matrix.
pub struct Changeovers<'a> {
    line: &'a LineTable<'a>,
    part: PartDraft,
    entries: Vec<ChangeoverEntry>,
    /// Whether any name is that of a family or a job of the shop.
    fits_shop: bool,
    /// The error for the first name that is not.
    first_unknown: Option<ReadError>,
    /// The time and the row of each changeover with a wildcard.
    wildcards: HashMap<Scoped<'a>, (Ratio, u32)>,
    /// Whether the number of a job may as well be that of a family without a job.
    has_numbers_in_common: bool,
}

/// A family or a job in a changeover.
#[derive(Clone, Copy, PartialEq)]
pub enum Named<'a> {
    Known(Subject),
    /// No job has this name or family now, or it is the wildcard.
    Unused(&'a str),
}

/// What ran before, if anything, and what runs next.
pub type Pair<'a> = (Option<Named<'a>>, Named<'a>);

/// A machine, and the names of a pair.
type Scoped<'a> = (Option<usize>, Option<&'a str>, &'a str);

impl<'a> Changeovers<'a> {
    pub fn new(line: &'a LineTable<'a>) -> Self {
        let part = PartDraft::new(Entries::Changeovers(Vec::new()));
        let (entries, wildcards) = Default::default();
        let has_numbers_in_common = line.context.names.has_numbers_in_common();
        Self {
            line,
            part,
            entries,
            fits_shop: false,
            first_unknown: None,
            wildcards,
            has_numbers_in_common,
        }
    }

    /// Whether a pair has a job whose number stands among those of families.
    pub fn has_doubtful_job(&self, (from, to): Pair) -> bool {
        let shop = self.line.context.names.shop;
        let is_doubtful = |named| match named {
            Named::Known(job @ Subject::Job(id)) => {
                shop.family(id as usize).is_some() && job.name(shop).parse::<u64>().is_ok()
            }
            _ => false,
        };
        self.has_numbers_in_common && from.into_iter().chain([to]).any(is_doubtful)
    }

    fn skips_unused(&self) -> bool {
        self.line.context.options.skip_unused_families == Some(true)
    }

    /// The pair that two cells name, each with its row and column.
    pub fn pair(&mut self, [from, to]: [(GridRow<'a>, &Column); 2]) -> ReadResult<Pair<'a>> {
        let (table, names) = (&self.line.table, self.line.context.names);
        let is_start = |cell: &Cell| names.find_subject(cell.text).is_none() && is_start(*cell);
        let before = from.0.get(from.1.index).filter(|cell| !is_start(cell));
        let before = before.map(|cell| self.named(cell, from)).transpose()?;
        let missing =
            || table.cell_error(to.0, to.1, "the family or job that runs next is missing");
        Ok((before, self.named(to.0.get(to.1.index).ok_or_else(missing)?, to)?))
    }

    fn named(
        &mut self,
        cell: Cell<'a>,
        (row, column): (GridRow, &Column),
    ) -> ReadResult<Named<'a>> {
        let (table, names, name) = (&self.line.table, self.line.context.names, cell.text);
        if let Some(subject) = names.find_subject(name) {
            self.fits_shop = true;
            return Ok(Named::Known(subject));
        }
        if is_wildcard(cell) && names.find_subject(ANY).is_none() {
            return Ok(Named::Unused(ANY));
        }
        let unknown = || names.unknown_subject(name).at(table.cell_place(row, column));
        let is_list = name.split([',', ';']).any(|it| names.find_subject(it.trim()).is_some());
        let is_no_name = is_list
            || has("same|itself|gleich", &without(FILLERS, &folded(name)))
            || name.contains(ANY)
            || cell.is_error()
            || is_wildcard(cell);
        if is_no_name && !self.skips_unused() {
            let advice = "give each pair its row, or if it is a family without a job, pass {}";
            return Err(unknown().advise(advice, [ReadOption::SkipUnusedFamilies]));
        }
        self.first_unknown.get_or_insert_with(unknown);
        Ok(Named::Unused(name))
    }

    /// Adds the changeover whose time stands in this cell, under this heading.
    pub fn add(
        &mut self,
        machines: &[Option<usize>],
        pair: Pair<'a>,
        heading: &Heading,
        (row, column): (GridRow<'a>, &Column),
    ) -> ReadResult<()> {
        let (line, shop) = (self.line, self.line.context.names.shop);
        let time = line.read(row, column, |cell| line.time(cell, heading));
        let (from, to) = match pair {
            (None, Named::Known(to)) => (None, to),
            (Some(Named::Known(from)), Named::Known(to)) => (Some(from), to),
            _ if time.is_err() && self.skips_unused() => return Ok(()),
            (from, to) => {
                let name = |named| match named {
                    Named::Known(subject) => Subject::name(subject, shop),
                    Named::Unused(name) => name,
                };
                let (from, to, time) = (from.map(name), name(to), time?);
                for &machine in machines {
                    if from == Some(ANY) || to == ANY {
                        let first =
                            self.wildcards.entry((machine, from, to)).or_insert((time, row.number));
                        if first.0 != time {
                            let earlier = line.table.grid.row_name(first.1);
                            let cause = format!(
                                "this contradicts {earlier}, which gives the same pair another time"
                            );
                            return Err(line.table.cell_error(row, column, cause));
                        }
                    }
                    let machine = machine.map(|scope| scope_name(shop, scope));
                    let cell = Some((row.number + 1, column.index + 1));
                    self.part.unused.add(UnusedChangeover { machine, from, to, time, cell });
                }
                return Ok(());
            }
        };
        let time = time?;
        machines.iter().try_for_each(|&machine| {
            self.entries.push(ChangeoverEntry { machine, from, to });
            line.record(&mut self.part, &[time], row, column)
        })
    }

    /// A table that names no job, beside jobs without families, shows that their column was missed.
    pub fn finish(self) -> ReadResult<PartDraft> {
        let may_fit =
            self.fits_shop || self.line.context.names.has_families() || self.skips_unused();
        match self.first_unknown {
            Some(error) if !may_fit => Err(error),
            _ => Ok(PartDraft { entries: Entries::Changeovers(self.entries), ..self.part }),
        }
    }
}

pub fn read<'a>(line: &'a LineTable<'a>) -> ReadResult<PartDraft> {
    let (table, names) = (&line.table, line.context.names);
    let (from, to) = (line.column(Role::From)?, line.column(Role::To)?);
    let (Some(from), Some(to)) = (from, to) else { unreachable!("the header has both") };
    let is_machine = |column: &Column| names.find_machine(&column.heading.name).is_some();
    // A machine may be called "Cleaning", and "Setup type" holds no times.
    let mut times = Vec::from_iter(line.columns(Role::Time));
    if times.len() > 1 || line.columns(Role::Unknown).any(is_machine) {
        times.retain(|it| !is_machine(it) && table.content(it) != Content::Words);
    }
    let (general, units) = (line.only(&times)?, line.unit_column());
    // Numbers under any other header are the times of one machine, so that a mistyped one is found.
    let is_own = |column: &&Column| {
        let Heading { role, text, .. } = &column.heading;
        let may_be_mistyped = general.is_none() && *role == Role::Unknown && !text.is_empty();
        general.is_none_or(|it| it.index != column.index)
            && (is_machine(column)
                || (may_be_mistyped && table.is_numeric(column) && !line.is_settled(column)))
    };
    let mut own = Vec::new();
    for column in table.with_role(|role| matches!(role, Role::Unknown | Role::Time)).filter(is_own)
    {
        let machine = names.scope(&column.heading.name);
        own.push((machine.map_err(|error| table.column_error(column, error.cause()))?, column));
    }
    if general.is_none() && own.is_empty() {
        return Err(table.error("no column holds the times; head one \"time\""));
    }
    let machine = line.machine_column()?;
    let used = own.iter().map(|own| ("times of that machine", Some(own.1)));
    line.account_for(used.chain([
        ("machines", machine),
        ("what ran before", Some(from)),
        ("what runs next", Some(to)),
        ("times", general),
        ("their units", units),
    ]))?;

    let mut changeovers = Changeovers::new(line);
    for &row in &table.rows {
        let machines = line.machines(row, machine)?;
        let pair = changeovers.pair([(row, from), (row, to)])?;
        if changeovers.has_doubtful_job(pair) {
            let doubt = format!(
                "a number in {} or {} that is no job's family is taken as that of a job",
                quoted(&from.heading.text),
                quoted(&to.heading.text)
            );
            table.report.warn_plainly(doubt, "give jobs and families names that differ");
        }
        let is_given =
            |column: &Column| row.get(column.index).is_some_and(|it| !it.is_placeholder());
        let general = general.filter(|&column| own.is_empty() || is_given(column));
        let own = own.iter().filter(|own| is_given(own.1));
        let own = own.map(|&(machine, column)| (vec![Some(machine)], column));
        for (machines, column) in general.map(|column| (machines, column)).into_iter().chain(own) {
            changeovers.add(
                &machines,
                pair,
                &*line.heading_in(row, column, units)?,
                (row, column),
            )?;
        }
    }
    changeovers.finish()
}
