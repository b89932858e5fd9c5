//! Where each of a shop's numbers stands, whatever the table's shape.

use std::rc::Rc;

use super::frame::Column;
use super::grid::{Cell, Row};
use super::roles::Attributes;

/// One cell for each job.
#[derive(Clone)]
pub struct Field<'a> {
    pub column: &'a Column,
    pub rows: Rc<[Row<'a>]>,
}

impl<'a> Field<'a> {
    pub fn get(&self, job: usize) -> Option<Cell<'a>> {
        self.rows[job].get(self.column.index)
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell<'a>> {
        self.rows.iter().filter_map(|row| row.get(self.column.index))
    }
}

pub struct Draft<'a> {
    pub name_column: Option<&'a Column>,
    pub jobs: Vec<String>,
    pub machines: Vec<String>,
    /// One for each machine.
    pub times: Vec<Field<'a>>,
    pub attributes: Attributes<Field<'a>>,
}
