//! The search's quality after a few milliseconds of counted work, so that every run is the same.
//!
//! A broken component still returns valid sequences, and the others soon make up for it. So each
//! operator runs alone, and each other component beside only the operator that it serves. A test asks
//! for about half of the gain that it measures. The shops are none that the search was tuned on.

use bfsp_bench::Recipe;
use bfsp_bench::internal::on_line;
use bfsp_bnb::{Method, Solution, Solver};
use bfsp_eval::internal::Problem;
use bfsp_heuristics::internal::{Components, Incumbent, Search, Stop, construct_best};
use bfsp_model::Objective::{self, Makespan, Tardiness};
use bfsp_model::{Cost, Instance};

const OPERATORS: Components =
    Components::BEAM.union(Components::ANNEALING).union(Components::RECOMBINATION);

/// Some shops, and the run to make on each.
struct Runs {
    shops: Vec<Instance>,
    objective: Objective,
    work: u64,
}

impl Runs {
    /// So many replicates of a size such as `n50m5`, with the due dates of scenario 3.
    fn on(size: &str, count: u32, objective: Objective, work: u64) -> Self {
        let shops = (921..921 + count).map(|replicate| shop(&format!("{size}r{replicate}-s3")));
        Self { shops: shops.collect(), objective, work }
    }

    fn changed(self, change: impl Fn(Instance) -> Instance) -> Self {
        Self { shops: self.shops.into_iter().map(change).collect(), ..self }
    }

    /// The sum of the values that a search without these components reaches.
    fn total(&self, left_out: Components) -> Cost {
        let value = |shop| {
            let (problem, stop) = (Problem::new(shop, self.objective), Stop::default());
            let mut incumbent = Incumbent::new(&problem, None);
            construct_best(shop, &problem, &mut incumbent, &stop);
            let mut search = Search::new(&problem, 0, 1).without(left_out);
            search.run(&mut incumbent, Some(self.work), &stop);
            problem.value(incumbent.cost())
        };
        self.shops.iter().map(value).sum()
    }

    /// Asserts that an operator alone ends at least so many percent higher without the component.
    #[track_caller]
    fn assert_gain(&self, operator: Components, component: Components, least: f64) {
        let others = OPERATORS - operator;
        let gain = percent_above(self.total(others | component), self.total(others));
        assert!(gain >= least, "{component:?} gains only {gain:.2}%");
    }
}

fn shop(name: &str) -> Instance {
    Recipe::from_name(name).unwrap().instance().unwrap()
}

fn on(line: &str) -> impl Fn(Instance) -> Instance {
    move |shop| on_line(&shop, line).unwrap().build().unwrap()
}

fn percent_above(value: Cost, reference: Cost) -> f64 {
    100.0 * (value - reference) as f64 / reference as f64
}

/// The best constructive rules are 27% above these optima for tardiness, and 4.8% for the makespan.
/// For the makespan, replicas do the annealing.
#[test]
fn each_operator_alone_comes_near_the_proven_optima_of_twenty_jobs() {
    let tardiness = (Tardiness, [3630, 1244, 3183, 3323, 2243, 3391]);
    let makespans = (Makespan, [1374, 1408, 1280, 1448, 1341, 1363]);
    let cases = [
        (tardiness, OPERATORS, 0.2),
        (tardiness, Components::BEAM, 0.4),
        (tardiness, Components::ANNEALING, 0.2),
        (tardiness, Components::RECOMBINATION, 0.4),
        (makespans, Components::ANNEALING, 0.35),
    ];
    for ((objective, optima), operators, most) in cases {
        let shops = (1..=6).map(|number| shop(&format!("ta00{number}-s3"))).collect();
        let runs = Runs { shops, objective, work: 10_000 };
        let gap = percent_above(runs.total(OPERATORS - operators), optima.iter().sum());
        assert!((0.0..=most).contains(&gap), "{operators:?} end {gap:.2}% above the {objective}");
    }
}

