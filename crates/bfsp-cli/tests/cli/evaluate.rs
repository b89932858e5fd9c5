//! Timing a given order, and checking a saved schedule.

use serde_json::{Value, json};

use crate::support::{DATED, Folder, Run, SHOP, START, assert_contains};

const VERSION_1: &str = include_str!("../data/schedule-v1.json");

#[test]
fn the_default_is_the_files_order() {
    let result = Folder::new().json("evaluate shop.csv");
    assert_eq!(result["sequence"], json!(["frame", "door", "panel"]));
    assert_eq!((&result["value"], &result["makespan"]), (&json!(16), &json!(19)));
    assert!(result.get("status").is_none());
    let panel = json!({
        "job": "panel", "start": 8, "finish": 19, "due": 8, "lateness": 11, "tardiness": 11,
        "blocked": 5, "weight": 1, "release": 0,
        "operations": [
            {"start": 8, "end": 9, "leave": 14},
            {"start": 14, "end": 16, "leave": 16},
            {"start": 16, "end": 19, "leave": 19},
        ],
    });
    assert_eq!(result["schedule"][2], panel);
    assert_eq!(result["machines"][0], json!({"name": "cut", "busy": 8, "blocked": 6, "idle": 5}));
}

#[test]
fn without_due_dates_the_value_is_the_makespan() {
    let result = Folder::new().json("evaluate ta001");
    assert_eq!((&result["objective"], &result["value"]), (&json!("makespan"), &json!(1721)));
}

#[test]
fn an_order_comes_from_a_list_or_from_any_saved_schedule() {
    let folder = Folder::new().with("order.txt", "panel\r\nframe\r\ndoor\r\n");
    let given =
        folder.json("evaluate shop.csv --sequence panel,frame,door -o plan.csv -o plan.json");
    assert_eq!(given["value"], 7);
    let resaved = folder.read("plan.csv").replace(',', ";");
    let folder = folder.with("resaved.csv", &resaved);
    for file in ["order.txt", "plan.csv", "resaved.csv", "plan.json"] {
        assert_eq!(folder.json(&format!("evaluate shop.csv --sequence-file {file}")), given);
    }
    let mut piped = folder.command("evaluate shop.csv --sequence-file - --json");
    assert_eq!(Run::expecting(0, piped.write_stdin("panel, frame, door")).json(), given);
}

#[test]
fn a_wrong_order_is_refused_with_the_job() {
    let folder = Folder::new();
    folder.refuses("evaluate shop.csv --sequence frame,door,gate", &["gate"]);
    folder.refuses("evaluate shop.csv --sequence frame,door,door", &["door"]);
    folder.refuses("evaluate shop.csv --sequence frame,door", &["panel"]);
    folder.refuses("evaluate shop.csv --sequence shop.csv", &["--sequence-file"]);
}

#[test]
fn version_1_is_still_read_and_still_written() {
    let folder = Folder::new().with("plan.json", VERSION_1);
    let run = folder.run("evaluate shop.csv --schedule plan.json --json");
    assert_contains(&run.stderr, &["holds for this shop"]);
    assert_eq!(run.json()["value"], 4);

    let (saved, fresh): (Value, _) =
        (serde_json::from_str(VERSION_1).unwrap(), folder.json("solve shop.csv"));
    for (key, value) in saved.as_object().unwrap() {
        assert!(fresh.get(key).is_some(), "{key}");
        assert!(&fresh[key] == value || key == "seconds" || key == "nodes", "{key}");
    }
}

#[test]
fn a_changed_schedule_is_refused_with_the_place() {
    for (pointer, value, part) in [
        ("/schedule/1/operations/2/end", json!(12), "schedule[1](\"door\").operations[2].end"),
        ("/value", json!(6), "value is 6, but the shop gives 4"),
        ("/sequence", json!(["frame", "door", "panel"]), "schedule[0]"),
        ("/lower_bound", json!(3), "called optimal"),
        ("/version", json!(99), "newer"),
        ("/format", json!("other"), "not a saved schedule"),
    ] {
        let mut saved: Value = serde_json::from_str(VERSION_1).unwrap();
        *saved.pointer_mut(pointer).unwrap() = value;
        let folder = Folder::new().with("plan.json", &saved.to_string());
        folder.refuses("evaluate shop.csv --schedule plan.json", &["plan.json", part]);
    }
}

#[test]
fn a_changed_shop_no_longer_fits_its_schedule() {
    let folder = Folder::new().with("plan.json", VERSION_1);
    let folder = folder.with("later.csv", &SHOP.replace("3,8", "3,9"));
    folder.refuses("evaluate later.csv --schedule plan.json", &["panel", "due is 8"]);
}

#[test]
fn decimals_and_dates_are_checked_as_they_were_saved() {
    let folder = Folder::new().with("dated.csv", DATED);
    folder.run(&format!("solve dated.csv {START} -o plan.json"));
    folder.run(&format!("evaluate dated.csv {START} --schedule plan.json"));
    folder.refuses("evaluate dated.csv --start 2026-03-01 --schedule plan.json", &["start_date"]);
}
