//! The kernel that times many orders, against the event simulation.

use bfsp_eval::internal::{Batch, LaneWidth, Level, simd_levels};
use bfsp_eval::simulate;
use bfsp_eval::testing::{objectives, on_real_lines, seeded, shops};
use bfsp_model::{Instance, Job, Objective, Schedule, Sequence};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// A shop, and enough orders of its jobs to fill two vectors and a part of a third.
fn shops_with_orders() -> impl Strategy<Value = (Instance, Vec<Vec<i64>>)> {
    let sizes = prop_oneof![4 => shops(1..=9, 1..=7), 1 => shops(55..=70, 1..=19)];
    on_real_lines(sizes).prop_flat_map(|shop| {
        let all = Vec::from_iter(Sequence::file_order(&shop).jobs().iter().map(|&job| job as i64));
        let (frozen, free) = all.split_at(shop.frozen().len());
        let frozen = frozen.to_vec();
        let order =
            Just(free.to_vec()).prop_shuffle().prop_map(move |free| [&frozen[..], &free].concat());
        (Just(shop), vec(order, 1..=70))
    })
}

fn sequence(shop: &Instance, order: &[i64]) -> Option<Sequence> {
    Sequence::new(shop, order.iter().map(|&job| job as usize)).ok()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_lane_has_its_orders_value((shop, orders) in shops_with_orders(), objective in objectives()) {
        let value = |order: &Vec<_>| simulate(&shop, &sequence(&shop, order).unwrap()).value(objective);
        let expected = Vec::from_iter(orders.iter().map(value));
        for width in LaneWidth::ALL {
            let batch = Batch::new(&shop, objective, width);
            for level in simd_levels() {
                let mut values = vec![-1; orders.len()];
                prop_assert_eq!(batch.values(level, &orders.concat(), &mut values), Ok(()));
                prop_assert_eq!(&values, &expected);
            }
        }
    }

    /// No job delays those ahead of it, so the first jobs of a schedule are timed as if they were alone.
    #[test]
    fn a_partial_order_has_the_value_of_its_jobs_alone(
        (shop, mut orders) in shops_with_orders(),
        objective in objectives(),
        length in any::<Index>(),
    ) {
        let length = shop.frozen().len() + length.index(shop.free().len().max(1));
        orders.truncate(20);
        let value = |order: &Vec<_>| {
            let whole = simulate(&shop, &sequence(&shop, order).unwrap());
            Schedule::new(&shop, whole.jobs()[..length].to_vec()).value(objective)
        };
        let expected = Vec::from_iter(orders.iter().map(value));
        let mut partial = Vec::from_iter(orders.iter().flat_map(|order| &order[..length]).copied());
        let (batch, mut values) = (Batch::new(&shop, objective, LaneWidth::I16), vec![-1; orders.len()]);
        for level in simd_levels() {
            prop_assert_eq!(batch.values(level, &partial, &mut values), Ok(()));
            prop_assert_eq!(&values, &expected);
        }
        for bad in [partial.first().copied().filter(|_| length > 1), Some(shop.job_count() as i64)] {
            if let Some((last, bad)) = partial.get_mut(length.wrapping_sub(1)).zip(bad) {
                *last = bad;
                prop_assert_eq!(batch.values(Level::new(), &partial, &mut values), Err(0));
            }
        }
    }

    #[test]
    fn the_first_bad_order_is_named(
        (shop, mut orders) in shops_with_orders(),
        objective in objectives(),
        [order, position, other] in any::<[Index; 3]>(),
        job in prop_oneof![3 => (0..9_i64).prop_map(Some), 1 => select(vec![-1, 1 << 32]).prop_map(Some), 2 => Just(None)],
    ) {
        let (count, jobs) = (orders.len(), shop.sequence_length());
        let changed = &mut orders[order.index(count)];
        match job {
            Some(job) => changed[position.index(jobs)] = job,
            None => changed.swap(position.index(jobs), other.index(jobs)),
        }
        let expected = orders.iter().position(|order| sequence(&shop, order).is_none());
        let batch = Batch::new(&shop, objective, LaneWidth::I16);
        for level in simd_levels() {
            prop_assert_eq!(batch.values(level, &orders.concat(), &mut vec![0; count]).err(), expected);
        }
    }
}

#[test]
fn a_partial_order_obeys_the_frozen_jobs_and_the_predecessors_but_no_pin() {
    let job = |name: &str, after: &[&str]| Job::new(name, [1]).after(after.iter().copied());
    let jobs = [job("a", &[]), job("b", &[]), job("c", &["b"]), job("d", &["c"]), job("e", &[])];
    let shop = Instance::builder(["cut"]).jobs(jobs).frozen(["a"]).pin("e", 5).build().unwrap();
    let batch = Batch::new(&shop, Objective::Makespan, LaneWidth::I16);
    let fault = |order: &[i32]| batch.checked(order).err().map(|error| error.to_string());
    assert_eq!([fault(&[0]), fault(&[0, 3]), fault(&[0, 4, 1, 3])], [None, None, None]);
    for (order, cause) in [
        (&[1, 2][..], "lacks 1"),
        (&[1, 0], "is frozen"),
        (&[0, 3, 1], r#""d" comes after "b""#),
        (&[0, 4, 1, 2, 3], "is pinned"),
    ] {
        assert!(fault(order).is_some_and(|it| it.contains(cause)), "{order:?}");
    }
}
