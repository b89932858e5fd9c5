//! The board: what its page sends, and what it has stored.

use std::fs;

use bfsp_cli::internal::Session;
use tempfile::TempDir;

use crate::Target;
use crate::reading::as_files;

/// The variants are an intent and a query on a line, the same with parallel machines, and a stored index.
pub const BOARDS: Target = Target { name: "boards", variants: 5, files, check };

const INDEX: &str = include_str!("../../crates/bfsp-cli/tests/data/board-v1/board.json");
const PLAN: &str = include_str!("../../crates/bfsp-cli/tests/data/board-v1/plan-3.json");

const SHOP: &str = r#"{"version": 5, "unit": "hours", "start": "2026-03-02 06:00", "machines": ["cut", "oven"],
    "jobs": [{"name": "a", "times": [1, 4], "due": 90, "family": "x", "quantity": 2}, {"name": "b", "times": [2, 3], "due": 90, "family": "x"}],
    "changeovers": [{"from": "x", "to": "y", "time": 0.5}], "shifts": [{"days": "Mon-Fri", "from": "06:00", "to": "14:00"}],
    "stages": [{"stage": "oven", "machines": OVENS}]}"#;

fn files(variant: u8) -> Vec<Vec<u8>> {
    as_files(match variant {
        0 | 2 => &[
            r#"{"edit": {"move": {"job": 0, "to": 1}}}"#,
            r#"{"edit": {"pin": {"job": 1, "on": true}}}"#,
            r#"{"edit": {"cancel": {"job": 1}}}"#,
            r#"{"edit": {"objective": "makespan"}}"#,
            r#"{"edit": {"order": {"job": 0, "name": "c", "family": "y", "quantity": "3", "due": "2026-03-03T10:00", "release": "2", "firm": true, "times": ["1:30", "4"]}}}"#,
            r#"{"edit": {"add_hours": {"kind": "overtime", "machine": 1, "from": "8", "to": "2026-03-02T18:00"}}}"#,
            r#"{"edit": {"add_hours": {"kind": "breakdown", "machine": null, "from": "1", "to": "2.5"}}}"#,
            r#"{"edit": {"progress": {"now": "3", "orders": [{"job": 0, "at": 1, "left": "2", "finish": ""}], "machines": [{"machine": 0, "to": "y", "left": "1"}]}}}"#,
            r#"{"choose": {"option": "buffers", "value": "1"}}"#,
            r#"{"role": {"column": [0, 1], "role": "due_column"}}"#,
        ],
        1 | 3 => &[
            r#"{"plan": {"closed": true}}"#,
            r#"{"order": {"job": 1, "closed": false}}"#,
            r#"{"times": {"job": 0, "quantity": "7"}}"#,
            r#"{"span": {"places": [1.5, 6], "closed": false}}"#,
            r#"{"progress": {"now": "2026-03-02T08:00"}}"#,
        ],
        _ => &[INDEX],
    })
}

fn check(variant: u8, file: &[u8]) -> bool {
    let folder = TempDir::new().unwrap();
    let mut session = Session::new(folder.path()).unwrap();
    let ask = |session: &Session, query: &[u8]| {
        let query = serde_json::from_slice(query).ok()?;
        session.snapshot().ok()?.answer(query).ok()
    };
    if variant == 4 {
        fs::create_dir(folder.path().join("1")).unwrap();
        fs::write(folder.path().join("1/board.json"), file).unwrap();
        (1..=3).for_each(|number| {
            fs::write(folder.path().join(format!("1/plan-{number}.json")), PLAN).unwrap()
        });
        session.resume_latest();
        _ = session.act(br#"{"epoch": 1, "intent": "undo"}"#);
        return !session.state()["board"].is_null();
    }
    session
        .upload("shop.json", SHOP.replace("OVENS", if variant < 2 { "1" } else { "2" }).as_bytes())
        .unwrap();
    if variant % 2 == 1 {
        return ask(&session, file).is_some();
    }
    let is_done = session.act(&[br#"{"epoch": 1, "intent": "#, file, b"}"].concat()).is_ok();
    session.finish_task();
    assert_eq!(session.unsaved(), None);
    assert!(
        session.state()["board"]["plan"].is_null()
            || ask(&session, br#"{"plan": {"closed": false}}"#).is_some()
    );
    is_done
}
