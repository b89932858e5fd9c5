//! Buffers: a row for each gap, as `after,places`, `before,places` or `from,to,places`.

use super::role::{Column, Role};
use super::table::{LineTable, has_role};
use crate::files::document::{Entries, PartDraft};
use crate::files::layout::Header;
use crate::files::layout::words::has;
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::source::GridRow;
use crate::files::values::{Number, folded};
use crate::{Buffer, LineFault};

const UNLIMITED: &str = "unlimited|infinite|infinity|inf|no limit|unbegrenzt|unendlich|illimite|\
    ilimitado|illimitato|onbeperkt";

pub fn is_header(header: &Header<Role>) -> bool {
    let gaps = [Role::After, Role::Before, Role::From, Role::Machine];
    has_role(header, Role::Places)
        && (gaps.into_iter().any(|role| has_role(header, role)) || header.headings.len() == 1)
}

pub fn parse_buffer(text: &str) -> ReadResult<Buffer> {
    if text.trim() == "∞" || has(UNLIMITED, &folded(text)) {
        return Ok(Buffer::Unlimited);
    }
    // A spreadsheet may show 2 as 2.00.
    let spelled = || {
        let number = Number::parse(text.trim()).filter(|number| number.otherwise.is_none())?;
        number.value.to_whole()?.try_into().ok().map(Buffer::Places)
    };
    text.parse().or_else(|fault: LineFault| spelled().ok_or_else(|| ReadError::new(fault)))
}

/// No buffer stands before the first machine, so a row of that one shows which side is meant.
fn note_side(line: &LineTable, column: &Column) {
    let named = line.table.sample(column).flat_map(|cell| line.context.names.machines(Some(cell)));
    let named = Vec::from_iter(named.flatten().flatten().map(|it| line.context.names.stage(it)));
    let assumption = "each buffer is taken to stand behind its machine";
    match named.is_empty() || named.contains(&0) {
        true => line.table.report.note(assumption),
        false => {
            line.table.report.warn_plainly(assumption, "head the column \"after\" or \"before\"")
        }
    }
}

pub fn read<'a>(line: &'a LineTable<'a>) -> ReadResult<PartDraft> {
    let (table, names) = (&line.table, line.context.names);
    let stages = names.shop.stages();
    let Some(places) = line.column(Role::Places)? else { unreachable!("the header has it") };
    let after = line.column(Role::After)?.or(line.column(Role::From)?);
    let before = line.column(Role::Before)?.or(line.column(Role::To)?);
    let unclear = line.column(Role::Machine)?.filter(|_| after.or(before).is_none());
    if let Some(column) = unclear {
        note_side(line, column);
    }
    let after = after.or(unclear);
    line.account_for([
        ("places", Some(places)),
        ("the machine in front", after),
        ("the machine behind", before),
    ])?;
    let buffer = |row| {
        let empty = || ReadError::new("the count of places is empty; write 0 for none");
        line.read(row, places, |cell| parse_buffer(cell.ok_or_else(empty)?.without_label().text))
    };
    let Some(column) = after.or(before) else {
        let buffers = table.rows.iter().map(|&row| buffer(row)).collect::<ReadResult<_>>()?;
        return Ok(PartDraft::new(Entries::Buffers(buffers)));
    };

    // The row of every gap, then that of each one.
    let mut given: Vec<Option<(Buffer, GridRow)>> = vec![None; stages.len()];
    for &row in &table.rows {
        let named = |column| {
            let stages = line.machines(row, column)?.into_iter().map(|it| Some(names.stage(it?)));
            let mut stages = Vec::from_iter(stages);
            stages.dedup();
            ReadResult::Ok(stages)
        };
        let (ups, downs) = (named(after)?, named(before)?);
        let scopes = match (&ups[..], &downs[..]) {
            (ups, [None]) => ups.iter().map(|up| up.map(|up| up + 1)).collect(),
            ([None], _) => downs,
            (&[Some(up)], &[Some(down)]) if up + 1 == down => downs,
            _ => {
                return Err(table.cell_error(
                    row,
                    column,
                    "these machines are not neighbours, in this order",
                ));
            }
        };
        for scope in scopes {
            if let Some(end) = scope.filter(|&scope| scope == 0 || scope == stages.len()) {
                let cell = row.get(places.index).filter(|cell| !cell.is_placeholder());
                if cell.is_none() || buffer(row)? == Buffer::default() {
                    continue;
                }
                let name = quoted(&stages[end.saturating_sub(1)].name);
                let side = if end == 0 { "before" } else { "after" };
                let cause =
                    format!("the line has no gap {side} {name}; buffers stand between machines");
                return Err(table.cell_error(row, column, cause));
            }
            let buffer = buffer(row)?;
            let (first, earlier) = *given[scope.unwrap_or(0)].get_or_insert((buffer, row));
            if first != buffer {
                let earlier = table.grid.row_name(earlier.number);
                let cause = format!("this contradicts {earlier}, which gives the same gap {first}");
                return Err(table.cell_error(row, places, cause));
            }
        }
    }
    let buffers =
        given[1..].iter().map(|own| own.or(given[0]).map_or(Buffer::default(), |it| it.0));
    Ok(PartDraft::new(Entries::Buffers(buffers.collect())))
}
