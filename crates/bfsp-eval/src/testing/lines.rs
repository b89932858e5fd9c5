//! Random buffers, changeovers, calendars and frozen jobs.

use bfsp_model::{
    Buffer, Changeover, Downtime, Instance, InstanceBuilder, Mode, Sequence, Shift, Stage, Time,
};
use proptest::prelude::*;

use super::draw::Draw;

/// These shops on lines with any mix of features. A fifth stay as they are.
///
/// Changeovers are by family or by job, may break the triangle inequality, and are often 0. Buffers
/// range from none to unlimited. Some closures begin just as an operation of the file's order ends.
/// Frozen jobs are added to the shop's own, so as many as before are left to order. Some of them
/// may be done or on the line.
pub fn on_real_lines(shops: impl Strategy<Value = Instance>) -> impl Strategy<Value = Instance> {
    shops.prop_perturb(|shop, random| {
        let mut draw = Draw::new(&shop, random);
        if draw.one_in(5) {
            return shop;
        }
        let mut builder = if draw.below(5) < 2 { draw.with_frozen() } else { shop.to_builder() };
        for add in [Draw::buffers, Draw::changeovers, Draw::shifts, Draw::downtime] {
            if draw.below(5) < 2 {
                builder = add(&mut draw, builder);
            }
        }
        let mut on_line = builder.build().expect("the line is valid");
        if draw.below(5) < 2 {
            on_line = draw.with_stages(&on_line).unwrap_or(on_line);
        }
        let has_state = draw.one_in(if on_line.frozen().is_empty() { 8 } else { 2 });
        if has_state { draw.with_state(&on_line) } else { on_line }
    })
}

/// These shops' jobs, repeated as a family each. A few pairs have a changeover, so the matrix is sparse
/// in the shops with 400 families, and dense in those with 20.
pub fn with_many_families(
    shops: impl Strategy<Value = Instance>,
) -> impl Strategy<Value = Instance> {
    let fits = |shop: &Instance| shop.horizon() < 1 << 32;
    shops.prop_filter("so many jobs fit the limits", fits).prop_perturb(|shop, random| {
        let mut draw = Draw::new(&shop, random);
        let names = Vec::from_iter((0..[20, 400, 400][draw.below(3)]).map(|id| format!("J{id}")));
        let jobs = names.iter().zip(shop.job_ids().cycle()).map(|(name, like)| {
            bfsp_model::Job::new(name, shop.times(like).iter().copied()).due(shop.due(like))
        });
        let mut builder = Instance::builder(shop.machine_names()).jobs(jobs);
        for (id, from) in names.iter().enumerate() {
            let [near, far] =
                [1 + draw.below(3), 4 + draw.below(9)].map(|it| &names[(id + it) % names.len()]);
            builder = builder
                .changeover(Changeover::first(from, draw.time(2)))
                .changeover(Changeover::new(from, near, 1 + draw.time(2)))
                .changeover(Changeover::new(from, far, draw.time(2)).on(&draw.machine()));
        }
        draw.buffers(builder).build().expect("the line is valid")
    })
}

