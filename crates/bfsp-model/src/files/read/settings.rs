//! Takes options from a table of names and values: a workbook's sheet Settings, or a file of its own.

use std::path::Path;

use crate::files::layout::words::{START, has};
use crate::files::line;
use crate::files::message::{ColumnUse, ReadError, ReadResult, Report, listed, printable, quoted};
use crate::files::options::{RUN_SETTINGS, ReadOption, ReadOptions, SINGLE_RUN_FLAGS, Setting};
#[cfg(feature = "spreadsheets")]
use crate::files::source::workbook::{self, SheetRequest};
use crate::files::source::{Cell, Grid, GridRow, delimited, file};
use crate::files::values::{Spelling, folded, parse_flag};

const HEADERS: &str = "setting|settings|name|key|option|parameter|flag|einstellung";

const VALUE: &str = "value|wert";

/// Other names, beside those of the flags.
const ALIASES: [(&str, &str); 8] = [
    (START, "start"),
    ("pin", "pins"),
    ("time unit", "unit"),
    ("second objective", "then"),
    ("machine column|machines", "machine-columns"),
    ("setup column", "setup-columns"),
    ("ignore column", "ignore-columns"),
    ("ignore sheet", "ignore-sheets"),
];

/// Whether a sheet has the name of the settings.
#[cfg(feature = "spreadsheets")]
pub fn is_named(sheet: &str) -> bool {
    folded(sheet) == "settings"
}

fn names() -> impl Iterator<Item = String> {
    let options = ReadOption::ALL.iter().map(|option| option.name().replace('_', "-"));
    options.chain(RUN_SETTINGS.iter().chain(&SINGLE_RUN_FLAGS).map(|&name| name.to_owned()))
}

/// The flag that a cell names, in any case and with any signs between its words.
fn name_in(cell: Cell) -> Option<String> {
    let key = folded(cell.text);
    let alias = ALIASES.iter().find(|alias| has(alias.0, &key)).map(|alias| alias.1.to_owned());
    alias.or_else(|| names().find(|name| *name == key.replace(' ', "-")))
}

/// A setting's row, and the cells of its name and its value. Cells farther right are remarks.
type Entry<'a> = (GridRow<'a>, Cell<'a>, Option<Cell<'a>>);

/// The rows but for titles, notes and a header. Names may also stand in one row, above their values.
fn entries(grid: &Grid) -> Vec<Entry<'_>> {
    let is_header =
        |row: &GridRow| row.cells().len() > 1 && row.cells().all(|it| name_in(it).is_some());
    if let [names, values] = Vec::from_iter(grid.rows().take(3))[..]
        && is_header(&names)
    {
        return names.cells().map(|name| (values, name, values.get(name.column))).collect();
    }
    // The values stand under their header, or else in the first column that a setting's row fills.
    let named = grid.rows().filter(|row| name_in(row.first()).is_some());
    let nearest = named.filter_map(|row| Some(row.cells().nth(1)?.column)).min();
    let headers =
        grid.rows().find(|row| has(HEADERS, &folded(row.first().text)) && row.cells().len() > 1);
    let headed = headers.and_then(|row| row.cells().find(|cell| has(VALUE, &folded(cell.text))));
    let column = headed.map(|cell| cell.column).or(nearest);
    let entries = grid.rows().map(|row| {
        let name = row.first();
        (row, name, row.get(column.unwrap_or(0).max(name.column + 1)))
    });
    let is_entry = |&(_, name, value): &Entry| {
        let is_heading =
            has(HEADERS, &folded(name.text)) && value.is_none_or(|it| has(VALUE, &folded(it.text)));
        !is_heading && (value.is_some() || name.text.starts_with("--") || name_in(name).is_some())
    };
    entries.filter(is_entry).collect()
}

impl ReadOptions {
    /// Reads the file of settings, if an option names one.
    pub(super) fn take_settings_file(&mut self, report: &Report) -> ReadResult<()> {
        let Some(path) = self.settings.clone() else { return Ok(()) };
        let (name, beside) = (path.display().to_string(), Report::default());
        let take = |grid: Grid| self.take_settings(&grid, &name, Some(&path), &beside);
        settings_grid(&path, &beside).and_then(take).map_err(|error| error.in_file(&name))?;
        report.include(beside, &name);
        Ok(())
    }

    /// Whether the sheet holds settings. A workbook may well have a sheet of that name for its own
    /// formulas, so at least half of its rows must name one.
    #[cfg(feature = "spreadsheets")]
    pub(super) fn take_settings_sheet(
        &mut self,
        grid: &Grid,
        file: &str,
        report: &Report,
    ) -> ReadResult<bool> {
        let (entries, sheet) = (entries(grid), grid.sheet.as_deref().unwrap_or_default());
        let known: Vec<_> = entries.iter().filter_map(|entry| name_in(entry.1)).collect();
        let (label, leave) =
            (format!("sheet {}", quoted(sheet)), ReadOption::IgnoreSheets.with([sheet]));
        if self.settings.is_some() {
            report.advise(format!("not used: {label}"), "{} wins", [ReadOption::Settings]);
            return Ok(true);
        }
        if 2 * known.len() < entries.len() {
            if !known.is_empty() {
                let text = format!(
                    "{label} is left out, as few of its rows are settings, though it has {}",
                    listed(known, 5)
                );
                report.warn(
                    text,
                    "if those count, move the others to another sheet; if not, pass {}",
                    [leave],
                );
            }
            return Ok(false);
        }
        let (beside, path) = (Report::default(), self.own_path.clone());
        let taken = self.take_settings(grid, file, path.as_deref(), &beside);
        taken.map_err(|error| error.advise("{} leaves the sheet out", [leave]))?;
        report.include(beside, &label);
        Ok(true)
    }

