//! The columns that count only with an option or another table: families and quantities.
//!
//! They have no [`Role`], so that they change nothing in a table without those.

use super::role::{Column, Heading, Role};
use super::words::{FAMILY, FILLERS, PIECE, QUANTITY, SETUP};
use crate::files::layout::bracket;
use crate::files::layout::words::{has, has_any, without};
use crate::files::values::folded;

pub fn family_rank(column: &Column) -> Option<usize> {
    let key = without(FILLERS, &folded(&column.heading.name));
    FAMILY.iter().position(|list| has(list, &key))
}

/// A header that is only a word for a quantity comes before a longer one, such as "Qty shipped".
pub fn quantity_rank(column: &Column) -> Option<usize> {
    let (name, key) = (&column.heading.name, folded(&column.heading.name));
    let subject = bracket(name).map_or(key.clone(), |(before, _)| folded(before));
    let is_whole = has(QUANTITY, &without("order|ordered|job", &without(FILLERS, &subject)));
    let is_rate = has_any("per|pro|par|por", &key) || name.contains('/');
    let is_count = column.heading.unit.is_none() && !is_rate;
    (is_count && (is_whole || has_any(QUANTITY, &key))).then_some(usize::from(!is_whole))
}

pub fn names_setups(column: &Column) -> bool {
    has_any(SETUP, &folded(&column.heading.name))
}

/// Reads `Cut [min/pc]` as `Cut [min]`, and `Minutes per piece` as `Minutes`.
pub fn per_piece(heading: &Heading) -> Option<Heading> {
    let bare = |text| without("per|pro|par|por|je", &without(PIECE, &folded(text)));
    let plain = match bracket(&heading.text) {
        Some((name, inside)) => Some(Heading::parse(&format!("{name} [{}]", bare(inside))))
            .filter(|plain| plain.unit.is_some()),
        None => Some(Heading::parse(&bare(&heading.text)))
            .filter(|plain| plain.role == Role::Time && heading.role != Role::Time)
            .map(|plain| Heading { name: heading.name.clone(), ..plain }),
    };
    plain.filter(|_| heading.unit.is_none()).map(|it| Heading { text: heading.text.clone(), ..it })
}
