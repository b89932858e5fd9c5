//! What each table and column of a file was taken for.

/// A sheet, or a file that is one table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableUse {
    /// `sheet "Orders"` or a file's name. It is empty for the shop's own text file.
    pub name: String,
    /// What it was read as, or that it was left out.
    pub purpose: String,
    /// From left to right.
    pub columns: Vec<ColumnUse>,
}

/// A column, or a row of a table that has one for each machine.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct ColumnUse {
    /// From 0.
    #[serde(skip)]
    pub index: u32,
    /// `column B` or `row 3`.
    pub place: String,
    /// As it is written.
    pub header: String,
    /// What it was read as, or that it was left out.
    #[serde(rename = "read_as")]
    pub purpose: String,
    /// Its first different cells.
    pub values: Vec<String>,
}
