//! Says what each of a shop's columns is taken for: in the summary, and column by column.

use super::fields::ShopFields;
use super::role::Heading;
use crate::files::layout::Basis;
use crate::files::message::listed;

const TERMS: [&str; 4] =
    ["setup times", "base quantities", "which times are fixed", "the times' units"];

pub fn describe(
    ShopFields { table, name_column, machines, times, terms, attributes, .. }: &ShopFields,
) {
    let report = table.report;
    report.add_fact(format!("line {}", listed(machines, 12)));
    if let Some(column) = name_column {
        report.add_fact(format!("job names from {}", table.label(column)));
        table.record(column, "job names");
    }
    if attributes.due.is_none() {
        report.add_fact("no due dates");
    }
    let sources = [
        ("due dates", &attributes.due),
        ("their times of day", &attributes.due_time),
        ("weights", &attributes.weight),
        ("release dates", &attributes.release),
        ("families", &attributes.family),
        ("times of one piece, and quantities", &attributes.quantity),
        ("firm dates", &attributes.firm),
    ];
    for (what, field) in sources {
        let Some(field) = field else { continue };
        report.add_fact(format!("{what} from {}", field.label()));
        field.table.record(field.column, what.trim_start_matches("times of one piece, and "));
    }
    attributes.after.iter().for_each(|it| it.table.record(it.column, "predecessors"));
    let mut labels: [Vec<String>; 4] = Default::default();
    for ((run, terms), machine) in times.iter().zip(terms).zip(machines) {
        let is_shared = times.len() > 1 && times[0].column.index == times[1].column.index;
        let on = if is_shared { String::new() } else { format!(" on {machine}") };
        run.table.record(run.column, format!("{}{on}", wording(&run.column.heading)));
        let units = terms.setups.iter().filter_map(|it| it.1).chain(terms.wording);
        let columns = (terms.setups.iter().map(|it| (0, it.0)))
            .chain(terms.base_quantity.map(|it| (1, it)))
            .chain(terms.is_fixed.map(|it| (2, it)))
            .chain(units.map(|it| (3, it)));
        for (kind, column) in columns {
            let label = run.table.label(column);
            if !labels[kind].contains(&label) {
                run.table
                    .record(column, format!("{}{}", TERMS[kind], if kind == 0 { &on } else { "" }));
                labels[kind].push(label);
            }
        }
    }
    for (what, labels) in TERMS.iter().zip(labels).filter(|it| !it.1.is_empty()) {
        report.add_fact(format!("{what} from {}", listed(labels, 3)));
    }
}

/// As in "minutes for 100 pieces".
fn wording(heading: &Heading) -> String {
    let unit = heading.unit.map_or("times", |unit| unit.name());
    match heading.basis {
        None => unit.to_owned(),
        Some(Basis::Order) => format!("{unit} for an order"),
        Some(Basis::Pieces(1)) => format!("{unit} for a piece"),
        Some(Basis::Pieces(count)) => format!("{unit} for {count} pieces"),
        Some(Basis::Rate { .. }) => format!("quantity per {}", unit.trim_end_matches('s')),
    }
}
