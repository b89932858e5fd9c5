//! Leaves out the rows that a column such as "Active" or "Status" switches off.

use super::role::Heading;
use super::table::LineTable;
use crate::files::layout::words::{has, without};
use crate::files::message::{counted, quoted};
use crate::files::source::{Cell, GridRow};
use crate::files::values::{folded, parse_flag};

const ON: &str = "active|enabled|valid|use|used|in use|include|included|aktiv|gultig|actif|activo|\
    attivo|ativo|actief";

const OFF: &str = "inactive|disabled|invalid|cancelled|canceled|deleted|archived|obsolete|ignore|\
    rejected|refused|inaktiv|storniert|geloscht|loschkennzeichen|inactif|annule|inactivo|cancelado|\
    annullato|inactief|geannuleerd";

const STATUS: &str = "status|state|zustand|etat|statut|estado|stato";

/// Under these, yes says that a pin or a frozen job counts.
const HELD: &str = "pinned|fixed|locked|fixiert";

/// Whether a cell lets its row count, if it says.
fn verdict(header: &str, cell: Cell) -> Option<bool> {
    let words = folded(cell.text);
    match parse_flag(cell.text) {
        _ if has(OFF, &words) => Some(false),
        _ if has(ON, &words) => Some(true),
        flag if has(OFF, header) => flag.map(|is_set| !is_set),
        flag => flag.filter(|_| !has(STATUS, header)),
    }
}

fn words(heading: &Heading) -> String {
    without("is|flag", &folded(&heading.name))
}

pub fn is_switch(heading: &Heading) -> bool {
    [ON, OFF, STATUS, HELD].iter().any(|list| has(list, &words(heading)))
}

pub fn drop_rows(line: &mut LineTable) {
    let table = &mut line.table;
    for column in table.columns.iter().filter(|it| it.filled > 0 && is_switch(&it.heading)) {
        let header = words(&column.heading);
        let is_filled = |row: &GridRow| row.get(column.index).is_some();
        let cells = || table.rows.iter().filter_map(|row| row.get(column.index));
        let is_understood = cells().all(|cell| verdict(&header, cell).is_some());
        // Among crosses, an empty cell is a no. Among words, it may be a row that nobody has filled in.
        let is_on = !has(OFF, &header) && !has(STATUS, &header);
        let is_ticked =
            is_on && is_understood && cells().all(|it| ["x", "X", "✓", "✔"].contains(&it.text));
        let label = quoted(&column.heading.text);
        if is_on && is_understood && !is_ticked && !table.rows.iter().all(is_filled) {
            let doubt = format!("the rows with nothing in {label} are taken to count");
            table.report.warn_plainly(doubt, "write yes or no in each");
        }
        let count = table.rows.len();
        table.rows.retain(|row| match row.get(column.index) {
            Some(cell) => verdict(&header, cell) != Some(false),
            None => !is_ticked,
        });
        if table.rows.len() < count {
            let rows = counted(count - table.rows.len(), "row");
            table.report.note(format!("{label} switches off {rows}"));
        }
        line.settled.extend(is_understood.then_some(column.index));
    }
}
