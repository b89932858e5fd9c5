//! What earlier versions of `benchmark` and `ablation` took and wrote must still be taken.

use crate::{Workspace, assert_has};

/// Suites that are now a whole suite or an exact part of one, each with the runs that it had.
const EXACT: &str = "node-rate 1920, large 36, large-one-thread 36, large-one-second 36, \
    quick-optima 240, seeds 120, threads 8, taillard 120, classes 2080, class-27 80, frontier 180, \
    reach 60, tardiness-bounds 360, makespan-bounds 120, flow-time-bounds 120, peers 72, \
    against-classic 72, makespan-proofs 10, makespan-matches 30, makespan-gaps 120, weighted 40, \
    flow-time 10, weighted-file 1, pair-proofs 60, mixed-proofs 240, unlimited-matches 60, \
    setup-matches 12, unlimited-gaps 120, flow-time-gaps 120, setup-gaps 30, tardiness-gaps 108, \
    side-by-side-search 252";

/// Suites whose names now stand for their runs and some more.
const WIDER: &str = "huge time-limit memory-limit line-proofs line-memory side-by-side";

const DROPPED: &str = "unseen units unusual tenth-of-the-time reach-of-baseline";

const GROUPS: &str = "all paper search limits proofs bounds rivals objectives lines literature";

#[test]
fn an_old_suite_has_the_runs_that_it_had() {
    let suites = EXACT.split(", ").map(|suite| suite.split_once(' ').unwrap());
    let names = Vec::from_iter(suites.clone().map(|(name, _)| name)).join(" ");
    let listed = Workspace::new().succeed(&format!("benchmark --list {names}"));
    for (name, runs) in suites {
        let row = listed.lines().find(|row| row.starts_with(&format!("| {name} "))).unwrap();
        assert_eq!(row.split('|').nth(3).unwrap().trim(), runs, "{name}");
    }
}

#[test]
fn every_other_old_name_and_every_old_flag_is_accepted() {
    let workspace = Workspace::new();
    let shared =
        "--list --instances a --replicates 1 --scenarios all --time-limit 1 --budget 1 --out a";
    let inputs = "--python a --baseline a --file a --setups a --tardiness a --hybrid a";
    workspace.succeed(&format!("benchmark {WIDER} {GROUPS} {shared} {inputs}"));
    workspace.succeed(&format!(
        "ablation all paper engine parts classic exact exact-releases exact-families search \
         search-unlimited search-releases search-long search-makespan search-changeovers {shared}"
    ));
}

#[test]
fn a_dropped_suite_names_its_successor() {
    let workspace = Workspace::new();
    let output = workspace.command(&format!("benchmark --list {DROPPED}")).output().unwrap();
    assert!(output.status.success());
    for name in DROPPED.split(' ') {
        let notice = format!("{name} is no longer measured; the nearest is");
        assert_has(&String::from_utf8_lossy(&output.stderr), &notice);
    }
}

/// A line of `trials.jsonl` as the suite `classes` wrote it, from the trial on.
const STORED: &str = r#""trial":{"instance":"n10m2r1-s2","file":null,"objective":"tardiness","program":"child","method":"auto","switches":[],"time_limit":60.0,"memory_limit":null,"threads":0,"goal":null},"outcome":{"jobs":10,"machines":2,"value":327,"lower_bound":327,"nodes":248,"seconds":0.008785397,"cpu_seconds":null,"peak_megabytes":11.776,"sequence":[9,4,1,2,5,3,7,8,0,6],"trace":[[0.000102041,413],[0.007763681,327]]}}"#;

#[test]
fn a_trial_keeps_its_json_and_an_old_line_is_read() {
    let workspace = Workspace::new();
    let command = "benchmark classes --instances n10m2r1-s2 --out out";
    workspace.succeed(command);
    let line = workspace.read("out/trials.jsonl");
    // An older build that serves as `--baseline` refuses a trial with any other key.
    assert_has(&line, STORED.split_once("\"outcome\"").unwrap().0);
    let version_and_hardware = line.split_once("\"trial\"").unwrap().0;
    workspace.write("out/trials.jsonl", &format!("{version_and_hardware}{STORED}\n"));
    workspace.succeed(&format!("{command} --budget 0"));
    assert_has(&workspace.read("out/classes-runs.csv"), ",optimal,327,327,248,0.008785,");
}
