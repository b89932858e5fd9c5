//! Random hybrid lines.

use bfsp_model::{Buffer, Instance, Mode, Sequence, Stage, State, Time};
use proptest::prelude::*;

use super::draw::Draw;

/// These shops with their machines grouped into stages, jobs that skip some, and any mix of the line's other
/// features. The few that remain ordered are left out.
pub fn on_hybrid_lines(shops: impl Strategy<Value = Instance>) -> impl Strategy<Value = Instance> {
    let lines = shops.prop_perturb(|shop, random| {
        let mut draw = Draw::new(&shop, random);
        let has_skips = draw.one_in(2);
        let mut builder = shop.to_builder().map_jobs(|_, job| {
            let kept = draw.below(shop.machine_count());
            job.skip(
                (0..shop.machine_count()).filter(|&it| has_skips && it != kept && draw.one_in(4)),
            )
        });
        for add in [Draw::changeovers, Draw::shifts, Draw::downtime] {
            if draw.below(5) < 2 {
                builder = add(&mut draw, builder);
            }
        }
        let (stages, has_rules) =
            (Vec::from_iter(shop.machine_names().chunk_by(|_, _| draw.one_in(2))), draw.one_in(2));
        for (index, machines) in stages.iter().enumerate() {
            let mut stage = Stage::new(format!("S{index}")).machines(*machines);
            if has_rules && index + 1 < stages.len() {
                let [least, more] = [(); 2].map(|()| draw.time(2) * Time::from(draw.one_in(2)));
                stage = stage.min_wait(least).max_wait(draw.one_in(2).then_some(least + more));
            }
            builder =
                builder.stage(if has_rules { stage.mode(Mode::ALL[draw.below(3)]) } else { stage });
        }
        let sizes = [
            Buffer::Places(0),
            Buffer::Places(0),
            Buffer::Places(1),
            Buffer::Places(2),
            Buffer::Unlimited,
        ];
        let line = builder.buffers((1..stages.len()).map(|_| sizes[draw.below(5)])).build().ok();
        let line = line.filter(Instance::is_hybrid)?;
        match draw.below(6) {
            0 => {
                line.to_builder().frozen([shop.job_name(draw.below(shop.job_count()))]).build().ok()
            }
            1 | 2 => draw.in_the_middle(&line),
            _ => Some(line),
        }
    });
    lines.prop_filter_map("it is hybrid, and every job can pass", |line| line)
}

impl Draw<'_> {
    /// The shop at a moment of its file order's plan, with other times left, unless every job is done then.
    fn in_the_middle(&mut self, shop: &Instance) -> Option<Instance> {
        let plan = crate::schedule(shop, &Sequence::file_order(shop));
        let now = self.below(plan.end() as usize + 1) as Time;
        let entered = plan.jobs().iter().filter_map(|job| {
            Some((job.operations(shop).take_while(|stay| stay.start < now).last()?, job))
        });
        let (mut entered, mut builder) = (Vec::from_iter(entered), shop.to_builder().now(now));
        entered.sort_by_key(|(stay, _)| stay.turn);
        for (stay, job) in entered {
            let (name, machine) = (shop.job_name(job.job()), &shop.machine_names()[stay.machine]);
            builder = builder.state(match () {
                _ if job.finish() <= now => State::done(name, job.finish()),
                _ if stay.end > now => State::on(name, machine, 1 + self.time(1)),
                _ if self.one_in(2) => State::finished_on(name, machine, stay.end),
                _ => State::on(name, machine, 0),
            });
        }
        builder.build().ok()
    }
}
