//! One of a table's matrices: its header, and what its corner or its title says.

use crate::files::layout::words::without;
use crate::files::line::names::Names;
use crate::files::line::role::{Column, FILLERS, Heading, Role};
use crate::files::line::table::LineTable;
use crate::files::meaning::words::{MACHINE, SETUP};
use crate::files::message::{ReadResult, quoted};
use crate::files::source::{Cell, GridRow};
use crate::files::values::{Spelling, folded};

pub struct Block<'a> {
    pub header: GridRow<'a>,
    /// `None` stands for every machine.
    pub machines: Vec<Option<usize>>,
    /// Holds the unit, and says which way round the matrix is.
    pub corner: Heading,
}

impl<'a> Block<'a> {
    /// `title` is a row of one cell above the header. The unit of `previous` holds on.
    pub fn new(
        line: &LineTable<'a>,
        header: GridRow<'a>,
        title: Option<GridRow<'a>>,
        side: &Column,
        previous: Option<&Self>,
    ) -> ReadResult<Self> {
        let (names, cell) = (line.context.names, header.get(side.index));
        let parse = |cell: Option<Cell>| cell.map(|it| Heading::parse(it.text)).unwrap_or_default();
        let (mut corner, title) = (parse(cell), parse(title.map(GridRow::first)));
        corner.unit = corner.unit.or(title.unit).or(previous.and_then(|it| it.corner.unit));
        let is_name = |it: &Heading| it.role == Role::Unknown && !subject(it).is_empty();
        let machines = match (machine(names, &corner).or_else(|| machine(names, &title)), cell) {
            (Some(machine), _) => vec![Some(machine)],
            (None, Some(cell)) if is_name(&corner) => {
                names.machines(Some(Cell { text: &corner.name, ..cell })).map_err(|error| {
                    let cause =
                        format!("{}; for every machine, write \"from\" here", error.cause());
                    line.table.cell_error(header, side, cause)
                })?
            }
            _ => {
                let meaning = "names no machine, so the matrix below it holds for every machine";
                let (text, report) =
                    (format!("{} {meaning}", quoted(&title.text)), line.table.report);
                if hints_at_machine(names, &title) || (is_name(&title) && previous.is_some()) {
                    report.warn_plainly(text, "write just the machine's name there, or nothing");
                } else if is_name(&title) && title.name.split(' ').count() < 4 {
                    report.note(text);
                }
                vec![None]
            }
        };
        Ok(Self { header, machines, corner })
    }
}

fn machine(names: &Names, heading: &Heading) -> Option<usize> {
    names.find_machine(&heading.name).or_else(|| {
        let (wanted, mut machines) = (subject(heading), names.shop.machine_names().iter());
        machines.position(|name| !wanted.is_empty() && folded(name) == wanted)
    })
}

/// Whether a title has a machine's name among other words, or a slip for one.
fn hints_at_machine(names: &Names, title: &Heading) -> bool {
    let (words, spelling) = (format!(" {} ", folded(&title.name)), Spelling::new(&subject(title)));
    let is_hinted = |name: &String| {
        words.contains(&format!(" {} ", folded(name))) || Spelling::new(name).resembles(&spelling)
    };
    !subject(title).is_empty() && names.shop.machine_names().iter().any(is_hinted)
}

/// What is left of "Changeover times on machine Paint".
fn subject(heading: &Heading) -> String {
    let lists = ["on|for|matrix|times", FILLERS, SETUP, MACHINE[0]];
    lists.iter().fold(folded(&heading.name), |words, list| without(list, &words))
}
