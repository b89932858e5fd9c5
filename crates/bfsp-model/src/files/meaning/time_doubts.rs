//! Warns where a header, the quantities and the options do not agree on what the times are for.

use super::fields::{Field, ShopFields};
use super::operation_time::is_bare;
use super::role::Column;
use super::terms::{Terms, row_wording};
use super::time_wording::{counted, has_scale};
use super::words::{NOT_TIME, PIECE, RATE};
use crate::files::layout::Basis;
use crate::files::layout::words::{has, has_any, without};
use crate::files::options::{ReadOption, TimeUnit};
use crate::files::values::folded;

pub fn report(fields: &ShopFields, is_per_unit: bool, is_unit_given: bool) {
    let report = fields.table.report;
    let runs = || fields.times.iter().zip(&fields.terms);
    let states = |run: &Field, terms: &Terms, test: fn(Basis) -> bool| {
        let cells = terms.wording.into_iter().flat_map(|column| run.table.sample(column));
        cells.filter_map(|cell| row_wording(cell)?.1).chain(run.column.heading.basis).any(test)
    };
    let per_piece =
        runs().find(|(run, terms)| states(run, terms, |it| matches!(it, Basis::Pieces(_))));
    let silent =
        runs().find(|(run, terms)| !states(run, terms, |_| true) && terms.is_fixed.is_none());
    match (per_piece, silent) {
        (Some((run, _)), _) if !is_per_unit => report.warn(
            format!("{} is taken as a whole job's time", run.label()),
            "to multiply the times of one piece by the quantities, pass {}",
            [ReadOption::PerUnit],
        ),
        (Some((other, _)), Some((run, _))) => report.warn_plainly(
            format!(
                "{} is multiplied by the quantity, though only {} says so",
                run.label(),
                other.label()
            ),
            "end its header in \"per piece\" or \"per order\"",
        ),
        _ => {}
    }
    let quantity = fields.attributes.quantity.as_ref();
    let quantity_key = quantity.map(|it| folded(&it.column.heading.text)).unwrap_or_default();
    if let Some(quantity) =
        quantity.filter(|_| has_any("000|1000|k|thousand|thousands|tsd", &quantity_key))
    {
        let text =
            format!("{} is taken as it stands, though it may count thousands", quantity.label());
        report.warn_plainly(text, "count it as the times do, and head it plainly");
    }
    for (run, terms) in runs() {
        let heading = &run.column.heading;
        let is_unread =
            heading.basis.is_none() && terms.wording.is_none() && terms.base_quantity.is_none();
        if is_unread
            && (has_scale(&heading.text) && heading.start.is_none()
                || has_any(RATE, &folded(&heading.name)) && is_per_unit)
        {
            let text = format!(
                "{} is taken as a plain time, though it may be a rate or have a scale",
                run.label()
            );
            report.warn_plainly(text, "head it as in \"Cut [min/100 pcs]\" or \"Cut [pcs/h]\"");
        }
        if let Some(quantity) =
            quantity.filter(|_| matches!(heading.basis, Some(Basis::Rate { .. })))
        {
            // Bottles may well be what "Qty" counts, but kilograms must be on both sides or on neither.
            let is_measure =
                |words: &str| has_any(NOT_TIME, &without(PIECE, words)) || has("m", words);
            let noun = counted(&heading.text);
            if (is_measure(&noun) || is_measure(&quantity_key)) && !has_any(&noun, &quantity_key) {
                let text = format!(
                    "{} is divided by {}, which may count something else",
                    quantity.label(),
                    run.label()
                );
                report.warn_plainly(text, "give both in one measure, and name it in both headers");
            }
        }
        let is_rate = matches!(heading.basis, Some(Basis::Rate { .. }));
        if is_rate
            && heading.unit.is_some_and(|it| it.milliseconds() > TimeUnit::Hours.milliseconds())
        {
            let text = format!("{} counts a day as 24 hours of work", run.label());
            report.warn_plainly(text, "give the rate for an hour");
        }
        // Setups are seldom timed in the seconds of a cycle, or in the hours of a rate.
        let is_apt = !is_rate && matches!(heading.unit, Some(TimeUnit::Minutes | TimeUnit::Hours));
        let lacks_unit = |(setup, wording): &&(&Column, Option<_>)| {
            setup.heading.unit.is_none()
                && wording.is_none()
                && run.table.sample(setup).any(is_bare)
        };
        if let Some(((setup, _), unit)) = terms.setups.iter().find(lacks_unit).zip(heading.unit)
            && !(is_apt || is_unit_given)
        {
            let text = format!("{} has no unit, and is taken as {unit}", run.table.label(setup));
            report.warn(
                text,
                "put one such as [min] in its header, or pass {}",
                [ReadOption::Unit],
            );
        }
    }
}
