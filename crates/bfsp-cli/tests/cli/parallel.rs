//! Parallel machines and skipped stages, from the command's input to each of its answers.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains, squeezed};

const VERSION_5: &str = include_str!("../data/schedule-v5.json");

/// In the file's order no job is late, since each overtakes those before it.
///
/// | job | mix | bake 1 | bake 2 | pack |
/// |---|---|---|---|---|
/// | a | 0-1 | 1-7 | | 7-8 |
/// | b | 1-2 | | 2-4 | 4-5 |
/// | c | 2-3 | | | 3-4 |
const LINE: &str = "jobs.csv --parallel 1,2,1";
const JOBS: &str = "job,mix,bake,pack,due\na,1,6,1,8\nb,1,2,1,5\nc,1,skip,1,4\n";

fn line() -> Folder {
    Folder::new().with("jobs.csv", JOBS).with("v5.json", VERSION_5)
}

/// Each job with the machine and the start of each operation.
fn outline(plan: &Value) -> String {
    let job = |job: &Value| {
        let stays = job["operations"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| format!(" {}@{}", it["machine"], it["start"]));
        format!("{}:{}", job["job"], String::from_iter(stays)).replace('"', "")
    };
    Vec::from_iter(plan["schedule"].as_array().unwrap().iter().map(job)).join(", ")
}

fn edited(changes: &[(usize, usize, Value)]) -> String {
    let mut plan: Value = serde_json::from_str(VERSION_5).unwrap();
    for (job, step, keys) in changes {
        plan["schedule"][job]["operations"][step]
            .as_object_mut()
            .unwrap()
            .extend(keys.as_object().unwrap().clone());
    }
    plan.to_string()
}

fn at(start: i64, end: i64, leave: i64) -> Value {
    json!({"start": start, "end": end, "leave": leave})
}

#[test]
fn version_5_is_written_checked_and_replanned() {
    let (folder, stored) = (line(), serde_json::from_str::<Value>(VERSION_5).unwrap());
    let plan = folder.json(&format!("evaluate {LINE}"));
    assert_eq!(
        outline(&plan),
        "a: mix@0 bake 1@1 pack@7, b: mix@1 bake 2@2 pack@4, c: mix@2 pack@3"
    );
    assert_eq!(plan, stored);
    assert_eq!(folder.json(&format!("evaluate {LINE} --schedule v5.json")), stored);
    for now in 0..9 {
        let replanned =
            folder.json(&format!("solve {LINE} --replan v5.json --now {now} -o next.json"));
        let again = folder.json(&format!("solve {LINE} --replan next.json --now {}", now + 1));
        for later in [replanned, again] {
            let rest = outline(&later);
            assert!(rest.split(", ").all(|job| outline(&plan).contains(job)), "at {now}: {rest}");
        }
    }
}

#[test]
fn a_saved_plan_is_valued_as_it_stands() {
    let folder = line().with("late.json", &edited(&[(0, 1, at(1, 7, 9)), (0, 2, at(9, 10, 10))]));
    let run = folder.run(&format!("evaluate {LINE} --schedule late.json --json"));
    assert_eq!(run.json()["value"], 2);
    assert_contains(&run.stderr, &["states the value 0, but its operations give 2"]);
}

