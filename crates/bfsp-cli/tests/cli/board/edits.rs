use std::fs;

use bfsp_cli::{EvaluateSettings, InputSettings, Order};

use super::*;

#[test]
fn a_move_is_timed_told_undone_and_redone() {
    let mut board = Board::small();
    assert_eq!(
        (&*board.outline(), &board.plan()["status"]),
        ("panel,door,frame: 4", &json!("optimal"))
    );
    board.edit(json!({"move": {"job": 2, "to": 2}}));
    assert_eq!(
        (&*board.outline(), &board.plan()["status"]),
        ("door,frame,panel: 13", &Value::Null)
    );
    let difference = &board.session.state()["board"]["difference"];
    assert_eq!(
        (&difference["totals"][0]["change"], &difference["totals"][0]["is_worse"]),
        (&json!("+9"), &json!(true))
    );
    assert_contains(
        &difference["groups"].to_string(),
        &["became late", "panel", "from position 1 to 3"],
    );
    board.act(json!("undo"));
    assert_eq!(
        (&*board.outline(), &board.plan()["status"]),
        ("panel,door,frame: 4", &json!("optimal"))
    );
    assert_contains(&board.attempt(json!("undo")).unwrap_err(), &["nothing to undo"]);
    board.act(json!("redo"));
    assert_eq!(board.outline(), "door,frame,panel: 13");
}

#[test]
fn pins_hold_against_other_moves_and_the_solver_and_go_with_their_job() {
    let mut board = Board::small();
    board.edit(json!({"pin": {"job": 1, "on": true}}));
    board.refuses(json!({"move": {"job": 0, "to": 1}}), "door is pinned to position 2");
    board.edit(json!({"move": {"job": 0, "to": 0}}));
    assert!(board.outline().starts_with("frame,door,panel"));
    board.edit(json!({"move": {"job": 1, "to": 0}}));
    board.run(json!({"solve": {"seconds": 60}}));
    assert_eq!(
        (&*board.outline(), &board.plan()["status"]),
        ("door,frame,panel: 13", &json!("optimal"))
    );
    board.edit(json!({"cancel": {"job": 0}}));
    assert_eq!(board.view()["scene"]["jobs"][0]["pinned"], true);
}

#[test]
fn a_bad_edit_names_its_cause_and_changes_nothing() {
    let mut board = Board::of("shop.csv", "job,cut,due,after\na,1,5,\nb,2,,a\n");
    board.refuses(json!({"move": {"job": 1, "to": 0}}), "\"a\"");
    board.refuses(json!({"move": {"job": 9, "to": 0}}), "no such order");
    board.refuses(json!({"move": {"job": 0, "to": 9}}), "the positions are 1 to 2");
    board.refuses(json!({"firm": {"job": 1, "on": true}}), "b has no due date");
    board
        .refuses(json!({"order": board.form(0, json!({"due": "soon"}))}), "the due date: \"soon\"");
    board.refuses(json!({"order": board.form(0, json!({"due": ""}))}), "needs due dates");
    board.refuses(json!({"order": board.form(0, json!({"times": ["-1"]}))}), "negative");
    board.refuses(json!({"order": board.form(0, json!({"name": "b"}))}), "\"b\"");
    board.refuses(
        json!({"add_hours": {"kind": "breakdown", "machine": 0, "from": "3", "to": "2"}}),
        "must end after",
    );
    board.refuses(
        json!({"add_hours": {"kind": "overtime", "machine": 0, "from": "3", "to": "5"}}),
        "open then anyway",
    );
}

#[test]
fn an_intent_from_a_tab_that_has_missed_an_edit_is_refused() {
    let mut board = Board::small();
    let stale = json!({"epoch": board.session.state()["epoch"], "intent": {"edit": {"cancel": {"job": 1}}}}).to_string();
    board.edit(json!({"cancel": {"job": 0}}));
    assert_contains(&board.session.act(stale.as_bytes()).unwrap_err().0, &["another tab"]);
}

