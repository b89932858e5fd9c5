use bfsp_eval::internal::Problem;
use bfsp_eval::testing::{brute_force, objectives, seeded};
use bfsp_heuristics::internal::Incumbent;
use bfsp_model::Sequence;
use proptest::prelude::*;

use super::{advance, setups, varied_shops};
use crate::exact::Settings;

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_proof_that_is_stopped_and_resumed_under_other_settings_stays_sound(
        shop in varied_shops(5..=7),
        objective in objectives(),
        setups in [setups(), setups(), setups()],
        rounds in 1..12_u64,
    ) {
        let (problem, truth) = (Problem::new(&shop, objective), brute_force(&shop, objective));
        let mut incumbent = Incumbent::new(&problem, None);
        incumbent.offer(truth.runner_up.unwrap_or(Sequence::file_order(&shop)).jobs());
        let mut bookmark = None;
        for (setup, run) in setups.iter().cycle().zip(0..) {
            let settings = Settings { saved_frontier: Some(u64::MAX), ..setup.settings() };
            bookmark = advance(&problem, &mut incumbent, bookmark, &settings, rounds + run * run / 8);
            prop_assert!(problem.value(incumbent.lower_bound()) <= truth.optimum);
            if bookmark.is_none() {
                break;
            }
        }
        prop_assert_eq!(problem.value(incumbent.cost()), truth.optimum);
    }
}
