use std::fs;

use bfsp_cli::InputSettings;
use bfsp_cli::internal::with_settings;

use super::*;

#[test]
fn a_role_is_corrected_and_kept_for_the_next_file_of_that_name() {
    let table = "job,cut,weld,Zieltag,Crates\nframe,5,3,12,1\ndoor,2,6,10,2\n";
    let mut board = Board::of("shop.csv", table);
    board.act(json!({"role": {"column": [0, 3], "role": "due_column"}}));
    board.act(json!({"role": {"column": [0, 4], "role": "ignore_columns"}}));
    assert_eq!(
        (&board.view()["machines"], &*board.outline()),
        (&json!(["cut", "weld"]), "door,frame: 0")
    );
    assert_contains(
        &String::from_utf8(board.file("settings.csv")).unwrap(),
        &["due-column,Zieltag", "ignore-columns,Crates"],
    );

    board.session.upload("shop.csv", table.replace("12", "11").as_bytes()).unwrap();
    assert_eq!(board.view()["machines"], json!(["cut", "weld"]));
    board.act(json!({"role": {"column": [0, 4], "role": "machine_columns"}}));
    assert_eq!(board.view()["machines"], json!(["cut", "weld", "Crates"]));
    board.act(json!({"role": {"column": [0, 1], "role": "weight_column"}}));
    assert_eq!(board.view()["machines"], json!(["weld", "Crates"]));
}

#[test]
fn an_error_points_at_its_cell_and_offers_what_would_settle_it() {
    let fault =
        Board::of("shop.csv", SHOP.replace("6,1", "six,1")).ask(json!("reading"))["fault"].take();
    assert_eq!(
        (&fault["place"], &fault["table"], &fault["column"]),
        (&json!("line 3, column C (\"weld\")"), &json!(0), &json!(2))
    );

    let mut board = Board::of("shop.csv", "Start,2026-01-01\njob,cut [h],due\na,5,01/02/2026\n");
    let offer = board.ask(json!("reading"))["fault"]["offers"][0].take();
    assert_eq!(offer, json!({"option": "date_order", "value": "day-first"}));
    board.act(json!({"choose": offer}));
    assert_eq!(board.outline(), "a: 0");
}

#[test]
fn the_page_reaches_no_file_by_a_setting_a_workbook_or_a_name() {
    let mut board = Board::sample("line");
    let secret = board.folder.path("shop.csv").display().to_string();
    for option in
        ["changeovers", "shifts", "downtime", "stages", "progress", "routings", "settings"]
    {
        let refusal =
            board.attempt(json!({"choose": {"option": option, "value": secret}})).unwrap_err();
        assert_contains(&refusal, &["there is no setting"]);
    }
    let row = ["downtime".to_owned(), secret, String::new()];
    let book = with_settings(&board.file("shop.xlsx"), &[], &[row]).unwrap();
    board.session.upload("../../../escape.xlsx", &book).unwrap();
    assert_contains(&board.ask(json!("reading"))["fault"].to_string(), &["downtime names a file"]);
    assert_eq!(board.folder.files(), ["boards", "shop.csv"]);
}

#[test]
fn a_file_from_the_command_line_is_never_written_and_may_change_or_go() {
    let mut board = Board::new(Folder::new());
    let path = board.folder.path("shop.csv");
    board.session.open_path(&path, InputSettings::default()).unwrap();
    board.edit(json!({"cancel": {"job": 0}}));
    assert_eq!(board.folder.read("shop.csv"), SHOP);
    fs::remove_file(path).unwrap();
    board.act(json!("start_over"));
    assert_eq!(board.outline(), "panel,door,frame: 4");
}
