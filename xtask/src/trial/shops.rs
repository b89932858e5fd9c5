//! Makes a trial's shop from its name or its file. `NAME+SHAPE` is a copy of `NAME` with changed
//! jobs or on another line, and shapes add up.

use anyhow::{Context, Result, bail};
use bfsp_bench::Recipe;
use bfsp_bench::internal::on_line;
use bfsp_model::files::ReadOptions;
use bfsp_model::{Instance, Job, JobId, Sequence, State, Time};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::names::{scenario, split};
use super::settings::Trial;
use crate::read_advice;

pub fn load(trial: &Trial) -> Result<Instance> {
    let (name, shapes) = split(&trial.instance);
    let mut shop = match &trial.file {
        Some(path) => {
            ReadOptions::new().read_path(path).map_err(read_advice::error)?.into_instance()
        }
        None => Recipe::from_name(name)?.instance()?,
    };
    // The name of `--file` is its path, which may hold a plus sign.
    let shapes = shapes.filter(|_| !trial.is_on_own_file());
    for shape in shapes.into_iter().flat_map(|shapes| shapes.split('+')) {
        shop = reshape(&shop, shape)?;
        // New times change the makespan, and with it the window of the due dates.
        if shape == "families" {
            shop = scenario(name).context("the shape needs a scenario")?.add_due_dates(&shop)?;
        }
    }
    Ok(shop)
}

fn reshape(shop: &Instance, shape: &str) -> Result<Instance> {
    if let Some(changed) = on_line(shop, shape) {
        return Ok(changed.build()?);
    }
    let total: Time = shop.job_ids().flat_map(|job| shop.times(job)).sum();
    let mut random = SplitMix64::seed_from_u64(total as u64);
    let mut below = |count: u64| (random.next_u64() % count) as i64;
    let jobs = shop.job_count();
    let mut shuffled = Vec::from_iter(shop.job_ids());
    if matches!(shape, "firm" | "after" | "pins") {
        (1..jobs).for_each(|last| shuffled.swap(last, below(last as u64 + 1) as usize));
    }
    // A fifth of the jobs get a rule, and the shuffled order obeys it.
    let (ruled, builder) = (&shuffled[jobs - jobs / 5..], shop.to_builder());
    if shape == "pins" {
        let pins = shuffled.iter().zip(1..).skip(2).step_by(7);
        return Ok(pins.fold(builder, |it, (&job, at)| it.pin(shop.job_name(job), at)).build()?);
    } else if shape == "running" {
        let busy = shop.machine_names().iter().enumerate().map(|(id, machine)| {
            let (name, times) = (format!("on {machine}"), shop.times(id % jobs));
            (State::on(&name, machine, below(times[id] as u64 + 1)), Job::new(name, times.to_vec()))
        });
        return Ok(busy
            .fold(builder.now(50), |it, (state, job)| it.job(job).state(state))
            .build()?);
    }
    let length = bfsp_eval::schedule(shop, &Sequence::file_order(shop)).makespan();
    let mut change = |job: JobId| {
        Ok(match shape {
            "families" => shop.job(job).clone().times(shop.times(job % 8).to_vec()),
            "short" => {
                let times = shop.times(job).iter().map(|time| (time + 4) / 5);
                shop.job(job).clone().times(times).due(shop.due(job).map(|due| due / 3))
            }
            "firm" => shop.job(job).clone().firm(ruled.contains(&job)),
            "after" => {
                let mut ahead =
                    || shop.job_name(shuffled[below((jobs - ruled.len()) as u64) as usize]);
                shop.job(job).clone().after(ruled.contains(&job).then(&mut ahead))
            }
            // From a fifth of the time that the file's order takes, to all of it; or three quarters of that.
            "loose" => shop.job(job).clone().due(length / 5 + below(length as u64 * 4 / 5 + 1)),
            "snug" => {
                shop.job(job).clone().due((length / 5 + below(length as u64 * 4 / 5 + 1)) * 3 / 4)
            }
            "weights" => shop.job(job).clone().weight(1 + below(10)),
            "releases" => {
                let latest = shop.due(job).unwrap_or(0).max(0) / 2;
                shop.job(job).clone().release(below(latest as u64 + 1))
            }
            _ => bail!("there is no shape {shape:?}"),
        })
    };
    let jobs = shop.job_ids().map(&mut change).collect::<Result<Vec<_>>>()?;
    Ok(shop.to_builder().map_jobs(|id, _| jobs[id].clone()).build()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shop(name: &str) -> Instance {
        load(&Trial::new(name, 0.0)).unwrap()
    }

    #[test]
    fn each_shape_changes_what_it_says() {
        let (plain, short) = (shop("ta001-s1"), shop("ta001-s1+short"));
        assert_eq!((plain.times(0)[0], short.times(0)[0]), (54, 11));
        assert_eq!(short.due(0), plain.due(0).map(|due| due / 3));
        let alike = shop("ta001-s1+families");
        assert_eq!((alike.times(17), alike.has_due_dates()), (plain.times(1), true));
        let released = shop("ta001-s1+releases");
        assert!(released.has_release_dates());
        assert!(plain.job_ids().all(|job| Some(2 * released.release(job)) <= plain.due(job)));
        let ruled = shop("ta001-s1+firm+after+running");
        let count = |has: &dyn Fn(JobId) -> bool| ruled.job_ids().filter(|&job| has(job)).count();
        assert_eq!(
            (count(&|job| ruled.is_firm(job)), count(&|job| !ruled.after(job).is_empty())),
            (4, 4)
        );
        assert_eq!((ruled.frozen().len(), shop("ta001-s1+pins").pins().len()), (5, 3));
        let plant = shop("n60m6r1-s1+plant");
        assert!(plant.has_changeovers() && plant.has_buffers() && !plant.shares_calendar());
        assert!(
            plant.job_ids().all(|job| plant.times(job).iter().all(|time| (1..=9).contains(time)))
        );
        let weighted = shop("ta001-s1+weights");
        assert!(weighted.has_weights());
        let line = shop("ta001-s1+changeovers4+buffers2+calendar3+weights");
        assert!(line.has_changeovers() && line.has_buffers() && line.has_weights());
        assert_eq!((line.changeover_time(0, Some(1), 5), line.downtime().len()), (0, 3));
        assert!(weighted.job_ids().all(|job| (1..=10).contains(&weighted.weight(job))));
    }
}