impl Draw<'_> {
    fn with_frozen(&mut self) -> InstanceBuilder {
        let (shop, count) = (self.shop, [1, 1, 2, 3, 8][self.below(5)]);
        let names: Vec<_> = (0..count).map(|index| format!("F{index}")).collect();
        let mut job = |name: &String| {
            let like = self.below(shop.job_count());
            bfsp_model::Job::new(name, shop.times(like).iter().copied()).due(shop.due(like))
        };
        // The frozen jobs stand before and among the others, so that the indices differ.
        let mut jobs: Vec<_> = names.iter().map(&mut job).collect();
        let now = if self.one_in(2) { self.time(4) } else { 0 };
        for job in shop.job_ids().rev() {
            jobs.insert(self.below(2), shop.job(job).clone().release(shop.release(job).max(now)));
        }
        Instance::builder(shop.machine_names()).jobs(jobs).frozen(names.into_iter().rev())
    }

    /// The shop with modes and waits, unless none of a few tries lets every job pass.
    fn with_stages(&mut self, shop: &Instance) -> Option<Instance> {
        (0..5).find_map(|_| {
            let (mut builder, is_no_wait) = (shop.to_builder(), self.one_in(5));
            for (index, name) in shop.machine_names().iter().enumerate() {
                let mut stage = Stage::new(name).mode(Mode::ALL[self.below(3)]);
                if !is_no_wait && index + 1 < shop.machine_count() {
                    let [least, more] = [(); 2].map(|()| self.time(2) * Time::from(self.one_in(2)));
                    stage = stage.min_wait(least).max_wait(self.one_in(2).then_some(least + more));
                }
                builder = builder.stage(stage);
            }
            if is_no_wait { builder.no_wait() } else { builder }.build().ok()
        })
    }

    fn buffers(&mut self, builder: InstanceBuilder) -> InstanceBuilder {
        let sizes = [0, 0, 1, 1, 2, 3, 5, 6, usize::MAX].map(Buffer::Places);
        let count = if self.one_in(3) { 1 } else { self.shop.machine_count() - 1 };
        builder
            .buffers((0..count).map(|_| *sizes.get(self.below(11)).unwrap_or(&Buffer::Unlimited)))
    }

    pub(super) fn changeovers(&mut self, builder: InstanceBuilder) -> InstanceBuilder {
        let shop = self.shop;
        let families = [1, 2, 3, usize::MAX][self.below(4)];
        let mut names: Vec<String> = Vec::new();
        let mut builder = builder.map_jobs(|id, job| {
            let family = if families == usize::MAX { id } else { self.below(families) };
            names.push(format!("family {family}"));
            job.family(&names[id])
        });
        names.sort();
        names.dedup();
        names.extend(self.one_in(4).then(|| shop.job_name(0).to_owned()));
        // Times between `longest` and twice that obey the triangle inequality.
        let (is_metric, own_machine) = (self.one_in(3), self.machine());
        for from in names.iter().map(|name| Some(name.as_str())).chain([None]) {
            for (to, machine) in names.iter().flat_map(|to| [(to, None), (to, Some(&own_machine))])
            {
                let time = match is_metric {
                    true if from == Some(to) => 0,
                    true => self.longest + self.time(1),
                    false => self.time(2) * Time::from(!self.one_in(3)),
                };
                let row =
                    from.map_or(Changeover::first(to, time), |it| Changeover::new(it, to, time));
                // A row from a job and one to it would contradict each other on the way to itself.
                if to != shop.job_name(0) && (machine.is_none() || self.one_in(2)) {
                    builder = builder.changeover(machine.map_or(row, |machine| row.on(machine)));
                }
            }
        }
        builder
    }

    pub(super) fn shifts(&mut self, mut builder: InstanceBuilder) -> InstanceBuilder {
        let (period, is_shared) = (2 + self.longest + self.time(5), self.one_in(2));
        for _ in 0..=self.below(3) {
            let from = self.time(8) - self.longest;
            let length = period / 6 + 1 + self.time(2);
            let shift = match self.one_in(3) {
                true => Shift::once(from, from + length),
                false => Shift::new(from, from + length, period),
            };
            let is_general = is_shared || self.one_in(3);
            builder = builder.shift(if is_general { shift } else { shift.on(self.machine()) });
        }
        builder
    }

    pub(super) fn downtime(&mut self, mut builder: InstanceBuilder) -> InstanceBuilder {
        let shop = builder.clone().build().expect("the line is valid");
        let plan = crate::schedule(&shop, &Sequence::file_order(&shop));
        let operations = plan.jobs().iter().flat_map(|job| job.operations(&shop));
        let ends: Vec<Time> = operations.map(|operation| operation.end).collect();
        for _ in 0..=self.below(3) {
            let offset = if self.one_in(2) { 0 } else { self.time(2) - 2 * self.longest };
            let from = ends[self.below(ends.len())] + offset;
            let row = Downtime::new(from, from + 1 + self.time(2));
            builder = builder.downtime(if self.one_in(3) { row } else { row.on(self.machine()) });
        }
        builder
    }
}
