//! The flags that say how to read a shop.

use std::path::PathBuf;

use crate::InputSettings;
use crate::internal::{TextValue, split};
use bfsp_bench::Scenario;
use bfsp_model::files::{DateOrder, DecimalMark, Format, ReadOptions, Shape, TimeUnit};
use clap::{Args, ValueHint};

use super::values::{self, Choice};

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct InputArguments {
    /// A table, a workbook or a benchmark file; - for stdin; or a name such as ta001-s2
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath, help_heading = None)]
    pub path: PathBuf,

    /// Refuse an input that would be read with a warning
    #[arg(long)]
    strict: bool,

    /// A table of flags and their values, in place of the workbook's sheet Settings
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub settings: Option<PathBuf>,

    /// Draw due dates by scenario 1, 2, 3 or 4
    #[arg(long, value_name = "K", value_parser = Scenario::parse)]
    scenario: Option<Scenario>,

    /// The file's format, in place of detection
    #[arg(long, value_parser = Choice(Format::ALL, Format::name))]
    format: Option<Format>,

    /// A workbook's sheet, by name or by number from 1
    #[arg(long)]
    sheet: Option<String>,

    /// One of a benchmark file's instances, by name or by number from 1
    #[arg(long)]
    instance: Option<String>,

    /// What a row of the table stands for
    #[arg(long, value_parser = Choice(Shape::ALL, Shape::name))]
    shape: Option<Shape>,

    /// The row of the headers, from 1; 0 if there is none
    #[arg(long, value_name = "ROW")]
    header_row: Option<usize>,

    /// The encoding of a text file, such as windows-1250
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,

    /// The character between cells, or tab
    #[arg(long, value_name = "CHARACTER", value_parser = values::delimiter)]
    delimiter: Option<char>,

    /// Settles numbers such as 1,234
    #[arg(long, value_name = "MARK", value_parser = Choice(DecimalMark::ALL, DecimalMark::name))]
    decimal_mark: Option<DecimalMark>,

    /// Job names
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    job_column: Option<String>,

    /// Due dates
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    due_column: Option<String>,

    /// Weights
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    weight_column: Option<String>,

    /// The weight of each word in the column of priorities
    #[arg(long, value_name = "High=3,Low=1", help_heading = COLUMNS)]
    priority_weights: Vec<String>,

    /// Release dates
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    release_column: Option<String>,

    /// Product families, by which changeovers are given
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    family_column: Option<String>,

    /// Quantities; implies --per-unit
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    quantity_column: Option<String>,

    /// The machines in the order of the line; with a row an operation, the machine names
    #[arg(long, alias = "machine-column", value_name = "A,B,C", help_heading = COLUMNS)]
    machine_columns: Vec<String>,

    /// Processing times, with a row an operation
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    time_column: Option<String>,

    /// The order of a job's operations, with a row an operation
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    step_column: Option<String>,

    /// Setup times, which are added to the run times: one for each machine
    #[arg(long, alias = "setup-column", value_name = "A,B,C", help_heading = COLUMNS)]
    setup_columns: Vec<String>,

    /// How many pieces each time is for, with --per-unit
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    base_quantity_column: Option<String>,

    /// Yes where a time is that of the whole order, with --per-unit
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    fixed_time_column: Option<String>,

    /// Columns to leave out
    #[arg(long, alias = "ignore-column", value_name = "A,B", help_heading = COLUMNS)]
    ignore_columns: Vec<String>,

    /// A table of times by order or by product; INPUT then lists the orders
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = ROUTINGS)]
    routings: Option<PathBuf>,

    /// The sheet of the routings, in that file or else in INPUT
    #[arg(long, value_name = "SHEET", help_heading = ROUTINGS)]
    routings_sheet: Option<String>,

    /// The orders' column that names their routings, such as Product
    #[arg(long, value_name = "COLUMN", help_heading = ROUTINGS)]
    key_column: Option<String>,

    /// When the line starts, such as "2026-03-02 06:00"
    #[arg(long, value_name = "DATE", help_heading = DATES)]
    start: Option<String>,

    /// The unit of the times whose header gives none
    #[arg(long, value_parser = Choice(TimeUnit::ALL, TimeUnit::name), help_heading = DATES)]
    unit: Option<TimeUnit>,

    /// When a job is due if its date has no time of day [default: 24:00]
    #[arg(long, value_name = "HH:MM", help_heading = DATES)]
    due_time: Option<String>,

    /// Settles dates such as 01/02/2026
    #[arg(long, value_name = "ORDER", help_heading = DATES)]
    #[arg(value_parser = Choice(DateOrder::ALL, DateOrder::name))]
    pub date_order: Option<DateOrder>,

    /// Places for waiting jobs: one value for each gap between stages, or one for all
    #[arg(long, value_name = "0,2,unlimited", allow_hyphen_values = true, help_heading = LINE)]
    buffers: Vec<String>,

    /// Changeover times: a table machine,from,to,time, or a from/to matrix
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = LINE)]
    changeovers: Option<PathBuf>,

    /// Weekly opening hours: a table machine,days,from,to; needs the start and the unit
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = LINE)]
    shifts: Option<PathBuf>,

    /// Closures: a table machine,from,to, of dates or of times since the start
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = LINE)]
    downtime: Option<PathBuf>,

    /// Machines, ways of working and waits: a table stage,machines,mode,min_wait,max_wait
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = LINE)]
    stages: Option<PathBuf>,

    /// Identical machines: one count for each stage, or one for all
    #[arg(long, value_name = "1,2,1", allow_hyphen_values = true, help_heading = LINE)]
    parallel: Vec<String>,

    /// No job may wait between two machines
    #[arg(long, help_heading = LINE)]
    no_wait: bool,

    /// Jobs that stay first, in this order
    #[arg(long, value_name = "J3,J1", help_heading = LINE)]
    frozen: Vec<String>,

    /// A job that must take a position of the sequence, from 1; may be repeated
    #[arg(long = "pin", alias = "pins", value_name = "J3=5", help_heading = LINE)]
    pins: Vec<String>,

    /// The times are those of one piece: multiply them by the quantity column
    #[arg(long, help_heading = LINE)]
    per_unit: bool,

    /// Skip the changeovers of families that no job has, even where they cannot be read
    #[arg(long, help_heading = LINE)]
    skip_unused_families: bool,

    /// A workbook's sheets to leave out, such as Shifts
    #[arg(long, alias = "ignore-sheet", value_name = "A,B", help_heading = LINE)]
    ignore_sheets: Vec<String>,

    /// The present, at which the plan begins: "2026-03-02 10:30", or a time since the start
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = SECOND_DAY)]
    pub now: Option<String>,

    /// Where the line is now: a table job,machine,left,family, or a log job,machine,start,end
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = SECOND_DAY)]
    progress: Option<PathBuf>,
}

