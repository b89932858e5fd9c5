//! Collects each part of the line: from its option, or else from the shop's own file.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::buffers::parse_buffer;
use super::names::Names;
use super::pins::parse_pin;
use super::rules::KnownJobs;
use super::stages::parallel_stages;
use super::table::Context;
use super::{family_column, parts, progress};
use crate::LinePart;
use crate::files::document::{
    Document, Draft, Entries, Origin, PartDraft, ShiftKind, noun, regroup, rescope,
};
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::source::{Grid, delimited, file, text};

/// Each part of a line with its option, in the order of the summary.
const PARTS: [(LinePart, ReadOption); 8] = [
    (LinePart::Buffers, ReadOption::Buffers),
    (LinePart::Changeovers, ReadOption::Changeovers),
    (LinePart::Shifts, ReadOption::Shifts),
    (LinePart::Downtime, ReadOption::Downtime),
    (LinePart::Stages, ReadOption::Stages),
    (LinePart::State, ReadOption::Progress),
    (LinePart::Frozen, ReadOption::Frozen),
    (LinePart::Pins, ReadOption::Pins),
];

/// Reads the parts of the line, and finishes the draft. `sheets` are the tables that the shop's
/// workbook has.
pub fn complete(
    mut draft: Draft,
    sheets: &[(LinePart, Grid)],
    options: &ReadOptions,
) -> ReadResult<Document> {
    draft.units.zone = draft.units.zone.take().or(draft.date_style.zone.take());
    let lists = [&options.buffers, &options.parallel, &options.frozen, &options.pins];
    let has_options = lists.iter().any(|list| !list.is_empty())
        || options.now.is_some()
        || options.no_wait == Some(true)
        || options.line_files().next().is_some();
    if sheets.is_empty() && draft.parts.is_empty() && !has_options {
        return draft.finish();
    }
    let (mut stored, mut parts) = (std::mem::take(&mut draft.parts), Vec::new());
    let sheet = |kind| sheets.iter().find(|sheet| sheet.0 == kind).map(|sheet| &sheet.1);
    // The changeovers may show which column holds the families, and a file can be read only once.
    let open = |path: &Option<PathBuf>, kind| path.as_ref().map(|it| File::open(it, kind, options));
    let mut changeovers = open(&options.changeovers, LinePart::Changeovers).transpose()?;
    if let Some(grid) = changeovers.as_ref().map(|it| &it.grid).or(sheet(LinePart::Changeovers)) {
        family_column::adopt(&mut draft, grid, options)?;
    }
    let file = open(&options.stages, LinePart::Stages).transpose()?;
    let mut stages =
        group_machines(&mut draft, (file, sheet(LinePart::Stages)), &mut stored, options)?;
    let names = Names::new(&draft.shop);
    for (kind, option) in PARTS {
        let context = Context { draft: &draft, names: &names, options, parts: &parts };
        let stored = stored.extract_if(.., |part| part.entries.kind() == kind).next();
        let file = match kind {
            LinePart::Changeovers => changeovers.take(),
            LinePart::Shifts => open(&options.shifts, kind).transpose()?,
            LinePart::Downtime => open(&options.downtime, kind).transpose()?,
            LinePart::State => open(&options.progress, kind).transpose()?,
            _ => None,
        };
        let chosen = || choose((kind, option), file, sheet(kind), stored, context);
        parts.extend(match kind {
            LinePart::Stages => stages.take(),
            LinePart::State => progress::with_present(chosen()?, context)?,
            _ => chosen()?,
        });
    }
    // An error names a closure by its index, so the downtime's own come before those of the shifts.
    let at = |kind| parts.iter().position(|part| part.entries.kind() == kind);
    if let Some((shifts, downtime)) = at(LinePart::Shifts).zip(at(LinePart::Downtime))
        && matches!(&parts[shifts].entries, Entries::Shifts(it) if it.iter().any(|it| it.1 == ShiftKind::Closed))
    {
        parts.swap(shifts, downtime);
    }
    // The predecessors have no table and no option.
    parts.append(&mut stored);

    let is_rule = |part: &mut PartDraft| {
        matches!(part.entries.kind(), LinePart::Frozen | LinePart::Pins | LinePart::Predecessors)
    };
    let mut rules: Vec<_> = parts.extract_if(.., is_rule).collect();
    if !rules.is_empty() {
        let state = match parts.last().map(|part| &part.entries) {
            Some(Entries::State(state)) => &state.entries[..],
            _ => &[],
        };
        let jobs = KnownJobs::new(&names, state, &options.earlier_jobs, &draft.report);
        let settled = rules.into_iter().map(|part| jobs.settle(part, &mut draft.details));
        rules = settled.filter_map(Result::transpose).collect::<ReadResult<_>>()?;
    }
    draft.parts = parts.into_iter().chain(rules).collect();
    draft.finish()
}

