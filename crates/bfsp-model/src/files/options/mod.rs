//! The options of the readers.

mod choices;
mod stored;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::names::composed;

pub use choices::{DateOrder, DecimalMark, Format, Shape, TimeUnit, UnknownChoice};
pub use stored::{RUN_SETTINGS, SINGLE_RUN_FLAGS, Setting};

/// Declares an option's variant, field and setter at once: `Variant = name(argument) -> field`,
/// or in the second group `Variant = name` for a list of texts.
macro_rules! options {
    (
        { $($(#[$about:meta])* $variant:ident = $name:ident($argument:ty) -> $field:ty,)+ }
        { $($(#[$list_about:meta])* $list_variant:ident = $list:ident,)+ }
    ) => {
        /// How to read a file. The defaults detect everything that the file itself settles.
        ///
        /// A column is named by its header (in any case, with or without its unit), by its number
        /// from 1, or by its letter. In a table with a row for each machine, the column options
        /// name rows. With orders and routings in two tables, they name a column of either.
        ///
        /// An option that gives a part of the line replaces what the file has of that part.
        ///
        /// It is serialised as a map of the options that are set, under their methods' names. A
        /// missing key takes its default, and an unknown one is refused.
        #[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[must_use]
        pub struct ReadOptions {
            $(#[serde(skip_serializing_if = "Option::is_none")] pub(crate) $name: Option<$field>,)+
            $(#[serde(skip_serializing_if = "Vec::is_empty")] pub(crate) $list: Vec<String>,)+
            #[serde(skip)]
            pub(crate) tables: Vec<Arc<MemoryTable>>,
            #[serde(skip)]
            pub(crate) earlier_jobs: Vec<String>,
            /// The shop's file, while it is read from one.
            #[serde(skip)]
            pub(crate) own_path: Option<PathBuf>,
            /// Whether that file's settings may name no other.
            #[serde(skip)]
            pub(crate) is_confined: bool,
            /// A job, and the quantity that counts in place of its own.
            #[serde(skip)]
            pub(crate) other_quantity: Option<(String, String)>,
            /// What a table of settings has given, while its shop is read.
            #[serde(skip)]
            pub(crate) stored_settings: Vec<Setting>,
        }

        impl ReadOptions {
            $(
                $(#[$about])*
                pub fn $name(mut self, $name: $argument) -> Self {
                    self.$name = Some($name.into());
                    self
                }
            )+
            $(
                $(#[$list_about])*
                pub fn $list(mut self, $list: impl IntoIterator<Item = impl Into<String>>) -> Self {
                    self.$list = $list.into_iter().map(Into::into).collect();
                    self
                }
            )+

            /// Sets an option from a cell's text, or adds to a list. An error says what is expected.
            pub(crate) fn set(&mut self, option: ReadOption, text: &str, flag: Option<bool>) -> Result<(), String> {
                match option {
                    $(ReadOption::$variant => self.$name = Some(stored::FromCell::from_cell(text, flag)?),)+
                    $(ReadOption::$list_variant => self.$list.extend(stored::items(text)),)+
                }
                Ok(())
            }

            /// Whether this option is set, and so wins over a table of settings. What is to be left
            /// out adds up instead.
            pub(crate) fn overrides(&self, option: ReadOption) -> bool {
                let adds_up = matches!(option, ReadOption::IgnoreColumns | ReadOption::IgnoreSheets);
                match option {
                    $(ReadOption::$variant => self.$name.is_some(),)+
                    $(ReadOption::$list_variant => !adds_up && !self.$list.is_empty(),)+
                }
            }

            /// Takes each option that this does not [override](Self::overrides).
            pub(crate) fn fill_from(&mut self, mut stored: Self) {
                $(self.$name = self.$name.take().or(stored.$name);)+
                $(if !self.overrides(ReadOption::$list_variant) {
                    stored.$list.retain(|item| !self.$list.contains(item));
                    self.$list.extend(stored.$list);
                })+
            }
        }

        /// One of the options of [`ReadOptions`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ReadOption {
            $(#[doc = concat!("[`ReadOptions::", stringify!($name), "`]")] $variant,)+
            $(#[doc = concat!("[`ReadOptions::", stringify!($list), "`]")] $list_variant,)+
        }

        impl ReadOption {
            /// Every option.
            pub const ALL: &[Self] = &[$(Self::$variant,)+ $(Self::$list_variant,)+];

            pub(crate) fn is_list(self) -> bool {
                matches!(self, $(Self::$list_variant)|+)
            }

            /// The name of its method and of its serialised key, such as `date_order`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($name),)+
                    $(Self::$list_variant => stringify!($list),)+
                }
            }
        }
    };
}

options! {{
    /// Reads the file as this format, whatever it looks like.
    Format = format(Format) -> Format,
    /// Picks a workbook's sheet by name, or by number from 1.
    Sheet = sheet(impl Into<String>) -> String,
    /// Picks one of a benchmark file's instances by name, or by number from 1.
    Instance = instance(impl Into<String>) -> String,
    /// Says what a row of the table stands for.
    Shape = shape(Shape) -> Shape,
    /// Says which row holds the headers, from 1; 0 means that none does.
    HeaderRow = header_row(usize) -> usize,
    /// Names the column of job names.
    JobColumn = job_column(impl Into<String>) -> String,
    /// Names the column of due dates.
    DueColumn = due_column(impl Into<String>) -> String,
    /// Names the column of weights.
    WeightColumn = weight_column(impl Into<String>) -> String,
    /// Names the column of release dates.
    ReleaseColumn = release_column(impl Into<String>) -> String,
    /// Names the column of processing times in a table with a row for each operation.
    TimeColumn = time_column(impl Into<String>) -> String,
    /// Names the column that orders a job's operations in a table with a row for each.
    StepColumn = step_column(impl Into<String>) -> String,
    /// Sets the date of time 0, such as `2026-03-02` or `2026-03-02 06:00`.
    Start = start(impl Into<String>) -> String,
    /// Sets the unit of the times whose header gives none.
    Unit = unit(TimeUnit) -> TimeUnit,
    /// Sets when a job is due if its due date has no time of day. The default is `24:00`.
    DueTime = due_time(impl Into<String>) -> String,
    /// Settles dates such as 01/02/2026.
    DateOrder = date_order(DateOrder) -> DateOrder,
    /// Settles numbers such as 1,234.
    DecimalMark = decimal_mark(DecimalMark) -> DecimalMark,
    /// Sets the encoding of a text file without a byte-order mark, such as `windows-1250`.
    Encoding = encoding(impl Into<String>) -> String,
    /// Sets the ASCII character between a text table's cells.
    Delimiter = delimiter(char) -> char,
    /// Names the column of product families. Without it, one is looked for if there are changeovers.
    FamilyColumn = family_column(impl Into<String>) -> String,
    /// Says that the times are those of one piece, and multiplies them by each job's quantity.
    PerUnit = per_unit(bool) -> bool,
    /// Names the column of quantities, which implies [`ReadOptions::per_unit`].
    QuantityColumn = quantity_column(impl Into<String>) -> String,
    /// Reads the processing times from this table, by order or by product. The shop's own file then
    /// lists the orders.
    Routings = routings(impl Into<PathBuf>) -> PathBuf,
    /// Picks the sheet of routings, in [`ReadOptions::routings`] or else in the shop's workbook.
    RoutingsSheet = routings_sheet(impl Into<String>) -> String,
    /// Names the orders' column by which their routings are found, such as that of products.
    KeyColumn = key_column(impl Into<String>) -> String,
    /// Reads changeovers from this table: a list `machine,from,to,time`, or a from/to matrix.
    Changeovers = changeovers(impl Into<PathBuf>) -> PathBuf,
    /// Skips the changeovers of families that no job has even where they could not be read. Other
    /// such changeovers need no option.
    SkipUnusedFamilies = skip_unused_families(bool) -> bool,
    /// Reads weekly opening hours from this table: `machine,days,from,to`.
    Shifts = shifts(impl Into<PathBuf>) -> PathBuf,
    /// Reads closures from this table: `machine,from,to`.
    Downtime = downtime(impl Into<PathBuf>) -> PathBuf,
    /// Reads the stages' machines, ways of working and waits from this table: `stage,machines,mode,min_wait,max_wait`.
    Stages = stages(impl Into<PathBuf>) -> PathBuf,
    /// Lets no job wait between two stages.
    NoWait = no_wait(bool) -> bool,
    /// Sets the moment at which the plan begins: a date, or a time since the start. It wins over a
    /// cell "Now" above the progress. Without progress, the line is then empty.
    Now = now(impl Into<String>) -> String,
    /// Reads the state of the line from this table: `job,machine,left,family`, or a log
    /// `job,machine,start,end`.
    Progress = progress(impl Into<PathBuf>) -> PathBuf,
    /// Names the column that says how many pieces each time is for.
    BaseQuantityColumn = base_quantity_column(impl Into<String>) -> String,
    /// Names the column that says yes where a time is that of the whole order, whatever its quantity.
    FixedTimeColumn = fixed_time_column(impl Into<String>) -> String,
    /// Refuses a file that would be read with a [warning](crate::files::Note::is_warning).
    Strict = strict(bool) -> bool,
    /// Takes the options that are not set from this table of names and values, in place of the
    /// workbook's sheet Settings.
    Settings = settings(impl Into<PathBuf>) -> PathBuf,
} {
    /// Names the machines' columns, in the order of the line. Other unknown columns are ignored.
    ///
    /// In a table with a row for each operation, this is the one column of machine names.
    MachineColumns = machine_columns,
    /// Names columns to leave out.
    IgnoreColumns = ignore_columns,
    /// Names sheets to leave out, such as `Shifts`.
    IgnoreSheets = ignore_sheets,
    /// Sets the buffers, each a count of places or `unlimited`: one for each gap, or one for all.
    Buffers = buffers,
    /// Sets the number of identical machines: one count for each stage, or one for all.
    Parallel = parallel,
    /// Names the jobs that stay first, in this order.
    Frozen = frozen,
    /// Gives jobs their positions in the sequence, from 1, each as in `J3=5`.
    Pins = pins,
    /// Names the columns of setup times, which are added to the run times: one for each machine, or
    /// any number in a table with a row for each operation.
    SetupColumns = setup_columns,
    /// Gives the weight of each word in the column of priorities, as in `High=3`.
    PriorityWeights = priority_weights,
}}

impl ReadOptions {
    /// Detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// The files that are read beside the shop's own.
    pub fn line_files(&self) -> impl Iterator<Item = &Path> {
        let files = [
            &self.routings,
            &self.changeovers,
            &self.shifts,
            &self.downtime,
            &self.stages,
            &self.progress,
        ];
        files.into_iter().chain([&self.settings]).filter_map(Option::as_deref)
    }

    pub(crate) fn line_files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let Self { routings, changeovers, shifts, downtime, stages, progress, .. } = self;
        [routings, changeovers, shifts, downtime, stages, progress].into_iter().flatten()
    }

    /// Lets the table's name stand for it, in place of the path of a file beside the shop's. Not part
    /// of the stable interface.
    #[doc(hidden)]
    pub fn with_table(mut self, table: MemoryTable) -> Self {
        self.tables.push(table.into());
        self
    }

    /// Names the jobs of an earlier plan. A predecessor, a pin or a frozen job that is one of them, and
    /// that the shop no longer holds, is left out. Not part of the stable interface.
    #[doc(hidden)]
    pub fn earlier_jobs(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.earlier_jobs = names.into_iter().map(Into::into).collect();
        self
    }

    pub(crate) fn table_at(&self, path: &Path) -> Option<&MemoryTable> {
        self.tables.iter().map(Arc::as_ref).find(|table| path == Path::new(&table.name))
    }

    pub(crate) fn asks_for_routings(&self) -> bool {
        self.routings.is_some() || self.routings_sheet.is_some() || self.key_column.is_some()
    }

    pub(crate) fn is_per_unit(&self) -> bool {
        self.per_unit.unwrap_or(self.quantity_column.is_some())
    }
}

/// Shared with `bfsp-cli` of the same version. Not part of the stable interface.
#[doc(hidden)]
impl ReadOptions {
    /// Refuses a workbook whose settings name other files, as for one that lies in no folder.
    pub fn confined(self) -> Self {
        Self { is_confined: true, ..self }
    }

    /// Works out one job's times for another quantity, where a table has those of a piece.
    pub fn with_quantity(self, job: &str, quantity: &str) -> Self {
        Self { other_quantity: Some((job.to_owned(), quantity.trim().to_owned())), ..self }
    }

    /// Lets the paths hold from any working directory.
    pub fn with_absolute_paths(mut self) -> Self {
        let absolute =
            |path: &mut PathBuf| *path = std::path::absolute(&*path).unwrap_or(path.clone());
        self.line_files_mut().for_each(absolute);
        self.settings.iter_mut().for_each(absolute);
        self
    }

    /// Sets an option as a row of settings would, or adds to a list. An error says what is expected.
    pub fn with_text(
        mut self,
        option: ReadOption,
        text: &str,
        flag: Option<bool>,
    ) -> Result<Self, String> {
        self.set(option, text, flag).map(|()| self)
    }
}

/// Finds an item by its name, in any case, or else by its number from 1.
pub fn position(names: &[&str], wanted: &str) -> Option<usize> {
    let key = |name: &str| composed(name.trim()).to_lowercase();
    let lower = key(wanted);
    let by_number = || lower.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len());
    let exact = names.iter().position(|&name| name == wanted);
    exact.or_else(|| names.iter().position(|name| key(name) == lower)).or_else(by_number)
}

/// A table that comes from a program, such as a data frame. It is read by the rules for a sheet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MemoryTable {
    /// Stands for it in messages and, as a path, in the options.
    pub name: String,
    /// The header, which may be empty, and then the rows. Messages count those from 0.
    pub rows: Vec<Vec<MemoryCell>>,
}

/// One cell of a [`MemoryTable`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MemoryCell {
    /// Anything that a person might type, or nothing.
    Text(String),
    /// A number with a decimal point.
    Number(String),
}