#[test]
fn the_beam_leads_the_other_operators_on_large_shops() {
    Runs::on("n200m10", 4, Objective::FlowTime, 10_000).assert_gain(
        OPERATORS,
        Components::BEAM,
        1.6,
    );
}

#[test]
fn learned_prices_improve_the_beam() {
    Runs::on("n200m5", 4, Makespan, 20_000).assert_gain(Components::BEAM, Components::PRICES, 0.3);
}

#[test]
fn the_assignment_improves_the_prices() {
    let runs = Runs::on("n200m10", 4, Makespan, 40_000);
    runs.assert_gain(Components::BEAM, Components::ASSIGNMENT, 0.1);
}

#[test]
fn the_single_machine_relaxation_improves_the_guide() {
    let runs = Runs::on("n300m5", 4, Tardiness, 20_000);
    runs.assert_gain(Components::BEAM, Components::RELAXATION, 1.4);
}

#[test]
fn building_from_both_ends_shortens_the_makespan() {
    let runs = Runs::on("n50m20", 6, Makespan, 10_000);
    runs.assert_gain(Components::BEAM, Components::BOTH_ENDS, 1.1);
}

#[test]
fn the_balance_of_loads_improves_the_beam_with_buffers() {
    let runs = Runs::on("n50m5", 10, Tardiness, 3000).changed(on("unlimited"));
    runs.assert_gain(Components::BEAM, Components::BALANCE, 1.0);
}

#[test]
fn moves_of_runs_improve_annealing_where_changeovers_are_long() {
    let shorten = |shop: Instance| {
        let times = |id| shop.times(id).iter().map(|time| (time + 4) / 5);
        shop.to_builder().map_jobs(|id, job| job.times(times(id))).build().unwrap()
    };
    let runs = Runs::on("n60m5", 6, Makespan, 10_000).changed(on("changeovers6")).changed(shorten);
    runs.assert_gain(Components::ANNEALING, Components::RUN_MOVES, 1.2);
}

fn searched(shop: &Instance, objective: Objective, work: u64) -> Solution {
    let solver = Solver::new(shop).objective(objective).method(Method::Search);
    solver.threads(1).work_limit(work).solve().unwrap()
}

/// The rules are those that a good sequence obeys anyway, so they need cost nothing.
#[test]
fn the_search_is_nearly_as_good_with_pins_predecessors_or_firm_dates() {
    let shop = shop("n150m5r921-s3");
    let free = searched(&shop, Tardiness, 40_000);
    let (order, timed) = (free.sequence().jobs(), free.schedule().jobs());
    let place = |job| order.iter().position(|&it| it == job).unwrap();
    let pins = (5..150).step_by(25).map(|at| (shop.job_name(order[at]), at + 1));
    let ahead = |job| (place(job) % 10 == 9).then(|| shop.job_name(order[place(job) - 7]));
    for ruled in [
        pins.fold(shop.to_builder(), |it, (job, position)| it.pin(job, position)),
        shop.to_builder().map_jobs(|id, job| job.after(ahead(id))),
        shop.to_builder()
            .map_jobs(|id, job| job.firm(id % 5 == 0 && timed[place(id)].tardiness() == 0)),
    ] {
        let gap = percent_above(
            searched(&ruled.build().unwrap(), Tardiness, 40_000).value(),
            free.value(),
        );
        assert!(gap < 4.0, "{gap:.2}%");
    }
}

#[test]
fn new_starts_serve_the_count_of_late_jobs_and_the_changeover_time() {
    let late = searched(&shop("n200m10r921-s1"), Objective::LateJobs, 200_000).value();
    let shop = on("changeovers10")(shop("n120m5r921"));
    let shop = shop
        .to_builder()
        .map_jobs(|id, job| job.due(2500 + (id * 37 % 120) as i64 * 90))
        .build()
        .unwrap();
    let solution = searched(&shop, Tardiness, 200_000);
    let changeovers = solution.then().unwrap().1.value;
    // With the new starts these are 26 and 3540, and without them 34 and 4167.
    assert!(late <= 30 && solution.value() == 0 && changeovers <= 3800, "{late}, {changeovers}");
}
