//! The sheets that make a plan's workbook the input for the next plan.

use bfsp_model::Instance;
use bfsp_model::files::Document;
use bfsp_model::files::internal::{RUN_SETTINGS, Setting, ShopSheets, streamed_sheet};
use rust_xlsxwriter::{Workbook, XlsxError};

use super::cells::header_format;
use super::next_day::NextDay;
use super::progress;
use crate::error::Cause;
use crate::own_workbook::{
    FilledProgress, ORDERS_SHEET, PROGRESS_COLUMN, RECORD_SHEET, SCHEDULE_COLUMN, is_workbook,
    record_cells,
};
use crate::plan::Plan;
use crate::schedule_json;

/// The most operations and changeovers of a shop that gets these sheets. Nobody keeps a larger one by
/// hand, and they would double the time to write it.
const LARGEST_SHOP: usize = 50_000;

pub struct Handover {
    json: String,
    next_day: Result<NextDay, Cause>,
}

impl Handover {
    pub fn fits(shop: &Instance) -> bool {
        shop.job_count() * shop.machine_count() + shop.changeovers().len() <= LARGEST_SHOP
    }

    pub fn new(plan: &Plan) -> Result<Self, XlsxError> {
        let mut json = Vec::new();
        schedule_json::write(plan, &mut json)?;
        let json = String::from_utf8_lossy(&json).into_owned();
        Ok(Self { next_day: NextDay::new(plan, &json), json })
    }

    /// The orders and the line, or else why no sheet can hold them.
    fn shop_sheets(&self) -> Result<ShopSheets<'_>, String> {
        ShopSheets::new(&self.next_day.as_ref().map_err(Cause::to_string)?.document)
    }

    /// A sentence on how to go on from this workbook.
    pub fn summary(this: Option<&Self>) -> String {
        match this.map(Self::shop_sheets) {
            Some(Ok(_)) => "For the next plan, correct the sheets Progress and Orders, and solve \
                            this file."
                .to_owned(),
            Some(Err(cause)) => format!("This file holds no orders to plan again from: {cause}."),
            None => "This file holds no orders to plan again from: the shop is too large.".into(),
        }
    }

    pub fn add_sheets(&self, workbook: &mut Workbook, plan: &Plan) -> Result<(), XlsxError> {
        let mut records = vec![(SCHEDULE_COLUMN, self.json.clone())];
        if let Ok(day) = &self.next_day {
            progress::add_sheet(workbook, plan, day)?;
            if let Ok(sheets) = self.shop_sheets() {
                sheets.add_to(workbook, ORDERS_SHEET)?;
                add_blank_tables(workbook, day.document.instance())?;
                add_settings(workbook, &plan.document)?;
            }
            let mut filled = FilledProgress::new(&day.document, day.now, &day.state);
            filled.former_jobs.clone_from(&plan.former_jobs);
            let filled = serde_json::to_string(&filled).map_err(std::io::Error::other)?;
            records.push((PROGRESS_COLUMN, filled));
        }
        let sheet = streamed_sheet(workbook, RECORD_SHEET)?.set_hidden(true);
        let cells = records.iter().flat_map(|(column, json)| {
            record_cells(json).into_iter().map(move |cell| (*column, cell))
        });
        for ((column, cell), row) in cells.zip(0..) {
            sheet.write_string(row, column, cell)?;
        }
        Ok(())
    }
}

/// The stored settings that still hold. The sheets above need none to be read, the saved plan hands on its
/// objectives, and the next workbook must have another name than this one.
fn add_settings(workbook: &mut Workbook, document: &Document) -> Result<(), XlsxError> {
    let holds = |Setting { name, value, .. }: &&Setting| match name.as_str() {
        "strict" | "date-order" => true,
        "scenario" | "objective" | "then" => false,
        "output" => !is_workbook(value.as_ref()),
        name => RUN_SETTINGS.contains(&name),
    };
    let rows =
        Vec::from_iter(document.settings().iter().filter(holds).map(|it| [&it.name, &it.value]));
    if !rows.is_empty() {
        let sheet = streamed_sheet(workbook, "Settings")?.set_column_range_width(0, 1, 20)?;
        sheet.write_row_with_format(0, 0, ["Setting", "Value"], &header_format())?;
        sheet.write_row_matrix(1, 0, rows)?;
    }
    Ok(())
}

/// Headers alone, so that the first breakdown or pin needs only a row.
fn add_blank_tables(workbook: &mut Workbook, shop: &Instance) -> Result<(), XlsxError> {
    let tables: [(bool, &str, &[&str]); 2] = [
        (shop.downtime().is_empty(), "Downtime", &["machine", "from", "to"]),
        (shop.pins().is_empty(), "Pins", &["job", "position"]),
    ];
    for (_, name, header) in tables.into_iter().filter(|(is_missing, ..)| *is_missing) {
        let sheet = streamed_sheet(workbook, name)?.set_column_range_width(0, 2, 20)?;
        sheet.write_row_with_format(0, 0, header.iter().copied(), &header_format())?;
    }
    Ok(())
}
