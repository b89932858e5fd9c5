//! Files that other programs saved. `tests/spreadsheets/make_files.py` says how.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains};

const LOCALES: [&str; 2] = ["libreoffice-en-US", "libreoffice-de-DE"];
const WORKBOOKS: [&str; 3] = ["xlsx", "xls", "ods"];
const START: &str = "--start 2026-03-13T06:00";

/// The files of one folder under `tests/spreadsheets/saved`.
fn folder(name: &str) -> Folder {
    let (folder, root) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
    for entry in fs::read_dir(root.join("tests/spreadsheets/saved").join(name)).unwrap() {
        let entry = entry.unwrap();
        if entry.path().is_file() {
            fs::copy(entry.path(), folder.path("").join(entry.file_name())).unwrap();
        }
    }
    folder
}

/// All that the shop holds, but for its name and the way in which it shows times.
fn shop(folder: &Folder, input: &str) -> Value {
    let mut shop = folder.run(&format!("convert {input} --to json -o -")).json();
    shop.as_object_mut().unwrap().retain(|key, _| key != "name" && key != "clock");
    shop
}

#[track_caller]
fn has_three_orders(folder: &Folder, input: &str) {
    let shop = shop(folder, &format!("{input} {START}"));
    let jobs = json!([
        {"name": "00007", "times": [20, 90, 45], "due": 1080},
        {"name": "00058", "times": [35, 15, 1560], "due": 2520},
        {"name": "01203", "times": [5, 150, 10], "due": 3000},
    ]);
    assert_eq!((&shop["jobs"], &shop["unit"]), (&jobs, &json!("minutes")), "{input}");
    assert_eq!(shop["machines"], json!(["Sägen", "Weld", "Paint"]), "{input}");
}

#[test]
fn the_samples_survive_libreoffice() {
    for (locale, order) in LOCALES.into_iter().zip(["month-first", "day-first"]) {
        let folder = folder(locale);
        folder.run("sample own-orders.xlsx");
        folder.run("sample --line own-line.xlsx");
        let tables = "--changeovers line-Changeovers.csv --shifts line-Shifts.csv \
                      --downtime line-Downtime.csv --buffers 0,0,2,0";
        for (name, tables) in [("orders", ""), ("line", tables)] {
            let original = shop(&folder, &format!("own-{name}.xlsx"));
            for format in WORKBOOKS {
                assert_eq!(
                    shop(&folder, &format!("{name}.{format}")),
                    original,
                    "{locale} {format}"
                );
            }
            let csv = format!("{name}-Orders.csv --date-order {order} {tables}");
            assert_eq!(shop(&folder, &csv), original, "{locale} csv");
        }
    }
}

#[test]
fn formats_count_as_libreoffice_shows_them() {
    for folder in LOCALES.map(folder) {
        for file in ["formats.xlsx", "formats.xls", "formats.ods", "formats-Sheet.csv"] {
            has_three_orders(&folder, file);
        }
    }
}

#[test]
fn libreoffice_s_errors_are_no_numbers() {
    let folder = folder("libreoffice-de-DE");
    for format in WORKBOOKS {
        folder.refuses(&format!("evaluate error.{format}"), &["row 2, column C", "#DIV/0!"]);
    }
}

#[test]
fn durations_from_python_are_read() {
    let folder = folder("");
    let files = [
        "pandas-durations.csv",
        "pandas-openpyxl.xlsx",
        "pandas-xlsxwriter.xlsx",
        "openpyxl-iso.xlsx",
    ];
    files.into_iter().for_each(|file| has_three_orders(&folder, file));
    assert_contains(&folder.run(&format!("evaluate {} {START}", files[1])).stderr, &["are days"]);
    // Here they are plain numbers, which show as they are.
    let days = shop(&folder, &format!("pandas-odfpy.ods {START} --unit days"));
    assert_eq!(
        (&days["jobs"][0]["times"][1], &days["jobs"][0]["due"]),
        (&json!(0.0625), &json!(0.75))
    );
}

#[test]
fn formulas_from_python_need_their_results() {
    let folder = folder("");
    has_three_orders(&folder, "xlsxwriter-computed.xlsx --unit minutes");
    for file in ["xlsxwriter-uncomputed.xlsx", "openpyxl-uncomputed.xlsx", "xlwt-uncomputed.xls"] {
        folder
            .refuses(&format!("evaluate {file} {START} --unit minutes"), &["row 2", "recalculate"]);
    }
}

#[test]
fn a_chart_counts_among_the_tabs() {
    let folder = folder("");
    has_three_orders(&folder, "xlsxwriter-computed.xlsx --unit minutes --sheet 2");
    folder.refuses(
        "evaluate xlsxwriter-computed.xlsx --sheet 1",
        &["\"Load\" is a chart", "\"Plan\""],
    );
}
