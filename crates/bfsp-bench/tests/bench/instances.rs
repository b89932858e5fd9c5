use bfsp_bench::{Case, Class, Recipe, RecipeError, Scenario};
use bfsp_model::{Instance, Job};

fn shop(name: &str) -> Instance {
    Recipe::from_name(name).unwrap().instance().unwrap()
}

fn due_dates(shop: &Instance) -> Vec<i64> {
    shop.job_ids().map(|job| shop.due(job).unwrap()).collect()
}

#[test]
fn ta001_has_taillards_published_times() {
    let shop = shop("ta001");
    let machine =
        |index: usize| shop.job_ids().map(|job| shop.times(job)[index]).collect::<Vec<_>>();
    let first = [54, 83, 15, 71, 77, 36, 53, 38, 27, 87, 76, 91, 14, 29, 12, 77, 32, 87, 68, 94];
    let last = [58, 56, 20, 85, 53, 35, 53, 41, 69, 13, 86, 72, 8, 49, 47, 87, 58, 18, 68, 28];
    assert_eq!((machine(0), machine(4)), (first.to_vec(), last.to_vec()));
    assert_eq!((shop.job_name(19), shop.machine_names()[4].as_str()), ("J20", "M5"));
    assert!(!shop.has_due_dates());
}

#[test]
fn taillards_instances_come_in_twelve_sizes() {
    for (name, size) in [("ta010", (20, 5)), ("ta011", (20, 10)), ("ta120", (500, 20))] {
        let shop = shop(name);
        assert_eq!((shop.job_count(), shop.machine_count()), size);
    }
}

/// The formulas of the docs, in floating point and with one stream for all scenarios.
#[test]
fn due_dates_continue_the_stream_of_the_times() {
    let mut state = 873_654_221_u64;
    let mut uniform = |low: f64, high: f64| {
        state = state * 16807 % 2_147_483_647;
        (low + (state as f64 / 2_147_483_647.0 * (high - low + 1.0)).floor()) as i64
    };
    for _ in 0..100 {
        uniform(1.0, 99.0);
    }
    // P is 1232, so these are the windows, rounded down.
    let windows = [(616.0, 1355.0), (246.0, 1724.0), (369.0, 1108.0), (0.0, 1478.0)];
    for ((low, high), scenario) in windows.into_iter().zip(1..) {
        let expected: Vec<i64> = (0..20).map(|_| uniform(low, high)).collect();
        assert_eq!(due_dates(&shop(&format!("ta001-s{scenario}"))), expected);
    }
}

#[test]
fn a_replicates_seed_is_splitmix64_of_its_size_and_number() {
    use rand::{Rng, SeedableRng};
    let seed = rand_xoshiro::SplitMix64::seed_from_u64(12_005_003).next_u64() % 2_147_483_646 + 1;
    assert_eq!(Recipe::from_name("n12m5r3"), Recipe::new(12, 5, seed));
}

#[test]
fn a_file_with_taillards_times_gets_the_dates_of_his_instance() {
    let dated = Scenario::ALL[2].add_due_dates(&shop("ta017")).unwrap();
    assert_eq!(dated, shop("ta017-s3"));
}

#[test]
fn any_other_shop_gets_dates_in_the_scenarios_window() {
    let jobs = (0..50).map(|number| Job::new(number.to_string(), [20]));
    let shop = Instance::builder(["only"]).jobs(jobs).build().unwrap();
    let cases = Case::from_shop("flat\n", shop, &Scenario::ALL).unwrap();
    assert_eq!(cases[3].name(), "flat -s4");
    for (case, window) in cases.iter().zip([500..=1100, 200..=1400, 300..=900, 0..=1200]) {
        assert!(due_dates(case.instance()).iter().all(|due| window.contains(due)));
    }
}

#[test]
fn a_shop_with_due_dates_keeps_them() {
    let cases = Case::from_shop("mine", shop("ta001-s2"), &Scenario::ALL).unwrap();
    assert_eq!((cases.len(), cases[0].name(), cases[0].scenario()), (1, "mine", None));
    assert_eq!(cases[0].instance(), &shop("ta001-s2"));
}

#[test]
fn the_classes_are_numbered_by_jobs_then_machines() {
    let sizes = [1, 12, 13, 18, 26, 27].map(|number| Class::new(number).unwrap().size());
    assert_eq!(sizes, [(10, 2), (12, 10), (14, 2), (16, 2), (20, 4), (100, 2)]);
    assert!(Class::ALL.is_sorted_by(|left, right| left.size() < right.size()));
    assert_eq!(Class::of_size(14, 7).map(Class::number), Some(17));
    assert_eq!(Class::new(28), Err(RecipeError::Class(28)));
}

#[test]
fn a_bad_name_is_refused_with_its_cause() {
    let fault = |name| Recipe::from_name(name).and_then(|recipe| recipe.instance()).unwrap_err();
    assert_eq!(fault("ta121"), RecipeError::Taillard(121));
    assert_eq!(fault("ta001-s5"), RecipeError::Scenario(5));
    assert_eq!(fault("n10m2r0"), RecipeError::Replicate(0));
    for name in ["", "ta", "ta+1", "n10m2", "ta001-s", "orders.csv"] {
        assert_eq!(fault(name), RecipeError::NotAName(name.to_owned()));
    }
    for name in ["n0m2r1", "n2m0r1-s1", "n18446744073709551615m2r1"] {
        assert!(matches!(fault(name), RecipeError::Instance(_)), "{name}");
    }
    assert_eq!(Recipe::new(5, 2, 0), Err(RecipeError::Seed(0)));
}
