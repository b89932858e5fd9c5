//! Where a job's time goes, as the rows of two tables: by cause, and in the order of events.

use bfsp_model::Time;

use crate::plan::percent;
use crate::questions::answer::Basis;
use crate::questions::chain::{Link, LinkCause, time_for};

impl Basis {
    pub(super) fn cause_rows(&self, chain: &[Link]) -> Vec<Vec<String>> {
        let total: Time = chain.iter().map(|link| link.to - link.from).sum();
        let row = |&cause: &LinkCause| {
            let time = Some(time_for(chain, cause)).filter(|&time| time > 0)?;
            let share = format!("{:.0}%", percent(time, total));
            Some(vec![format!("  {}", cause.label()), self.duration(time), share])
        };
        LinkCause::ALL.iter().filter_map(row).collect()
    }

    /// A row for the release, one for each machine at which the job's turn is waited for, and one for
    /// its own way. The chain never returns to a machine. Rows that are all of one job are joined.
    pub(super) fn chain_rows(&self, chain: &[Link]) -> Vec<Vec<String>> {
        let is_release =
            |it: &Link| matches!(it.cause, LinkCause::Release | LinkCause::ReleaseAhead);
        let is_own = |it: &Link| it.job == self.job && it.cause != LinkCause::Changeover;
        let key = |it: &Link| (is_release(it), (!is_own(it)).then_some(it.machine));
        let row = |links: &[Link]| {
            let (first, last) = (&links[0], &links[links.len() - 1]);
            let (place, what) = match (is_release(first), first.machine == last.machine) {
                (true, _) => {
                    (String::new(), format!("{} is not yet released", self.name(first.job)))
                }
                (_, true) => (self.machine(first.machine), self.run_text(links)),
                _ => (
                    format!("{} → {}", self.machine(first.machine), self.machine(last.machine)),
                    self.run_text(links),
                ),
            };
            vec![format!("  until {}", self.moment(last.to)), place, what]
        };
        let runs = Vec::from_iter(chain.chunk_by(|one, next| key(one) == key(next)));
        let is_one_job = |one: &&[Link], next: &&[Link]| {
            one.iter().chain(*next).all(|it| it.job == one[0].job && !is_release(it))
        };
        runs.chunk_by(is_one_job).map(|runs| row(&runs.concat())).collect()
    }

    /// Whose work some links are, and what their time goes to.
    fn run_text(&self, links: &[Link]) -> String {
        let mut jobs = Vec::from_iter(links.iter().map(|link| link.job));
        jobs.dedup();
        // The changeover for the job itself ends the run of those ahead.
        let ahead = jobs.strip_suffix(&[self.job]).filter(|ahead| !ahead.is_empty());
        let who = match ahead.unwrap_or(&jobs) {
            [first, .., last] => {
                let count = ahead.unwrap_or(&jobs).len();
                format!("{count} jobs, {} to {}", self.name(*first), self.name(*last))
            }
            one => self.name(one[0]),
        };
        let mut held = vec![0; self.shop().machine_count()];
        links.iter().for_each(|it| _ = it.held_by.map(|by| held[by] += it.to - it.from));
        let holder = self.machine((0..held.len()).max_by_key(|&by| held[by]).unwrap_or(0));
        let mostly = if held.iter().filter(|&&time| time > 0).count() > 1 { "mostly " } else { "" };
        let parts = LinkCause::ALL.iter().filter_map(|&cause| {
            let time = self.duration(Some(time_for(links, cause)).filter(|&time| time > 0)?);
            Some(match cause {
                LinkCause::Changeover => format!("{time} changing over"),
                LinkCause::Blocking => format!("{time} blocked {mostly}by {holder}"),
                LinkCause::Closed => format!("{time} closed"),
                LinkCause::Cooling => format!("{time} cooling"),
                LinkCause::HeldBack => format!("{time} held back {mostly}for {holder}"),
                LinkCause::Turn => format!("{time} waiting for its turn"),
                _ => format!("{time} of work"),
            })
        });
        format!("{who}: {}", Vec::from_iter(parts).join(", "))
    }
}
