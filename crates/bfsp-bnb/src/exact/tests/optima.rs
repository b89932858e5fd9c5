use bfsp_eval::testing::{brute_force, objectives, plain, seeded};
use bfsp_model::{Instance, Objective, Sequence};
use proptest::prelude::*;

use super::{Setup, proven, setups, varied_shops};
use crate::exact::{ExactOptions, Pruning, Settings};
use crate::{Method, Solver};

/// A rule with what it extends, and no other.
pub(super) fn alone(rule: Pruning) -> ExactOptions {
    let extends = matches!(rule, Pruning::Lag | Pruning::Lead).then_some(Pruning::Dominance);
    let others = Pruning::ALL.iter().filter(|&&other| other != rule && Some(other) != extends);
    others.fold(ExactOptions::default(), |options, &other| options.without(other))
}

fn assert_proves(shop: &Instance, objective: Objective, setups: impl IntoIterator<Item = Setup>) {
    let truth = brute_force(shop, objective);
    let starts: Vec<_> = truth.runner_up.into_iter().chain([Sequence::file_order(shop)]).collect();
    for setup in setups {
        for start in &starts {
            let value = proven(shop, objective, start.jobs(), &setup.settings());
            assert_eq!(value, truth.optimum, "{setup:?} from {start:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn all_rules_together_keep_the_optimum(
        shop in varied_shops(1..=7), objective in objectives(), setups in [setups(), setups()],
    ) {
        assert_proves(&shop, objective, setups);
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn each_rule_alone_keeps_the_optimum(
        shop in varied_shops(3..=6), objective in objectives(), setup in setups(),
    ) {
        let setup = Setup { memory: setup.memory.max(300_000), threads: 1, ..setup };
        let setups = Pruning::ALL.iter().map(|&rule| Setup { options: alone(rule), ..setup });
        assert_proves(&shop, objective, setups);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_engine_agrees_with_classic(shop in varied_shops(8..=10), setup in setups()) {
        let shop = plain(&shop);
        let classic = Solver::new(&shop).method(Method::Classic).solve().unwrap();
        // Swapping the first jobs of an optimum gives a start just above it.
        let mut nearly = classic.sequence().jobs().to_vec();
        nearly.swap(0, 1);
        let setup = Setup { memory: setup.memory.max(30_000), ..setup };
        for start in [&nearly, Sequence::file_order(&shop).jobs()] {
            let value = proven(&shop, Objective::Tardiness, start, &setup.settings());
            prop_assert_eq!(value, classic.value());
        }
    }

    #[test]
    fn dives_keep_the_optimum(shop in varied_shops(6..=7), objective in objectives(), setup in setups()) {
        let settings = Settings { dives: true, ..setup.settings() };
        let value = proven(&shop, objective, Sequence::file_order(&shop).jobs(), &settings);
        prop_assert_eq!(value, brute_force(&shop, objective).optimum);
    }
}