    /// An option that is set already wins. Paths count from the folder of `path`, the table's file.
    fn take_settings(
        &mut self,
        grid: &Grid,
        file: &str,
        path: Option<&Path>,
        report: &Report,
    ) -> ReadResult<()> {
        let (mut stored, mut settings) = (Self::default(), Vec::<Setting>::new());
        let folder = path.and_then(Path::parent).unwrap_or(Path::new(""));
        report.record_table(None, "settings");
        for (row, label, value) in entries(grid) {
            let cell = (row.number, value.unwrap_or(label).column);
            let place = grid.place(Some(cell.0), Some(cell.1));
            let error = |cause: String| ReadError::new(cause).at(place.clone());
            let Some(name) = name_in(label) else {
                warn_of_unknown(&grid.row_name(row.number), label.text, report);
                continue;
            };
            // A flag alone is set, as on the command line. A name alone is a row yet to be filled in.
            let alone = ["per-unit", "skip-unused-families", "strict", "dominance"];
            let is_alone = label.text.starts_with("--") && alone.contains(&&*name);
            let text = match value
                .filter(|cell| !cell.is_placeholder() || cell.text.eq_ignore_ascii_case("none"))
            {
                Some(cell) if cell.is_error() => {
                    return Err(cell.unexpected("a setting").at(place));
                }
                Some(cell) => cell.text,
                None if is_alone => "yes",
                None => continue,
            };
            if SINGLE_RUN_FLAGS.contains(&&*name) {
                let text = format!(
                    "{}: {name} belongs to one run, and is left out",
                    grid.row_name(row.number)
                );
                report.warn_plainly(text, "give it with that run, and delete the row");
                continue;
            }
            let option = ReadOption::ALL.iter().find(|it| it.name().replace('_', "-") == name);
            let is_list = option.map_or(has("output|dispatch", &name), |it| it.is_list());
            if !is_list && settings.iter().any(|other| other.name == name) {
                return Err(error(format!("{name} is set a second time")));
            }
            if let Some(&option) = option {
                let refusal =
                    |cause| error(format!("{} is no value for {name}: {cause}", quoted(text)));
                stored.set(option, text, parse_flag(text)).map_err(refusal)?;
                // What is not read from a folder, such as an upload, must not reach for other files.
                if path.is_none() && stored.line_files().next().is_some() {
                    return Err(error(format!(
                        "{name} names a file, but this workbook lies in no folder"
                    )));
                }
            }
            let (index, values) = (settings.len() as u32, vec![printable(text).into()]);
            let is_outdone = option.is_some_and(|&option| self.overrides(option));
            let purpose = if is_outdone { "not used, as a flag wins" } else { "set" }.to_owned();
            let place = grid.row_name(row.number);
            report.record_column(
                None,
                ColumnUse { index, place, header: name.clone(), purpose, values },
            );
            let place = error(String::new()).in_file(file).location();
            settings.push(Setting {
                name,
                value: text.to_owned(),
                place,
                cell,
                folder: folder.into(),
            });
        }
        stored.line_files_mut().for_each(|file| *file = folder.join(&*file));
        let used = settings.iter().filter(|setting| {
            let mut options =
                ReadOption::ALL.iter().filter(|it| it.name().replace('_', "-") == setting.name);
            !options.any(|&option| self.overrides(option))
        });
        let used: Vec<_> = used.map(|it| format!("{} {}", it.name, quoted(&it.value))).collect();
        if !used.is_empty() {
            report.note(listed(used, 20));
        }
        self.fill_from(stored);
        self.stored_settings = settings;
        Ok(())
    }
}

fn warn_of_unknown(row: &str, label: &str, report: &Report) {
    let spelling = Spelling::new(label);
    let like = names().find(|name| Spelling::new(name).resembles(&spelling));
    let hint = like.map(|name| format!(", though {name} is one")).unwrap_or_default();
    let text = format!("{row}: {} is no setting{hint}", quoted(label));
    report.warn_plainly(text, "name it as the command's flag is named, or delete the row");
}

/// A text table, or a workbook's sheet Settings.
fn settings_grid(path: &Path, report: &Report) -> ReadResult<Grid> {
    let bytes = file::load(path)?;
    if file::is_workbook(&bytes) {
        #[cfg(feature = "spreadsheets")]
        return settings_sheet(&bytes, report);
        #[cfg(not(feature = "spreadsheets"))]
        return Err(file::needs_spreadsheets());
    }
    let text = line::decode_beside(&bytes, &ReadOptions::new(), report)?;
    // Two columns of words say little of their delimiter, so the one that gives most settings wins.
    let grids = [',', ';', '\t', '|', '='].map(|it| delimited::split(&text, Some(it), &|_| Ok(())));
    let count = |grid: &Grid| {
        entries(grid).iter().filter(|it| it.2.is_some() && name_in(it.1).is_some()).count()
    };
    let best = grids.into_iter().rev().max_by_key(|grid| grid.as_ref().ok().map(count));
    let grid = best.expect("there are delimiters")?;
    match entries(&grid).iter().any(|entry| name_in(entry.1).is_some()) {
        true => Ok(grid),
        false => Err(grid.sheet_error("no row is a setting, such as objective,makespan")),
    }
}

#[cfg(feature = "spreadsheets")]
fn settings_sheet(bytes: &[u8], report: &Report) -> ReadResult<Grid> {
    let request = SheetRequest { name: Some("Settings"), also: |_| false, check: &|_| Ok(()) };
    let sheets = workbook::load(bytes, request, report).map_err(|it| ReadError::new(it.cause()))?;
    sheets.into_iter().find_map(|sheet| sheet.grid).expect("the sheet that is named is loaded")
}
