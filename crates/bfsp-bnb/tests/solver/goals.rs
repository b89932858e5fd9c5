//! Firm dates, a second objective, predecessors and pins, together with every feature of a line.

use bfsp_bnb::{
    Changeover, Instance, Method, Objective, Rule, Sequence, Solver, Status, StopReason,
};
use bfsp_eval::simulate;
use bfsp_eval::testing::{for_each_order, objectives, on_real_lines, seeded, shops, with_rules};
use proptest::prelude::*;

use crate::{changed, on_real_line, shop};

fn values(shop: &Instance, sequence: &Sequence, [first, second]: [Objective; 2]) -> [i64; 3] {
    let plan = bfsp_eval::schedule(shop, sequence);
    [plan.firm_tardiness(), plan.value(first), plan.value(second)]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_goals_are_met_in_their_order(
        shop in with_rules(on_real_lines(shops(1..=6, 1..=4))), goals in [objectives(), objectives()],
    ) {
        let mut best = [i64::MAX; 3];
        for_each_order(shop.free(), |order| {
            if let Ok(sequence) = Sequence::new(&shop, [shop.frozen(), order].concat()) {
                best = best.min(values(&shop, &sequence, goals));
            }
        });
        let solver = || Solver::new(&shop).objective(goals[0]).then(goals[1]).threads(1);
        let solution = solver().solve().unwrap();
        prop_assert_eq!(values(&shop, solution.sequence(), goals), best);
        prop_assert_eq!(solution.schedule(), &simulate(&shop, solution.sequence()));
        let statuses = [solution.firm().map(|it| it.status), solution.then().map(|it| it.1.status)];
        prop_assert_eq!(statuses, [shop.has_firm_dates().then_some(Status::Optimal), Some(Status::Optimal)]);
        prop_assert_eq!((solution.status(), solution.stop_reason()), (Status::Optimal, StopReason::Completed));

        // A run that is cut short claims nothing that is not so.
        for cut in [solver().work_limit(3), solver().method(Method::Search).work_limit(300)] {
            let solution = cut.solve().unwrap();
            let (firm, (_, second)) = (solution.firm(), solution.then().unwrap());
            prop_assert!(firm.is_none_or(|it| it.lower_bound <= best[0] && (it.status == Status::Feasible || it.value == best[0])));
            prop_assert!(solution.lower_bound() <= best[1] && second.lower_bound <= best[2]);
            prop_assert!(solution.status() == Status::Feasible || solution.value() == best[1]);
            prop_assert!(second.status == Status::Feasible || second.value == best[2]);
        }
    }
}

#[test]
fn the_changeover_time_is_the_second_objective_unless_that_is_turned_off() {
    let on_time = |id: usize, job: bfsp_bnb::Job| job.due(10_000).family(["red", "blue"][id % 2]);
    let builder = changed(&shop(8, 2), on_time).to_builder();
    let shop = builder
        .changeover(Changeover::new("red", "blue", 30))
        .changeover(Changeover::new("blue", "red", 20));
    let shop = shop.build().unwrap();
    let (objective, second) = Solver::new(&shop).solve().unwrap().then().unwrap();
    assert_eq!(
        (objective, second.value, second.status),
        (Objective::ChangeoverTime, 2 * 20, Status::Optimal)
    );
    assert_eq!(Solver::new(&shop).then(None).solve().unwrap().then(), None);
    assert_eq!(Solver::new(&shop).method(Method::Rule(Rule::Edd)).solve().unwrap().then(), None);
}

#[test]
fn the_papers_methods_refuse_firm_dates_rules_and_a_second_objective() {
    let plain = shop(6, 3);
    let firm = changed(&plain, |id, job| job.firm(id == 0));
    let pinned = plain.to_builder().pin("J2", 3).build().unwrap();
    for method in [Method::Classic, Method::Rule(Rule::Neh)] {
        for (solver, feature) in [
            (Solver::new(&firm), "firm dates"),
            (Solver::new(&pinned), "predecessors or pins"),
            (Solver::new(&plain).then(Objective::Makespan), "a second objective"),
        ] {
            let error = solver.method(method).solve().unwrap_err().to_string();
            assert!(error.contains(&format!("does not support {feature}")), "{error}");
        }
    }
}

#[test]
fn a_run_with_every_goal_repeats_and_resumes() {
    let rules = |id, job: bfsp_bnb::Job| job.firm(id % 9 == 4).after((id == 10).then_some("J13"));
    let shop =
        changed(&on_real_line(&shop(13, 4)), rules).to_builder().pin("J1", 6).build().unwrap();
    let solver = || Solver::new(&shop).objective(Objective::FlowTime).threads(2);
    let [first, second] = [(); 2].map(|()| solver().work_limit(3000).solve().unwrap());
    assert_eq!(first.sequence(), second.sequence());
    let folder = tempfile::tempdir().unwrap();
    let run = || solver().checkpoint(folder.path().join("run"));
    assert_eq!(run().work_limit(1500).solve().unwrap().status(), Status::Feasible);
    let (resumed, whole) = (run().solve().unwrap(), solver().solve().unwrap());
    assert_eq!((resumed.value(), resumed.status()), (whole.value(), Status::Optimal));
    assert_eq!((resumed.firm(), resumed.then()), (whole.firm(), whole.then()));
}
