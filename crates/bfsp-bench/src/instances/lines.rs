//! Real lines for the benchmark instances, drawn from each shop's own numbers.

use bfsp_model::{
    Buffer, Changeover, Downtime, Instance, InstanceBuilder, Mode, Shift, Stage, Time,
};

use super::taillard::{Generator, seed_from};

/// An hour in the instances' times, which are taken to be minutes.
const HOUR: Time = 60;
const DAY: Time = 24 * HOUR;
const WEEK: Time = 7 * DAY;

/// The days of the week on which each machine of a plant works, and for how many hours.
const PLANT_HOURS: [(Time, Time); 6] = [(5, 16), (5, 14), (5, 16), (6, 24), (5, 16), (5, 16)];

/// The shop with one more feature, if `name` is one of these:
///
/// - `buffersN` or `unlimited`: that buffer at every gap.
/// - `changeoversN`: the jobs in `N` families, with 1 to 99 between any two on each machine.
/// - `pairs`: the same for each pair of jobs.
/// - `calendarN`: every other machine stops for an hour each day, and one for two more in each of
///   `N` weeks.
/// - `nowait`: no job waits between two machines.
/// - `waits`: a least wait of up to 49 behind half of the stages, and a greatest of up to 49 more behind half.
/// - `pauses`, `whole`, `unattended`: a shift of eight hours a day, and every stage in that mode; `modes`
///   draws one for each. They keep the shop's waits.
/// - `parallelN`: `N` identical machines at each stage, with times `N` times as long; `parallel` draws 1 to 3
///   for each stage, and at least 2 for the second.
/// - `plant`: other times and due dates, in hours, with families, buffers, shifts and breakdowns.
pub fn on_line(shop: &Instance, name: &str) -> Option<InstanceBuilder> {
    let (kind, digits) =
        name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
    let total: Time = shop.job_ids().flat_map(|job| shop.times(job)).sum();
    let generator = Generator::new(seed_from(total as u64));
    Some(match (kind, digits.parse::<usize>().ok()) {
        ("buffers", Some(places)) => shop.to_builder().buffers([Buffer::Places(places)]),
        ("unlimited", None) => shop.to_builder().buffers([Buffer::Unlimited]),
        ("changeovers", Some(families @ 1..)) => with_changeovers(shop, families, generator),
        ("pairs", None) => with_changeovers(shop, shop.job_count(), generator),
        ("calendar", Some(weeks)) => with_calendar(shop, weeks as Time, generator),
        ("nowait", None) => shop.to_builder().no_wait(),
        ("waits", None) => with_waits(shop, generator),
        ("modes", None) => in_shifts(shop, None, generator),
        (mode, None) if let Ok(mode) = mode.parse() => in_shifts(shop, Some(mode), generator),
        ("parallel", count @ (None | Some(1..))) => in_parallel(shop, count, generator),
        ("plant", None) if shop.machine_count() == PLANT_HOURS.len() => as_plant(shop, generator),
        _ => return None,
    })
}

fn with_changeovers(shop: &Instance, families: usize, mut generator: Generator) -> InstanceBuilder {
    let names =
        Vec::from_iter((1..=families.min(shop.job_count())).map(|number| format!("F{number}")));
    let mut builder = shop.to_builder().map_jobs(|id, job| job.family(&names[id % families]));
    for machine in shop.machine_names() {
        for from in &names {
            for to in names.iter().filter(|&to| to != from) {
                let time = generator.uniform(1, 99);
                builder = builder.changeover(Changeover::new(from, to, time).on(machine));
            }
        }
    }
    builder
}

fn with_calendar(shop: &Instance, weeks: Time, mut generator: Generator) -> InstanceBuilder {
    let (machines, mut builder) = (shop.machine_names(), shop.to_builder());
    for machine in machines.iter().step_by(2) {
        let opens = generator.uniform(0, 23) * HOUR;
        builder = builder.shift(Shift::new(opens, opens + DAY - HOUR, DAY).on(machine));
    }
    for week in 0..weeks {
        let machine = &machines[generator.uniform(0, machines.len() as Time - 1) as usize];
        let closes = week * WEEK + generator.uniform(0, WEEK);
        builder = builder.downtime(Downtime::new(closes, closes + 2 * HOUR).on(machine));
    }
    builder
}

fn with_waits(shop: &Instance, mut generator: Generator) -> InstanceBuilder {
    let gaps = &shop.machine_names()[..shop.machine_count() - 1];
    gaps.iter().fold(shop.to_builder(), |builder, name| {
        let [least, more] = [(); 2].map(|()| generator.uniform(-50, 49));
        let most = (more >= 0).then_some(least.max(0) + more);
        builder.stage(Stage::new(name).min_wait(least.max(0)).max_wait(most))
    })
}

fn in_shifts(shop: &Instance, mode: Option<Mode>, mut generator: Generator) -> InstanceBuilder {
    let builder = shop.to_builder().shift(Shift::new(0, 8 * HOUR, DAY));
    builder
        .map_stages(|stage| stage.mode(mode.unwrap_or(Mode::ALL[generator.uniform(0, 2) as usize])))
}

fn in_parallel(shop: &Instance, count: Option<usize>, mut generator: Generator) -> InstanceBuilder {
    let mut draw = |stage| generator.uniform(if stage == 1 { 2 } else { 1 }, 3) as usize;
    let counts =
        Vec::from_iter((0..shop.machine_count()).map(|it| count.unwrap_or_else(|| draw(it))));
    let longer = shop.to_builder().map_jobs(|id, job| {
        job.times(
            shop.times(id)
                .iter()
                .zip(&counts)
                .map(|(time, &count)| time.saturating_mul(count as Time)),
        )
    });
    shop.machine_names()
        .iter()
        .zip(counts)
        .fold(longer, |line, (name, count)| line.parallel(name, count))
}

fn as_plant(shop: &Instance, mut generator: Generator) -> InstanceBuilder {
    let (machines, jobs) = (shop.machine_names(), shop.job_count() as Time);
    let families = ["A", "B", "C", "D", "E", "F", "G", "H"];
    let mut builder = shop.to_builder().map_jobs(|id, job| {
        let job = job.times(shop.times(id).iter().map(|time| 1 + time % 9));
        job.due(generator.uniform(2 * jobs, 10 * jobs))
            .family(families[generator.uniform(0, 7) as usize])
    });
    for (machine, from) in
        [0, 3].into_iter().flat_map(|it| families.map(|from| (&machines[it], from)))
    {
        for to in families.into_iter().filter(|&to| to != from) {
            builder =
                builder.changeover(Changeover::new(from, to, generator.uniform(1, 6)).on(machine));
        }
    }
    for (machine, (days, hours)) in machines.iter().zip(PLANT_HOURS) {
        for opens in (0..days).map(|day| 24 * day) {
            builder = builder.shift(Shift::new(opens, opens + hours, 7 * 24).on(machine));
        }
    }
    for _ in 0..10 {
        let (machine, closes) = (generator.uniform(0, 5) as usize, generator.uniform(0, 14 * jobs));
        let closure = Downtime::new(closes, closes + generator.uniform(4, 24));
        builder = builder.downtime(closure.on(&machines[machine]));
    }
    let places = Buffer::Places;
    builder.buffers([places(0), places(2), places(0), Buffer::Unlimited, places(1)])
}