/// Reads the stages, and gives the draft's shop their machines. The parts that its own text has `stored` follow.
fn group_machines(
    draft: &mut Draft,
    (file, sheet): (Option<File>, Option<&Grid>),
    stored: &mut Vec<PartDraft>,
    options: &ReadOptions,
) -> ReadResult<Option<PartDraft>> {
    let own = stored.extract_if(.., |part| part.entries.kind() == LinePart::Stages).next();
    let context = Context { draft, names: &Names::new(&draft.shop), options, parts: &[] };
    let mut part = choose((LinePart::Stages, ReadOption::Stages), file, sheet, own, context)?;
    let from_option = |option, entries| {
        let origin = Origin { option: Some(option), ..Origin::default() };
        PartDraft { origin, ..PartDraft::new(Entries::stages(entries)) }
    };
    let mut shop = part.as_mut().map(|part| regroup(&draft.shop, part)).transpose()?;
    if !options.parallel.is_empty() {
        let (grouped, mut counts) =
            (shop.as_ref().unwrap_or(&draft.shop), from_option(ReadOption::Parallel, Vec::new()));
        let entries = parallel_stages(grouped, &options.parallel);
        counts.entries =
            Entries::stages(entries.map_err(|it| counts.origin.error(None, it.cause()))?);
        shop = Some(regroup(grouped, &mut counts)?);
        part.get_or_insert_with(|| from_option(ReadOption::Parallel, Vec::new()));
    }
    if options.no_wait == Some(true)
        && let Entries::Stages { is_no_wait, .. } =
            &mut part.get_or_insert_with(|| from_option(ReadOption::NoWait, Vec::new())).entries
    {
        *is_no_wait = true;
    }
    if let Some(shop) = shop {
        stored.iter_mut().try_for_each(|part| rescope(part, &draft.shop, &shop))?;
        draft.shop = shop;
    }
    Ok(part)
}

/// A part from its option, or else from its sheet, or else as the shop's own text has it.
fn choose(
    (kind, option): (LinePart, ReadOption),
    file: Option<File>,
    sheet: Option<&Grid>,
    stored: Option<PartDraft>,
    context: Context,
) -> ReadResult<Option<PartDraft>> {
    let label = sheet.and_then(|it| it.sheet.as_ref()).map(|it| format!("sheet {}", quoted(it)));
    let of_file = file.map(|file| file.read(kind, context)).transpose()?;
    if let Some(part) = of_file.or(from_list(kind, option, context)?) {
        let own = stored.map(|_| format!("the file's own {}", noun(kind)));
        if let Some(replaced) = label.or(own) {
            context.draft.report.advise(format!("not used: {replaced}"), "{} wins", [option]);
        }
        return Ok(Some(part));
    }
    let Some((grid, label)) = sheet.zip(label) else { return Ok(stored) };
    let part = from_grid(grid, kind, label, context, Report::default());
    part.map(Some).map_err(|error| match error.suggestions() {
        [] => error.advise("{} leaves the sheet out", [ReadOption::IgnoreSheets.with(&grid.sheet)]),
        _ => error,
    })
}

