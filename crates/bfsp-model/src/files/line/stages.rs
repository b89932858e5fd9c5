//! Stages: `stage,machines,mode,min_wait,max_wait`, of which only the first is needed.
//!
//! Words are folded, and `|` parts the entries.

use super::names::Names;
use super::role::{Column, Heading, Role};
use super::table::LineTable;
use crate::files::document::{Entries, Members, PartDraft, StageEntry};
use crate::files::layout::words::{has, has_any, without};
use crate::files::layout::{Header, bracket, unit_in};
use crate::files::message::{ReadError, ReadResult, listed, quoted};
use crate::files::source::{Cell, GridRow};
use crate::files::values::{Number, Ratio, folded};
use crate::limits::MAX_STAGE_MACHINES;
use crate::{Instance, LineFault, Mode};

const STAGE: &str = "stage|stages|step|station|stufe|schritt|etape|etapa|fase";
const MACHINES: &str = "machines|parallel|parallel machines|count|machine count|number of machines";
const MODE: &str = "mode|way of working|operating mode|modus|betriebsart|modo";
const WAIT: &str = "wait|waiting|lag|delay|hold|dwell|wartezeit|liegezeit|attente|espera|attesa";
const LEAST: &str = "min|minimum|minimal|least|shortest|minimale|mindest|minima";
const GREATEST: &str = "max|maximum|maximal|greatest|longest|most|maximale|maxima|massima";

/// A wait of these kinds is a least one without saying so.
const COOLING: &str = "cooling|cool|cooldown|drying|curing|resting|abkuhlzeit|kuhlzeit|trockenzeit";

const NO_LIMIT: &str = "none|no|no limit|any|keine";

/// These mean that only for a greatest wait.
const ENDLESS: &str = "unlimited|infinite|inf|unbegrenzt";

const MODES: [(&str, Mode); 3] = [
    ("pauses|pause|interruptible|resumable", Mode::Pauses),
    ("whole|unbroken|uninterrupted|no pause", Mode::Whole),
    ("unattended|unmanned|runs on", Mode::Unattended),
];

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Stage,
    Machines,
    Mode,
    LeastWait,
    GreatestWait,
}

/// A header's meaning, and the heading with its unit. That is read anew, since "min" may be either
/// "minimum" or "minutes": a last word is the unit only if the rest says which wait is meant.
fn meaning(heading: &Heading) -> Option<(Meaning, Heading)> {
    let with_unit = |unit| Heading { unit, ..heading.clone() };
    let (name, unit) = match bracket(&heading.text).map(|(name, inside)| (name, unit_in(inside))) {
        Some((name, Some(stated))) => (name, stated.unit),
        _ => (&*heading.text, None),
    };
    // A row of units below the header may repeat its unit.
    let is_same = |inside: &str| unit_in(inside).is_some_and(|stated| stated.unit == unit);
    let key = folded(bracket(name).filter(|it| is_same(it.1)).map_or(name, |it| it.0));
    let last_word =
        key.rsplit_once(' ').and_then(|(rest, word)| Some((wait_in(rest)?, unit_in(word)?.unit)));
    let (meaning, unit) = match last_word.filter(|_| unit.is_none()) {
        Some(found) => found,
        None if has(MACHINES, &key) => (Meaning::Machines, None),
        None if has(MODE, &key) => (Meaning::Mode, None),
        None if has(STAGE, &without("name", &key)) || heading.role == Role::Machine => {
            (Meaning::Stage, None)
        }
        None => (wait_in(&key)?, unit),
    };
    Some((meaning, with_unit(unit)))
}

fn wait_in(words: &str) -> Option<Meaning> {
    // As in "minwait". A wait "before" would belong to the stage ahead.
    let words = words.replace("minwait", "min wait").replace("maxwait", "max wait");
    let [is_wait, is_cooling, is_least, is_greatest] =
        [WAIT, COOLING, LEAST, GREATEST].map(|it| has_any(it, &words));
    match (is_least, is_greatest) {
        _ if has_any("before|vor|avant|antes", &words) => None,
        (false, true) if is_wait || is_cooling => Some(Meaning::GreatestWait),
        (_, false) if is_cooling || (is_wait && is_least) => Some(Meaning::LeastWait),
        _ => None,
    }
}

