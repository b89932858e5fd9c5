//! The columns that count only with an option or another table: families and quantities.
//!
//! They have no role, so that they change nothing in a table without those.

use super::role::Column;
use super::words::{FAMILY, FILLERS, QUANTITY};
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
