//! Says which sheets of a workbook were left out, and warns of those that the shop may need.

use std::ptr;

use super::join::key;
use super::left_out::{is_factor, may_be_release};
use super::role::{Column, Role};
use super::survey::{Survey, Times};
use crate::files::layout::Content;
use crate::files::layout::words::has;
use crate::files::message::{Report, quoted};
use crate::files::options::ReadOption::{DueColumn, IgnoreSheets, RoutingsSheet};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::source::Grid;
use crate::files::source::workbook::Sheet;
use crate::files::values::folded;

/// Whether the table plainly has both times and due dates, and so needs no other.
pub fn is_whole_shop(grid: &Grid, options: &ReadOptions) -> bool {
    let scratch = Report::default();
    Survey::new(grid, options, &scratch).is_some_and(|it| it.has_due && it.times == Times::Certain)
}

/// `used` is the shop's table, or its orders and routings.
pub fn report_unused(sheets: &[Sheet], used: &[&Grid], options: &ReadOptions, report: &Report) {
    let scratch = Report::default();
    let mut surveys = None;
    for sheet in sheets {
        let grid = sheet.grid.as_ref().map(|grid| grid.as_ref().ok());
        let is_spare =
            |grid: &Grid| grid.rows().len() > 0 && !used.iter().any(|it| ptr::eq(*it, grid));
        let is_used = used.iter().any(|grid| grid.sheet.as_ref() == Some(&sheet.name));
        if !grid.map_or(sheet.is_hidden && !is_used, |grid| grid.is_none_or(is_spare)) {
            continue;
        }
        let hidden = if sheet.is_hidden { "hidden " } else { "" };
        report.record_table(
            Some(&sheet.name),
            format!("{hidden}{}left out", if sheet.is_hidden { "and " } else { "" }),
        );
        if options.sheet.is_none() {
            report.ignore(format!("{hidden}sheet {}", quoted(&sheet.name)));
        }
        let other = grid.flatten().and_then(|grid| Survey::new(grid, options, &scratch));
        if let Some(other) = other {
            let shop: &Vec<_> = surveys.get_or_insert_with(|| {
                used.iter().filter_map(|grid| Survey::new(grid, options, &scratch)).collect()
            });
            compare(&sheet.name, &other, shop, options, report);
        } else if matches!(grid, Some(None)) && options.sheet.is_none() {
            // It is past a limit.
            note_jobs(&sheet.name, report);
        }
    }
}

fn compare(sheet: &str, other: &Survey, shop: &[Survey], options: &ReadOptions, report: &Report) {
    let Some(times) = shop.last() else { return };
    let (name, has_due) = (quoted(sheet), shop.iter().any(|table| table.has_due));
    let (pick, leave) = (ReadOption::Sheet.with([sheet]), IgnoreSheets.with([sheet]));
    let routings = RoutingsSheet.with(&times.table.grid.sheet);
    let are_linked = |orders: &Survey, routings: &Survey| {
        !matches!(key::find(&orders.table, &routings.table, options), Ok(None))
    };
    let was_rival = options.sheet.is_none() && shop.len() == 1;
    let table = &other.table;
    let may_have_due = other.times == Times::Possible
        || table.columns.iter().any(|column| table.content(column) == Content::Dates);
    if other.has_due && !has_due && other.times < Times::Certain {
        report.warn(
            format!("the jobs have no due dates, though sheet {name} holds some"),
            "if it lists their orders, pass {} and {}; if not, pass {}",
            [pick, routings, leave],
        );
    } else if !has_due && may_have_due && other.times < Times::Certain && are_linked(other, times) {
        report.warn(
            format!("the jobs have no due dates, though sheet {name} names them and may hold some"),
            "if so, name the column with {}; if not, pass {}",
            [DueColumn.into(), leave],
        );
    } else if other.has_clearer_times(times) && are_linked(times, other) {
        report.warn(
            format!("sheet {name} is ignored, though it holds times for these jobs"),
            "if they are the right ones, pass {}; if not, pass {}",
            [RoutingsSheet.with([sheet]), leave],
        );
    } else if let Some(column) = missed_column(other, shop)
        && are_linked(other, &shop[0])
    {
        report.warn(
            format!(
                "sheet {name} is ignored, though it holds {} for these jobs",
                table.label(column)
            ),
            "if that counts, move the column to the jobs' sheet; if not, pass {}",
            [leave],
        );
    } else if let Some(column) = machine_factor(other).filter(|_| options.sheet.is_none()) {
        report.warn(
            format!(
                "sheet {name} is ignored, though it gives {} for the machines",
                table.label(column)
            ),
            "give counts of machines in a sheet Stages, and work anything else into the times; then pass {}",
            [leave],
        );
    } else if other.times >= Times::Likely && (was_rival || other.has_due) {
        note_jobs(sheet, report);
    } else if other.has_due && options.sheet.is_none() {
        report.note(format!("sheet {name} holds due dates too, and is ignored"));
    }
}

/// Release dates or weights by order, on a sheet without times, where the shop has none.
fn missed_column<'a>(other: &'a Survey, shop: &[Survey]) -> Option<&'a Column> {
    let table = &other.table;
    let is_by_order = table.with_role(|role| matches!(role, Role::Job(0 | 1))).next().is_some();
    let tests: [fn(Role) -> bool; 2] =
        [|role| matches!(role, Role::Release(_)), |role| matches!(role, Role::Weight(_))];
    let is_missing = |&test: &_| shop.iter().all(|it| it.table.with_role(test).next().is_none());
    let arrivals = table.columns.iter().filter(|it| {
        is_missing(&tests[0]) && may_be_release(it) && table.content(it) == Content::Dates
    });
    let columns = tests.into_iter().filter(is_missing).flat_map(|test| table.with_role(test));
    columns
        .chain(arrivals)
        .find(|column| matches!(table.content(column), Content::Numbers | Content::Dates))
        .filter(|_| is_by_order && other.times < Times::Likely)
}

/// A count or an efficiency other than 1 or 100%, in a list of machines.
fn machine_factor<'a>(Survey { table, .. }: &'a Survey) -> Option<&'a Column> {
    table.with_role(|role| matches!(role, Role::MachineNames(_))).next()?;
    table.columns.iter().find(|column| {
        let key = folded(&column.heading.name);
        let mut sizes = table.sample(column).filter_map(|cell| cell.magnitude());
        (is_factor(&key) || has("count|number|qty|quantity|units|anzahl", &key))
            && sizes.any(|size| size != 1.0 && size != 100.0)
    })
}

fn note_jobs(sheet: &str, report: &Report) {
    let choice = ReadOption::Sheet.with([sheet]).listed_as("");
    report.advise(format!("sheet {} may hold jobs too", quoted(sheet)), "{} picks it", [choice]);
}
