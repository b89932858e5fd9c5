//! `check`, the sheet Settings, and doubts in the outputs.

use std::io::Read;

use bfsp_model::files::ReadOption;
use bfsp_model::files::internal::{RUN_SETTINGS, SINGLE_RUN_FLAGS};
use rust_xlsxwriter::{Formula, Workbook};
use serde_json::json;

use crate::support::*;

const ORDERS: &str =
    "Order,Qty,Cut [min/pc],Weld [min/pc],Due,Customer\nframe,2,5,3,12,Miller\ndoor,1,2,6,10,Smith";

/// A folder with `orders.xlsx`, which has these sheets after the orders and a formula.
fn with_workbook(sheets: &[(&str, &str)]) -> Folder {
    let (folder, mut book) = (Folder::new(), Workbook::new());
    for (name, table) in [("Orders", ORDERS)].iter().chain(sheets) {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        sheet.write_row_matrix(0, 0, table.lines().map(|line| line.split(','))).unwrap();
    }
    let sheet = book.add_worksheet().set_name("Sums").unwrap();
    sheet.write_formula(0, 0, Formula::new("=SUM(Orders!B:B)").set_result("3")).unwrap();
    book.save(folder.path("orders.xlsx")).unwrap();
    folder
}

fn settings(folder: &Folder, workbook: &str) -> Vec<String> {
    folder.sheet(workbook, "Settings")[1..]
        .iter()
        .map(|row| format!("{}={}", row[0], row[1]))
        .collect()
}

#[test]
fn it_shows_each_sheet_and_column_with_some_values_and_each_doubt() {
    let folder = with_workbook(&[("Buffers", "after,places,why\nCut,1,a shelf")]);
    let text = squeezed(&folder.run("check orders.xlsx").stdout);
    let parts = [
        "sheet \"Orders\": a row a job column A Order job names frame | door",
        "column C Cut [min/pc] minutes for a piece on Cut 5 | 2",
        "column F Customer left out Miller | Smith",
        "sheet \"Sums\": left out",
        "warning: \"Cut [min/pc]\" is taken as a whole job's time",
    ];
    assert_contains(&text, &parts);
    assert_contains(&folder.run("check orders.xlsx --per-unit").stdout, &["Nothing is in doubt."]);
    let object = folder.json("check orders.xlsx --per-unit");
    let column = json!({"place": "column B", "header": "Qty", "read_as": "quantities", "values": ["2", "1"]});
    assert_eq!(
        (&object["tables"][0]["columns"][1], &object["input_warnings"]),
        (&column, &json!([]))
    );
}

#[test]
fn it_shows_how_far_a_refused_file_was_read() {
    let folder = Folder::new().with("dated.csv", DATED);
    let run = Run::expecting(2, &mut folder.command("check dated.csv"));
    assert_contains(&squeezed(&run.stdout), &["column D Deadline due dates 2026-03-02 10:00"]);
    assert_contains(&run.stderr, &["--start"]);
}

#[test]
fn a_doubt_and_its_remedy_reach_every_output_and_strict_refuses_it() {
    let (folder, remedy) = (with_workbook(&[]), "quantities, pass --per-unit");
    let run = folder.run("solve orders.xlsx -o plan.html -o plan.xlsx -o plan.json");
    let (page, sheet) =
        (folder.read("plan.html"), format!("{:?}", folder.sheet("plan.xlsx", "Summary")));
    for text in [
        &run.stdout,
        &run.stderr,
        &page[..page.find("</header>").unwrap()],
        &sheet,
        &folder.read("plan.json"),
    ] {
        assert_contains(text, &[remedy]);
    }
    folder.refuses("solve orders.xlsx --strict", &["orders.xlsx: in doubt", remedy]);
    folder.run("solve orders.xlsx --strict --per-unit");
}

