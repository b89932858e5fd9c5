//! Calendars against counting tick by tick.

use bfsp_eval::internal::Problem;
use bfsp_eval::testing::{on_real_lines, seeded, shops};
use bfsp_model::{Instance, Objective, Time};
use proptest::prelude::*;

fn is_open(shop: &Instance, machine: usize, time: Time) -> bool {
    let name = Some(shop.machine_names()[machine].clone());
    let all = |is_once| shop.shifts().iter().filter(move |it| it.is_once == is_once);
    let shifts_of = |name: Option<String>| all(false).filter(move |it| it.machine == name);
    let once = || all(true).filter(|it| it.machine.is_none() || it.machine == name);
    let dues = shop.job_ids().filter_map(|job| shop.due(job));
    let first = all(true).map(|it| it.from).chain(dues).fold(0, Time::min);
    let is_listed = once().count() > 0 && first <= time && all(true).any(|it| time < it.to);
    let own_or_all = if shifts_of(name.clone()).count() > 0 { name.clone() } else { None };
    let is_in_shift = (shifts_of(own_or_all.clone()).count() == 0 && !is_listed)
        || once().any(|it| (it.from..it.to).contains(&time))
        || shifts_of(own_or_all).any(|it| (time - it.from).rem_euclid(it.period) < it.to - it.from);
    let mut closures =
        shop.downtime().iter().filter(|it| it.machine.is_none() || it.machine == name);
    is_in_shift && !closures.any(|closure| (closure.from..closure.to).contains(&time))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn clocks_and_windows_count_the_open_ticks(
        shop in on_real_lines(shops(1..=5, 1..=3).prop_filter("few ticks", |shop| shop.horizon() < 200)),
    ) {
        let (span, machines) = (-60..240, 0..shop.machine_count());
        prop_assert_eq!(shop.working_time(0), 0);
        for time in span.clone() {
            let is_working = machines.clone().any(|machine| is_open(&shop, machine, time));
            prop_assert_eq!(shop.working_time(time + 1) - shop.working_time(time), Time::from(is_working));
        }
        for machine in machines {
            let windows: Vec<_> = shop.calendar(machine).windows(span.clone()).collect();
            let open = span.clone().filter(|&time| is_open(&shop, machine, time));
            prop_assert!(windows.iter().cloned().flatten().eq(open));
            prop_assert!(windows.windows(2).all(|pair| pair[0].end < pair[1].start));
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_outlook_lists_the_closures_that_a_walk_meets(
        shop in on_real_lines(shops(2..=4, 2..=3)), time in prop_oneof![0..3000_i64, 0..1_i64 << 32],
    ) {
        let problem = Problem::new(&shop, Objective::Makespan);
        for open in (0..problem.machine_count()).filter_map(|it| problem.line().availability(it)) {
            let (clock, closures) = open.outlook::<3>(time);
            prop_assert_eq!(clock, open.clock(time));
            let mut closed = 0;
            for (reading, length) in closures.into_iter().filter(|it| it.1 > 0) {
                prop_assert!(reading == 0 || open.work(time, reading) == time + closed + reading);
                closed += length;
                prop_assert_eq!(open.work(time, reading + 1), time + closed + reading + 1);
            }
            if closures[2].1 == 0 {
                prop_assert_eq!(open.work(time, 1 << 58), time + closed + (1 << 58));
            }
        }
    }
}
