use bfsp_cli::InputSettings;

use super::*;

/// A shop that no run proves, with a first order that is poor.
fn hard() -> Board {
    let mut board = Board::new(Folder::new());
    board.session.open_path("n80m10r1-s3".as_ref(), InputSettings::default()).unwrap();
    board.edit(json!({"move": {"job": board.view()["ids"][0], "to": 79}}));
    board
}

#[test]
fn a_solve_shows_its_best_so_far_and_ends_when_no_page_watches() {
    let mut board = hard();
    let first = board.plan()["value"].as_i64();
    board.act(json!({"solve": {"seconds": 600}}));
    while board.plan()["value"].as_i64() >= first {
        std::thread::sleep(Duration::from_millis(10));
    }
    assert_contains(&board.session.state()["task"]["text"].to_string(), &["best", "gap"]);
    board.act(json!({"explain": 0}));
    board.session.tick(Instant::now());
    assert_eq!(board.session.state()["task"]["kind"], "solve");
    board.session.tick(Instant::now() + Duration::from_secs(6));
    assert!(board.session.state()["task"].is_null());
    assert!(board.restarted().plan()["value"].as_i64() < first);
}

#[test]
fn an_edit_stops_a_solve_and_follows_its_result() {
    let mut board = hard();
    board.act(json!({"solve": {"seconds": 600}}));
    board.edit(json!({"move": {"job": 7, "to": 0}}));
    assert!(board.session.state()["task"].is_null() && board.outline().starts_with("J8,"));
    board.act(json!("undo"));
    assert_eq!(board.session.state()["board"]["label"], "Solve");
}

#[test]
fn a_late_order_has_a_chain_a_price_and_a_plan_to_take() {
    let mut board = Board::small();
    let order = board.ask(json!({"order": {"job": 0, "closed": false}}));
    assert_eq!(order["chain"].as_array().unwrap().last().unwrap(), &json!([2, 12, 16]));
    let answer = board.run(json!({"explain": 0}))["answer"].take();
    assert_contains(&answer["lines"].to_string(), &["It can be on time", "4 → "]);
    board.act(json!({"adopt": {"job": "frame", "offer": 0}}));
    assert!(board.outline().starts_with("frame,"));
    assert_contains(
        &board.attempt(json!({"adopt": {"job": "frame", "offer": 0}})).unwrap_err(),
        &["out of date"],
    );
}

#[test]
fn a_promise_adds_nothing_until_it_is_taken_and_then_holds() {
    for name in ["line", "ovens"] {
        let mut board = Board::sample(name);
        let before = board.outline();
        let answer =
            board.run(json!({"promise": board.form(0, json!({"name": "rush"}))}))["answer"].take();
        assert_eq!(board.outline(), before);
        board.act(json!({"adopt": {"job": "rush", "offer": 0}}));
        let plan = board.plan();
        let rush =
            plan["schedule"].as_array().unwrap().iter().find(|it| it["job"] == "rush").unwrap();
        let date = rush["finish_date"].as_str().unwrap()[..16].replace('T', " ");
        assert_contains(&answer["lines"][0].to_string(), &["rush can be promised for", &date]);
    }
}

#[test]
fn what_if_ranks_the_changes_until_the_plan_is_another() {
    let mut board = Board::small();
    board.run(json!({"what_if": {"seconds": 60, "more_machines": false}}));
    let table = board.run(json!({"explain": 0}))["study"]["table"].take();
    assert_eq!((table.as_array().unwrap().len(), &table[1][5]), (6, &json!("proven")));
    board.edit(json!({"cancel": {"job": 0}}));
    assert!(board.session.state()["study"].is_null());
}
