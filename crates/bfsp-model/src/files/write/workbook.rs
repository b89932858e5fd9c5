//! A workbook: the native table, and a sheet for each part of the line.
//!
//! Its cells are not held in memory: each finished row goes to a temporary file.

use std::ops::Range;

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::line::{self, ShiftRow, date, dated_shifts, weekly_shifts};
use super::rules::Rules;
use super::{details, table};
use crate::State;
use crate::files::document::Document;
use crate::files::meaning::{MACHINE_MARK, is_plainly_machine};
use crate::files::message::unless_it_panics;

/// The rows below the header that a sheet can have.
const MAX_ROWS: usize = (1 << 20) - 1;

pub fn xlsx(document: &Document, mark: &str) -> Result<Vec<u8>, String> {
    let shop = &document.instance;
    let has_past = |fact: &State| match fact {
        State::Done { past, .. } | State::OnLine { past, .. } => !past.is_empty(),
        State::SetFor { .. } => false,
    };
    if shop.started().iter().any(|job| !job.past.is_empty()) && shop.state().iter().any(has_past) {
        return Err(
            "a sheet does not hold the past operations of a replanned job; write JSON".into()
        );
    }
    let sheets = ShopSheets::checked(document, mark, line::needs_version_3(document))?;
    packed_workbook(|book| {
        sheets.add_jobs(book, "Jobs", false)?;
        sheets.add_line(book)?;
        sheets.add_progress(book)
    })
}

/// A shop's own sheets, for a workbook that has others too.
pub struct ShopSheets<'a> {
    document: &'a Document,
    /// Those of the week, and those of a date.
    shifts: [Vec<ShiftRow<'a>>; 2],
    mark: &'a str,
    /// Whether to write what only this release and later ones read rightly.
    is_complete: bool,
}

impl<'a> ShopSheets<'a> {
    /// # Errors
    /// Says what a sheet cannot hold.
    pub fn new(document: &'a Document) -> Result<Self, String> {
        let is_plain =
            line::time_columns(&document.instance).iter().all(|it| is_plainly_machine(it.0));
        Self::checked(document, if is_plain { "" } else { MACHINE_MARK }, true)
    }

    fn checked(document: &'a Document, mark: &'a str, is_complete: bool) -> Result<Self, String> {
        let shifts = weekly_shifts(document).zip(dated_shifts(document)).map(Into::into).ok_or(
            "a sheet holds only weekly shifts of up to a day, on a line with a start; write JSON",
        )?;
        let unused = if is_complete { document.unused_changeovers().count() } else { 0 };
        if document.stated_changeovers().count() + unused > MAX_ROWS {
            return Err(format!("a sheet holds at most {MAX_ROWS} changeovers"));
        }
        Ok(Self { document, shifts, mark, is_complete })
    }

    /// Adds the jobs with the orders' other columns, on a sheet of this name, and then a sheet for each
    /// part of the line and for the pins. It adds no progress.
    ///
    /// # Errors
    /// If the workbook has such a sheet already.
    pub fn add_to(&self, book: &mut Workbook, jobs_sheet: &str) -> Result<(), XlsxError> {
        self.add_jobs(book, jobs_sheet, true)?;
        self.add_line(book)
    }

    fn add_jobs(&self, book: &mut Workbook, name: &str, with_dates: bool) -> Result<(), XlsxError> {
        let (mut header, numbers, jobs) = table::cells(self.document, self.mark, with_dates);
        let (details, first) = (details::columns(self.document, !self.is_complete), header.len());
        header.extend(details.iter().map(|column| column.0.clone()));
        let jobs = jobs.enumerate().map(|(job, row)| {
            row.into_iter().chain(details.iter().map(move |column| column.1[job].clone()))
        });
        let header: Vec<_> = header.iter().map(String::as_str).collect();
        let is_number = |column| numbers.contains(&column) || column >= first;
        fill(streamed_sheet(book, name)?, 0, &header, is_number, jobs)
    }

