//! A table that comes from a program and not from a file, such as a data frame.

/// The cells of a table, which are read by the same rules as a sheet's.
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