const COLUMNS: &str = "Columns, by header, number or letter";
const LINE: &str = "The line; a flag wins over a workbook's sheet of that name";
const ROUTINGS: &str = "Orders and routings in two tables";
pub const SECOND_DAY: &str = "Replanning";
const DATES: &str = "Units and dates";

impl InputArguments {
    pub fn settings(&self) -> InputSettings {
        let items = |lists: &[String]| -> Vec<String> {
            lists.iter().flat_map(|list| split(list)).collect()
        };
        let mut options = ReadOptions::new()
            .machine_columns(items(&self.machine_columns))
            .ignore_columns(items(&self.ignore_columns))
            .ignore_sheets(items(&self.ignore_sheets))
            .setup_columns(items(&self.setup_columns))
            .priority_weights(items(&self.priority_weights))
            .buffers(items(&self.buffers))
            .parallel(items(&self.parallel))
            .frozen(items(&self.frozen))
            .pins(items(&self.pins));
        if self.per_unit {
            options = options.per_unit(true);
        }
        if self.no_wait {
            options = options.no_wait(true);
        }
        if self.strict {
            options = options.strict(true);
        }
        if self.skip_unused_families {
            options = options.skip_unused_families(true);
        }
        macro_rules! pass_on {
            ($($option:ident)+) => {$(
                if let Some(value) = self.$option.clone() {
                    options = options.$option(value);
                }
            )+};
        }
        pass_on!(format sheet instance shape header_row encoding delimiter decimal_mark);
        pass_on!(job_column due_column weight_column release_column time_column step_column);
        pass_on!(routings routings_sheet key_column base_quantity_column fixed_time_column settings);
        pass_on!(start unit due_time date_order);
        pass_on!(family_column quantity_column changeovers shifts downtime stages now progress);
        InputSettings::default().reading(options).scenario(self.scenario)
    }
}
