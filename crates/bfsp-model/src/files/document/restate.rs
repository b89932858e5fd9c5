//! Gives a shop that has been read another state.

use super::Document;
use super::unused_changeovers::{Subjects, UnusedChangeover};
use super::wildcards::Wildcards;
use crate::{Changeover, InstanceBuilder, State, Time};

/// Shared with `bfsp-cli` of the same version. Not part of the stable interface.
#[doc(hidden)]
impl Document {
    /// The shop with this present and state in place of its own. It has the changeovers of the families
    /// and jobs that only the state names, as far as they were read. [`Document::with_moment`] gives
    /// ticks that hold those.
    pub fn builder_with_state(&self, now: Time, state: Vec<State>) -> InstanceBuilder {
        let shop = &self.instance;
        let jobs = shop.job_ids().map(|job| shop.job(job).clone());
        let mut line = shop.line_builder().jobs(jobs).frozen(shop.frozen_names());
        line = shop.pins().iter().fold(line, |line, (job, position)| line.pin(job, *position));

        let subjects = Subjects::new(shop, &state);
        let unused = self.unused_changeovers().map(|row| row.in_ticks(self.units.ticks_per_unit));
        let stated = Vec::from_iter(self.stated_changeovers().chain(unused).filter_map(|row| {
            let from = row.from.map_or(Some(None), |name| subjects.find(name).map(Some))?;
            Some(Changeover { from, to: subjects.find(row.to)?, ..row })
        }));
        line = stated.iter().copied().fold(line, InstanceBuilder::changeover);
        if let Some(any) = Wildcards::new(&self.unused, shop, &state, self.units.ticks_per_unit) {
            line = any.fill_in(line, stated.into_iter());
        }
        line =
            self.unused.stand_ins(shop, &state).into_iter().fold(line, InstanceBuilder::changeover);
        state.into_iter().fold(line.now(now), InstanceBuilder::state)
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
