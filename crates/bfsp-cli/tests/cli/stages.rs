//! Modes and waits, from the command's input to each of its answers.

use std::fs;
use std::path::Path;

use roxmltree::Document;
use serde_json::{Value, json};

use crate::chart::{edges, with_class};
use crate::support::{Folder, assert_contains, squeezed};

const VERSION_4: &str = include_str!("../data/schedule-v4.json");

/// Job a cools on bake for 2. Job b may wait for bake only 1, so it is held back on mix from 1 to 5.
///
/// | job | mix: start, end, leave | bake | pack |
/// |---|---|---|---|
/// | a | 0, 1, 1 | 1, 6, 8 | 8, 9, 9 |
/// | b | 5, 7, 8 | 8, 11, 13 | 13, 14, 14 |
const LINE: &str = "jobs.csv --stages stages.csv";

fn line() -> Folder {
    Folder::new()
        .with("jobs.csv", "job,mix,bake,pack,due\na,1,5,1,9\nb,2,3,1,10\n")
        .with("stages.csv", "stage,min_wait,max_wait\nmix,,1\nbake,2,\n")
}

fn starts(plan: &Value, position: usize) -> Value {
    let operations = plan["schedule"][position]["operations"].as_array().unwrap();
    operations.iter().map(|it| it["start"].clone()).collect()
}

#[test]
fn version_4_is_written_checked_and_replanned() {
    let folder = line().with("v4.json", VERSION_4);
    let plan = folder.json(&format!("evaluate {LINE}"));
    assert_eq!((&plan["version"], starts(&plan, 1)), (&json!(4), json!([5, 8, 13])));
    assert_eq!(plan, serde_json::from_str::<Value>(VERSION_4).unwrap());
    assert_eq!(folder.json(&format!("evaluate {LINE} --schedule v4.json"))["value"], 4);
    let replanned = folder.json(&format!("solve {LINE} --replan v4.json --now 7"));
    assert_eq!(
        (starts(&replanned, 0), starts(&replanned, 1)),
        (json!([0, 1, 8]), json!([5, 8, 13]))
    );
}

#[test]
fn the_chart_shows_cooling_and_a_start_that_is_held_back() {
    let folder = line();
    folder.run(&format!("evaluate {LINE} -o chart.svg -o report.html"));
    let text = folder.read("chart.svg");
    let svg = Document::parse(&text).unwrap();
    // The legend comes first, and the machines' loads last.
    let bars = |class| edges(with_class(&svg, class).nth(1).unwrap());
    let (left, right) = bars("idle")[0];
    let times = |class| -> Vec<_> {
        let time = |x: f64| ((x - left) / (right - left) * 14.0).round() as i64;
        bars(class).into_iter().map(|(from, to)| (time(from), time(to))).collect()
    };
    // The machine's row, and then the jobs' own.
    assert_eq!(times("cooling"), [(6, 8), (11, 13), (6, 8), (11, 13)]);
    assert_eq!((times("held"), times("blocked")), (vec![(1, 5)], vec![(7, 8)]));
    assert_contains(&text, &["least wait, such as cooling", "start held back"]);

    // In the report's scene, cooling is a bar of kind 5, and a start that is held back one of kind 6.
    let report = folder.read("report.html");
    let scene =
        report.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    let scene: Value = serde_json::from_str(scene).unwrap();
    let spans = |row: usize, kind: u64| -> Value {
        let bars =
            scene["rows"][row]["bars"].as_array().unwrap().iter().filter(|bar| bar[0] == kind);
        bars.map(|bar| {
            json!([2, 3].map(|end| &scene["places"][bar[end].as_u64().unwrap() as usize]))
        })
        .collect()
    };
    assert_eq!((spans(1, 5), spans(0, 6)), (json!([[6, 8], [11, 13]]), json!([[1, 5]])));
}

#[test]
fn explain_names_both_as_causes() {
    let folder =
        line().with("jobs.csv", "job,mix,bake,pack,due\na,1,5,1,9\nb,2,3,1,10\nc,9,1,1,10\n");
    let line = format!("explain {LINE} c --frozen a,b");
    let causes = &folder.json(&line)["causes"];
    assert_eq!(causes["cooling"], 2, "{causes}");
    assert_eq!(causes["held_back"], 4, "{causes}");
    let text = squeezed(&folder.run(&line).stdout);
    assert_contains(&text, &["least waits, such as cooling 2", "4 held back mostly for bake"]);
}

#[test]
fn a_job_on_the_line_that_breaks_a_wait_gets_a_warning() {
    let folder = line()
        .with("late.csv", "job,machine,left,finished\na,bake,4,\nb,mix,0,2\n")
        .with("unknown.csv", "job,machine,left\na,bake,0\n");
    let warnings = |file| {
        folder.json(&format!("evaluate {LINE} --progress {file} --now 3"))["warnings"].to_string()
    };
    assert_contains(&warnings("late.csv"), &["waits 7 behind", "the greatest wait is 1"]);
    // Only its finish is known, which is not its start.
    let table = folder.run(&format!("evaluate {LINE} --progress late.csv --now 3")).stdout;
    assert_contains(&squeezed(&table), &["2 b 15 10"]);
    assert_contains(&warnings("unknown.csv"), &["its wait counts from now"]);
}

