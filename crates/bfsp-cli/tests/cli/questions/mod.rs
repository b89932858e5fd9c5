//! `explain` and `promise`.

mod random_lines;

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::AtomicBool;

use bfsp_cli::{InputSettings, QuestionSettings, Reach, TimeLimit};
use serde_json::{Value, json};

use crate::manual::assert_keys_are_in;
use crate::support::{Folder, SHOP, assert_contains, squeezed};

/// In the file's order, b is released at 2 and cut by 3, but stands there until a leaves the oven at 6.
/// The saw is then changed over for c until 8, closes from 9 to 12, and has cut c by 14.
const LINE: &str = "job,saw,oven,due,release,family\na,1,5,6,0,x\nb,1,1,7,2,x\nc,3,2,9,0,y\n";
const ON_LINE: &str = "line.csv --changeovers changeovers.csv --downtime downtime.csv";

fn folder() -> Folder {
    Folder::new()
        .with("line.csv", LINE)
        .with("changeovers.csv", "machine,from,to,time\nsaw,x,y,2\nsaw,y,x,2\n")
        .with("downtime.csv", "machine,from,to\nsaw,9,12\n")
        .with("more.csv", &format!("{SHOP}rush,1,1,1,5\n"))
}

fn write_to_vec(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    bytes
}

#[test]
fn a_late_job_is_explained_by_cause() {
    let folder = folder();
    folder.run(&format!("evaluate {ON_LINE} -o plan.json"));
    let question = format!("explain {ON_LINE} c --schedule plan.json");
    let causes = json!({
        "own_work": 5, "jobs_ahead": 1, "changeovers": 2, "blocking": 3, "closed": 3,
        "release": 0, "release_ahead": 2,
    });
    assert_eq!(folder.json(&question)["causes"], causes);
    let parts = [
        "c is late by 7: it finishes at 16, for a due date of 9. It is job 3 of 3 in the given plan.",
        "until 2 b is not yet released",
        "until 8 saw b: 1 of work, 2 changing over, 3 blocked by oven",
        "until 16 saw → oven c: 5 of work, 3 closed",
        "It can be on time, and then finishes at 8.",
        "1 job pays: b becomes late by 3",
    ];
    assert_contains(&squeezed(&folder.run(&question).stdout), &parts);
}

#[test]
fn lateness_is_told_in_working_time_and_by_the_calendar() {
    let folder = Folder::new()
        .with("late.csv", "job,cut [h],due\ndoor,9,2026-03-06\n")
        .with("shifts.csv", "days,from,to\nMon-Fri,08:00,16:00\n");
    let text =
        folder.run("explain late.csv door --shifts shifts.csv --start 2026-03-06T08:00").stdout;
    let parts = [
        "door is late by 1 h of working time (2 d 9 h by the calendar)",
        "due date of 2026-03-06 24:00",
        "No plan has it on time (proven). The earliest finish is 2026-03-09 09:00 (proven the earliest).",
    ];
    assert_contains(&text, &parts);
}

#[test]
fn gains_that_have_nothing_to_do_with_the_job_do_not_hide_its_price() {
    // The file's order costs 0 + 10 + 11, its best one 0 + 1 + 3, and the best with x first 0 + 2 + 3.
    let folder = Folder::new().with("one.csv", "job,m,due\nlong,10,10\nshort,1,1\nx,2,2\n");
    folder.run("evaluate one.csv -o plan.json");
    let answer = folder.json("explain one.csv x --schedule plan.json");
    let (plan, proposal) = (&answer["plan"], &answer["proposal"]);
    assert_eq!([&plan["value"], &plan["best_value"], &proposal["value"]], [21, 4, 5]);
    assert_eq!([&proposal["change"], &proposal["price"]], [-16, 1]);
    assert_eq!(proposal["one_move"]["sequence"], json!(["x", "long", "short"]));
    let text = folder.run("explain one.csv x --schedule plan.json").stdout;
    assert_contains(&text, &["Reordering alone would give 4, so the price of this date is +1."]);
}

#[test]
fn moves_that_gain_nothing_are_taken_back() {
    let shop = "job,m,due\nd,1,99\nc,1,98\nb,1,97\na,1,96\nx,1,3\n";
    let folder = Folder::new().with("one.csv", shop);
    folder.run("evaluate one.csv -o plan.json");
    let explained = folder.json("explain one.csv x --schedule plan.json");
    let promised = folder.json("promise one.csv x --schedule plan.json");
    for proposal in [&explained["proposal"], &promised["harmless"], &promised["earliest"]] {
        assert_eq!((&proposal["moved_jobs"], &proposal["payers"]), (&json!(0), &json!([])));
    }
    assert_eq!(promised["planned_finish"], 5);
}

#[test]
fn a_firm_date_is_never_given_up_in_silence() {
    let folder = Folder::new().with("firm.csv", "job,m,due,firm\na,2,2,yes\nx,1,1,no\n");
    let parts =
        ["No plan has it on time with the firm dates kept (proven).", "a (firm) becomes late by 1"];
    assert_contains(&squeezed(&folder.run("explain firm.csv x").stdout), &parts);
    assert_eq!(folder.json("promise firm.csv x")["earliest"]["finish"], 3);
    let pinned = folder.json("promise firm.csv x --pin x=1");
    assert_eq!([&pinned["harmless"]["status"], &pinned["earliest"]["status"]], ["impossible"; 2]);
    assert_eq!(pinned["breaking_firm_dates"]["payers"][0]["job"], "a");
}

