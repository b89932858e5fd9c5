use super::{DateOrder, DecimalMark, Format, Shape, TimeUnit};

/// How to read a file. The defaults detect everything that the file itself settles.
///
/// A column is named by its header (in any case, with or without its unit), by its number from 1,
/// or by its letter. In a table with a row for each machine, the column options name rows.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) sheet: Option<String>,
    pub(super) instance: Option<String>,
    pub(super) shape: Option<Shape>,
    pub(super) header_row: Option<usize>,
    pub(super) job_column: Option<String>,
    pub(super) due_column: Option<String>,
    pub(super) weight_column: Option<String>,
    pub(super) release_column: Option<String>,
    pub(super) time_column: Option<String>,
    pub(super) step_column: Option<String>,
    pub(super) machine_columns: Vec<String>,
    pub(super) ignore_columns: Vec<String>,
    pub(super) start: Option<String>,
    pub(super) unit: Option<TimeUnit>,
    pub(super) due_time: Option<String>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) decimal_mark: Option<DecimalMark>,
    pub(super) encoding: Option<String>,
    pub(super) delimiter: Option<char>,
}

macro_rules! setters {
    ($($(#[$about:meta])* $option:ident: $value:ty,)+) => {$(
        $(#[$about])*
        pub fn $option(mut self, $option: $value) -> Self {
            self.$option = Some($option.into());
            self
        }
    )+};
}

impl ReadOptions {
    /// Detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// Reads the file as this format, whatever it looks like.
        format: Format,
        /// Picks a workbook's sheet by name, or by number from 1.
        sheet: impl Into<String>,
        /// Picks one of a benchmark file's instances by name, or by number from 1.
        instance: impl Into<String>,
        /// Says what a row of the table stands for.
        shape: Shape,
        /// Says which row holds the headers, from 1; 0 means that none does.
        header_row: usize,
        /// Names the column of job names.
        job_column: impl Into<String>,
        /// Names the column of due dates.
        due_column: impl Into<String>,
        /// Names the column of weights.
        weight_column: impl Into<String>,
        /// Names the column of release dates.
        release_column: impl Into<String>,
        /// Names the column of processing times in a table with a row for each operation.
        time_column: impl Into<String>,
        /// Names the column that orders a job's operations in a table with a row for each.
        step_column: impl Into<String>,
        /// Sets the date of time 0, such as `2026-03-02` or `2026-03-02 06:00`.
        start: impl Into<String>,
        /// Sets the unit of the times whose header gives none.
        unit: TimeUnit,
        /// Sets when a job is due if its due date has no time of day. The default is `24:00`.
        due_time: impl Into<String>,
        /// Settles dates such as 01/02/2026.
        date_order: DateOrder,
        /// Settles numbers such as 1,234.
        decimal_mark: DecimalMark,
        /// Sets the encoding of a text file without a byte-order mark, such as `windows-1250`.
        encoding: impl Into<String>,
        /// Sets the ASCII character between a text table's cells.
        delimiter: char,
    }

    /// Names the machines' columns, in the order of the line. Other unknown columns are ignored.
    ///
    /// In a table with a row for each operation, this is the one column of machine names.
    pub fn machine_columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.machine_columns = columns.into_iter().map(Into::into).collect();
        self
    }

    /// Names columns to leave out.
    pub fn ignore_columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.ignore_columns = columns.into_iter().map(Into::into).collect();
        self
    }
}
