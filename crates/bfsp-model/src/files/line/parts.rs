//! Finds the header of one part's table, and hands the table to that part's reader.

use super::matrix::Side;
use super::role::{Role, pair_ends};
use super::table::{Context, LineTable, header_at};
use super::{
    buffers, changeovers, downtime, frozen, inactive, matrix, pins, progress, shifts, stages,
};
use crate::LinePart;
use crate::files::document::{Entries, PartDraft, noun};
use crate::files::layout::{Header, SEARCHED};
use crate::files::message::{ReadResult, Report};
use crate::files::source::Grid;

pub struct Layout {
    pub header: Header<Role>,
    /// For a matrix, the column down its side.
    pub side: Option<Side>,
}

/// The first row that heads a table of this part.
pub fn layout(grid: &Grid, part: LinePart) -> Option<Layout> {
    (0..grid.rows().len().min(SEARCHED)).find_map(|index| {
        let mut header = header_at(grid, index);
        if matches!(part, LinePart::Changeovers | LinePart::Downtime) {
            pair_ends(&mut header);
        }
        // A title such as "Start, 2026-03-02" is no header.
        let is_worded = !grid.row(index).has_value();
        let is_list = is_worded
            && match part {
                LinePart::Buffers => buffers::is_header(&header),
                LinePart::Changeovers => changeovers::is_header(&header),
                LinePart::Shifts => shifts::is_header(&header),
                LinePart::Downtime => downtime::is_header(&header),
                LinePart::State => progress::is_header(&header),
                LinePart::Pins => pins::is_header(&header),
                LinePart::Stages => stages::is_header(&header),
                LinePart::Predecessors => false,
                LinePart::Frozen => frozen::is_header(&header),
            };
        let side = (part == LinePart::Changeovers).then(|| Side::find(grid, index));
        // A lone word above a wider table is its title.
        let next = grid.rows().nth(header.end).filter(|row| !row.has_value());
        let is_title = header.headings.len() == 1
            && next.is_some_and(|row| row.cells().len() > 1 || is_same_word(grid, &header));
        let side = side.flatten();
        (!is_title && (is_list || side.is_some())).then_some(Layout { header, side })
    })
}

/// Whether the next row is a header of the same meaning, as "Job" is below "Frozen jobs".
fn is_same_word(grid: &Grid, header: &Header<Role>) -> bool {
    let role = |header: &Header<Role>| header.headings.values().next().map(|it| it.role);
    role(&header_at(grid, header.end)) == role(header)
}

/// What a table of this part begins with.
pub fn expected_header(part: LinePart) -> &'static str {
    match part {
        LinePart::Buffers => "the headers after,places",
        LinePart::Changeovers => "the headers machine,from,to,time, or a from/to matrix",
        LinePart::Shifts => "the headers machine,days,from,to",
        LinePart::Downtime => "the headers machine,from,to",
        LinePart::State => "the headers job,machine,left or job,machine,start,end",
        LinePart::Pins => "the headers job,position",
        LinePart::Stages => "the headers stage,machines,mode,min_wait,max_wait",
        LinePart::Predecessors => "the jobs' column after",
        LinePart::Frozen => "the one header job",
    }
}

pub fn read(
    grid: &Grid,
    part: LinePart,
    context: Context,
    report: &Report,
) -> ReadResult<PartDraft> {
    let Some(Layout { header, side }) = layout(grid, part) else {
        let (what, header) = (noun(part), expected_header(part));
        return Err(grid.sheet_error(format!("there is no table of {what} here; one has {header}")));
    };
    report.record_table(grid.sheet.as_deref(), noun(part));
    if header.end == grid.rows().len() {
        return Ok(PartDraft::new(match part {
            LinePart::Buffers => Entries::Buffers(Vec::new()),
            LinePart::Changeovers => Entries::Changeovers(Vec::new()),
            LinePart::Shifts => Entries::Shifts(Vec::new()),
            LinePart::Downtime => Entries::Downtime(Vec::new()),
            LinePart::State => {
                Entries::State(progress::read_empty(grid, &header, context, report)?)
            }
            LinePart::Pins => Entries::Pins(Vec::new()),
            LinePart::Stages => Entries::stages(Vec::new()),
            LinePart::Predecessors => unreachable!("no header is theirs"),
            LinePart::Frozen => Entries::Frozen(Vec::new()),
        }));
    }
    let mut line = LineTable::new(grid, header, part, context, report)?;
    if let Some(side) = side {
        return matrix::read(&line, side);
    }
    line.drop_extra_rows();
    // In the progress, "active" is said of an operation that runs.
    if part != LinePart::State {
        inactive::drop_rows(&mut line);
    }
    if part == LinePart::Shifts && line.table.rows.is_empty() {
        let doubt = "no row counts, so the line is taken to run round the clock";
        report.warn_plainly(doubt, "give it opening hours");
        return Ok(PartDraft::new(Entries::Shifts(Vec::new())));
    }
    match part {
        LinePart::Buffers => buffers::read(&line),
        LinePart::Changeovers => changeovers::read(&line),
        LinePart::Shifts => shifts::read(&line),
        LinePart::Downtime => downtime::read(&line),
        LinePart::State => progress::read(&line),
        LinePart::Pins => pins::read(&line),
        LinePart::Stages => stages::read(&line),
        LinePart::Predecessors => unreachable!("no header is theirs"),
        LinePart::Frozen => frozen::read(&line),
    }
}
