//! A short run of each target, on seeded changes to the inputs that it starts from.

use bfsp_fuzz::Target;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// What may replace a few bytes, parted by `|`.
const INSERTS: &[u8] = b"|\n|\r|,|;|\t| |\"|-|:|.|0|(|\0|\xff|\xc3\xa9|\xcc\x88|1e300|99999|Total|\
    9223372036854775807|-9223372036854775808|9999-12-31|\xfd\xff\xff\xff\xff\xff\xff\xff\xff";

fn run(name: &str, cases: u32) {
    let target = Target::named(name);
    let seeds = target.seeds();
    assert!(seeds.iter().filter(|seed| target.check(seed)).count() * 8 > seeds.len());
    let inserts = select(Vec::from_iter(INSERTS.split(|&byte| byte == b'|')));
    let changes = vec((any::<Index>(), prop_oneof![0..3_usize, 0..40_usize], inserts), 1..5);
    let rng_seed = RngSeed::Fixed(2026);
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&(select(seeds), changes), |(mut input, changes)| {
        for (place, length, insert) in changes {
            let start = 1 + place.index(input.len());
            input.splice(start..input.len().min(start + length), insert.iter().copied());
        }
        target.check(&input);
        Ok(())
    });
    outcome.unwrap();
}

macro_rules! tests {
    ($($target:ident $cases:literal)+) => {$(
        #[test]
        fn $target() {
            run(&stringify!($target).replace('_', "-"), $cases);
        }
    )+};
}

tests!(tables 400 layouts 600 json 300 numbers 400 dates 400 ods 200 formats 200 side_tables 300 settings 100 settings_sheet 100 checkpoints 300 plans 100 boards 60);

#[test]
fn a_refusal_that_quotes_the_words_of_a_caught_panic_is_no_fault() {
    assert!(!Target::named("numbers").check(b"\x001\nits parts contradict each other"));
}
