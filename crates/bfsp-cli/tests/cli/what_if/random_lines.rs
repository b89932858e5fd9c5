//! The gains against brute force, on lines with every feature.

use std::sync::Arc;

use bfsp_bnb::Method;
use bfsp_cli::{Improvement, Verdict, WhatIf, WhatIfSettings};
use bfsp_eval::internal::{Goal, Problem};
use bfsp_eval::testing::{for_each_order, objectives, on_real_lines, seeded, shops, with_rules};
use bfsp_model::files::Document;
use bfsp_model::{Buffer, Cost, Instance, Objective, Sequence};
use proptest::prelude::*;

fn study(shop: &Instance, settings: WhatIfSettings) -> WhatIf {
    let document = Arc::new(Document::new("shop", shop.clone()));
    settings.threads(1).prepare(&document, |_| {}).unwrap().run().unwrap()
}

/// The line in tenths of its ticks.
fn improved(shop: &Instance, improvement: Option<Improvement>) -> Instance {
    let buffers = shop.buffers().iter().enumerate().map(|(gap, &buffer)| match buffer {
        Buffer::Places(places) if improvement == Some(Improvement::BufferPlace(gap)) => {
            Buffer::Places(places.saturating_add(1))
        }
        _ => buffer,
    });
    let factor =
        |machine| if improvement == Some(Improvement::FasterMachine(machine)) { 9 } else { 10 };
    let times =
        |job| shop.times(job).iter().enumerate().map(|(machine, time)| time * factor(machine));
    let line = shop.to_builder().multiply_times(10).buffers(buffers);
    line.map_jobs(|id, job| job.times(times(id))).build().unwrap()
}

/// The least tardiness of the firm jobs, and then the least value. The reduced problem is much faster
/// than timing schedules.
fn optimum(shop: &Instance, objective: Objective) -> (Cost, Cost) {
    let problem = Problem::lexicographic(shop, &[Goal::FirmDates], objective.into());
    let mut best = None;
    for_each_order(&Vec::from_iter(problem.jobs()), |order| {
        let costs = problem
            .allows(order)
            .then(|| (problem.prior_costs(order), problem.cost(order), order.to_vec()));
        best = best.take().into_iter().chain(costs).min();
    });
    let order = Sequence::new(shop, problem.to_shop(&best.unwrap().2)).unwrap();
    goals(shop, &order, objective)
}

fn goals(shop: &Instance, order: &Sequence, objective: Objective) -> (Cost, Cost) {
    let schedule = bfsp_eval::schedule(shop, order);
    (schedule.firm_tardiness(), schedule.value(objective))
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn proven_gains_are_the_differences_of_the_optima(
        shop in with_rules(on_real_lines(shops(1..=5, 1..=4))),
        objective in objectives(),
    ) {
        let result = study(&shop, WhatIfSettings::default().objective(objective));
        let optimum = |improvement| optimum(&improved(&shop, improvement), objective);
        let (firm, value) = optimum(None);
        let limited = shop.buffers().iter().filter(|&&buffer| buffer != Buffer::Unlimited).count();
        prop_assert_eq!((result.value(), result.gains().len()), (value, limited + shop.machine_count()));
        prop_assert!(result.gains().is_sorted_by_key(|gain| (-gain.firm_gain, -gain.gain)));
        for gain in result.gains() {
            let best = optimum(Some(gain.improvement));
            let expected = (firm - best.0, value - best.1, Verdict::Proven);
            prop_assert_eq!((gain.firm_gain, gain.gain, gain.verdict), expected);
        }
    }

    #[test]
    fn a_short_study_claims_no_more_than_is_true(
        shop in with_rules(on_real_lines(shops(5..=6, 2..=3))),
        objective in objectives(),
        method in prop::sample::select(&[Method::Auto, Method::Exact, Method::Search][..]),
        work in 0..200_u64,
    ) {
        let settings = WhatIfSettings::default().objective(objective).method(method).work_limit(work);
        let result = study(&shop, settings);
        let base = improved(&shop, None);
        let (firm, value) = optimum(&base, objective);
        prop_assert!(result.lower_bound() <= value);
        for gain in result.gains() {
            let line = improved(&shop, Some(gain.improvement));
            let (found, best) = (goals(&line, &gain.sequence, objective), optimum(&line, objective));
            prop_assert_eq!(found.1, gain.value);
            let on_base = (found.0 + gain.firm_gain, result.value());
            prop_assert!(goals(&base, &gain.sequence, objective) >= on_base && on_base >= (firm, value));
            let interval = gain.at_least..=gain.at_most;
            prop_assert!(interval.contains(&(value - best.1)) && interval.contains(&gain.gain));
            let has_greatest_waits = shop.stages().iter().any(|it| it.max_wait.is_some());
            prop_assert!(gain.at_least >= 0 || shop.has_firm_dates() || has_greatest_waits);
            prop_assert_eq!(gain.verdict == Verdict::Proven, gain.at_least == gain.at_most);
        }
    }
}
