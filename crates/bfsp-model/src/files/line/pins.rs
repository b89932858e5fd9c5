//! Pins: the columns `job,position`, or texts such as `J3=5`.

use super::role::Role;
use super::table::{LineTable, has_role};
use crate::files::document::{Entries, PartDraft};
use crate::files::layout::Header;
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::values::{Number, trim};

pub fn is_header(header: &Header<Role>) -> bool {
    has_role(header, Role::Job) && has_role(header, Role::Position)
}

pub fn parse_position(text: &str) -> ReadResult<usize> {
    // A spreadsheet may show 2 as 2.00.
    let number = Number::parse(trim(text)).filter(|number| number.otherwise.is_none());
    let position = number.and_then(|number| number.value.to_whole()?.try_into().ok());
    position.ok_or_else(|| {
        ReadError::new(format!("{} is no position; the first job has 1", quoted(trim(text))))
    })
}

/// The job's name may hold an equals sign too.
pub fn parse_pin(text: &str) -> ReadResult<(String, usize)> {
    let Some((job, position)) = text.rsplit_once('=') else {
        return Err(ReadError::new(format!(
            "{} is no job with a position, as J3=5 is",
            quoted(text)
        )));
    };
    Ok((trim(job).to_owned(), parse_position(position)?))
}

/// A job without a position is not pinned, so the sheet may list them all.
pub fn read<'a>(line: &'a LineTable<'a>) -> ReadResult<PartDraft> {
    // "No" may count the rows beside the positions.
    let positions = line.columns(Role::Position).max_by_key(|it| it.heading.name.len());
    let (Some(jobs), Some(positions)) = (line.column(Role::Job)?, positions) else {
        unreachable!("the header has both")
    };
    line.account_for([("jobs", Some(jobs)), ("positions", Some(positions))])?;
    let (mut part, mut pins) = (PartDraft::new(Entries::Pins(Vec::new())), Vec::new());
    for &row in &line.table.rows {
        let Some(cell) = row.get(positions.index).filter(|it| !it.is_placeholder()) else {
            continue;
        };
        let position = line.read(row, positions, |_| parse_position(cell.without_label().text))?;
        pins.push((line.table.name_in(row, jobs, "job")?.to_owned(), position));
        line.record(&mut part, &[], row, jobs)?;
    }
    Ok(PartDraft { entries: Entries::Pins(pins), ..part })
}
