use bfsp_bnb::{Initial, Method, Objective, Rule, Sequence, SolveError, Solver};

use crate::{changed, shop};

fn refusal(solver: Solver<'_>) -> String {
    solver.solve().unwrap_err().to_string()
}

#[test]
fn a_method_refuses_what_it_cannot_honour() {
    let (plain, released) = (shop(4, 2), changed(&shop(4, 2), |_, job| job.release(3)));
    let classic = |shop| Solver::new(shop).method(Method::Classic);
    assert!(refusal(classic(&released)).contains("classic does not support release dates"));
    assert!(
        refusal(classic(&plain).objective(Objective::Makespan)).contains("objectives other than")
    );
    assert!(refusal(classic(&plain).checkpoint("unused")).contains("checkpoints"));
    let rule = Solver::new(&plain).method(Method::Rule(Rule::Mm));
    assert!(refusal(rule.initial(Initial::None)).contains("mm does not support a start"));
}

#[test]
fn only_tardiness_and_its_rules_need_due_dates() {
    let shop = changed(&shop(4, 2), |_, job| job.due(None));
    assert!(matches!(Solver::new(&shop).solve(), Err(SolveError::Objective(_))));
    let makespan = || Solver::new(&shop).objective(Objective::Makespan);
    assert!(makespan().solve().is_ok());
    assert!(matches!(
        makespan().initial(Initial::Rule(Rule::Edd)).solve(),
        Err(SolveError::Rule(_))
    ));
}

#[test]
fn a_start_from_another_shop_is_refused() {
    let (small, large) = (shop(4, 2), shop(5, 2));
    for (shop, other) in [(&small, &large), (&large, &small)] {
        let outcome = Solver::new(shop).sequence(Sequence::file_order(other)).solve();
        assert!(matches!(outcome, Err(SolveError::Sequence(_))));
    }
}