#[test]
fn flags_that_are_written_down_need_not_be_typed_again() {
    let folder = with_workbook(&[]).with("repairs.csv", "machine,from,to\nCut,1,4");
    let part = |name: &str| {
        let file = std::fs::File::open(folder.path("orders.xlsx")).unwrap();
        let mut text = String::new();
        zip::ZipArchive::new(file)
            .unwrap()
            .by_name(name)
            .unwrap()
            .read_to_string(&mut text)
            .unwrap();
        text
    };
    let (flags, sums) = (
        "--per-unit --objective makespan --downtime repairs.csv",
        part("xl/worksheets/sheet2.xml"),
    );
    let typed = folder.json(&format!("solve orders.xlsx {flags}"));
    folder.run(&format!("check orders.xlsx {flags} --write-settings flags.csv"));
    assert_eq!(folder.json("solve orders.xlsx --settings flags.csv")["jobs"], typed["jobs"]);

    folder.run(&format!("check orders.xlsx {flags} -o plan.html --write-settings orders.xlsx"));
    assert_eq!(part("xl/worksheets/sheet2.xml"), sums);
    let stored = folder.json("solve orders.xlsx");
    assert_eq!((&stored["jobs"], &stored["objective"]), (&typed["jobs"], &json!("makespan")));
    assert!(folder.path("plan.html").exists());
    assert_eq!(folder.json("solve orders.xlsx --objective flow-time")["objective"], "flow-time");
    for command in ["evaluate orders.xlsx", "what-if orders.xlsx", "promise orders.xlsx door"] {
        assert_eq!(folder.json(command)["objective"], "makespan", "{command}");
    }
    folder.refuses("evaluate orders.xlsx -o repairs.csv", &["an input that describes the line"]);

    folder.run("check orders.xlsx --objective flow-time --threads 1 --write-settings orders.xlsx");
    let rows = ["objective=flow-time", "output=plan.html", "downtime=repairs.csv", "per-unit=yes"];
    let rows = rows.into_iter().chain(["job-column=Order", "due-column=Due", "threads=1"]);
    assert_eq!(settings(&folder, "orders.xlsx"), Vec::from_iter(rows));
}

#[test]
fn writing_the_settings_ends_no_doubt_and_spares_other_contents() {
    let folder = with_workbook(&[]);
    folder.run("check orders.xlsx --seed 3 --write-settings copy.xlsx");
    assert_eq!(settings(&folder, "copy.xlsx"), ["seed=3"]);
    let refusal = |line: &str| Run::expecting(2, &mut folder.command(line)).stderr;
    assert_contains(&refusal("check shop.csv --write-settings shop.csv"), &["also the input"]);
    assert_contains(&refusal("check shop.csv --write-settings new.xlsx"), &["a .csv file"]);

    let folder = with_workbook(&[("Settings", "Company,Miller\nVAT,19")]);
    let run =
        Run::expecting(2, &mut folder.command("check orders.xlsx --write-settings orders.xlsx"));
    assert_contains(&run.stderr, &["holds something else"]);
}

#[test]
fn a_plans_workbook_hands_on_the_settings_that_still_hold() {
    let rows = "per unit,yes\nobjective,flow time\nseed,7\noutput,monday.xlsx\noutput,plan.html";
    let folder = with_workbook(&[("Settings", rows)]);
    folder.run("solve orders.xlsx");
    assert_eq!(settings(&folder, "monday.xlsx"), ["seed=7", "output=plan.html"]);
    std::fs::remove_file(folder.path("plan.html")).unwrap();
    let next = folder.json("solve monday.xlsx -o tuesday.xlsx");
    assert_eq!(next["objective"], "flow-time");
    assert_eq!(settings(&folder, "tuesday.xlsx"), ["seed=7", "output=plan.html"]);
    assert!(folder.path("plan.html").exists());
}

#[test]
fn a_bad_stored_value_is_refused_with_its_cell() {
    for (row, cause) in [
        ("objective,speed", "give one of tardiness"),
        ("time-limit,soon", "give a number of seconds"),
        ("threads,5000", "up to 1024"),
        ("output,../plan.html", "in the same folder"),
    ] {
        let place = "orders.xlsx, sheet \"Settings\", row 1, column B";
        with_workbook(&[("Settings", row)]).refuses("solve orders.xlsx", &[place, cause]);
    }
}

#[test]
fn every_flag_of_solve_is_known_to_the_sheet() {
    let help = Folder::new().run("solve --help").stdout;
    let flags = help.lines().filter(|line| line.trim_start().starts_with('-'));
    let flags =
        Vec::from_iter(flags.filter_map(|line| line.split("--").nth(1)?.split([' ', '.']).next()));
    assert!(flags.len() > 50);
    for flag in flags.into_iter().filter(|&flag| !["help", "pin"].contains(&flag)) {
        let is_option = ReadOption::ALL.iter().any(|it| it.name().replace('_', "-") == flag);
        assert!(
            is_option || RUN_SETTINGS.contains(&flag) || SINGLE_RUN_FLAGS.contains(&flag),
            "{flag}"
        );
    }
}

#[test]
fn a_plans_workbook_keeps_the_zone_of_the_line() {
    let folder = Folder::new();
    folder.run("solve shop.csv --unit days --start 2026-03-02T06:00[Europe/Berlin] -o monday.xlsx");
    assert_eq!(settings(&folder, "monday.xlsx"), ["start=2026-03-02 06:00[Europe/Berlin]"]);
    let plan = |now| folder.json(&format!("solve monday.xlsx --now {now}"))["jobs"].clone();
    assert_eq!(plan("2026-03-03T09:00Z"), plan("2026-03-03T10:00"));
}
