//! The *terms* of an operation's time beside its run time, and the words that name them. The time is
//! setup + quantity ÷ base quantity × run time, or setup + run time where that is fixed.

use super::role::{Column, Heading};
use super::time_wording::{TimeWording, joined};
use super::words::{
    BASE_QUANTITY, DESCRIPTIVE, FIXED, NEVER_MACHINE, ONCE_AN_ORDER, ORDER, RUN, TIME_WORDS, UNIT,
};
use crate::files::layout::words::{TOTAL, has, has_any, without};
use crate::files::layout::{Basis, bracket};
use crate::files::options::TimeUnit;
use crate::files::source::Cell;
use crate::files::values::folded;

/// The columns that go with one column of run times. Their cells stand in the same rows.
#[derive(Clone, Default)]
pub struct Terms<'a> {
    /// Each row's unit or basis, such as `H`, `pcs/h` or `fixed`.
    pub wording: Option<&'a Column>,
    /// Yes where the time is that of the whole order.
    pub is_fixed: Option<&'a Column>,
    pub base_quantity: Option<&'a Column>,
    /// The times that an order takes once, each with the column of its unit.
    pub setups: Vec<(&'a Column, Option<&'a Column>)>,
}

impl<'a> Terms<'a> {
    pub fn columns(&self) -> impl Iterator<Item = &'a Column> {
        let setups = self.setups.iter().flat_map(|&(setup, unit)| [Some(setup), unit]);
        setups.chain([self.wording, self.is_fixed, self.base_quantity]).flatten()
    }
}

/// The unit and the basis that a cell gives for the time in its row.
pub fn row_wording(cell: Cell) -> Option<(Option<TimeUnit>, Option<Basis>)> {
    let key = folded(cell.text);
    let bare = without(TIME_WORDS, &key);
    if let Ok(unit) = key.parse() {
        Some((Some(unit), None))
    } else if has(FIXED, &bare) || (has(ORDER, &bare)) {
        Some((None, Some(Basis::Order)))
    } else if has("variable|variabel|linear|proportional|piece|unit|item", &bare) {
        Some((None, Some(Basis::Pieces(1))))
    } else {
        let wording = TimeWording::parse(cell.text)?;
        let rest = without(TIME_WORDS, &folded(&wording.subject));
        let basis = wording.basis.or(has(FIXED, &rest).then_some(Basis::Order));
        (rest.is_empty() || has(FIXED, &rest)).then_some((wording.unit, basis))
    }
}

/// Whether the header is that of a time which an order takes once, as "Setup group" is not.
pub fn is_setup(heading: &Heading) -> bool {
    let key = joined(&heading.name);
    let is_other = bracket(&heading.name).is_some() && heading.unit.is_none();
    has_any(ONCE_AN_ORDER, &key) && has_only_time_words(&key) && !is_other
}

/// Whether no word makes it a cost, a count or a kind.
pub fn has_only_time_words(key: &str) -> bool {
    let rest = without(ONCE_AN_ORDER, key);
    ![NEVER_MACHINE, DESCRIPTIVE, TOTAL].iter().any(|list| has_any(list, &rest))
}

/// The words before those for a base quantity, if the header ends in such.
pub fn base_subject(key: &str) -> Option<String> {
    let starts = [0].into_iter().chain(key.match_indices(' ').map(|(at, _)| at + 1));
    let is_base = |&at: &usize| has(BASE_QUANTITY, &key[at..]) && (at == 0 || &key[at..] != "per");
    starts.into_iter().find(is_base).map(|at| subject(&key[..at], RUN))
}

/// Whether a column with this header may be a term, whatever its cells.
pub fn may_be_term(heading: &Heading) -> bool {
    let key = joined(&heading.name);
    is_setup(heading) || has_any(FIXED, &key) || has_any(UNIT, &key) || base_subject(&key).is_some()
}

/// The words of a header that are neither in the list nor words for time.
pub fn subject(header: &str, list: &str) -> String {
    without(list, &without(TIME_WORDS, &joined(header)))
}

/// "Saw" for "Saw run time", which needs the last words only to stand beside "Saw setup".
pub fn machine_name(header: &str) -> &str {
    let is_spare = |word: &str| subject(word, RUN).is_empty();
    let mut name = header;
    while let Some((before, _)) = name.rsplit_once([' ', '_']).filter(|it| is_spare(it.1)) {
        name = before;
    }
    if name.is_empty() { header } else { name }
}
