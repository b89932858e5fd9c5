//! Signals, pipes and full disks.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::support::{Desk, PROGRAM, Run, SHOP, assert_contains};

/// Runs a line of `sh`, in which `$0` is the program.
fn shell(desk: &Desk, code: i32, line: &str) -> Run {
    let mut shell = assert_cmd::Command::new("sh");
    Run::expecting(code, shell.current_dir(desk.path("")).args(["-c", line, PROGRAM]))
}

#[test]
fn a_signal_keeps_the_best_schedule() {
    for (signal, code) in [("INT", 130), ("TERM", 143)] {
        let desk = Desk::new();
        let mut child = Command::new(PROGRAM)
            .args("solve ta071-s3 -v --json --output plan.json".split(' '))
            .current_dir(desk.path(""))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut trace = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(trace.any(|line| line.unwrap().contains("solving")));
        drop(trace);
        shell(&desk, 0, &format!("kill -{signal} {}", child.id()));

        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(code));
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(result["stop_reason"], "interrupted");
        assert_eq!(desk.json("evaluate ta071-s3 --schedule plan.json")["value"], result["value"]);
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let desk = Desk::new();
    for line in [
        "solve shop.csv -o plan.csv",
        "solve shop.csv --json",
        "generate ta001",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(PROGRAM);
        command.args(line.split(' ')).current_dir(desk.path(""));
        let status = command.stderr(writer.try_clone().unwrap()).stdout(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{line}");
    }
    assert!(desk.read("plan.csv").starts_with("position"));
}

#[test]
fn a_failed_write_loses_neither_the_result_nor_the_old_file() {
    let desk = Desk::new().with("plan.html", "old");
    let run = shell(&desk, 1, "ulimit -f 2; \"$0\" solve shop.csv --json -o plan.html -o plan.csv");
    assert_contains(&run.stderr, &["cannot write plan.html", "wrote plan.csv"]);
    assert_eq!(run.json()["value"], 4);
    assert_eq!(desk.read("plan.html"), "old");
    assert_eq!(desk.files(), ["plan.csv", "plan.html", "shop.csv"]);
}

#[test]
fn a_checkpoint_that_cannot_be_saved_is_a_warning() {
    let line = "ulimit -f 0; \"$0\" solve n10m5r1-s3 --method exact --checkpoint proof.bin --json";
    let run = shell(&Desk::new(), 0, line);
    assert_contains(&run.stderr, &["warning: ", "proof.bin"]);
    assert_eq!(run.json()["status"], "optimal");
}

#[test]
fn a_redirected_input_is_not_overwritten() {
    let desk = Desk::new();
    let run = shell(&desk, 2, "\"$0\" solve - -o shop.csv < shop.csv");
    assert_contains(&run.stderr, &["it is also the input"]);
    assert_eq!(desk.read("shop.csv"), SHOP);
}