#[test]
fn a_quantity_changes_the_run_time_and_not_the_setup() {
    let mut board =
        Board::of("shop.csv", "job,Qty,Cut setup [min],Cut [min/pc],due\na,10,5,2,99\n");
    board.act(json!({"choose": {"option": "per_unit", "value": "yes"}}));
    let times = board.ask(json!({"times": {"job": 0, "quantity": "15"}}))["times"].take();
    assert_eq!(times, json!(["35"]));
    board.edit(
        json!({"order": board.form(0, json!({"quantity": "15", "times": times, "due": "30.5"}))}),
    );
    assert_eq!(
        (&*board.outline(), &board.plan()["schedule"][0]["quantity"]),
        ("a: 4.5", &json!(15))
    );

    // Where the file has only whole orders' times, the page says how they are scaled.
    let board = Board::of("shop.csv", "job,Qty,Cut [min],due\na,10,25,99\n");
    let estimate = board.ask(json!({"times": {"job": 0, "quantity": "15"}}));
    assert_contains(&estimate.to_string(), &["\"37.5\"", "in proportion"]);
}

#[test]
fn a_rush_order_pays_the_changeovers_of_a_family_that_no_order_had() {
    let changeovers = "from,to,time\nred,blue,7\nblue,red,7\nred,green,2.5\ngreen,red,2.5\n";
    let folder = Folder::new()
        .with("jobs.csv", "job,cut,family,due\na,1,red,1\nb,1,blue,99\n")
        .with("change.csv", changeovers);
    let mut board = Board::new(folder);
    let options =
        bfsp_model::files::ReadOptions::new().changeovers(board.folder.path("change.csv"));
    board
        .session
        .open_path(&board.folder.path("jobs.csv"), InputSettings::default().reading(options))
        .unwrap();
    let mut add = |name: &str, family: &str| {
        board.edit(json!({"cancel": {"job": 1}}));
        board.edit(
            json!({"order": board.form(0, json!({"name": name, "family": family, "due": "50"}))}),
        );
        (board.plan()["changeover_time"].clone(), board.view()["warnings"].to_string())
    };
    assert_eq!(
        [add("c", "green"), add("d", "blue")],
        [(json!(2.5), "[]".into()), (json!(7), "[]".into())]
    );
    assert_contains(&add("e", "pink").1, &["no changeover names job \\\"e\\\""]);
}

#[test]
fn a_breakdown_delays_and_overtime_gains_until_they_are_removed() {
    let mut board = Board::sample("line");
    let value = |board: &Board| board.plan()["value"].as_f64().unwrap();
    let (first, span) =
        (value(&board), board.ask(json!({"span": {"places": [121, 362], "closed": false}})));
    assert_eq!(span, json!(["2026-04-29T08:15", "2026-04-29T12:30"]));
    board.edit(
        json!({"add_hours": {"kind": "breakdown", "machine": 3, "from": span[0], "to": span[1]}}),
    );
    assert!(value(&board) > first);
    let row = board.view()["hours"][0].take();
    assert_eq!(row["text"], "Paint, 2026-04-29 08:15 to 2026-04-29 12:30");
    board.edit(json!({"remove_hours": row}));
    assert_eq!(value(&board), first);
    board.edit(json!({"add_hours": {"kind": "overtime", "machine": null, "from": "2026-04-29T22:00", "to": "2026-04-30T02:00"}}));
    assert!(value(&board) < first);
    // The night now counts as working time, so only the calendar tells what the overtime gains.
    let totals = board.session.state()["board"]["difference"]["totals"].take();
    assert_contains(&totals[0].to_string(), &["Lateness by the calendar", "\"change\":\"−"]);
    assert_eq!(totals[1]["change"], "");
}

