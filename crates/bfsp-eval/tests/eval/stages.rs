//! Modes and waits on cases that are worked by hand, and the faults that they can have.

use bfsp_eval::internal::Problem;
use bfsp_eval::testing::{problems, seeded, shops};
use bfsp_eval::{schedule, simulate};
use bfsp_model::{
    Buffer, Downtime, Instance, InstanceBuilder, Job, Mode, Objective, Sequence, Shift, Stage,
    State, Time,
};
use proptest::prelude::*;

fn shop() -> InstanceBuilder {
    Instance::builder(["mix", "bake"]).job(Job::new("a", [1, 5])).job(Job::new("b", [2, 3]))
}

/// When each job of the file's order enters each machine, is finished there and leaves it.
fn timed(shop: InstanceBuilder) -> Vec<[Time; 3]> {
    let shop = shop.build().unwrap();
    let (order, problem) = (Sequence::file_order(&shop), Problem::new(&shop, Objective::FlowTime));
    let plan = schedule(&shop, &order);
    assert_eq!(plan, simulate(&shop, &order));
    let cost = problem.cost(&Vec::from_iter(problem.jobs()));
    assert_eq!(problem.value(cost), plan.value(Objective::FlowTime));
    let operations = plan.jobs().iter().flat_map(|job| job.operations(&shop));
    operations.map(|it| [it.start, it.end, it.departure]).collect()
}

#[test]
fn a_greatest_wait_holds_a_start_back() {
    assert_eq!(timed(shop())[2], [1, 3, 6]);
    assert_eq!(timed(shop().stage(Stage::new("mix").max_wait(1)))[2], [3, 5, 6]);
    assert_eq!(timed(shop().no_wait())[2], [4, 6, 6]);
}

#[test]
fn a_job_cools_in_the_buffer_or_else_on_the_machine() {
    let cooling = || shop().stage(Stage::new("mix").min_wait(4));
    assert_eq!(timed(cooling()), [[0, 1, 5], [5, 10, 10], [5, 7, 11], [11, 14, 14]]);
    let buffered = cooling().buffers([Buffer::Places(1)]);
    assert_eq!(timed(buffered), [[0, 1, 1], [5, 10, 10], [1, 3, 5], [10, 13, 13]]);
}

#[test]
fn a_wait_passes_at_night_too() {
    let cooling = shop().stage(Stage::new("mix").min_wait(20)).shift(Shift::new(0, 8, 24));
    assert_eq!(timed(cooling)[1], [24, 29, 29]);
}

#[test]
fn each_mode_meets_the_end_of_a_shift_in_its_own_way() {
    let baking = |mode| shop().stage(Stage::new("bake").mode(mode)).shift(Shift::new(0, 8, 24));
    assert_eq!(timed(baking(Mode::Pauses))[3], [6, 25, 25]);
    assert_eq!(timed(baking(Mode::Whole))[3], [24, 27, 27]);
    assert_eq!(timed(baking(Mode::Unattended))[3], [6, 9, 9]);
    let closed = |row| timed(baking(Mode::Unattended).downtime(row))[3];
    assert_eq!(closed(Downtime::new(7, 10)), [6, 9, 9]);
    assert_eq!(closed(Downtime::new(8, 10).on("bake")), [24, 27, 27]);
}

#[test]
fn the_state_wins_over_a_mode_and_a_wait() {
    let line =
        |mode| shop().no_wait().stage(Stage::new("bake").mode(mode)).shift(Shift::new(0, 8, 24));
    let at_six =
        |mode| line(mode).now(6).state(State::on("a", "bake", 4)).state(State::on("b", "mix", 1));
    assert_eq!(timed(at_six(Mode::Whole))[1..], [[6, 26, 26], [6, 7, 26], [26, 29, 29]]);
    let broken = at_six(Mode::Unattended).downtime(Downtime::new(9, 12).on("bake"));
    assert_eq!(timed(broken)[1], [6, 13, 13]);
    let cooling = |state| timed(shop().stage(Stage::new("mix").min_wait(4)).now(6).state(state))[1];
    assert_eq!(cooling(State::finished_on("a", "mix", 3)), [7, 12, 12]);
    assert_eq!(cooling(State::on("a", "mix", 0)), [10, 15, 15]);
}

#[test]
fn a_fault_names_its_stage_and_cause() {
    let (mix, bake) = (|| Stage::new("mix"), || Stage::new("bake"));
    let apart =
        || shop().shift(Shift::new(0, 8, 24).on("mix")).shift(Shift::new(12, 20, 24).on("bake"));
    let short = |hours| shop().shift(Shift::new(0, hours, 24));
    for (shop, message) in [
        (shop().stage(Stage::new("oven")), r#"stage number 1: no stage is named "oven""#),
        (shop().stage(mix()).stage(mix()), r#"stage number 2: stage "mix" stands twice"#),
        (shop().stage(mix().min_wait(-1)), "the time is negative"),
        (
            shop().stage(mix().min_wait(3).max_wait(2)),
            r#"least wait behind "mix" is above the greatest"#,
        ),
        (shop().stage(mix().min_wait(3)).no_wait(), "the line is to have no waits"),
        (shop().stage(bake().min_wait(1)), r#""bake" is the last stage"#),
        (shop().stage(mix().min_wait(Time::MAX)), "a total could pass"),
        (short(4).stage(bake().mode(Mode::Whole)), r#"job "a" takes longer on "bake" than any"#),
        (
            short(1).no_wait().map_jobs(|_, job| job.times([2, 1])),
            "since the stage has a greatest wait",
        ),
        (apart().stage(mix().max_wait(3)), r#"job "a" can never pass from "mix" to "bake""#),
        (short(8).no_wait().downtime(Downtime::new(1 << 40, 1 << 41)), "opening windows"),
    ] {
        let error = shop.build().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert_eq!(timed(apart().stage(mix().max_wait(4)))[..2], [[7, 8, 12], [12, 17, 17]]);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_no_wait_line_is_a_tour(problem in problems(shops(2..=6, 2..=5))) {
        let (mut front, last) = (problem.start().clone(), problem.machine_count() - 1);
        for job in problem.jobs().filter(|_| problem.is_no_wait()) {
            let before = front[last];
            problem.append(&mut front, job);
            let alone = problem.release(job) + problem.times(job).iter().sum::<Time>();
            prop_assert!(job == 0 || front[last] == alone.max(before + problem.no_wait_distance(job - 1, job)));
        }
    }
}
