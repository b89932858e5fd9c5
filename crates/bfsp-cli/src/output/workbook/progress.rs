//! The sheet Progress: where the plan has the line tomorrow, for the planner to correct.

use std::ops::Range;

use bfsp_model::files::Units;
use bfsp_model::files::internal::{printable, streamed_sheet};
use bfsp_model::{State, Time};
use rust_xlsxwriter::{
    ConditionalFormatFormula, DataValidation, Format, FormatAlign, FormatBorder, Workbook,
    Worksheet, XlsxError,
};

use super::cells::{LONGEST_TEXT, header_format, serial};
use super::next_day::NextDay;
use crate::names::shortened;
use crate::plan::Plan;

const DONE: &str = "done";
const WAITING: &str = "not started";

/// The line may be ahead of the plan by so many jobs, and the planner still need not add a row.
const WAITING_ROWS: usize = 15;

/// Below the last row, so many more have the list of machines.
const SPARE_ROWS: u32 = 20;

/// No line begins with a word that the reader takes for the label of the present.
const HELP: [&str; 5] = [
    "The rows say where the plan has the line at that moment. Correct them, add or delete orders on the sheet Orders, and solve this file again.",
    "A job's row: the last machine that it entered, and the time or share (40%) left there; 0 if it is finished there and waits. Or: done, not started.",
    "The jobs behind a slow one have had to wait: put each back on the last machine that it entered.",
    "A row without a job: the machine is set for that family, or has so much of a changeover left. A breakdown goes on the sheet Downtime.",
    "For another moment, correct the rows as well. If all went to plan until then, delete them all instead, and solve this file.",
];

/// A cell that will be read back, so nothing in it is rounded or changed for show.
#[derive(Clone, Copy)]
enum Value<'a> {
    Empty,
    Text(&'a str),
    Duration(Time),
    Moment(Time),
}

struct Writer<'a> {
    sheet: &'a mut Worksheet,
    units: &'a Units,
    /// Whether moments are dates, and not times since the start.
    has_dates: bool,
    row: u32,
}

pub fn add_sheet(workbook: &mut Workbook, plan: &Plan, day: &NextDay) -> Result<(), XlsxError> {
    let (shop, units) = (plan.shop(), plan.units());
    let finishes = day.state.iter().filter_map(|fact| match fact {
        State::Done { finish, .. } => *finish,
        _ => None,
    });
    let has_dates = finishes.chain([day.now]).all(|time| is_exact_date(units, time));
    let sheet = streamed_sheet(workbook, "Progress")?.set_tab_color(0xF7C95C);
    let mut writer = Writer { sheet, units, has_dates, row: 0 };
    let (plain, quiet) = (Format::new(), Format::new().set_font_color(0x55616E));
    writer.add_present(day, &quiet)?;
    let top = writer.add_header()?;
    for (index, fact) in day.state.iter().enumerate() {
        writer.add(&cells(fact), if index < day.shipped { &quiet } else { &plain })?;
    }
    for &job in day.waiting.iter().take(WAITING_ROWS) {
        writer.add(&[shop.job_name(job), WAITING].map(Value::Text), &plain)?;
    }
    let Writer { sheet, row, .. } = writer;
    add_machine_list(sheet, shop.machine_names(), top + 1..row + SPARE_ROWS)?;
    sheet.set_column_range_width(0, 4, 22)?.set_freeze_panes(top + 1, 0)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(top, top)?;
    Ok(())
}

fn cells(fact: &State) -> [Value<'_>; 5] {
    use Value::*;
    match fact {
        State::Done { job, family, finish, .. } => {
            let family = family.as_deref().map_or(Empty, Text);
            [Text(job), Text(DONE), Empty, family, finish.map_or(Empty, Moment)]
        }
        State::OnLine { job, machine, left, finish, .. } => {
            [Text(job), Text(machine), Duration(*left), Empty, finish.map_or(Empty, Moment)]
        }
        State::SetFor { machine, to, left, .. } => {
            [Empty, Text(machine), Duration(*left), Text(to), Empty]
        }
        _ => [Empty; 5],
    }
}