#[test]
fn a_saved_plan_that_breaks_a_condition_is_refused_with_the_place() {
    let refuses = |more: &str, changes: &[_], parts: &[&str]| {
        let folder = line()
            .with("bad.json", &edited(changes))
            .with("stages.csv", "stage,max_wait\nbake,1\n");
        let folder = folder
            .with("rest.csv", "stage,min_wait\nbake,1\n")
            .with("down.csv", "machine,from,to\nbake 2,2,3\n");
        let folder = folder.with("change.csv", "machine,from,to,time\npack,c,b,1\n");
        folder.refuses(
            &format!("evaluate {LINE} {more} --schedule bad.json"),
            &[&["bad.json"], parts].concat(),
        );
    };
    refuses(
        "",
        &[(1, 1, json!({"machine": "bake 1"}))],
        &["schedule[1].operations[1]", "\"a\" holds that machine until 7"],
    );
    refuses(
        "",
        &[(1, 1, json!({"machine": "bake 3"}))],
        &["schedule[1].operations[1]", "no machine \"bake 3\""],
    );
    refuses(
        "",
        &[(2, 1, json!({"machine": "bake 2"}))],
        &["schedule[2].operations[1]", "cannot use"],
    );
    refuses("", &[(1, 1, json!({"machine": "pack"}))], &["schedule[1]", "not at a later stage"]);
    refuses("", &[(0, 1, at(1, 6, 7))], &["schedule[0].operations[1]", "ends at 7, not at 6"]);
    refuses("", &[(0, 1, at(1, 7, 6))], &["before its end at 7"]);
    refuses("", &[(0, 1, at(1, 7, 8))], &["after its next start at 7"]);
    refuses("", &[(0, 2, at(7, 8, 9))], &["must leave its last stage"]);
    refuses(
        "",
        &[(0, 2, at(9, 10, 10))],
        &["schedule[0].operations[1]", "to wait, but behind \"bake\""],
    );
    refuses(
        "--buffers 1",
        &[(0, 2, at(9, 10, 10)), (1, 2, at(8, 9, 9))],
        &["the buffer of 1 is full"],
    );
    refuses(
        "--stages stages.csv",
        &[(0, 1, at(1, 7, 9)), (0, 2, at(9, 10, 10))],
        &["the greatest wait is 1"],
    );
    refuses("--stages rest.csv", &[], &["the least wait is 1"]);
    refuses("--downtime down.csv", &[], &["schedule[1].operations[1]", "starts at 2"]);
    refuses(
        "--changeovers change.csv",
        &[],
        &["schedule[1].operations[2]", "changeover of 1 lasts until 5"],
    );
    refuses("--frozen b", &[], &["frozen"]);
}

/// The rule sends b to the fast machine, where it holds up the urgent a, or a first, which makes b late.
#[test]
fn the_search_finds_a_plan_that_no_sequence_gives_and_goes_on_from_it() {
    let folder = Folder::new()
        .with("jobs.csv", "job,fast,slow,due,release\na,4,skip,5,1\nb,3,5,5,0\n")
        .with("stages.csv", "stage,machines\nwork,fast;slow\n");
    let line = "jobs.csv --stages stages.csv";
    let by_rule = ["a,b", "b,a"]
        .map(|it| folder.json(&format!("evaluate {line} --sequence {it}"))["value"].clone());
    assert_eq!(by_rule, [1, 2]);
    let plan = folder.json(&format!("solve {line} -o plan.json -o plan.xlsx"));
    assert_eq!((&*outline(&plan), &plan["status"]), ("b: slow@0, a: fast@1", &json!("optimal")));
    for saved in ["plan.json", "plan.xlsx"] {
        assert_eq!(
            folder.json(&format!("solve {line} --sequence-file {saved} --time-limit 0"))["value"],
            0
        );
        assert_eq!(folder.json(&format!("evaluate {line} --schedule {saved}"))["value"], 0);
    }
}

#[test]
fn every_output_goes_by_machine() {
    let folder = line();
    folder.run(&format!(
        "evaluate {LINE} -o chart.svg -o report.html -o plan.csv --dispatch lists.csv"
    ));
    let (lists, chart) = (folder.read("lists.csv"), folder.read("chart.svg"));
    let header = Vec::from_iter(lists.lines().next().unwrap().split(','));
    let job = header.iter().position(|&it| it == "job").unwrap();
    let rows = lists
        .lines()
        .skip(1)
        .map(|row| Vec::from_iter(row.split(',')))
        .map(|it| format!("{} {}", it[0], it[job]));
    assert_eq!(
        Vec::from_iter(rows).join(", "),
        "mix a, mix b, mix c, bake 1 a, bake 2 b, pack c, pack b, pack a"
    );
    assert_contains(&chart, &[">bake 1<", ">bake 2<"]);
}

