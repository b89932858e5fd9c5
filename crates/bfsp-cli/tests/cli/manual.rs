//! The help, the completions and the manual agree with the program.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, assert_contains};

const COMMANDS: [&str; 11] = [
    "board",
    "solve",
    "evaluate",
    "merge",
    "what-if",
    "explain",
    "promise",
    "generate",
    "convert",
    "sample",
    "completions",
];

fn docs(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs").join(name)
}

/// A page, and the one with the rest of a schedule's keys.
pub fn page(name: &str) -> String {
    [name, "plan-json.md"].map(|name| fs::read_to_string(docs(name)).unwrap()).concat()
}

pub fn assert_keys_are_in(name: &str, objects: &[&serde_json::Value]) {
    let manual = page(name);
    for key in objects.iter().flat_map(|object| object.as_object().unwrap().keys()) {
        assert!(manual.contains(&format!("`{key}`")), "{key}");
    }
}

#[test]
fn every_command_has_examples_and_every_flag_is_in_the_manual() {
    let (folder, manual) = (Folder::new(), fs::read_to_string(docs("command-line.md")).unwrap());
    for command in COMMANDS {
        let help = folder.run(&format!("{command} --help")).stdout;
        assert_contains(&help, &["Examples:"]);
        let words = help.split(|character: char| !character.is_alphabetic() && character != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(flag), "{command} {flag}");
        }
    }
}

#[test]
fn every_json_key_is_in_the_manual() {
    let folder = Folder::new();
    folder.run("sample");
    let result = folder.json("solve orders.xlsx");
    let objects = [&result, &result["schedule"][0], &result["machines"][0], &result["savings"]];
    assert_keys_are_in("outputs.md", &objects);
}

#[test]
fn the_samples_in_the_manual_hold_the_same_orders() {
    let folder = Folder::new();
    folder.run("sample orders.csv");
    let expected = folder.json("evaluate orders.csv");
    for entry in fs::read_dir(docs("samples")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.starts_with("orders") {
            fs::copy(docs("samples").join(&name), folder.path(&name)).unwrap();
            assert_eq!(folder.json(&format!("evaluate {name}"))["schedule"], expected["schedule"]);
        }
    }
}

#[test]
fn completions_know_the_flags_and_their_values() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().run(&format!("completions {shell}")).stdout;
        assert_contains(&script, &["bfsp-cli", "time-limit", "weighted-tardiness"]);
    }
}
