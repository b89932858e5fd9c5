//! Shares a workbook's sheets out among the jobs, their routings and the line.

use super::routings::Routings;
use super::{LineSheets, settings};
use crate::LinePart;
use crate::files::document::{Draft, noun};
use crate::files::layout::SEARCHED;
use crate::files::layout::words::has_any;
use crate::files::meaning::join;
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::{ReadOption, ReadOptions, position};
use crate::files::source::workbook::{self, Sheet, SheetRequest};
use crate::files::source::{Grid, GridRow};
use crate::files::values::folded;
use crate::files::{line, meaning};

impl ReadOptions {
    pub(super) fn read_workbook(
        &mut self,
        bytes: &[u8],
        name: &str,
        report: &Report,
    ) -> ReadResult<(Draft, LineSheets)> {
        let (mut sheets, picked) = (self.load_sheets(bytes, report)?, self.sheet.clone());
        let left_out: Vec<_> =
            self.ignore_sheets.iter().chain(&picked).map(|it| find(&sheets, it)).collect();
        let index = sheets.iter().position(|sheet| settings::is_named(&sheet.name));
        if let Some(index) = index.filter(|&index| !left_out.contains(&Some(index)))
            && let Some(grid) = filled(&sheets[index])
            && self.take_settings_sheet(grid, name, report)?
        {
            if self.sheet != picked || self.asks_for_routings() {
                sheets = self.load_sheets(bytes, report)?;
            }
            sheets[index].grid = None;
        }
        let tables = line::sheets::take(&mut sheets, self, report)?;
        // Families are looked for if there are changeovers, wherever those stand.
        let mut options = self.clone();
        if tables.iter().any(|table| table.0 == LinePart::Changeovers) {
            options.changeovers.get_or_insert_default();
        }
        Ok((options.read_jobs(bytes, sheets, report)?, tables))
    }

    /// Beside a sheet that is picked, others than the line's are loaded only if it may need them.
    fn load_sheets(&self, bytes: &[u8], report: &Report) -> ReadResult<Vec<Sheet>> {
        let also =
            |name: &str| line::sheets::part_named(name).is_some() || settings::is_named(name);
        let check = &|grid: &Grid| match meaning::check_length(grid, self) {
            Err(_) if grid.sheet.as_deref().is_some_and(also) => Ok(()),
            result => result,
        };
        let request = SheetRequest { name: self.sheet.as_deref(), also, check };
        let sheets = workbook::load(bytes, request, report)?;
        let picked = self.sheet.as_deref().and_then(|name| find(&sheets, name));
        match picked.and_then(|index| filled(&sheets[index])) {
            Some(grid) if self.asks_for_routings() || !meaning::is_whole_shop(grid, self) => {
                let all = SheetRequest { also: |_| true, ..request };
                Ok(workbook::load(bytes, all, report).unwrap_or(sheets))
            }
            _ => Ok(sheets),
        }
    }

    fn read_jobs(
        &self,
        bytes: &[u8],
        mut sheets: Vec<Sheet>,
        report: &Report,
    ) -> ReadResult<Draft> {
        let named = match (&self.routings, &self.routings_sheet) {
            (Some(path), _) => Some(self.load_routings(path)?),
            (None, Some(name)) => {
                let grids = self.routing_sheets(bytes, report)?;
                let index = find(&sheets, name);
                if index == self.sheet.as_deref().and_then(|orders| find(&sheets, orders)) {
                    let error = ReadError::new("one sheet cannot hold both orders and routings");
                    return Err(error.advise("leave out {}", [ReadOption::RoutingsSheet]));
                }
                index.inspect(|&index| sheets[index].grid = None);
                Some(Routings { grids, report: Report::default() })
            }
            (None, None) => None,
        };
        let candidates = match self.sheet.as_deref() {
            Some(name) => Vec::from_iter(find(&sheets, name).map(|index| &sheets[index])),
            None => Vec::from_iter(&sheets),
        };
        let orders = Vec::from_iter(candidates.iter().copied().filter_map(filled));
        let (named, beside) = named.map(|it| (it.grids, it.report)).unwrap_or_default();
        let routings = match named.is_empty() {
            true => sheets.iter().filter_map(filled).collect(),
            false => Vec::from_iter(&named),
        };
        let used = match join::pair(&orders, &routings, self)? {
            Some(pair) => pair.to_vec(),
            None if self.asks_for_routings() && named.is_empty() => {
                let error = ReadError::new("no two sheets hold orders and their routings");
                return Err(error.advise("give the routings' file with {}", [ReadOption::Routings]));
            }
            None => [meaning::choose_sheet(&candidates, self)?]
                .into_iter()
                .chain(named.first())
                .collect(),
        };
        let is_spare =
            |sheet: &&Sheet| !used.iter().any(|grid| grid.sheet.as_ref() == Some(&sheet.name));
        let passed_over = line::sheets::passed_over(&sheets);
        for sheet in sheets.iter().filter(is_spare) {
            let leave = [ReadOption::IgnoreSheets.with([&sheet.name])];
            match passed_over.iter().find(|it| it.0 == sheet.name) {
                Some((_, text)) if sheet.is_hidden => report.note(text),
                Some((_, text)) => {
                    report.warn(text, "if it should, give it that form; if not, pass {}", leave)
                }
                None => {
                    let Some(name) =
                        filled(sheet).and_then(|grid| part_resembled(&sheet.name, grid))
                    else {
                        continue;
                    };
                    let text = format!(
                        "sheet {} is ignored, though it may describe the line",
                        quoted(&sheet.name)
                    );
                    report.warn(
                        format!("{text}; if so, name it {name:?} or move its rows there"),
                        "if not, pass {}",
                        leave,
                    );
                }
            }
        }
        meaning::report_unused(&sheets, &used, self, report);
        match used[..] {
            [orders, routings] => join::read([orders, routings], self, report, beside),
            _ => meaning::read(used[0], self, report),
        }
    }

