use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use bfsp_bnb::{Initial, Method, Sequence, Solver, Status, StopReason};

use crate::shop;

const METHODS: [Method; 4] = [Method::Auto, Method::Exact, Method::Search, Method::Classic];

#[test]
fn a_run_without_time_returns_its_start() {
    let shop = shop(30, 5);
    for method in METHODS {
        let solver = || Solver::new(&shop).method(method).sequence(Sequence::file_order(&shop));
        for solver in [solver().time_limit(Duration::ZERO), solver().deadline(Instant::now())] {
            let solution = solver.solve().unwrap();
            assert_eq!(solution.stop_reason(), StopReason::TimeLimit);
            assert_eq!(solution.sequence(), &Sequence::file_order(&shop));
        }
    }
}

#[test]
fn the_cancel_flag_ends_a_run_that_has_no_limit() {
    let shop = shop(40, 8);
    for method in METHODS {
        let flag = AtomicBool::new(false);
        let solver = Solver::new(&shop).method(method).time_limit(None).cancel_flag(&flag);
        let solution = solver.observer(|_| flag.store(true, Ordering::Relaxed)).solve().unwrap();
        assert_eq!(
            (solution.status(), solution.stop_reason()),
            (Status::Feasible, StopReason::Interrupted)
        );
    }
}

#[test]
fn a_run_with_a_work_limit_repeats_exactly() {
    let shop = shop(24, 6);
    let run = || {
        let solver = Solver::new(&shop).method(Method::Exact).initial(Initial::None).threads(3);
        let solution =
            solver.time_limit(None).work_limit(40_000).memory_limit(4 << 20).solve().unwrap();
        assert_eq!(solution.stop_reason(), StopReason::WorkLimit);
        (solution.sequence().clone(), solution.lower_bound(), solution.nodes())
    };
    assert_eq!(run(), run());
}

#[test]
fn little_memory_costs_nodes_but_not_the_proof() {
    let shop = shop(14, 4);
    let [ample, tight] = [1 << 30, 200_000]
        .map(|bytes| Solver::new(&shop).time_limit(None).memory_limit(bytes).solve().unwrap());
    assert_eq!((tight.value(), tight.status()), (ample.value(), Status::Optimal));
    assert!(tight.nodes() > ample.nodes());
}

#[test]
fn a_memory_limit_that_the_shop_alone_exceeds_is_refused() {
    let jobs = (0..400).map(|id| bfsp_model::Job::new(id.to_string(), [1; 1000]).due(0));
    let machines = (0..1000).map(|machine| machine.to_string());
    let shop = bfsp_model::Instance::builder(machines).jobs(jobs).build().unwrap();
    let edd = Method::Rule(bfsp_bnb::Rule::Edd);
    let within = |bytes| Solver::new(&shop).method(edd).memory_limit(bytes).solve();
    let error = within(16 << 20).unwrap_err();
    assert!(error.to_string().contains("may use 16 MiB"), "{error}");
    let bfsp_bnb::SolveError::Memory { needed, .. } = error else { panic!("{error}") };
    assert!(within(needed).is_ok());
}
