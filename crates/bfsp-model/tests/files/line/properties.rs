use bfsp_model::files::Format;
use bfsp_model::{Buffer, Changeover, Downtime, Instance, Shift};
use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::*;
use crate::properties::seeded;

const MACHINES: [&str; 3] = ["Cut", "2", "all"];
const FAMILIES: [&str; 3] = ["A", "10", "start"];

/// Ticks are minutes.
const BASE: &str = r#"{"unit": "hours", "start": "2026-03-04 06:20", "machines": ["Cut", "2", "all"], "jobs": [
    {"name": "a", "times": [0.25, 0.2, 0.333333333333333], "due": 9}, {"name": "7", "times": [1, 0, 2]},
    {"name": "Total B", "times": [3, 1, 2], "release": 1}, {"name": "d", "times": [4, 9, 1]}]}"#;

/// Shops with any mix of the line's parts. Shifts are weekly, and last at most `longest` minutes.
fn lines(longest: i64) -> impl Strategy<Value = Document> {
    let machine = || option::of(select(&MACHINES[..]));
    let pair = (machine(), option::of(select(&FAMILIES[..])), select(&FAMILIES[..]));
    let buffer = select(vec![Buffer::Places(0), Buffer::Places(3), Buffer::Unlimited]);
    let parts = (
        vec(buffer, 0..3),
        btree_map(pair, 0..200_i64, 0..7),
        vec((machine(), -20_000..20_000_i64, 1..=longest), 0..4),
        vec((machine(), -2000..20_000_i64, 1..3000_i64), 0..3),
        subsequence(vec!["a", "7", "Total B"], 0..3).prop_shuffle(),
    );
    parts.prop_map(|(buffers, changeovers, shifts, downtime, frozen)| {
        let base = read(BASE);
        let mut shop = base.instance().to_builder().buffers(buffers).frozen(frozen);
        if !changeovers.is_empty() {
            shop = shop.map_jobs(|id, job| if id < 3 { job.family(FAMILIES[id]) } else { job });
        }
        for ((machine, from, to), time) in changeovers {
            let mut row = Changeover::first(to, time);
            (row.machine, row.from) = (machine, from);
            shop = shop.changeover(row);
        }
        for (machine, from, length) in shifts {
            let shift = Shift::new(from, from + length, 7 * 24 * 60);
            shop = shop.shift(machine.into_iter().fold(shift, Shift::on));
        }
        for (machine, from, length) in downtime {
            let closure = Downtime::new(from, from + length);
            shop = shop.downtime(machine.into_iter().fold(closure, Downtime::on));
        }
        base.with_instance(shop.build().unwrap())
    })
}

/// All that a schedule depends on.
fn numbers(shop: &Instance) -> Vec<i64> {
    let mut numbers = Vec::new();
    shop.for_each_number(|number| numbers.push(number));
    numbers
}

fn assert_survives(original: &Document, format: Format) {
    let copy = read(original.to_bytes(format).unwrap());
    assert_eq!((outline(&copy), copy.units()), (outline(original), original.units()));
    assert_eq!(numbers(copy.instance()), numbers(original.instance()));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_line_survives_json(shop in prop_oneof![lines(24 * 60), lines(12_000)]) {
        assert_survives(&shop, Format::Json);
    }

    #[test]
    fn a_line_with_shifts_of_up_to_a_day_survives_a_workbook(shop in lines(24 * 60)) {
        assert_survives(&shop, Format::Xlsx);
    }
}
