//! What INPUT may be, and that every reading flag reaches the reader.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Folder, Run, SHOP, assert_contains};

fn evaluate(table: &str, flags: &str) -> Value {
    Folder::new().with("input.txt", table).json(&format!("evaluate input.txt {flags}"))
}

#[test]
fn a_dash_is_standard_input() {
    let run = Run::expecting(0, Folder::new().command("solve - --json").write_stdin(SHOP));
    assert_eq!(run.json()["value"], 4);
    assert!(run.stderr.starts_with("standard input: "), "{}", run.stderr);
}

#[test]
fn a_file_comes_before_an_instance_of_its_name() {
    assert_eq!(Folder::new().with("ta001", SHOP).json("evaluate ta001")["makespan"], 19);
}

#[test]
fn a_scenario_gives_the_due_dates_of_the_name() {
    let folder = Folder::new();
    folder.run("generate ta001 -o plain.csv");
    let value = |input| folder.json(&format!("evaluate {input}"))["value"].clone();
    assert_eq!(value("ta001 --scenario 3"), value("ta001-s3"));
    assert_eq!(value("plain.csv --scenario 3"), value("ta001-s3"));
    assert_eq!(value("n9m2r4 --scenario 3 --unit hours"), value("n9m2r4-s3"));
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let folder = Folder::new().with("bad.csv", &SHOP.replace("2,6,1", "2,six,1"));
    folder.refuses("solve bad.csv", &["bad.csv", "3", "weld", "six"]);
    folder.refuses("solve absent.csv", &["absent.csv", "no such file"]);
    folder.refuses("solve ta121", &["ta120"]);
    folder.refuses("solve .", &["folder"]);
}

#[test]
fn advice_names_flags() {
    let folder = Folder::new().with("doubt.csv", "job;M1\na;1.200\n");
    folder.refuses("evaluate doubt.csv", &["--decimal-mark point or --decimal-mark comma"]);
    let run = folder.run("evaluate shop.csv --sheet 2 -o plan.json");
    assert_contains(&run.stderr, &["note: ", "--sheet"]);
    folder.refuses("solve plan.json", &["evaluate SHOP --schedule FILE"]);
}

#[test]
fn flags_name_the_columns() {
    let table = "tarefa,corte,solda,prazo x,valor,chegada x,outro\na,1,2,3,4,5,6\n";
    let flags = "--job-column tarefa --due-column D --weight-column valor --release-column 6";
    let result = evaluate(table, &format!("{flags} --machine-columns solda,corte"));
    let job = &result["schedule"][0];
    assert_eq!([&job["job"], &job["due"], &job["weight"]], [&json!("a"), &json!(3), &json!(4)]);
    assert_eq!(job["operations"][0], json!({"start": 5, "end": 7, "leave": 7}));
    assert_eq!(evaluate(SHOP, "--ignore-columns cut,paint")["makespan"], 11);
}

#[test]
fn flags_name_the_columns_of_operations() {
    let table = "a,b,c,d\nframe,weld,2,3\nframe,cut,1,5\n";
    let flags = "--job-column a --machine-columns b --step-column c --time-column d";
    let result = evaluate(table, &format!("--shape operation-rows {flags}"));
    assert_eq!((&result["machines"][0]["name"], &result["makespan"]), (&json!("cut"), &json!(8)));
}

#[test]
fn flags_settle_how_text_is_written() {
    let flags = "--delimiter | --decimal-mark comma --header-row 2";
    assert_eq!(evaluate("x|y\njob|cut\na|1,250\n", flags)["makespan"], 1.25);

    let folder = Folder::new();
    fs::write(folder.path("czech.csv"), b"job,M1\n\xe8ep,1\n").unwrap();
    assert_eq!(folder.json("evaluate czech.csv --encoding windows-1250")["sequence"][0], "čep");
}

#[test]
fn flags_settle_dates() {
    let flags = "--start 2026-02-01 --unit hours --due-time 16:00 --date-order day-first";
    assert_eq!(evaluate("job,cut,due\na,1,03/02/2026\n", flags)["schedule"][0]["due"], 64);
}

#[test]
fn flags_pick_a_layout_an_instance_and_a_sheet() {
    let square = "2 2\n1 2\n7 4\n";
    assert_eq!(evaluate(square, "--format job-rows")["machines"][0]["busy"], 8);
    assert_eq!(evaluate(square, "--format machine-rows")["machines"][0]["busy"], 3);

    let two = "instance one\n1 2\n0 1 1 2\ninstance two\n1 2\n0 3 1 4\n";
    assert_eq!(evaluate(two, "--instance 2")["makespan"], 7);

    let folder = Folder::new();
    folder.run("sample orders.xlsx");
    folder.run("evaluate orders.xlsx --sheet Orders");
    folder.refuses("evaluate orders.xlsx --sheet Absent", &["Absent", "Orders"]);
}

#[test]
fn the_line_and_any_doubt_about_it_reach_every_command_and_output() {
    let table = "job,Cut,Weld,due,Foo (psi)\nframe,5,3,12,40\ndoor,2,6,10,55\n";
    let folder = Folder::new().with("shop.csv", table);
    let (line, doubt) = ("Line: Cut → Weld → Foo (psi)", "is taken as a machine");
    for command in
        ["solve -o a.html -o a.svg -o a.xlsx", "evaluate", "what-if", "convert -o b.json"]
    {
        let run = folder.run(&format!("{command} shop.csv"));
        assert_contains(&run.stderr, &["\nwarning: ", "--ignore-columns \"Foo (psi)\""]);
        if !command.starts_with("convert") {
            assert_contains(&run.stdout, &[line, doubt]);
            let json = folder.json(&format!("{command} shop.csv"));
            assert_contains(json["input_warnings"][0].as_str().unwrap(), &[doubt]);
        }
    }
    assert_contains(&folder.read("a.html"), &[line, doubt]);
    assert_contains(&folder.read("a.svg"), &["Foo (psi)", doubt]);
    assert_contains(&format!("{:?}", folder.sheet("a.xlsx", "Summary")), &[line, doubt]);
    let settled = folder.run("solve shop.csv --ignore-columns E --json");
    assert!(!settled.stderr.contains("warning") && !settled.stdout.contains("input_warnings"));
}

#[test]
fn a_long_line_shows_both_of_its_ends() {
    let run = Folder::new().run("evaluate n2m30r1");
    assert_contains(&run.stdout, &["Line: M1 → M2", "M10 → 10 more → M21", "M30\n"]);
}
