//! Finds the jobs' column whose values the changeovers name, where no header says "family".

use std::collections::{HashMap, HashSet};

use super::changeovers::is_keyword;
use super::parts::{Layout, layout};
use super::role::Role;
use crate::files::document::Draft;
use crate::files::layout::words::has_any;
use crate::files::message::{ReadError, ReadResult, listed, quoted};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::source::{Cell, CellKind, Grid};
use crate::files::values::{folded, loose_key};
use crate::{Job, LinePart};

/// Headers under which even numbers sort the jobs into kinds.
const KIND: &str = "type|kind|class|group|category|family|sku|product|item|material|article|part|\
    colour|color|tool|mould|mold|die|recipe|grade|format|variant|model|typ|art|gruppe|sorte|artikel|\
    produkt|farbe|werkzeug|tipo|groupe|grupo|gruppo|couleur|colore";

/// What the changeovers call the things between which they lie.
#[derive(Default)]
struct Labels {
    keys: HashSet<String>,
    /// The words of the headers over them, such as "from sku".
    header: String,
}

/// How a column of the jobs fits the labels.
struct Fit {
    column: usize,
    /// The jobs whose value is a label, and the labels that are a job's value.
    jobs: usize,
    labels: usize,
    /// 2 if the changeovers' headers name it, and 1 if its own is one for kinds.
    header: u8,
    is_numeric: bool,
}

impl Labels {
    fn of(grid: &Grid) -> Self {
        let Some(Layout { header, side }) = layout(grid, LinePart::Changeovers) else {
            return Self::default();
        };
        let ends = header.headings.iter().filter(|it| matches!(it.1.role, Role::From | Role::To));
        let columns =
            side.map_or_else(|| Vec::from_iter(ends.map(|it| *it.0)), |side| vec![side.column]);
        let top = grid.row(header.index.unwrap_or_default());
        let across = top.cells().filter(|cell| side.is_some_and(|side| side.faces(cell.column)));
        let down = grid
            .rows()
            .skip(header.end)
            .flat_map(|row| columns.iter().filter_map(move |&it| row.get(it)));
        let texts = HashSet::<&str>::from_iter(
            across.chain(down).filter(|it| !is_keyword(*it)).map(|it| it.text),
        );
        let words =
            Vec::from_iter(columns.iter().filter_map(|&it| Some(folded(top.get(it)?.text))));
        Self { keys: texts.into_iter().map(loose_key).collect(), header: words.join(" ") }
    }

    /// How many of the values are labels, and how many labels are among them.
    fn count<'a>(&self, values: impl Iterator<Item = &'a str>) -> (usize, usize) {
        let found = Vec::from_iter(values.filter_map(|value| self.keys.get(&loose_key(value))));
        (found.len(), HashSet::<&String>::from_iter(found).len())
    }
}

fn values(draft: &Draft, column: usize) -> impl Iterator<Item = &str> {
    let text = move |job| draft.details.texts(draft.shop.job_name(job)).nth(column);
    draft.shop.job_ids().filter_map(text)
}

/// Gives the jobs the families that this table of changeovers names, if one column clearly has them.
pub fn adopt(draft: &mut Draft, changeovers: &Grid, options: &ReadOptions) -> ReadResult<()> {
    if options.family_column.is_some() || draft.details.names.is_empty() {
        return Ok(());
    }
    let (labels, shop) = (Labels::of(changeovers), &draft.shop);
    let families = || shop.job_ids().filter_map(|job| shop.family(job));
    let (by_name, _) = labels.count(shop.job_ids().map(|job| shop.job_name(job)));
    if labels.count(families()).0 > 0 || (families().next().is_some() && by_name > 0) {
        return Ok(());
    }
    let fits = draft.details.names.iter().enumerate().map(|(column, name)| {
        let ((jobs, found), words) = (labels.count(values(draft, column)), folded(name));
        let is_named = words.split(' ').all(|word| labels.header.split(' ').any(|it| it == word));
        let is_numeric = values(draft, column).all(|it| it.is_empty() || it.parse::<f64>().is_ok());
        let header = if is_named { 2 } else { has_any(KIND, &words).into() };
        Fit { column, jobs, labels: found, header, is_numeric }
    });
    // It must explain most of the jobs, or most of the labels.
    let explains = |it: &Fit| 2 * it.jobs > shop.job_count() || 2 * it.labels > labels.keys.len();
    let mut fits = Vec::from_iter(fits.filter(explains));
    let rank = |it: &Fit| (it.header > 0 || !it.is_numeric, it.jobs, it.header);
    fits.sort_by_key(|it| std::cmp::Reverse(rank(it)));
    let Some(best) = fits.first() else { return Ok(()) };

    let name = &draft.details.names[best.column];
    let is_same = |it: &&Fit| values(draft, it.column).eq(values(draft, best.column));
    let rivals = fits.iter().filter(|it| rank(it) == rank(best) && !is_same(it));
    let all =
        Vec::from_iter([best].into_iter().chain(rivals).map(|it| &draft.details.names[it.column]));
    let (columns, choice) =
        (listed(all.iter().map(|it| quoted(it)), 6), ReadOption::FamilyColumn.with(&all));
    // Small numbers fit many a column by chance, such as a count or a rank.
    let is_evident = all.len() == 1 && (best.header > 0 || !best.is_numeric);
    if by_name == 0 && !is_evident {
        let cause = format!("no column is headed \"family\", though the changeovers fit {columns}");
        return Err(ReadError::new(cause).advise("pass {}", [choice]));
    }
    let names_all_jobs = by_name == shop.job_count();
    if !is_evident || names_all_jobs || best.labels < by_name {
        let is_the_name =
            values(draft, best.column).eq(shop.job_ids().map(|job| shop.job_name(job)));
        if !is_the_name && (is_evident || !names_all_jobs) {
            let doubt =
                format!("the changeovers are taken to name jobs, though they also fit {columns}");
            draft.report.warn(doubt, "if they name families, pass {}", [choice]);
        }
        return Ok(());
    }

    let mut spellings = HashMap::new();
    let families = Vec::from_iter(values(draft, best.column).map(|text| {
        let is_blank =
            text.is_empty() || Cell { column: 0, text, kind: CellKind::Text }.is_placeholder();
        (!is_blank).then(|| (*spellings.entry(loose_key(text)).or_insert(text)).to_owned())
    }));
    draft.report.take_up(name, "families");
    let jobs = shop.to_builder().map_jobs(|id, job| Job { family: families[id].clone(), ..job });
    draft.shop = jobs.build().map_err(ReadError::new)?;
    Ok(())
}