impl Writer<'_> {
    /// The cell "Now", the moment that it first held, and the help.
    fn add_present(&mut self, day: &NextDay, quiet: &Format) -> Result<(), XlsxError> {
        let marked = Format::new().set_bold().set_background_color(0xFFF3C4);
        let (label, now) = (self.moment_header("Now"), Value::Moment(day.now));
        self.add(&[Value::Text(&label), now], &marked.set_border(FormatBorder::Thin))?;
        self.add(&[Value::Text("Rows filled for"), now], quiet)?;
        let alarm = Format::new().set_font_color(0xA82F00).set_background_color(0xFDE0D2);
        let is_stale = ConditionalFormatFormula::new().set_rule("=$B$1<>$B$2").set_format(alarm);
        self.sheet.add_conditional_format(1, 0, 1, 1, &is_stale)?;

        let unpinned = (!day.unpinned.is_empty()).then(|| {
            let jobs = day.unpinned.join(", ");
            format!("Started by then, and so no longer pinned: {}.", shortened(&jobs, 200))
        });
        let moved = (!day.document.instance().pins().is_empty())
            .then_some("On the sheet Pins, positions count from the first job that is not done.");
        let mut lines = HELP.into_iter().chain(unpinned.as_deref()).chain(moved);
        lines.try_for_each(|line| self.add(&[Value::Text(line)], quiet))
    }

    /// Gives the header's row.
    fn add_header(&mut self) -> Result<u32, XlsxError> {
        let (left, finished) = (self.with_unit("left"), self.moment_header("finished"));
        let top = self.row + 1;
        for (header, column) in ["job", "machine", &left, "family", &finished].into_iter().zip(0..)
        {
            let format = header_format().set_align(FormatAlign::Left);
            self.sheet.write_string_with_format(top, column, header, &format)?;
        }
        self.row = top + 1;
        Ok(top)
    }

    fn with_unit(&self, name: &str) -> String {
        self.units.unit().map_or(name.to_owned(), |unit| format!("{name} [{}]", unit.symbol()))
    }

    fn moment_header(&self, name: &str) -> String {
        if self.has_dates { name.to_owned() } else { self.with_unit(name) }
    }

    fn add(&mut self, values: &[Value<'_>], format: &Format) -> Result<(), XlsxError> {
        let (row, format) = (self.row, format.clone().set_align(FormatAlign::Left));
        for (&value, column) in values.iter().zip(0..) {
            let date = match value {
                Value::Moment(time) if self.has_dates => self.units.date(time),
                _ => None,
            };
            match (value, date.and_then(|date| Some((serial(date)?, date.second())))) {
                (_, Some((serial, second))) => {
                    let pattern =
                        if second == 0 { "yyyy-mm-dd hh:mm" } else { "yyyy-mm-dd hh:mm:ss" };
                    let format = format.clone().set_num_format(pattern);
                    self.sheet.write_number_with_format(row, column, serial, &format)
                }
                (Value::Empty, _) => continue,
                (Value::Text(text), _) => {
                    let text: String = text.chars().take(LONGEST_TEXT).collect();
                    self.sheet.write_string_with_format(row, column, text, &format)
                }
                // The reader recovers a third from all the digits of its float.
                (Value::Duration(time) | Value::Moment(time), _) => match self.units.time(time) {
                    time if time.is_exact() && time.to_f64().to_string() != time.to_string() => {
                        self.sheet.write_string_with_format(row, column, time.to_string(), &format)
                    }
                    time => {
                        self.sheet.write_number_with_format(row, column, time.to_f64(), &format)
                    }
                },
            }?;
        }
        self.row += 1;
        Ok(())
    }
}

/// Whether a date cell, which holds whole seconds, gives the very same time back.
fn is_exact_date(units: &Units, time: Time) -> bool {
    units.date(time).zip(units.unit()).is_some_and(|(date, unit)| {
        let milliseconds = i128::from(time) * i128::from(unit.milliseconds());
        milliseconds % i128::from(units.ticks_per_unit()) == 0
            && date.subsec_nanosecond() == 0
            && date.year() > 1900
    })
}

/// A drop-down list in the column of the machines, if Excel can hold it. Other words may be typed.
fn add_machine_list(
    sheet: &mut Worksheet,
    machines: &[String],
    rows: Range<u32>,
) -> Result<(), XlsxError> {
    let choices = [WAITING].into_iter().chain(machines.iter().map(String::as_str)).chain([DONE]);
    let choices = Vec::from_iter(choices);
    let is_plain = |name: &&str| !name.contains([',', '"']) && printable(name) == *name;
    if let Ok(list) = DataValidation::new().allow_list_strings(&choices)
        && choices.iter().all(is_plain)
    {
        sheet.add_data_validation(rows.start, 1, rows.end, 1, &list.show_error_message(false))?;
    }
    Ok(())
}
