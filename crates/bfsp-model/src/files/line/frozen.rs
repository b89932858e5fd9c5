//! Frozen jobs: a column `job`, in their order or in that of a column `position`.

use super::inactive::is_switch;
use super::role::Role;
use super::table::{LineTable, has_role};
use crate::files::document::{Entries, PartDraft};
use crate::files::layout::Header;
use crate::files::message::{ReadError, ReadResult};
use crate::files::source::Cell;

/// Whether this heads a table of frozen jobs. With a column other than job, position or remark, it
/// may be a table of jobs: orders of frozen food, say.
pub fn is_header(header: &Header<Role>) -> bool {
    let is_known = |role| matches!(role, Role::Job | Role::Position | Role::Remark);
    has_role(header, Role::Job)
        && header.headings.values().all(|it| is_known(it.role) || is_switch(it))
}

pub fn read<'a>(line: &'a LineTable<'a>) -> ReadResult<PartDraft> {
    let Some(column) = line.column(Role::Job)? else { unreachable!("the header has it") };
    let position = line.column(Role::Position)?;
    line.account_for([("jobs", Some(column)), ("their order", position)])?;
    let mut jobs = Vec::new();
    for &row in &line.table.rows {
        let job = line.table.name_in(row, column, "job")?;
        let no_number = || ReadError::new("the position is no number");
        let number = |cell: Option<Cell>| cell.and_then(Cell::magnitude).ok_or_else(no_number);
        jobs.push((position.map_or(Ok(0.0), |it| line.read(row, it, number))?, row, job));
    }
    jobs.sort_by(|first, second| first.0.total_cmp(&second.0));
    let mut part = PartDraft::new(Entries::Frozen(jobs.iter().map(|it| it.2.to_owned()).collect()));
    jobs.iter().try_for_each(|it| line.record(&mut part, &[], it.1, column))?;
    Ok(part)
}