fn from_list(
    kind: LinePart,
    option: ReadOption,
    context: Context,
) -> ReadResult<Option<PartDraft>> {
    let options = context.options;
    let entries = match kind {
        LinePart::Buffers if !options.buffers.is_empty() => {
            let buffers = options.buffers.iter().map(|text| parse_buffer(text));
            buffers.collect::<ReadResult<_>>().map(Entries::Buffers)
        }
        LinePart::Frozen if !options.frozen.is_empty() => {
            Ok(Entries::Frozen(options.frozen.clone()))
        }
        LinePart::Pins if !options.pins.is_empty() => options
            .pins
            .iter()
            .map(|it| parse_pin(it))
            .collect::<ReadResult<_>>()
            .map(Entries::Pins),
        _ => return Ok(None),
    };
    let origin = Origin { option: Some(option), ..Origin::default() };
    let entries =
        entries.map_err(|it| origin.error(None, format!("{}: {}", noun(kind), it.cause())))?;
    Ok(Some(PartDraft { origin, ..PartDraft::new(entries) }))
}

/// A part's table in a file of its own.
struct File {
    name: String,
    grid: Grid,
    report: Report,
}

impl File {
    fn open(path: &Path, kind: LinePart, options: &ReadOptions) -> ReadResult<Self> {
        let (name, report) = (path.display().to_string(), Report::default());
        let grid = load(path, kind, options, &report).map_err(|error| error.in_file(&name))?;
        Ok(Self { name, grid, report })
    }

    fn read(self, kind: LinePart, context: Context) -> ReadResult<PartDraft> {
        let part = from_grid(&self.grid, kind, self.name.clone(), context, self.report);
        let mut part = part.map_err(|error| error.in_file(&self.name))?;
        part.origin.file = self.name;
        Ok(part)
    }
}

fn from_grid(
    grid: &Grid,
    kind: LinePart,
    label: String,
    context: Context,
    report: Report,
) -> ReadResult<PartDraft> {
    let mut part = parts::read(grid, kind, context, &report)?;
    context.draft.report.include(report, &label);
    (part.origin.label, part.origin.place) = (Some(label), grid.place(None, None));
    Ok(part)
}

fn load(path: &Path, kind: LinePart, options: &ReadOptions, report: &Report) -> ReadResult<Grid> {
    if let Some(table) = options.table_at(path) {
        return Grid::from_table(table);
    }
    let bytes = file::load(path)?;
    file::check_size(bytes.len() as u64, "the file is past")?;
    if file::is_workbook(&bytes) {
        #[cfg(feature = "spreadsheets")]
        return super::sheets::load(&bytes, kind, report);
        #[cfg(not(feature = "spreadsheets"))]
        return Err(file::needs_spreadsheets());
    }
    let text = decode_beside(&bytes, options, report)?;
    // These tables have few numbers to tell the delimiter by, so the header has a say too. The
    // delimiter that is set is that of the shop's file, and only a hint.
    let split = |delimiter| delimited::split(&text, delimiter, &|_| Ok(()));
    let others = options.delimiter.into_iter().chain(['\t', ';', ',', '|']).map(Some);
    let mut grids = [None].into_iter().chain(others).filter_map(|it| split(it).ok());
    grids.find(|grid| parts::layout(grid, kind).is_some()).map_or_else(|| split(None), Ok)
}

/// The text of a file beside the shop's. The encoding that is set is the shop's, so it is a hint.
pub fn decode_beside<'a>(
    bytes: &'a [u8],
    options: &ReadOptions,
    report: &Report,
) -> ReadResult<Cow<'a, str>> {
    let encoding = options.encoding.as_deref().filter(|_| str::from_utf8(bytes).is_err());
    let text = text::decode(bytes, encoding, report)?;
    if text.trim().is_empty() { Err(ReadError::new("the file is empty")) } else { Ok(text) }
}