#[test]
fn progress_as_planned_moves_no_finish_and_a_correction_does() {
    for name in ["line", "bakery", "ovens"] {
        let mut board = Board::sample(name);
        let finishes = |plan: Value| {
            Vec::from_iter(
                plan["schedule"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|it| (it["job"].clone(), it["finish"].clone())),
            )
        };
        let (before, begin) =
            (finishes(board.plan()), board.view()["span"][0].as_str().unwrap()[..11].to_owned());
        for time in ["08:05", "09:35"] {
            let form = board.ask(json!({"progress": {"now": format!("{begin}{time}")}}));
            board.edit(json!({"progress": form}));
            assert!(
                finishes(board.plan()).iter().all(|it| before.contains(it)),
                "{name} at {time}"
            );
        }
        let mut form = board.ask(json!({"progress": {"now": format!("{begin}09:40")}}));
        let is_running = |row: &&mut Value| !["", "0"].contains(&row["left"].as_str().unwrap());
        form["orders"].as_array_mut().unwrap().iter_mut().find(is_running).unwrap()["left"] =
            json!("500");
        board.edit(json!({"progress": form}));
        assert_ne!(board.plan()["replan"]["delayed"], json!([]), "{name}");
        let started = board.view()["ids"][0].clone();
        board.refuses(json!({"move": {"job": started, "to": 3}}), "has started");
        form["now"] = json!(format!("{begin}07:00"));
        board.refuses(json!({"progress": form}), "undo to go back");
    }
}

/// Whatever the planner does, the saved plan holds for the saved shop, and undoing it all gives back each plan.
#[test]
fn any_edits_leave_a_plan_that_the_command_confirms() {
    for (name, mut seed) in [("line", 1_u64), ("bakery", 2), ("ovens", 3)] {
        let mut below = |count: usize| {
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (seed >> 33) as usize % count
        };
        let mut board = Board::sample(name);
        let (mut plans, mut now) = (vec![board.plan()], 0);
        for round in 0..40 {
            let ids: Vec<usize> = serde_json::from_value(board.view()["ids"].take()).unwrap();
            let (job, from) = (ids[below(ids.len())], now + below(900));
            let edit = match below(9) {
                0 | 1 => json!({"move": {"job": job, "to": below(ids.len())}}),
                2 => json!({"pin": {"job": job, "on": below(3) > 0}}),
                3 => json!({"firm": {"job": job, "on": below(2) > 0}}),
                4 => {
                    json!({"order": board.form(job, json!({"name": format!("rush {round}"), "due": format!("{from}.5")}))})
                }
                5 => json!({"cancel": {"job": job}}),
                6 | 7 => {
                    let kind = ["breakdown", "overtime"][below(2)];
                    json!({"add_hours": {"kind": kind, "machine": below(4), "from": from.to_string(), "to": (from + 90).to_string()}})
                }
                _ => {
                    now += below(60);
                    json!({"progress": board.ask(json!({"progress": {"now": now.to_string()}}))})
                }
            };
            if board.attempt(json!({"edit": edit})).is_err() {
                continue;
            }
            fs::write(board.folder.path("plan.json"), board.file("plan.json")).unwrap();
            let shop = InputSettings::default()
                .read(&board.file("shop.json")[..], "shop.json", |_| {})
                .unwrap();
            let checked = EvaluateSettings::default()
                .order(Order::Schedule(board.folder.path("plan.json")))
                .evaluate(&shop, |_| {});
            let checked = checked.unwrap_or_else(|error| panic!("{name}, after {edit}: {error}"));
            assert_eq!(
                checked.units().time(checked.value()).to_string(),
                board.plan()["value"].to_string()
            );
            plans.push(board.plan());
        }
        assert!(plans.len() > 20, "{name}: {}", plans.len());
        while let Some(plan) = plans.pop() {
            assert_eq!(board.plan(), plan);
            assert_eq!(board.attempt(json!("undo")).is_err(), plans.is_empty());
        }
    }
}
