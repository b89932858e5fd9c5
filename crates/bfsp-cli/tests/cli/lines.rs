//! The flags and sheets that describe a real line.

use std::fs;
use std::path::Path;

use crate::support::{Folder, Run, START, assert_contains};

const JOBS: &str = "job,cut,paint,due,family,qty\nframe,2,3,8,red,1\ndoor,1,2,9,white,2\n";
const LINE: &str = "--changeovers changeovers.csv --shifts shifts.csv --downtime downtime.csv \
                    --buffers 1 --frozen frame --per-unit --unit hours --start 2026-03-02T06:00";

fn folder() -> Folder {
    Folder::new()
        .with("jobs.csv", JOBS)
        .with("changeovers.csv", "machine,from,to,time\npaint,red,white,1.5\n,white,red,0\n")
        .with("shifts.csv", "days,from,to\nMon-Fri,06:00,14:30\n")
        .with("downtime.csv", "from,to\n2026-03-03,\n")
}

/// The frame is painted from 2 to 5. After the changeover, the door has 2 of its 4 hours by
/// Monday's close at 8.5, and the others on Wednesday from 48 on: 2 working hours after its due
/// date, which lies in Monday night.
#[test]
fn every_part_holds_in_each_command_and_stored_form() {
    let folder = folder();
    let mut results = vec![
        folder.json(&format!("evaluate jobs.csv {LINE}")),
        folder.json(&format!("solve jobs.csv {LINE}")),
        Run::expecting(0, folder.command(&format!("solve - {LINE} --json")).write_stdin(JOBS))
            .json(),
    ];
    for copy in ["copy.json", "copy.xlsx"] {
        folder.run(&format!("convert jobs.csv {LINE} -o {copy}"));
        results.push(folder.json(&format!("solve {copy}")));
    }
    for result in results {
        assert_eq!((&result["value"], &result["makespan"]), (&2.into(), &10.5.into()), "{result}");
    }
    folder.refuses("convert copy.json -o copy.csv", &["cannot hold the line's buffers"]);
}

#[test]
fn the_summary_names_the_line_and_notes_name_flags() {
    let folder = folder();
    let line = "buffers 1; 2 families and 2 changeovers from changeovers.csv; 5 shifts a week from \
                shifts.csv; 1 closure from downtime.csv; frozen frame";
    assert_contains(&folder.run(&format!("evaluate jobs.csv {LINE}")).stderr, &[line]);
    assert_contains(&folder.run("evaluate jobs.csv").stderr, &["--changeovers", "--per-unit"]);
}

#[test]
fn errors_name_the_file_and_the_flag() {
    let folder = folder();
    folder.refuses("solve jobs.csv --shifts shifts.csv", &["shifts.csv", "--start", "--unit"]);
    folder.refuses("solve jobs.csv --downtime missing.csv", &["error: missing.csv: "]);
    folder.refuses("solve jobs.csv --buffers 1,2", &["2 are given", "--buffers"]);
    folder.refuses("solve jobs.csv --buffers -1", &["\"-1\"", "--buffers"]);
    folder.refuses("solve jobs.csv --frozen gate", &["\"gate\"", "--frozen"]);
    folder.refuses("solve shop.csv --changeovers changeovers.csv", &["line 2", "--family-column"]);
}

#[test]
fn drawn_due_dates_are_the_same_on_any_line() {
    let folder = folder();
    folder.run("convert n6m3r1 -o plain.txt");
    let shop = |arguments: &str| {
        let text = folder.run(&format!("convert {arguments} --to json -o -")).stdout;
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    };
    for input in ["n6m3r1-s2", "plain.txt --scenario 2"] {
        let line = shop(&format!("{input} --shifts shifts.csv --buffers 2 --unit hours {START}"));
        assert_eq!(line["jobs"], shop(input)["jobs"]);
        assert_eq!((&line["buffers"][1], &line["shifts"][0]["to"]), (&2.into(), &"14:30".into()));
    }
}

#[test]
fn the_sample_with_a_line_needs_no_flag_and_is_the_manuals() {
    let folder = Folder::new();
    folder.refuses("sample orders.csv --line", &[".xlsx"]);
    folder.run("sample orders.xlsx --line");
    let run = folder.run("solve orders.xlsx --json");
    assert_contains(&run.stderr, &["buffers 0, 0, 2, 0", "3 families", "20 shifts", "1 closure"]);
    assert!(!run.stderr.contains("note:"), "{}", run.stderr);
    assert_eq!(run.json()["status"], "optimal");

    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/samples/line.xlsx");
    let written = folder.run("convert orders.xlsx --to json -o -").stdout;
    fs::copy(stored, folder.path("orders.xlsx")).unwrap();
    assert_eq!(folder.run("convert orders.xlsx --to json -o -").stdout, written);
}

/// The jobs need 7 hours in this order, and the dates list 6.
#[test]
fn a_plan_past_the_listed_dates_warns_in_every_output() {
    let folder = folder()
        .with("dates.csv", "date,from,to\n2026-03-02,06:00,10:00\n2026-03-03,06:00,08:00\n");
    let line = "jobs.csv --shifts dates.csv --unit hours --start 2026-03-02T06:00";
    let plan = folder.json(&format!("evaluate {line} -o plan.html -o plan.svg -o plan.xlsx"));
    let warning = "the plan runs past 2026-03-03 08:00";
    assert_eq!(plan["makespan"], 7, "{plan}");
    let workbook = format!("{:?}", folder.sheet("plan.xlsx", "Summary"));
    let promise = folder.json(&format!("promise {line} door"))["warnings"].to_string();
    for text in [
        plan["warnings"].to_string(),
        folder.read("plan.html"),
        folder.read("plan.svg"),
        workbook,
        promise,
    ] {
        assert_contains(&text, &[warning]);
    }
    // No order fits into these hours.
    let folder = folder.with("dates.csv", "date,from,to\n2026-03-03,06:00,08:00\n");
    assert_contains(&folder.json(&format!("what-if {line}"))["warnings"].to_string(), &[warning]);
    for (command, job) in [("solve", ""), ("evaluate", ""), ("what-if", ""), ("explain", "door")] {
        folder.refuses(&format!("{command} {line} {job} --strict"), &["in doubt", warning]);
    }
}
