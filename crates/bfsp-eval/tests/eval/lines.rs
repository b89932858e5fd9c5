//! Each part of a real line on a case that is worked by hand, and the faults that it can have.

use bfsp_eval::internal::Problem;
use bfsp_eval::{schedule, simulate};
use bfsp_model::{
    Buffer, Changeover, Downtime, Instance, InstanceBuilder, Job, Objective, Sequence, Shift, Time,
};

fn shop() -> InstanceBuilder {
    Instance::builder(["cut", "weld"])
        .job(Job::new("a", [1, 5]).family("red").due(6))
        .job(Job::new("b", [1, 1]).family("blue").due(6))
        .job(Job::new("c", [4, 1]).family("red").due(6))
}

/// When each job of the file's order enters and leaves each machine, and the total tardiness.
fn timed(shop: InstanceBuilder) -> (Vec<Time>, i64) {
    let shop = shop.build().unwrap();
    let plan = schedule(&shop, &Sequence::file_order(&shop));
    assert_eq!(plan, simulate(&shop, &Sequence::file_order(&shop)));
    let operations = plan.jobs().iter().flat_map(|job| job.operations(&shop));
    (operations.flat_map(|it| [it.start, it.departure]).collect(), plan.total_tardiness())
}

#[test]
fn a_buffer_frees_the_machine_before_it() {
    assert_eq!(timed(shop()), (vec![0, 1, 1, 6, 1, 6, 6, 7, 6, 10, 10, 11], 6));
    let buffered = shop().buffers([Buffer::Places(1)]);
    assert_eq!(timed(buffered), (vec![0, 1, 1, 6, 1, 2, 6, 7, 2, 6, 7, 8], 3));
}

#[test]
fn a_long_buffer_takes_one_station() {
    let jobs = (0..300).map(|id| Job::new(id.to_string(), [1, 9]));
    let shop = Instance::builder(["cut", "weld"]).jobs(jobs).buffers([Buffer::Places(200)]);
    let problem = Problem::new(&shop.build().unwrap(), Objective::Makespan);
    let (_, front) = problem.time_prefix(&Vec::from_iter(0..300));
    // The last job leaves the saw when the hundredth enters the welder.
    assert_eq!(front[..], [1 + 99 * 9, 1 + 299 * 9, 1 + 300 * 9]);
}

#[test]
fn a_changeover_needs_no_job_and_the_most_specific_one_counts() {
    let shop = shop()
        .changeover(Changeover::first("red", 2).on("weld"))
        .changeover(Changeover::new("red", "blue", 9))
        .changeover(Changeover::new("a", "blue", 1))
        .changeover(Changeover::new("red", "blue", 3).on("weld"));
    assert_eq!(timed(shop).0, [0, 2, 2, 7, 3, 10, 10, 11, 10, 14, 14, 15]);
}

#[test]
fn work_pauses_over_night_and_only_working_time_is_late() {
    let (times, tardiness) = timed(shop().shift(Shift::new(0, 6, 24)));
    assert_eq!((times, tardiness), (vec![0, 1, 1, 6, 1, 24, 24, 25, 24, 28, 28, 29], 1 + 5));
}

#[test]
fn a_job_leaves_a_closed_machine_but_enters_none() {
    let (times, tardiness) = timed(shop().downtime(Downtime::new(2, 9).on("cut")));
    assert_eq!((times, tardiness), (vec![0, 1, 1, 6, 1, 6, 6, 7, 9, 13, 13, 14], 1 + 8));
}

#[test]
fn frozen_jobs_stay_first() {
    let shop = shop().frozen(["c", "a"]).build().unwrap();
    assert_eq!(Sequence::file_order(&shop).jobs(), [2, 0, 1]);
    let error = Sequence::new(&shop, [2, 1, 0]).unwrap_err().to_string();
    assert_eq!(error, r#"job "a" is frozen at position 2, but the sequence has "b" there"#);
    let all = shop.to_builder().frozen(["c", "b", "a"]).build().unwrap();
    let problem = Problem::new(&all, Objective::Makespan);
    assert_eq!((problem.to_shop(&[0]), problem.value(problem.cost(&[0]))), (vec![2, 1, 0], 11));
}

#[test]
fn a_fault_names_its_entry_and_cause() {
    let change = |from, to, time| shop().changeover(Changeover::new(from, to, time));
    let many = (0..2001).map(|id| id.to_string()).fold(shop(), |shop, name| {
        shop.job(Job::new(&name, [1, 1]).family("red")).changeover(Changeover::first(&name, 1))
    });
    let many = many.changeover(Changeover::new("red", "red", 1));
    let night = || shop().shift(Shift::new(0, 8, 24).on("weld"));
    for (shop, message) in [
        (shop().buffers([Buffer::Unlimited; 2]), "buffers: 2 are given, but the gaps"),
        (change("red", "green", 1), r#"changeover number 1: no family or job is named "green""#),
        (change("red", "blue", -1), "changeover number 1: the time is negative"),
        (shop().changeover(Changeover::first("red", 1).on("saw")), r#"no machine is named "saw""#),
        (change("red", "blue", 1).changeover(Changeover::new("red", "blue", 2)), "2: an earlier"),
        (change("a", "blue", 1).changeover(Changeover::new("red", "b", 2)), "2: an earlier"),
        (many, "changeovers: they tell 2003 families or jobs apart"),
        (shop().shift(Shift::new(8, 8, 24)), "shift number 1: it does not end after it begins"),
        (night().shift(Shift::new(0, 8, 25)), "shift number 2: the period must be"),
        (shop().downtime(Downtime::new(0, 1).on("saw")), "downtime number 1: no machine"),
        (shop().downtime(Downtime::new(0, Time::MAX)), "the line never opens"),
        (shop().downtime(Downtime::new(0, 1 << 59)), "the line never opens"),
        (shop().downtime(Downtime::new(Time::MIN, 0)), "it begins before"),
        (night().downtime(Downtime::new(0, 1 << 40)), "downtime: the machines' calendars"),
        (shop().frozen(["a", "x"]), r#"frozen job number 2: no job is named "x""#),
        (shop().frozen(["a", "a"]), r#"frozen job number 2: job "a" stands twice"#),
    ] {
        let error = shop.build().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