#[test]
fn every_kind_of_job_gets_an_answer() {
    let progress = "job,machine,left\npanel,done,\ndoor,weld,5\n";
    let folder = folder().with("progress.csv", progress).with("open.csv", "job,m\na,2\n");
    let state = "--progress progress.csv --now 6";
    for (arguments, part) in [
        ("shop.csv panel".to_owned(), "panel is on time, with 2 to spare"),
        ("open.csv a".to_owned(), "a has no due date, and finishes at 2."),
        ("shop.csv door --frozen frame,door".to_owned(), "It is frozen"),
        (format!("shop.csv door {state}"), "It is on the line"),
        (format!("shop.csv panel {state}"), "panel is done"),
    ] {
        assert_contains(&folder.run(&format!("explain {arguments}")).stdout, &[part]);
    }
    assert_contains(
        &folder.run(&format!("promise shop.csv door {state}")).stdout,
        &["finishes at 12"],
    );
    assert_eq!(folder.json("promise open.csv a")["harmless"]["finish"], 2);
}

#[test]
fn a_new_order_goes_into_a_saved_plan_from_its_present() {
    let folder = folder();
    folder.run("solve shop.csv -o monday.json -o monday.xlsx");
    folder.run("solve shop.csv --replan monday.json --now 2 -o tuesday.json");
    for plan in ["monday.json --now 2", "monday.xlsx --now 2", "tuesday.json"] {
        let answer = folder.json(&format!("promise more.csv rush --schedule {plan} -o new.json"));
        assert_eq!(
            [&answer["harmless"]["finish"], &answer["earliest"]["finish"]],
            [17, 11],
            "{plan}"
        );
        assert_eq!(
            (&answer["warnings"], &answer["earliest"]["on_time"]),
            (&json!([]), &json!("impossible"))
        );
        let written: Value = serde_json::from_str(&folder.read("new.json")).unwrap();
        assert_eq!(written["sequence"], json!(["panel", "door", "frame", "rush"]));
    }
}

#[test]
fn a_plan_that_does_not_fit_is_refused_or_warned_of() {
    let folder = folder().with("slow.csv", &SHOP.replace("door,2,6", "door,2,7"));
    folder.run("solve shop.csv -o plan.json");
    folder.refuses("explain shop.csv Dor", &["no job \"Dor\"; the nearest names are \"door\", "]);
    folder.refuses(
        "explain more.csv rush --schedule plan.json",
        &["plan.json: it lacks job \"rush\""],
    );
    folder.refuses("promise more.csv door --schedule plan.json", &["lacks 1 job", "\"rush\""]);
    folder.refuses(
        "explain shop.csv door --schedule more.csv",
        &["more.csv: this is not a schedule"],
    );
    folder.refuses("explain shop.csv door --schedule plan.json -o plan.json", &["it is also"]);
    let warning = "plan.json has job \"frame\" finish at 16, but its order now gives 17";
    assert_contains(&folder.run("explain slow.csv frame --schedule plan.json").stderr, &[warning]);
}

#[test]
fn an_interrupted_question_has_an_answer() {
    let shop = InputSettings::default().load(Path::new("ta031-s3"), |_| {}).unwrap();
    let (settings, flag) =
        (QuestionSettings::default().time_limit(TimeLimit(None)), AtomicBool::new(true));
    let answer =
        settings.prepare(&shop, "J7", |_| {}).unwrap().cancel_flag(&flag).promise().unwrap();
    assert!(answer.harmless().unwrap().finish >= answer.earliest().unwrap().finish);
    assert!(!answer.earliest().unwrap().is_best);
    assert_ne!(answer.on_time().unwrap()[1], Reach::NotFound);
    let json: Value = serde_json::from_slice(&write_to_vec(|out| answer.write_json(out))).unwrap();
    assert_eq!(json["stop_reason"], "interrupted");
}

#[test]
fn the_json_keeps_its_first_version_and_is_in_the_manual() {
    fn assert_holds(fresh: &Value, sample: &Value) {
        match sample {
            Value::Object(keys) => {
                assert_keys_are_in("questions.md", &[fresh]);
                let kept = keys.iter().filter(|(key, _)| *key != "seconds");
                kept.for_each(|(key, value)| assert_holds(fresh.get(key).unwrap(), value));
            }
            Value::Array(items) => {
                assert_eq!(fresh.as_array().unwrap().len(), items.len());
                items.iter().enumerate().for_each(|(index, it)| assert_holds(&fresh[index], it));
            }
            _ => assert_eq!(fresh, sample),
        }
    }
    for (name, arguments) in [("explain", "shop.csv frame"), ("promise", "more.csv rush")] {
        let path = format!("{}/tests/data/{name}-v1.json", env!("CARGO_MANIFEST_DIR"));
        let sample = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
        assert_holds(&folder().json(&format!("{name} {arguments} --threads 1")), &sample);
    }
}

#[test]
fn without_time_a_large_shop_gets_true_dates_and_no_proof() {
    let folder = Folder::new();
    let answer = folder.json("promise n500m5r1-s3 J7 --time-limit 0 -o plan.json");
    assert_eq!(answer["stop_reason"], "time_limit");
    let (harmless, earliest) = (&answer["harmless"], &answer["earliest"]);
    assert_eq!((&harmless["payers"], &earliest["position"]), (&json!([]), &json!(1)));
    assert!(harmless["finish_proven"] == false && earliest["value_proven"] == false);
    let timed = folder.json("evaluate n500m5r1-s3 --schedule plan.json");
    let job = timed["schedule"].as_array().unwrap().iter().find(|it| it["job"] == "J7").unwrap();
    assert_eq!(job["finish"], harmless["finish"]);
}
