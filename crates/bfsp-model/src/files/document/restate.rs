//! Gives a shop that has been read another state, or other jobs.

use std::sync::Arc;

use super::Document;
use super::unused_changeovers::{Subjects, UnusedChangeover, UnusedChangeovers};
use super::wildcards::Wildcards;
use crate::files::message::{Note, quoted};
use crate::files::values::{Number, Ratio};
use crate::{Changeover, Instance, InstanceBuilder, InstanceError, Job, State, Time};

/// Shared with `bfsp-cli` of the same version. Not part of the stable interface.
#[doc(hidden)]
impl Document {
    /// The shop with this present and state in place of its own. It has the changeovers of the families
    /// and jobs that only the state names, as far as they were read. [`Document::with_moment`] gives
    /// ticks that hold those.
    pub fn builder_with_state(&self, now: Time, state: Vec<State>) -> InstanceBuilder {
        let shop = &self.instance;
        let line = self.line_for(shop, state).now(now).frozen(shop.frozen_names());
        shop.pins().iter().fold(line, |line, (job, position)| line.pin(job, *position))
    }

    /// The shop with these jobs and this state in place of its own. `finish` adds the present, the frozen jobs and the pins.
    ///
    /// The changeovers of a family that leaves are kept for when it comes back, and a new job that none names gets a warning.
    pub fn with_jobs(
        &self,
        jobs: Vec<Job>,
        state: Vec<State>,
        finish: impl FnOnce(InstanceBuilder) -> InstanceBuilder,
    ) -> Result<Self, InstanceError> {
        let (old, ticks) = (&self.instance, self.units.ticks_per_unit);
        let free = jobs.iter().map(|job| job.clone().after([""; 0]));
        let bare = Instance::builder(old.machine_names()).jobs(free).build()?;
        let shop =
            finish(self.line_for(&bare, state).map_jobs(|id, _| jobs[id].clone())).build()?;

        let (subjects, mut unused) =
            (Subjects::new(&shop, shop.state()), UnusedChangeovers::default());
        let stated = self.stated_changeovers().map(|Changeover { machine, from, to, time }| {
            UnusedChangeover {
                machine,
                from,
                to,
                time: Ratio::new(time.into(), ticks.into()),
                cell: None,
            }
        });
        let is_unused = |row: &UnusedChangeover| {
            row.from.into_iter().chain([row.to]).any(|it| subjects.find(it).is_none())
        };
        stated.chain(self.unused_changeovers()).filter(is_unused).for_each(|row| unused.add(row));

        let known = Subjects::new(old, &[]);
        let is_named =
            |name: &str| shop.changeovers().any(|row| row.to == name || row.from == Some(name));
        let new = jobs.iter().filter(|job| {
            (old.has_changeovers() || !self.unused.is_empty())
                && known.find(job.family.as_ref().unwrap_or(&job.name)).is_none()
        });
        let unnamed =
            new.filter(|job| !job.family.iter().chain([&job.name]).any(|it| is_named(it)));
        let warnings = unnamed.map(|job| {
            Note::warning(&format!(
                "no changeover names job {} or its family, so it takes none",
                quoted(&job.name)
            ))
        });
        let notes = self.notes().iter().cloned().chain(warnings).collect();
        Ok(Self { instance: shop, unused: unused.into(), ..self.clone() }.with_notes(notes))
    }

    /// Sets what is shown as a job's quantity, or nothing for an empty text. It changes no time.
    pub fn with_quantity(mut self, job: &str, quantity: &str) -> Result<Self, String> {
        let quantities = &mut Arc::make_mut(&mut self.details).quantities;
        match Number::parse_with_point(quantity.trim()).filter(|it| !it.value.is_negative()) {
            Some(number) => quantities.insert(job.to_owned(), number.value),
            None if quantity.trim().is_empty() => quantities.remove(job),
            None => return Err(format!("{} is no quantity", quoted(quantity))),
        };
        Ok(self)
    }

    /// The names that changeovers have and the shop lacks.
    pub fn unused_families(&self) -> impl Iterator<Item = &str> {
        let rows = self.unused_changeovers();
        rows.flat_map(|row| row.from.into_iter().chain([row.to])).filter(|&name| name != super::ANY)
    }

    /// The line with the jobs of `shop` and this state, and with the changeovers that those name.
    fn line_for(&self, shop: &Instance, state: Vec<State>) -> InstanceBuilder {
        let mut line =
            self.instance.line_builder().jobs(shop.job_ids().map(|job| shop.job(job).clone()));
        let (subjects, stand_ins) =
            (Subjects::new(shop, &state), self.unused.stand_ins(shop, &state));
        let unused = self.unused_changeovers().map(|row| row.in_ticks(self.units.ticks_per_unit));
        let stated = Vec::from_iter(self.stated_changeovers().chain(unused).filter_map(|row| {
            let from = row.from.map_or(Some(None), |name| subjects.find(name).map(Some))?;
            Some(Changeover { from, to: subjects.find(row.to)?, ..row })
        }));
        let stand_ins = Vec::from_iter(stand_ins.into_iter().filter(|row| !stated.contains(row)));
        line = stated.iter().copied().fold(line, InstanceBuilder::changeover);
        if let Some(any) = Wildcards::new(&self.unused, shop, &state, self.units.ticks_per_unit) {
            line = any.fill_in(line, stated.into_iter());
        }
        line = stand_ins.into_iter().fold(line, InstanceBuilder::changeover);
        state.into_iter().fold(line, InstanceBuilder::state)
    }

    /// The shop's changeovers, but for those that a row with `*` stands for.
    pub(crate) fn stated_changeovers(&self) -> impl Iterator<Item = Changeover<'_>> {
        let shop = &self.instance;
        let any = Wildcards::new(&self.unused, shop, shop.state(), self.units.ticks_per_unit);
        shop.changeovers().filter(move |row| !any.as_ref().is_some_and(|any| any.imply(row)))
    }

    /// The changeovers that were read, and that the shop does not hold.
    pub(crate) fn unused_changeovers(&self) -> impl Iterator<Item = UnusedChangeover<'_>> {
        let shop = &self.instance;
        let subjects = (!self.unused.is_empty()).then(|| Subjects::new(shop, shop.state()));
        subjects.map(|subjects| self.unused.rows(&subjects, false)).into_iter().flatten()
    }
}
