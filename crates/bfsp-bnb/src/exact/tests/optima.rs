use bfsp_eval::internal::{Problem, Properties};
use bfsp_eval::testing::{BruteForce, plain, seeded, subset_optimum};
use bfsp_heuristics::internal::{Incumbent, Stop, WorkCounter};
use bfsp_model::Objective;
use proptest::prelude::*;

use super::{Rounds, Setup, advance, alone, proven, setups, varied_problems, varied_shops};
use crate::exact::{ExactOptions, Pruning, Settings, prove};
use crate::{Method, Solver};

fn assert_proves(problem: &Problem, setups: impl IntoIterator<Item = Setup>) {
    let truth = BruteForce::of(problem);
    let starts: Vec<_> = truth.runner_up.into_iter().chain([problem.jobs().collect()]).collect();
    for setup in setups {
        for start in &starts {
            let value = proven(problem, start, &setup.settings());
            assert_eq!(value, truth.optimum, "{setup:?} from {start:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn all_rules_together_keep_the_optimum(
        problem in varied_problems(1..=7), setups in [setups(), setups()],
    ) {
        assert_proves(&problem, setups);
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn each_rule_alone_keeps_the_optimum(
        problem in varied_problems(3..=6), setup in setups(),
    ) {
        let setup = Setup { memory: setup.memory.max(300_000), threads: 1, ..setup };
        let setups = Pruning::in_use().map(|rule| Setup { options: alone(rule), ..setup });
        assert_proves(&problem, setups);
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    /// These shops are large enough for pooled tables, tables of many blocks, and slices.
    #[test]
    fn the_engine_agrees_with_the_dynamic_program(problem in varied_problems(9..=11), setup in setups()) {
        let problem = problem.withholding(Properties::empty());
        let setup = Setup { memory: setup.memory.max(300_000), max_keys: setup.max_keys + 4, ..setup };
        let cost = proven(&problem, &Vec::from_iter(problem.jobs()), &setup.settings());
        prop_assert_eq!(cost, subset_optimum(&problem));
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
        let problem = Problem::new(&shop, Objective::Tardiness);
        for start in [nearly, problem.jobs().collect()] {
            prop_assert_eq!(problem.value(proven(&problem, &start, &setup.settings())), classic.value());
        }
    }

    #[test]
    fn dives_keep_the_optimum(problem in varied_problems(6..=7), setup in setups()) {
        let settings = Settings { dives: true, ..setup.settings() };
        let cost = proven(&problem, &problem.jobs().collect::<Vec<_>>(), &settings);
        prop_assert_eq!(cost, BruteForce::of(&problem).optimum);
    }

    #[test]
    fn a_problem_that_states_nothing_gets_no_rule(problem in varied_problems(2..=6), setup in setups()) {
        let problem = problem.withholding(Properties::all());
        let search = |options| {
            let (mut best, mut counter) = (Incumbent::new(&problem, None), WorkCounter::new(&Stop::default()));
            best.offer(&problem.jobs().collect::<Vec<_>>());
            let settings = Setup { options, ..setup }.settings();
            prove(&problem, &mut best, None, &settings, &mut counter, &mut Rounds(u64::MAX));
            (best.cost(), counter.nodes, counter.ticks())
        };
        let none = Pruning::ALL.iter().fold(ExactOptions::default(), |all, &rule| all.without(rule));
        let found = search(ExactOptions::default());
        prop_assert_eq!(found, search(none));
        prop_assert_eq!(found.0, BruteForce::of(&problem).optimum);
        prop_assert_eq!(crate::bound::at_root(&problem, &Stop::default()), 0);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_proof_that_is_stopped_and_resumed_under_other_settings_stays_sound(
        problem in varied_problems(5..=7),
        setups in [setups(), setups(), setups()],
        rounds in 1..12_u64,
    ) {
        let truth = BruteForce::of(&problem);
        let mut incumbent = Incumbent::new(&problem, None);
        incumbent.offer(&truth.runner_up.unwrap_or(problem.jobs().collect()));
        let mut saved = None;
        for (setup, run) in setups.iter().cycle().zip(0..) {
            let settings = Settings { saved_frontier: Some(u64::MAX), ..setup.settings() };
            saved = advance(&problem, &mut incumbent, saved, &settings, rounds + run * run / 8);
            prop_assert!(incumbent.lower_bound() <= truth.optimum);
            if saved.is_none() {
                break;
            }
        }
        prop_assert_eq!(incumbent.cost(), truth.optimum);
    }
}