fn meanings(header: &Header<Role>) -> impl Iterator<Item = Meaning> {
    header.headings.values().filter_map(|heading| Some(meaning(heading)?.0))
}

pub fn is_header(header: &Header<Role>) -> bool {
    meanings(header).any(|it| it == Meaning::Stage)
}

/// Whether it has a mode or a wait, and so is more than a list of the stages. Under the name of the stages, their
/// machines count too; any other sheet may well list machines.
#[cfg(feature = "spreadsheets")]
pub fn says_more(header: &Header<Role>, is_named: bool) -> bool {
    meanings(header).any(|it| it != Meaning::Stage && (is_named || it != Meaning::Machines))
}

pub fn parse_mode(text: &str) -> ReadResult<Mode> {
    let mode = MODES.iter().find(|(words, _)| has(words, &folded(text))).map(|it| it.1);
    mode.ok_or_else(|| ReadError::new(LineFault::NotAMode(text.trim().to_owned())))
}

pub fn parse_count(text: &str) -> ReadResult<usize> {
    // A spreadsheet may show 2 as 2.00.
    let count = Number::parse(text.trim())
        .filter(|it| it.otherwise.is_none())
        .and_then(|it| it.value.to_whole());
    let count = count
        .and_then(|it| usize::try_from(it).ok())
        .filter(|it| (1..=MAX_STAGE_MACHINES).contains(it));
    count.ok_or_else(|| {
        ReadError::new(format!(
            "{} is no count of machines; a stage has 1 to {MAX_STAGE_MACHINES}",
            quoted(text)
        ))
    })
}

/// A count, or a list of machines.
fn members(names: &Names, cell: Cell) -> ReadResult<Members> {
    if cell.magnitude().is_some() && !cell.text.contains([',', ';']) {
        return parse_count(cell.text).map(Members::Count);
    }
    let is_one = names.find_machine(cell.text).is_some();
    listed_machines(
        names,
        cell.text.split(|sign| !is_one && matches!(sign, ',' | ';')).map(str::trim),
    )
}

pub fn listed_machines<'a>(
    names: &Names,
    list: impl Iterator<Item = &'a str>,
) -> ReadResult<Members> {
    let spelled = list.map(|name| Ok(names.shop.machine_names()[names.machine(name)?].clone()));
    spelled.collect::<ReadResult<_>>().map(Members::Listed)
}

/// A stage's name as the shop spells it, and what is new of its machines. A list may come with a new name.
pub fn stage_named(names: &Names, name: &str, given: Members) -> ReadResult<(String, Members)> {
    let (shop, scope) = (names.shop, names.find_machine(name));
    let Some(scope) = scope else {
        let line = listed(shop.stages().iter().map(|stage| &stage.name), 12);
        let unknown =
            || ReadError::new(format!("no stage is named {}; the line is {line}", quoted(name)));
        return matches!(given, Members::Listed(_))
            .then(|| (name.to_owned(), given))
            .ok_or_else(unknown);
    };
    let stage = names.stage(scope);
    let own = shop.stages()[stage].name.clone();
    match given {
        _ if scope < shop.machine_count() && shop.machines_of(stage).len() > 1 => {
            Err(ReadError::new(format!(
                "{} is one machine of the stage {}; name that",
                quoted(name),
                quoted(&own)
            )))
        }
        Members::Count(count) => Ok((own, counted_machines(shop, stage, count)?)),
        other => Ok((own, other)),
    }
}

/// What is new in a count of a stage's machines.
fn counted_machines(shop: &Instance, stage: usize, count: usize) -> ReadResult<Members> {
    match shop.machines_of(stage).len() {
        own if own == count => Ok(Members::Unchanged),
        1 => Ok(Members::Count(count)),
        own => Err(ReadError::new(format!(
            "stage {} has {own} machines already, not {count}",
            quoted(&shop.stages()[stage].name)
        ))),
    }
}

