use std::fs;
use std::path::Path;

use super::*;

#[test]
fn a_restart_keeps_the_steps_and_the_kept_plan() {
    let mut board = Board::small();
    board.act(json!({"keep": true}));
    board.edit(json!({"move": {"job": 2, "to": 2}}));
    board.edit(json!({"cancel": {"job": 0}}));
    board.act(json!("undo"));
    let mut board = board.restarted();
    assert_eq!(
        (&*board.outline(), &board.ask(json!("comparison"))["totals"][0]["change"]),
        ("door,frame,panel: 13", &json!("+9"))
    );
    board.act(json!("redo"));
    assert!(board.outline().starts_with("door,panel"));
    board.act(json!("go_back"));
    assert_eq!(board.outline(), "panel,door,frame: 4");
}

#[test]
fn a_board_of_version_1_opens_and_a_later_one_is_left_alone() {
    let (folder, stored) =
        (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/board-v1"));
    fs::create_dir_all(folder.path("boards/1/source")).unwrap();
    for name in ["board.json", "plan-1.json", "plan-2.json", "plan-3.json", "source/shop.csv"] {
        fs::copy(stored.join(name), folder.path("boards/1").join(name)).unwrap();
    }
    let mut board = Board::new(folder).restarted();
    assert_eq!(
        (&*board.outline(), &board.ask(json!("reading"))["choices"][0]["value"]),
        ("door,frame,panel: 13", &json!("hours"))
    );
    assert_eq!(board.ask(json!("comparison"))["totals"][0]["before"], "4 h");
    board.act(json!("undo"));
    assert_eq!(board.outline(), "panel,door,frame: 4");

    let later = board.folder.read("boards/1/board.json").replace("\"version\":1", "\"version\":2");
    fs::write(board.folder.path("boards/1/board.json"), &later).unwrap();
    let mut board = board.restarted();
    assert_contains(&board.session.state()["notice"].to_string(), &["version 2 is unknown"]);
    board.session.upload("shop.csv", SHOP.as_bytes()).unwrap();
    assert_eq!(board.folder.read("boards/1/board.json"), later);
}

#[test]
fn another_file_loses_no_work_and_the_same_one_goes_on() {
    let mut board = Board::small();
    board.edit(json!({"move": {"job": 2, "to": 2}}));
    board.session.upload("bad.xlsx", b"PK\x03\x04 no workbook").unwrap();
    assert!(board.session.state()["board"]["plan"].is_null());
    board.session.upload("shop.csv", SHOP.replace("12", "13").as_bytes()).unwrap();
    board.session.upload("shop.csv", SHOP.as_bytes()).unwrap();
    assert_eq!(board.outline(), "door,frame,panel: 13");
    board.act(json!("start_over"));
    assert_eq!(board.outline(), "panel,door,frame: 4");

    board.act(json!("close"));
    let recent = board.session.state()["recent"].take();
    assert_eq!(recent.as_array().unwrap().len(), 2);
    board.act(json!({"delete": recent[1]["number"]}));
    assert_eq!(board.session.state()["recent"], json!([recent[0]]));
}

#[test]
fn two_servers_do_not_share_a_board() {
    let board = Board::small();
    let mut other = Session::new(&board.folder.path("boards")).unwrap();
    for intent in ["resume", "delete"] {
        let request = json!({"epoch": 0, "intent": {intent: 1}}).to_string();
        assert_contains(&other.act(request.as_bytes()).unwrap_err().0, &["open in another"]);
    }
    other.upload("shop.csv", SHOP.as_bytes()).unwrap();
    assert_contains(&other.state()["notice"].to_string(), &["this is a new one"]);
}

#[test]
fn a_step_that_cannot_be_saved_is_told_and_saved_later() {
    let mut board = Board::small();
    let obstacle = board.folder.path("boards/1/plan-2.json");
    fs::create_dir(&obstacle).unwrap();
    board.edit(json!({"move": {"job": 2, "to": 2}}));
    assert!(board.session.state()["board"]["unsaved"].is_string());
    assert_contains(&board.attempt(json!("close")).unwrap_err(), &["not saved"]);
    fs::remove_dir(obstacle).unwrap();
    assert_eq!(board.session.unsaved(), None);
    assert_eq!(board.restarted().outline(), "door,frame,panel: 13");
}

#[test]
fn every_output_is_written_and_the_plans_workbook_opens_as_the_next_day() {
    let mut board = Board::sample("line");
    for name in
        "plan.html plan.svg plan.csv dispatch.xlsx dispatch.html dispatch.csv shop.xlsx".split(' ')
    {
        assert!(board.file(name).len() > 500, "{name}");
    }
    for name in
        ["../board.json", "plan-1.json", "source/line.xlsx", "settings.xlsx/../../board.json"]
    {
        assert!(board.session.snapshot().unwrap().file(name).is_err(), "{name}");
    }
    let (value, book) = (board.plan()["value"].take(), board.file("plan.xlsx"));
    board.session.upload("monday.xlsx", &book).unwrap();
    let plan = board.plan();
    assert_eq!(
        (&plan["now_date"], &plan["value"], &plan["replan"]["added"]),
        (&json!("2026-04-30T06:00:00"), &value, &json!([]))
    );
}
