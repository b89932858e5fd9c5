use bfsp_model::files::Format;

use crate::support::*;

const VERSION_1: &str = include_str!("../samples/shop-v1.json");

#[test]
fn version_1_is_read_and_written() {
    let shop = "Cut Weld | frame 1.5 3 due 12 weight 2.5 | door 2 0.25 release 4";
    let document = reads(VERSION_1, shop);
    assert_eq!(document.name(), "week 10");
    assert_eq!(document.units().moment_text(document.instance().release(1)), "2026-03-02 10:00");
    assert_eq!(String::from_utf8(document.to_bytes(Format::Json).unwrap()).unwrap(), VERSION_1);
}

#[test]
fn only_the_times_are_needed() {
    let text = r#"{"jobs": [{"times": [5, "3"], "due": null, "colour": "red"}, {"id": 7, "times": [1, 2]}]}"#;
    tells(&reads(text, "M1 M2 | J1 5 3 | 7 1 2"), "\"colour\" is ignored");
}

#[test]
fn faults_have_their_line() {
    let changed = |from, to| VERSION_1.replace(from, to);
    refuses(changed("\"version\": 1", "\"version\": 99"), &["line 3", "version"]);
    refuses(changed("0.25", "\"soon\""), &["line 10", "soon"]);
    refuses(changed("0.25", "-1"), &["line 10", "negative"]);
    refuses(changed(", 0.25", ""), &["line 10", "1 processing times"]);
    refuses(changed("door", "frame"), &["line 10", "two jobs"]);
    refuses(changed("\"weight\"", "\"due\""), &["line 9", "twice"]);
    refuses(changed("4}", "4},"), &["line 11", "not valid JSON"]);
    refuses(changed("bfsp-shop", "bfsp-schedule"), &["a schedule"]);
}