    fn timed(&self, name: &str) -> String {
        let unit = self.document.units.unit;
        unit.map_or(name.to_owned(), |unit| format!("{name} [{}]", unit.symbol()))
    }

    fn add_line(&self, book: &mut Workbook) -> Result<(), XlsxError> {
        let (shop, units) = (&self.document.instance, &self.document.units);
        let text = |name: Option<&str>| name.unwrap_or_default().to_owned();
        let changeovers = line::changeovers(self.document, self.is_complete);
        let changeovers =
            changeovers.map(|(on, from, to, time)| [text(on), text(from), to.into(), time]);
        let header = ["machine", "from", "to", &self.timed("time")];
        add_sheet(book, "Changeovers", &header, 3..4, changeovers)?;

        // Unless it is marked, a date's row would replace the hours that the day has without it.
        let [weekly, dated] = &self.shifts;
        let is_mixed = dated.iter().any(|it| it.machine.is_none() != dated[0].machine.is_none());
        let width = 4 + usize::from(!dated.is_empty() && (is_mixed || !weekly.is_empty()));
        let shifts = weekly.iter().map(|it| (it, "")).chain(dated.iter().map(|it| (it, "extra")));
        let shifts = shifts.map(|(it, kind)| {
            [it.machine.unwrap_or_default(), &it.days, &it.from, &it.to, kind]
                .map(str::to_owned)
                .into_iter()
                .take(width)
        });
        add_sheet(
            book,
            "Shifts",
            &["machine", "days", "from", "to", "type"][..width],
            0..0,
            shifts,
        )?;

        let mut moments = shop.downtime().iter().flat_map(|row| [row.from, row.to]);
        let has_dates = moments.all(|ticks| date(units, ticks).is_some());
        let moment = |ticks| {
            if has_dates { units.moment_text(ticks) } else { units.time(ticks).full_text() }
        };
        let [from, to] =
            ["from", "to"].map(|name| if has_dates { name.into() } else { self.timed(name) });
        let downtime = shop.downtime().iter();
        let downtime =
            downtime.map(|it| [text(it.machine.as_deref()), moment(it.from), moment(it.to)]);
        add_sheet(book, "Downtime", &["machine", &from, &to], 1..3, downtime)?;

        let buffers = shop.stages().iter().zip(shop.buffers()).filter(|_| shop.has_buffers());
        let buffers = buffers.map(|(stage, buffer)| [stage.name.clone(), buffer.to_string()]);
        add_sheet(book, "Buffers", &["after", "places"], 1..2, buffers)?;

        let wait =
            |ticks: Option<_>| ticks.map(|it| units.time(it).full_text()).unwrap_or_default();
        let has_machines = shop.stages().iter().any(|stage| !stage.machines.is_empty());
        let stages =
            shop.stages().iter().enumerate().filter(|_| shop.has_stage_rules() || has_machines);
        let width = 4 + usize::from(has_machines);
        let stages = stages.map(|(index, stage)| {
            let count = line::identical_machines(shop, index).map(|count| count.to_string());
            let machines = count.unwrap_or_else(|| stage.machines.join(", "));
            let least = Some(stage.min_wait).filter(|&least| least > 0);
            [
                stage.name.clone(),
                stage.mode.to_string(),
                wait(least),
                wait(stage.max_wait),
                machines,
            ]
            .into_iter()
            .take(width)
        });
        let header =
            ["stage", "mode", &self.timed("min_wait"), &self.timed("max_wait"), "machines"];
        add_sheet(book, "Stages", &header[..width], 2..5, stages)?;

        let rules = Rules::new(shop);
        add_sheet(
            book,
            "Frozen",
            &["job"],
            0..0,
            rules.frozen().into_iter().map(|job| [job.into()]),
        )?;
        let pins = rules.pins().into_iter().map(|(job, at)| [job.to_owned(), at.to_string()]);
        add_sheet(book, "Pins", &["job", "position"], 1..2, pins)
    }

