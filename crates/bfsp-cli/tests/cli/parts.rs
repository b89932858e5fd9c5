//! `solve --part` and `merge`.

use serde_json::json;

use crate::manual::assert_keys_are_in;
use crate::support::{Folder, assert_contains, squeezed};

const SHOP: &str = "n12m5r1-s3";

#[test]
fn merge_gives_the_keys_of_solve_and_names_the_parts_to_run() {
    let folder = Folder::new();
    let whole = folder.json(&format!("solve {SHOP}"));
    let solve = |index| format!("solve {SHOP} --part {index}/5 --checkpoint {index}.bin");
    let first = folder.json(&solve(1));
    assert_eq!(first["status"], "feasible");
    assert_eq!(
        first["part"],
        json!({"index": 1, "count": 5, "lower_bound": first["value"], "closed": true})
    );
    let stopped = folder.run(&format!("{} --work-limit 0", solve(4)));
    assert_contains(&squeezed(&stopped.stdout), &["Part 4/5 open: none of its orders is below"]);

    let run = folder.run(&format!("merge {SHOP} 1.bin 4.bin --json"));
    assert_contains(&run.stderr, &["run these parts again: 2-5"]);
    assert_eq!(run.json()["status"], "feasible");
    assert_eq!(run.json()["parts"], json!({"count": 5, "missing": [2, 3, 5], "open": [4]}));

    (2..=5).for_each(|index| _ = folder.run(&solve(index)));
    let merge = format!("merge {SHOP} 1.bin 2.bin 3.bin 4.bin 5.bin");
    let merged = folder.json(&merge);
    for key in ["objective", "value", "status", "lower_bound", "gap_percent"] {
        assert_eq!(merged[key], whole[key]);
    }
    assert!(whole.as_object().unwrap().keys().all(|key| merged.get(key).is_some()));
    assert_keys_are_in("outputs.md", &[&first, &first["part"], &merged, &merged["parts"]]);
    let text = folder.run(&format!("{merge} --output plan.json")).stdout;
    assert_contains(&squeezed(&text), &["optimal: no order is better", "Closed parts 5 of 5"]);
    folder.run(&format!("evaluate {SHOP} --schedule plan.json"));
}

#[test]
fn what_does_not_fit_is_refused() {
    let folder = Folder::new();
    folder.run(&format!("solve {SHOP} --part 1/2 --checkpoint part.json"));
    folder.refuses(&format!("solve {SHOP} --part 1/2"), &["--checkpoint"]);
    folder
        .refuses(&format!("solve {SHOP} --part 3/2 --checkpoint x"), &["--part", "I from 1 to N"]);
    folder.refuses(&format!("merge {SHOP}"), &["FILE"]);
    folder.refuses(&format!("merge {SHOP} shop.csv"), &["shop.csv", "not a checkpoint"]);
    folder.refuses(&format!("merge {SHOP} part.json --buffers 1"), &["another instance"]);
    folder.refuses(&format!("merge {SHOP} part.json -o part.json"), &["a part's checkpoint"]);
}
