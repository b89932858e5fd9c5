//! A saved plan: its JSON, and the sheets of a plan's workbook that only `bfsp-cli` reads.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use bfsp_cli::{Error, EvaluateSettings, InputSettings, Order, Plan, PlanFormat, Replan};
use bfsp_model::files::{Document, ReadOptions};

use crate::Target;
use crate::reading::{START, as_files, with_file};
use crate::workbooks::{escaped, xlsx};

/// The variants are a schedule to check, one to replan from, a workbook's hidden sheet, and its order; and
/// then the same with parallel machines.
pub const PLANS: Target = Target { name: "plans", variants: 2 * KINDS, files, check };
const KINDS: u8 = 4;

const ORDERS: &str = "job,cut [min],oven [min],due\na,1,10,11\nb,2.5,10,21\nc,1,7,25\n";
const PROGRESS: &str = "Now,2026-03-02 06:12\njob,machine,left\na,done,\nb,oven,3";

/// What the sheet Progress was filled with.
const FILLED: &str = r#"{"now":"2026-03-02 06:10","done":1,"rows":[{"job":"b","machine":"oven","left":"3"}],"former_jobs":["c"]}"#;

fn reading(variant: u8) -> InputSettings {
    let machines = if variant < KINDS { "1" } else { "2" };
    InputSettings::default().reading(ReadOptions::new().start(START).parallel([machines, "1"]))
}

fn shop(variant: u8) -> Arc<Document> {
    reading(variant).read(ORDERS.as_bytes(), "orders", |_| {}).unwrap()
}

fn evaluate(variant: u8, settings: EvaluateSettings) -> Result<Plan, Error> {
    settings.evaluate(&shop(variant), |_| {})
}

fn json(plan: &Plan) -> String {
    let mut bytes = Vec::new();
    plan.write(PlanFormat::Json, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap().lines().map(str::trim).collect()
}

/// A first plan, and one that was made from it with jobs on the line.
fn files(variant: u8) -> Vec<Vec<u8>> {
    let first = json(&evaluate(variant, EvaluateSettings::default()).unwrap());
    let replan = Replan::new("plan", "5").contents(Some(first.clone()));
    let second = json(&evaluate(variant, EvaluateSettings::default().replan(replan)).unwrap());
    match variant % KINDS {
        0 | 1 => as_files(&[&first, &second]),
        2 => as_files(&[&format!("|{first}|\t|{FILLED}|"), &format!("|{second}|\t|{FILLED}|")]),
        _ => as_files(&["#\tjob\n1\tc\n2\ta\n3\tb"]),
    }
}

fn check(variant: u8, file: &[u8]) -> bool {
    let outcome = with_file(file, |path| {
        let (settings, book) = (EvaluateSettings::default(), path.with_extension("xlsx"));
        match variant % KINDS {
            0 => evaluate(variant, settings.order(Order::Schedule(path))),
            1 => evaluate(variant, settings.replan(Replan::new(path, "14"))),
            2 => {
                write_workbook(&book, file, b"");
                let shop = reading(variant).load(&book, |_| {})?;
                settings.replan(Replan::against(book)).evaluate(&shop, |_| {})
            }
            _ => {
                write_workbook(&book, b"", file);
                evaluate(variant, settings.order(Order::File(book)))
            }
        }
    });
    match outcome {
        Ok(plan) => !json(&plan).is_empty(),
        Err(error) => {
            assert!(!error.to_string().is_empty());
            false
        }
    }
}

/// In the text of a sheet, tabs part the cells.
fn write_workbook(path: &Path, record: &[u8], schedule: &[u8]) {
    let rows = |text: &str| {
        let cell = |text: &str| format!(r#"<c t="str"><v>{}</v></c>"#, escaped(text));
        let row = |line: &str| String::from_iter(line.split('\t').map(cell));
        String::from_iter(text.lines().map(|line| format!("<row>{}</row>", row(line))))
    };
    let sheets = [
        ("Schedule", rows(&String::from_utf8_lossy(schedule))),
        ("Orders", rows(&ORDERS.replace(',', "\t"))),
        ("Progress", rows(&PROGRESS.replace(',', "\t"))),
        ("Saved plan", rows(&String::from_utf8_lossy(record))),
    ];
    fs::write(path, xlsx(&sheets, "<styleSheet/>")).unwrap();
}