    fn add_progress(&self, book: &mut Workbook) -> Result<(), XlsxError> {
        let (shop, units) = (&self.document.instance, &self.document.units);
        let Some(now) = shop.now() else { return Ok(()) };
        let time = |ticks| units.time(ticks).full_text();
        let moment = |ticks| date(units, ticks).unwrap_or_else(|| time(ticks));
        let rows = shop.state().iter().map(|fact| match fact.clone() {
            State::Done { job, family, finish, .. } => {
                let finish = finish.map(moment).unwrap_or_default();
                [job, "done".into(), String::new(), family.unwrap_or_default(), finish]
            }
            State::OnLine { job, machine, left, finish, .. } => {
                [job, machine, time(left), String::new(), finish.map(moment).unwrap_or_default()]
            }
            State::SetFor { machine, to, left } => {
                [String::new(), machine, time(left), to, String::new()]
            }
        });
        let sheet = streamed_sheet(book, "Progress")?;
        sheet.write_row(0, 0, ["Now", &moment(now)])?;
        let header = ["job", "machine", &self.timed("left"), "family", &self.timed("finished")];
        fill(sheet, 2, &header, |column| matches!(column, 2 | 4), rows)
    }
}

/// Adds nothing if there are no rows. Only the columns in `numbers` may hold numbers.
fn add_sheet(
    workbook: &mut Workbook,
    name: &str,
    header: &[&str],
    numbers: Range<usize>,
    rows: impl Iterator<Item = impl IntoIterator<Item = String>>,
) -> Result<(), XlsxError> {
    let mut rows = rows.peekable();
    if rows.peek().is_none() {
        return Ok(());
    }
    fill(streamed_sheet(workbook, name)?, 0, header, |column| numbers.contains(&column), rows)
}

/// Writes the header in the row `top`, and the rows below it.
fn fill(
    sheet: &mut Worksheet,
    top: u32,
    header: &[&str],
    may_hold_numbers: impl Fn(usize) -> bool,
    rows: impl Iterator<Item = impl IntoIterator<Item = String>>,
) -> Result<(), XlsxError> {
    let mut widths: Vec<_> = header.iter().map(|text| text.chars().count()).collect();
    sheet.write_row_with_format(top, 0, header.iter().copied(), &Format::new().set_bold())?;
    for (row, texts) in (top + 1..).zip(rows) {
        for (column, text) in (0..).zip(texts) {
            widths[usize::from(column)] = widths[usize::from(column)].max(text.chars().count());
            // A name, and what a float cannot hold, stays text.
            let is_number = |it: &f64| {
                may_hold_numbers(column.into()) && it.is_finite() && it.to_string() == text
            };
            match text.parse().ok().filter(is_number) {
                Some(number) => sheet.write_number(row, column, number)?,
                None => sheet.write_string(row, column, text)?,
            };
        }
    }
    for (column, width) in (0..).zip(widths) {
        sheet.set_column_width(column, width.clamp(6, 60) as f64 + 2.0)?;
    }
    sheet.set_freeze_panes(top + 1, 1)?;
    Ok(())
}

/// The packed workbook that `fill` adds the sheets to.
///
/// # Errors
/// Gives the cause as a phrase.
pub fn packed_workbook(
    fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>,
) -> Result<Vec<u8>, String> {
    let write = || {
        let mut workbook = Workbook::new();
        fill(&mut workbook).and_then(|()| workbook.save_to_buffer())
    };
    // The writer panics if it cannot add to a temporary file, and other outputs must still be tried.
    match unless_it_panics(write) {
        Some(result) => result.map_err(|error| error.to_string()),
        None => Err(format!("{} has no room for the sheets", std::env::temp_dir().display())),
    }
}

/// A sheet whose rows must be written in order. Without a temporary file, it is held in memory.
///
/// # Errors
/// If the name is not allowed.
pub fn streamed_sheet<'a>(
    workbook: &'a mut Workbook,
    name: &str,
) -> Result<&'a mut Worksheet, XlsxError> {
    let index = workbook.worksheets().len();
    if workbook.add_worksheet_with_constant_memory().is_err() {
        workbook.add_worksheet();
    }
    workbook.worksheet_from_index(index)?.set_name(name)
}
