//! Formulas in xlsx that store 0 in place of a result.

use rust_xlsxwriter::Formula;

use super::edited;
use crate::support::*;
use crate::workbooks::{sheet, xlsx};

const ON_LOAD: &str = "fullCalcOnLoad=\"1\"";

/// Two jobs, whose cells under the last header are formulas with these stored results.
fn workbook(header: &str, results: [&str; 2], calculation: &str) -> Vec<u8> {
    let mut plan = sheet("Plan", &format!("job,Cut,{header}\na,5\nb,2"));
    for (row, result) in (1..).zip(results) {
        plan.write(row, 2, Formula::new("=B2*2").set_result(result)).unwrap();
    }
    edited(&xlsx([plan]), &[(ON_LOAD, calculation)])
}

#[test]
fn a_zero_that_awaits_calculation_is_no_value() {
    for header in ["Weld", "Tumble", "due", "weight"] {
        refuses(workbook(header, ["0", "0"], ON_LOAD), &["row 2, column C", "recalculate"]);
    }
    refuses(workbook("Weld", ["10", "0"], "fullCalcOnLoad=\"true\""), &["row 3, column C"]);
    refuses(workbook("Weld", ["0", "0"], "calcMode=\"manual\" calcOnSave=\"0\""), &["row 2"]);
    reads(workbook("Price", ["0", "0"], ON_LOAD), "Cut | a 5 | b 2");
    reads(workbook("Weld", ["10", "4"], ON_LOAD), "Cut Weld | a 5 10 | b 2 4");
}

#[test]
fn a_computed_zero_counts_and_a_doubt_is_told() {
    let shop = "Cut Weld | a 5 10 | b 2 0";
    assert!(reads(workbook("Weld", ["10", "0"], ""), shop).notices().is_empty());
    tells(&reads(workbook("Weld", ["10", "0"], "calcOnSave=\"0\""), shop), "without being recalc");
    let zeros = read(workbook("Weld", ["0", "0"], ""));
    assert!(zeros.notes().iter().any(|it| it.is_warning() && it.text().contains("all give 0")));
}

#[test]
fn a_column_whose_header_was_never_computed_is_not_dropped_in_silence() {
    let mut plan = sheet("Plan", "job,Cut,Weld\na,5,3,12\nb,2,6,10");
    plan.write(0, 3, Formula::new("=Words!A1")).unwrap();
    let file = xlsx([plan]);
    warns(&read(&file), &["column D is ignored", "recalculate"]);
    is_sure(&reads_with(
        options().due_column("D"),
        &file,
        "Cut Weld | a 5 3 due 12 | b 2 6 due 10",
    ));
    is_sure(&read_with(options().ignore_columns(["4"]), &file));
}