#[test]
fn a_plan_from_progress_with_finish_times_can_be_replanned() {
    let folder = line().with("late.csv", "job,machine,left,finished\na,bake,4,\nb,mix,0,2\n");
    let first = folder.json(&format!("evaluate {LINE} --progress late.csv --now 3 -o first.json"));
    let next = folder.json(&format!("solve {LINE} --replan first.json --now 5"));
    assert_eq!((starts(&next, 1), &next["value"]), (starts(&first, 1), &first["value"]));
}

#[test]
fn a_job_that_cannot_pass_is_refused_by_name() {
    let line = format!("solve {LINE} --shifts shifts.csv --unit hours --start 2026-03-02T00:00");
    let with = |shifts| self::line().with("shifts.csv", shifts);
    with("days,from,to\nMon-Fri,08:00,09:30\n")
        .refuses(&line, &["stages.csv", "line 2", "job \"b\" takes longer on \"mix\""]);
    with("machine,days,from,to\nmix,Mon-Fri,06:00,10:00\nbake,Mon-Fri,12:00,20:00\n").refuses(
        &line,
        &["stages.csv", "line 2", "job \"a\" can never pass from \"mix\" to \"bake\""],
    );
}

/// The shift ends at 8, the job is due at 9, and it leaves the oven at 11.
#[test]
fn an_unattended_night_counts_in_the_dispatch_list_and_hides_no_late_finish() {
    let folder = Folder::new()
        .with("jobs.csv", "job,mix,oven,due\na,1,10,9\n")
        .with("stages.csv", "stage,mode\noven,unattended\n")
        .with("shifts.csv", "days,from,to\nMon-Fri,00:00,08:00\n");
    let line = format!("{LINE} --shifts shifts.csv --unit hours --start 2026-03-02T00:00");
    let plan = folder.json(&format!("solve {line} --dispatch lists.csv"));
    assert_eq!((&plan["value"], &plan["schedule"][0]["finish"]), (&json!(0), &json!(11)));
    assert_contains(&plan["warnings"].to_string(), &["after its due date, but counts as on time"]);
    assert_contains(&folder.read("lists.csv"), &["11:00,10,"]);
}

#[test]
fn the_papers_method_refuses_waits() {
    line().refuses(&format!("solve {LINE} --method classic"), &["waits"]);
}

/// Job b can enter only once a has left m3, less its own time on m2, and c must follow it.
#[test]
fn a_faster_machine_before_a_greatest_wait_can_lose() {
    let folder = Folder::new().with("jobs.csv", "job,m1,m2,m3\na,1,1,20\nb,1,10,1\nc,20,1,1\n");
    let line = "what-if jobs.csv --no-wait --frozen a,b,c --objective makespan";
    let study = folder.json(line);
    let last = study["gains"].as_array().unwrap().last().unwrap();
    assert_eq!(
        (&study["version"], &study["value"], &last["machine"]),
        (&json!(2), &json!(34), &json!("m2"))
    );
    assert_eq!(
        (&last["gain"], &last["at_least"], &last["verdict"]),
        (&json!(-0.8), &json!(-0.8), &json!("proven"))
    );
    assert_contains(&folder.run(line).stdout, &["A faster machine can lose"]);
}

#[test]
fn a_faster_machine_that_lets_no_job_pass_is_left_out() {
    let folder = Folder::new()
        .with("jobs.csv", "job,oven,pack\na,10,1\n")
        .with("stages.csv", "stage,mode,max_wait\noven,unattended,0\n")
        .with(
            "shifts.csv",
            "machine,days,from,to\noven,Mon-Fri,00:00,00:30\npack,Mon-Fri,10:00,12:00\n",
        );
    let study = folder
        .json(&format!("what-if {LINE} --objective makespan --shifts shifts.csv --unit hours --start 2026-03-02T00:00"));
    assert_contains(&study["warnings"].to_string(), &["oven 10% faster is left out", "never pass"]);
}

#[test]
fn the_bakery_needs_no_flag_and_is_the_manuals() {
    let folder = Folder::new();
    folder.run("sample bakery.xlsx --bakery");
    let run = folder.run("solve bakery.xlsx -o plan.xlsx --json");
    assert!(!run.stderr.contains("note:") && !run.stderr.contains("warning:"), "{}", run.stderr);
    assert_eq!(
        (&run.json()["status"], &run.json()["stages"][2]["mode"]),
        (&json!("optimal"), &json!("unattended"))
    );
    assert_eq!(folder.json("solve plan.xlsx")["stages"], run.json()["stages"]);

    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/samples/bakery.xlsx");
    let written = folder.run("convert bakery.xlsx --to json -o -").stdout;
    fs::copy(stored, folder.path("bakery.xlsx")).unwrap();
    assert_eq!(folder.run("convert bakery.xlsx --to json -o -").stdout, written);
}

#[test]
fn check_stores_the_flags() {
    let folder = line();
    folder.run("check jobs.csv --no-wait --write-settings settings.csv");
    assert_eq!(
        starts(&folder.json("evaluate jobs.csv --settings settings.csv"), 1),
        json!([4, 6, 9])
    );
}
