//! What one more buffer place, or a faster machine, would gain.

mod random_lines;

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains, squeezed};

/// With A first, B leaves the first machine at 11, and C is done at 22. With a place for B, C is cut by
/// 12 and done at 13.
const JAM: &str = "job,cut [min],weld [min]\nA,1,10\nB,1,1\nC,10,1\n";
const FROZEN_JAM: &str = "what-if jam.csv --frozen A,B,C --objective makespan";

/// Too large to prove, and with too little work to find the optimum.
const NOISY: &str = "what-if n40m3r1-s4 --method search --work-limit 3k --threads 1";

#[test]
fn the_gains_are_ranked_and_exact() {
    let folder = Folder::new().with("jam.csv", JAM);
    assert_contains(
        &squeezed(&folder.run(FROZEN_JAM).stdout),
        &[
            "Makespan of the line as it is: 22 min (optimal)",
            "1 +1 place between cut and weld 13 min 9 min 40.9% proven",
            "2 cut 10% faster 20.9 min 1.1 min 5.0% proven",
            "2 weld 10% faster 20.9 min 1.1 min 5.0% proven",
            "Finished",
        ],
    );
    let result = folder.json(FROZEN_JAM);
    let second = json!({
        "rank": 2, "change": "faster_machine", "machine": "cut", "gain": 1.1, "percent": 5.0,
        "verdict": "proven", "at_least": 1.1, "at_most": 1.1, "value": 20.9, "lower_bound": 20.9,
        "status": "optimal", "sequence": ["A", "B", "C"],
    });
    assert_eq!((&result["gains"][1], &result["noise"]), (&second, &Value::Null));
    crate::manual::assert_keys_are_in("what-if.md", &[&result, &second]);
}

#[test]
fn an_unlimited_buffer_gets_no_further_place() {
    let result = Folder::new().json("what-if shop.csv --buffers unlimited,1");
    let gains = result["gains"].as_array().unwrap();
    let buffers: Vec<_> = gains.iter().filter(|gain| gain["change"] == "buffer_place").collect();
    assert_eq!((gains.len(), buffers.len(), &buffers[0]["machine"]), (4, 1, &json!("weld")));
}

#[test]
fn the_noise_is_measured_and_the_run_repeats() {
    let folder = Folder::new();
    let (mut result, mut again) = (folder.json(NOISY), folder.json(NOISY));
    (result["seconds"], again["seconds"]) = (Value::Null, Value::Null);
    assert_eq!((&result, &result["stop_reason"]), (&again, &json!("work_limit")));

    let number = |value: &Value| value.as_f64().unwrap();
    let samples: Vec<f64> = result["samples"].as_array().unwrap().iter().map(number).collect();
    let noise = samples.iter().copied().fold(0.0, f64::max) - number(&result["value"]);
    assert!(samples.len() == 4 && noise > 0.0 && noise == number(&result["noise"]), "{result}");
    assert_eq!(result["settled"], true);
    let names = |line: &Value| line["sequence"].to_string().replace(['[', ']', '"'], "");
    for gain in result["gains"].as_array().unwrap() {
        let verdict = if number(&gain["gain"]) > noise { "above_noise" } else { "within_noise" };
        assert_eq!(gain["verdict"], verdict);
        // No order that was found for a changed line would have been better on the line as it is.
        let on_base = folder.json(&format!("evaluate n40m3r1-s4 --sequence {}", names(gain)));
        assert!(number(&on_base["value"]) >= number(&result["value"]));
    }
    assert_contains(
        &folder.run(NOISY).stdout,
        &["The search's noise is", "4 runs", "the noise; at most"],
    );
}

#[test]
fn seeds_that_have_not_moved_are_no_evidence() {
    let (folder, command) = (Folder::new(), "what-if n1000m2r1-s3 --work-limit 200 --threads 1");
    let result = folder.json(command);
    assert_eq!((&result["settled"], &result["noise"]), (&json!(false), &json!(0)));
    let gains = result["gains"].as_array().unwrap();
    assert!(gains.iter().all(|gain| gain["verdict"] == "unsettled"), "{result}");
    let text = folder.run(command).stdout;
    assert!(text.contains("has not settled") && !text.contains("noise"), "{text}");
}

#[test]
fn without_time_nothing_is_called_settled() {
    let run = Folder::new().run("what-if n40m3r1-s4 --time-limit 0");
    assert_contains(&run.stdout, &["not settled", "too short to measure", "at the time limit"]);
    assert!(!run.stdout.contains("proven"));
}

#[test]
fn a_line_without_late_jobs_has_nothing_to_gain() {
    let folder = Folder::new().with("easy.csv", "job,cut,weld,due\nA,1,2,50\nB,2,1,50\n");
    assert_contains(
        &folder.run("what-if easy.csv").stdout,
        &["0.0%  proven", "objective makespan"],
    );
}

#[test]
fn what_cannot_be_compared_is_refused() {
    let folder =
        Folder::new().with("jam.csv", JAM).with("huge.csv", "job,cut\nA,1000000000000000000\n");
    folder.refuses("what-if jam.csv", &["needs due dates"]);
    folder.refuses("what-if shop.csv --method classic", &["auto, exact, search"]);
    folder.refuses("what-if shop.csv --frozen door --sequence frame,door,panel", &["is frozen"]);
    folder.refuses("what-if huge.csv --objective makespan", &["too large", "coarser unit"]);

    let shop = bfsp_cli::InputSettings::default().load(&folder.path("shop.csv"), |_| {}).unwrap();
    let settings: bfsp_cli::WhatIfSettings =
        serde_json::from_value(json!({"method": "neh"})).unwrap();
    assert!(matches!(settings.prepare(&shop, |_| {}), Err(bfsp_cli::Error::Setting("method", _))));
}
