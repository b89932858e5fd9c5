//! Lines with many families and few changeovers, against the rows that they were given.

use std::collections::{HashMap, HashSet};

use bfsp_eval::internal::{Batch, LaneWidth, simd_levels};
use bfsp_eval::simulate;
use bfsp_eval::testing::{objectives, on_real_lines, seeded, shops, with_many_families};
use bfsp_model::{Changeover, Instance, Job, Sequence};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn each_changeover_is_that_of_its_row(shop in with_many_families(shops(1..=3, 1..=4))) {
        let rows: HashMap<_, _> = shop.changeovers().map(|it| ((it.machine, it.from, it.to), it.time)).collect();
        for from in shop.job_ids().step_by(37).map(Some).chain([None]) {
            for (machine, name) in shop.machine_names().iter().enumerate() {
                for to in shop.job_ids() {
                    let row = |machine| rows.get(&(machine, from.map(|it| shop.job_name(it)), shop.job_name(to)));
                    let time = row(Some(name.as_str())).or(row(None)).copied().unwrap_or(0);
                    prop_assert_eq!(shop.changeover_time(machine, from, to), time);
                }
            }
        }
    }

    #[test]
    fn the_kernel_agrees_with_the_simulation(shop in with_many_families(shops(1..=3, 1..=9)), objective in objectives()) {
        let (batch, sequence) = (Batch::new(&shop, objective, LaneWidth::I16), Sequence::file_order(&shop));
        let order = Vec::from_iter(sequence.jobs().iter().map(|&job| job as i64));
        for level in simd_levels() {
            let mut values = [-1];
            prop_assert_eq!(batch.values(level, &order, &mut values), Ok(()));
            prop_assert_eq!(values, [simulate(&shop, &sequence).value(objective)]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_unlisted_pairs_are_counted(shop in on_real_lines(shops(2..=7, 1..=1)), kept in any::<u64>()) {
        let jobs = shop.job_ids().map(|job| Job::new(shop.job_name(job), [1]).family(shop.family(job).unwrap_or("plain")));
        let rows = shop.changeovers().enumerate().filter(|(index, _)| kept >> (index % 64) & 1 == 0);
        let builder = rows.fold(Instance::builder(shop.machine_names()).jobs(jobs), |it, (_, row)| it.changeover(row));
        let shop = builder.build().unwrap();
        let family = |job| shop.family(job).unwrap();
        let is = |name, job| name == family(job) || name == shop.job_name(job);
        let is_named = |job: &_| shop.changeovers().any(|row| is(row.to, *job) || row.from.is_some_and(|it| is(it, *job)));
        // Jobs that no changeover names count as one family, and have a warning of their own.
        if !shop.job_ids().all(|job| is_named(&job)) {
            return Ok(());
        }
        let pairs = shop.job_ids().flat_map(|from| shop.job_ids().map(move |to| (from, to)));
        let is_open = |&(from, to): &_| !shop.changeovers().any(|row| row.from.is_some_and(|it| is(it, from)) && is(row.to, to));
        let names = |(from, to)| (family(from), family(to));
        let open: HashSet<_> = pairs.filter(is_open).map(names).filter(|(from, to)| from != to).collect();
        let examples: HashSet<_> = shop.unlisted_changeovers().iter().copied().map(names).collect();
        let members = |pairs: &HashSet<(&str, &str)>| HashSet::<String>::from_iter(pairs.iter().flat_map(|it| [it.0.into(), it.1.into()]));
        prop_assert_eq!(shop.unlisted_changeover_count(), open.len() as u64);
        prop_assert!(examples.is_subset(&open) && members(&examples) == members(&open));
    }
}

#[test]
fn the_matrix_has_rows_only_for_the_listed_pairs() {
    let names = Vec::from_iter((0..3000).map(|id| id.to_string()));
    let numbers = |last_time| {
        let jobs = Instance::builder(["cut"]).jobs(names.iter().map(|name| Job::new(name, [1])));
        let shop = names
            .windows(2)
            .fold(jobs, |it, pair| it.changeover(Changeover::new(&pair[0], &pair[1], 5)));
        let shop = shop.changeover(Changeover::new("2999", "7", last_time)).build().unwrap();
        assert_eq!(shop.changeover_matrix().0.rows().len(), 3000 + 1 + 3000);
        assert_eq!(shop.unlisted_changeover_count(), 3000 * 2999 - 3000);
        let mut numbers = Vec::new();
        shop.for_each_number(|number| numbers.push(number));
        numbers
    };
    assert!(numbers(1) != numbers(2), "a checkpoint must tell them apart");
}