    /// The sheet that an option picks, or else all but the line's. There is at least one.
    pub(super) fn routing_sheets(&self, bytes: &[u8], report: &Report) -> ReadResult<Vec<Grid>> {
        let name = self.routings_sheet.as_deref();
        let request = SheetRequest { name, also: |_| false, check: &|_| Ok(()) };
        let sheets = workbook::load(bytes, request, report);
        let sheets =
            sheets.map_err(|it| it.in_place_of(ReadOption::Sheet, ReadOption::RoutingsSheet))?;
        let mut grids = Vec::new();
        for Sheet { name: sheet, grid, .. } in sheets {
            match (grid, line::sheets::part_named(&sheet).filter(|_| name.is_none())) {
                _ if name.is_none() && settings::is_named(&sheet) => {}
                (Some(Ok(grid)), _) if grid.rows().len() == 0 => {}
                (Some(_), Some(part)) => self.warn_of_line_sheet(&sheet, part, report),
                (grid, _) => grids.extend(grid.transpose()?),
            }
        }
        if grids.is_empty() { Err(ReadError::new("no sheet holds routings")) } else { Ok(grids) }
    }

    /// Warns that a sheet with a part of the line is not used. Without an option, only the shop's
    /// own workbook gives the line.
    fn warn_of_line_sheet(&self, sheet: &str, part: LinePart, report: &Report) {
        let (option, is_set) = match part {
            LinePart::Buffers => (ReadOption::Buffers, !self.buffers.is_empty()),
            LinePart::Changeovers => (ReadOption::Changeovers, self.changeovers.is_some()),
            LinePart::Shifts => (ReadOption::Shifts, self.shifts.is_some()),
            LinePart::Downtime => (ReadOption::Downtime, self.downtime.is_some()),
            LinePart::Stages => (ReadOption::Stages, self.stages.is_some()),
            LinePart::State => (ReadOption::Progress, self.progress.is_some()),
            LinePart::Pins => (ReadOption::Pins, !self.pins.is_empty()),
            LinePart::Predecessors => return,
            LinePart::Frozen => (ReadOption::Frozen, !self.frozen.is_empty()),
        };
        if !is_set {
            let text = format!("the workbook's sheet {} gives no {}", quoted(sheet), noun(part));
            let advice = "give them with {}, or pick the routings alone with {}";
            report.warn(text, advice, [option, ReadOption::RoutingsSheet]);
        }
    }
}

/// The name of the line's sheet that this one resembles, by its headers or by its own name.
fn part_resembled(name: &str, grid: &Grid) -> Option<&'static str> {
    const NAMES: [(&str, &str); 3] = [
        (
            "setup|setups|cleaning|changeover|changeovers|rustzeiten|rustmatrix|umrusten",
            "Changeovers",
        ),
        ("calendar|shifts|breaks|overtime|opening|schichten|arbeitszeiten|kalender", "Shifts"),
        ("holiday|holidays|maintenance|closures|shutdown|shutdowns|feiertage|wartung", "Downtime"),
    ];
    let parts = [
        (LinePart::Changeovers, "Changeovers"),
        (LinePart::Shifts, "Shifts"),
        (LinePart::Stages, "Stages"),
    ];
    let by_headers = parts.into_iter().find(|part| line::sheets::holds(grid, part.0));
    let by_name = NAMES.iter().find(|it| has_any(it.0, &folded(name)));
    let has_values = || grid.rows().take(SEARCHED).any(GridRow::has_value);
    by_name.map(|it| it.1).or(by_headers.map(|it| it.1)).filter(|_| has_values())
}

fn find(sheets: &[Sheet], name: &str) -> Option<usize> {
    position(&Vec::from_iter(sheets.iter().map(|sheet| sheet.name.as_str())), name)
}

fn filled(sheet: &Sheet) -> Option<&Grid> {
    sheet.grid.as_ref()?.as_ref().ok().filter(|grid| grid.rows().len() > 0)
}