/// An entry for each stage, from one count for each or one for all.
pub fn parallel_stages(shop: &Instance, counts: &[String]) -> ReadResult<Vec<StageEntry>> {
    let (given, stages) = (counts.len(), shop.stages().len());
    if given != 1 && given != stages {
        let cause = format!(
            "{given} counts of machines are given, but the stages number {stages}; give one for each, or one for all"
        );
        return Err(ReadError::new(cause));
    }
    let entry = |(stage, count): (usize, &String)| {
        let (name, machines) = (
            shop.stages()[stage].name.clone(),
            counted_machines(shop, stage, parse_count(count)?)?,
        );
        Ok(StageEntry { name, machines, mode: Mode::default(), has_max_wait: false })
    };
    (0..stages).zip(counts.iter().cycle()).map(entry).collect()
}

pub fn read<'a>(line: &'a LineTable<'a>) -> ReadResult<PartDraft> {
    let (table, names) = (&line.table, line.context.names);
    let column = |wanted: Meaning| {
        let is_wanted = |it: &&Column| meaning(&it.heading).is_some_and(|it| it.0 == wanted);
        line.only(&Vec::from_iter(table.columns.iter().filter(is_wanted)))
    };
    let Some(stages) = column(Meaning::Stage)? else { unreachable!("the header has it") };
    let (machines, modes) = (column(Meaning::Machines)?, column(Meaning::Mode)?);
    let (least, greatest) = (column(Meaning::LeastWait)?, column(Meaning::GreatestWait)?);
    let units = least.or(greatest).and(line.unit_column());
    line.account_for([
        ("stages", Some(stages)),
        ("their machines", machines),
        ("modes", modes),
        ("least waits", least),
        ("greatest waits", greatest),
        ("their units", units),
    ])?;
    let filled = |row: GridRow<'a>, column: Option<&'a Column>| {
        Some((column?, row.get(column?.index).filter(|cell| !cell.is_placeholder())?))
    };
    let wait = |row: GridRow<'a>, column, is_greatest: bool| {
        let is_endless = |text: &str| is_greatest && (text == "∞" || has(ENDLESS, &folded(text)));
        let is_limit =
            |(_, cell): &(_, Cell)| !is_endless(cell.text) && !has(NO_LIMIT, &folded(cell.text));
        let Some((column, cell)) = filled(row, column).filter(is_limit) else { return Ok(None) };
        let (_, mut heading) = meaning(&column.heading).expect("it was chosen by its meaning");
        if units.is_some_and(|units| row.get(units.index).is_some()) {
            heading.unit = line.heading_in(row, column, units)?.unit;
        }
        line.read(row, column, |_| line.time(Some(cell), &heading).map(Some))
    };
    let (mut part, mut entries) = (PartDraft::new(Entries::stages(Vec::new())), Vec::new());
    for &row in &table.rows {
        let name = table.name_in(row, stages, "stage")?;
        let given = filled(row, machines)
            .map(|(column, cell)| line.read(row, column, |_| members(names, cell)));
        let given = given.transpose()?.unwrap_or(Members::Unchanged);
        let (name, machines) = line.read(row, stages, |_| stage_named(names, name, given))?;
        let mode = filled(row, modes)
            .map(|(column, cell)| line.read(row, column, |_| parse_mode(cell.text)));
        let (least, greatest) =
            (wait(row, least, false)?.unwrap_or(Ratio::whole(0)), wait(row, greatest, true)?);
        let mode = mode.transpose()?.unwrap_or_default();
        entries.push(StageEntry { name, machines, mode, has_max_wait: greatest.is_some() });
        line.record(&mut part, &Vec::from_iter([least].into_iter().chain(greatest)), row, stages)?;
    }
    Ok(PartDraft { entries: Entries::stages(entries), ..part })
}
