//! Pipes, redirections and full disks.

use std::os::unix::fs::symlink;
use std::process::Command;

use crate::support::{Folder, PROGRAM, Run, SHOP, assert_contains};

/// Runs a line of `sh`, in which `$0` is the program.
fn shell(folder: &Folder, code: i32, line: &str) -> Run {
    Run::expecting(code, &mut folder.shell(line).into())
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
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
        command.args(line.split(' ')).current_dir(folder.path(""));
        let status = command.stderr(writer.try_clone().unwrap()).stdout(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{line}");
    }
    assert!(folder.read("plan.csv").starts_with("position"));
}

#[test]
fn a_failed_write_loses_neither_the_result_nor_the_old_file() {
    let folder = Folder::new().with("plan.html", "old");
    let run =
        shell(&folder, 1, "ulimit -f 2; \"$0\" solve shop.csv --json -o plan.html -o plan.csv");
    assert_contains(&run.stderr, &["cannot write plan.html", "wrote plan.csv"]);
    assert_eq!(run.json()["value"], 4);
    assert_eq!(folder.read("plan.html"), "old");
    assert_eq!(folder.files(), ["plan.csv", "plan.html", "shop.csv"]);
}

#[test]
fn a_workbook_without_room_for_its_sheets_gives_an_error_and_no_panic() {
    let run = shell(&Folder::new(), 1, "ulimit -f 2; \"$0\" evaluate ta031-s1 -o plan.xlsx");
    assert_contains(&run.stderr, &["cannot write plan.xlsx", "has no room for the sheets"]);
    assert!(!run.stderr.contains("panicked"), "{}", run.stderr);
}

#[test]
fn a_checkpoint_that_cannot_be_saved_is_a_warning() {
    let line = "ulimit -f 0; \"$0\" solve n10m5r1-s3 --method exact --checkpoint proof.bin --json";
    let run = shell(&Folder::new(), 0, line);
    assert_contains(&run.stderr, &["warning: ", "proof.bin"]);
    assert_eq!(run.json()["status"], "optimal");
}

#[test]
fn a_redirected_input_is_not_overwritten() {
    let folder = Folder::new();
    let run = shell(&folder, 2, "\"$0\" solve - -o shop.csv < shop.csv");
    assert_contains(&run.stderr, &["it is also the input"]);
    assert_eq!(folder.read("shop.csv"), SHOP);
}

#[test]
fn an_output_that_is_a_log_is_added_to_it() {
    for flags in [
        "-o /dev/stdout",
        "-o /dev/fd/1",
        "-o link.csv",
        "-o log",
        "-o /dev/fd/3 3>>log",
        #[cfg(target_os = "linux")]
        "-o /proc/self/fd/3 3>>log",
    ] {
        let folder = Folder::new();
        symlink("/dev/stdout", folder.path("link.csv")).unwrap();
        // Without `>>`, only the shared descriptor keeps "after" from overwriting the output.
        let redirect = if flags.contains("3>>") { ">>" } else { ">" };
        let convert = format!("\"$0\" convert shop.csv --to csv {flags}");
        shell(&folder, 0, &format!("{{ echo before; {convert}; echo after; }} {redirect}log"));
        assert_eq!(folder.read("log"), format!("before\n{SHOP}after\n"), "{flags}");
    }
    let folder = Folder::new().with("log", "before\n");
    shell(&folder, 0, "\"$0\" convert shop.csv --to csv -o log 2>>log");
    assert_contains(&folder.read("log"), &["before\nshop.csv: ", SHOP, "wrote log"]);
}

#[test]
fn an_output_takes_the_place_of_what_is_printed_to_the_same_file() {
    let folder = Folder::new().with("log", "before\n");
    shell(&folder, 0, "\"$0\" solve shop.csv --json -o plan.json >plan.json");
    folder.run("evaluate shop.csv --schedule plan.json");

    symlink("/dev/stdout", folder.path("link.csv")).unwrap();
    shell(&folder, 0, "\"$0\" solve shop.csv -o link.csv >>log");
    assert_contains(&folder.read("log"), &["before\nposition,job", "Total tardiness"]);
}
