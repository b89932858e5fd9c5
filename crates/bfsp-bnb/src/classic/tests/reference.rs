//! The paper's search as its definition reads, on the shop's own numbers.

use bfsp_eval::internal::append;
use bfsp_model::{Cost, Instance, JobId, Time};

/// Stands for a missing due date: no job of a test ends this late.
const NEVER: Time = 1 << 55;

#[derive(Clone)]
struct State {
    front: Vec<Time>,
    unscheduled: Vec<JobId>,
    tardiness: Cost,
}

impl State {
    fn child(&self, shop: &Instance, job: JobId) -> Self {
        let mut child = self.clone();
        append(&mut child.front, shop.times(job), 0);
        child.unscheduled.retain(|&other| other != job);
        let completion = child.front[shop.machine_count() - 1];
        child.tardiness += (completion - shop.due(job).unwrap_or(NEVER)).max(0);
        child
    }

    fn bound(&self, shop: &Instance) -> Cost {
        let sorted = |value: &dyn Fn(JobId) -> Time| {
            let mut values: Vec<Time> = self.unscheduled.iter().map(|&job| value(job)).collect();
            values.sort_unstable();
            values
        };
        let mut earliest = 0;
        let on_machine = |k: usize| -> Cost {
            let tail = |job| shop.times(job)[k + 1..].iter().sum::<Time>();
            let times = sorted(&|job| shop.times(job)[k]);
            let dues = sorted(&|job| shop.due(job).unwrap_or(NEVER) - tail(job));
            let start = self.front[k].max(earliest);
            earliest = start + times.first().unwrap_or(&0);
            let term = |t: usize| (start + times[..=t].iter().sum::<Time>() - dues[t]).max(0);
            (0..times.len()).map(term).sum()
        };
        self.tardiness + (0..shop.machine_count()).map(on_machine).max().unwrap()
    }

    fn search(&self, shop: &Instance, best: &mut Cost) -> u64 {
        if self.bound(shop) >= *best {
            return 0;
        }
        if self.unscheduled.is_empty() {
            *best = self.tardiness;
        }
        let mut children: Vec<_> = self.unscheduled.iter().map(|&j| self.child(shop, j)).collect();
        children.sort_by_cached_key(|child| child.bound(shop));
        children.iter().map(|child| 1 + child.search(shop, best)).sum()
    }
}

/// The nodes created from a start of the value `best`.
pub fn nodes(shop: &Instance, mut best: Cost) -> u64 {
    let (front, unscheduled) = (vec![0; shop.machine_count()], shop.job_ids().collect());
    State { front, unscheduled, tardiness: 0 }.search(shop, &mut best)
}