#[test]
fn progress_names_the_machine_and_a_guess_is_told() {
    let folder = line()
        .with("now.csv", "job,machine,left\nb,done,\na,bake 2,3\n")
        .with("vague.csv", "job,machine,left\na,bake,3\n")
        .with("done.csv", "job,machine,left\nb,done,\n")
        .with("change.csv", "machine,from,to,time\nbake,b,a,2\n");
    let plan = folder.json(&format!("solve {LINE} --progress now.csv --now 2"));
    assert_contains(&outline(&plan), &["bake 2@2 pack@5", "c: mix@2 pack@3"]);
    folder.refuses(
        &format!("solve {LINE} --progress vague.csv --now 2"),
        &["vague.csv", "line 2", "bake 1"],
    );
    let plan =
        folder.json(&format!("solve {LINE} --progress done.csv --now 2 --changeovers change.csv"));
    assert_contains(&plan["warnings"].to_string(), &["bake 1"]);
}

#[test]
fn explain_and_promise_follow_the_machines() {
    let folder = line().with("jobs.csv", &JOBS.replace("1,6,1,8", "1,6,1,7"));
    let answer = folder.json(&format!("explain {LINE} a --schedule v5.json"));
    assert_eq!(
        (&answer["causes"]["own_work"], &answer["on_time"]),
        (&json!(8), &json!("impossible"))
    );

    let folder = line().with("jobs.csv", &format!("{JOBS}d,1,1,1,20\n"));
    let answer = folder.json(&format!("promise {LINE} d --schedule v5.json --work-limit 200k"));
    assert_eq!(
        (&answer["harmless"]["finish"], &answer["earliest"]["finish"]),
        (&json!(6), &json!(3))
    );
}

#[test]
fn what_if_ranks_one_more_machine() {
    let folder = Folder::new().with("jobs.csv", "job,mix,bake\na,1,10\nb,1,10\nc,1,10\n");
    for (flag, value, gain) in [("--parallel 1,2", 21, 8), ("--more-machines", 31, 10)] {
        let study =
            folder.json(&format!("what-if jobs.csv --objective makespan --work-limit 200k {flag}"));
        let best = &study["gains"][0];
        assert_eq!((&study["version"], &study["value"]), (&json!(3), &json!(value)));
        assert_eq!(
            (&best["change"], &best["machine"], &best["gain"]),
            (&json!("extra_machine"), &json!("bake"), &json!(gain))
        );
    }
}

#[test]
fn methods_that_cannot_apply_say_so() {
    for flags in [
        "--method exact",
        "--method classic",
        "--method neh",
        "--checkpoint a.bin",
        "--part 1/2 --checkpoint a.bin",
    ] {
        line().refuses(&format!("solve {LINE} {flags}"), &["parallel machines or skipped stages"]);
    }
    assert_eq!(line().json(&format!("solve {LINE} --method edd"))["value"], 2);
}

#[test]
fn the_ovens_need_no_flag_and_are_the_manuals() {
    let folder = Folder::new();
    folder.run("sample ovens.xlsx --ovens");
    let run = folder.run("solve ovens.xlsx --work-limit 20k -o plan.xlsx -o plan.json");
    assert!(!run.stderr.contains("note:") && !run.stderr.contains("warning:"), "{}", run.stderr);
    assert_contains(&squeezed(&run.stdout), &["Cure (Cure 1 or Cure 2)"]);

    // The plan's workbook, left as it is, says that all went as planned.
    let first = folder.json("evaluate ovens.xlsx --schedule plan.json");
    let next = folder.json("solve plan.xlsx --time-limit 0");
    let last =
        |plan: &Value| plan["schedule"].as_array().unwrap().last().unwrap()["finish"].clone();
    assert_eq!((&next["replan"]["moved"], last(&next)), (&json!([]), last(&first)));

    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/samples/ovens.xlsx");
    let written = folder.run("convert ovens.xlsx --to json -o -").stdout;
    fs::copy(stored, folder.path("ovens.xlsx")).unwrap();
    assert_eq!(folder.run("convert ovens.xlsx --to json -o -").stdout, written);
}
