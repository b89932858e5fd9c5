//! A bound on the total changeover time: a shortest Hamiltonian path through the families, by the
//! dynamic program of Held and Karp (1962).
//!
//! Every job pays at least its family's least changeover from any other job. What an arc costs beyond
//! that is its *reduced cost*. A sequence visits each waiting family at least once, and may pass
//! through others, so with `d` for the shortest paths in reduced costs:
//!
//! ```text
//! changeovers >= Σ least(job) + min over the next family g of  reduced(last, g) + H(families - g, g)
//! H(S, g) = min over h in S of  d(g, h) + H(S - h, h)
//! ```
//!
//! With too many families for that table, `H` is the sum of the least arc into each from another.

use bfsp_eval::internal::{Family, Problem};
use bfsp_model::{Cost, JobId};

/// The table has `families * 2^families` entries: 2 MB, and 5 ms to fill.
const MAX_TABLE_FAMILIES: usize = 14;

pub(crate) struct ChangeoverBound<'a> {
    problem: &'a Problem,
    /// The families that have a job, and each job's index among them.
    families: Vec<Family>,
    indices: Vec<usize>,
    /// For each of those, the least changeover into it, and the least reduced cost from another.
    least: Vec<Cost>,
    entering: Vec<Cost>,
    /// `H(S, g)` at `S * families + g`; empty with too many families.
    paths: Vec<Cost>,
}

impl<'a> ChangeoverBound<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self::with_table_up_to(MAX_TABLE_FAMILIES, problem)
    }

    fn with_table_up_to(most_families: usize, problem: &'a Problem) -> Self {
        let mut all: Vec<Family> = problem.jobs().map(|job| problem.family(job)).collect();
        all.sort_unstable();
        let (families, sizes): (Vec<Family>, Vec<usize>) =
            all.chunk_by(Family::eq).map(|jobs| (jobs[0], jobs.len())).unzip();
        let count = families.len();
        let total =
            |from: usize, to: usize| problem.line().matrix().total(families[from], families[to]);
        let (mut least, mut entering) = (Vec::new(), Vec::new());
        for (to, &size) in sizes.iter().enumerate() {
            let from_other =
                super::shortest((0..count).filter(|&from| from != to).map(|from| total(from, to)));
            let within = (size > 1).then(|| total(to, to));
            least.push(from_other.into_iter().chain(within).min().unwrap_or(0));
            entering.push(from_other.map_or(0, |time| time - least[to]));
        }
        let paths = match count <= most_families {
            true => shortest_paths(count, |from, to| total(from, to) - least[to]),
            false => Vec::new(),
        };
        let index = |job| families.partition_point(|&family| family < problem.family(job));
        let indices = problem.jobs().map(index).collect();
        Self { problem, families, indices, least, entering, paths }
    }

    /// Sets `bounds[job]`, for each of the waiting jobs, to a bound on the changeovers of them all if
    /// that one goes next, behind one of the family `last`. Returns the least of those.
    pub fn evaluate(&self, waiting: &[JobId], last: Family, bounds: &mut [Cost]) -> Cost {
        let indices = || waiting.iter().map(|&job| self.indices[job]);
        let base: Cost = indices().map(|index| self.least[index]).sum();
        let (mut set, mut entering) = (0, 0);
        if self.paths.is_empty() {
            let mut is_new = vec![true; self.families.len()];
            let new = indices().filter(|&index| std::mem::take(&mut is_new[index]));
            entering = new.map(|index| self.entering[index]).sum();
        } else {
            set = indices().fold(0, |set, index| set | 1 << index);
        }
        for (&job, next) in waiting.iter().zip(indices()) {
            let first = self.problem.line().matrix().total(last, self.families[next]);
            let rest = match self.paths.is_empty() {
                true => entering - self.entering[next],
                false => self.paths[(set & !(1 << next)) * self.families.len() + next],
            };
            bounds[job] =
                self.problem.changeover_weight() * (base + first - self.least[next] + rest);
        }
        waiting.iter().map(|&job| bounds[job]).min().unwrap_or(0)
    }
}

/// `H` for every set and every family outside it.
fn shortest_paths(count: usize, reduced: impl Fn(usize, usize) -> Cost) -> Vec<Cost> {
    let arc = |pair: usize| {
        if pair / count == pair % count { 0 } else { reduced(pair / count, pair % count) }
    };
    let mut distances = Vec::from_iter((0..count * count).map(arc));
    for by in 0..count {
        for pair in 0..count * count {
            let detour =
                distances[pair / count * count + by] + distances[by * count + pair % count];
            distances[pair] = distances[pair].min(detour);
        }
    }
    let mut paths = vec![0; count << count];
    for set in 1_usize..1 << count {
        for from in (0..count).filter(|from| set >> from & 1 == 0) {
            let via =
                |to: usize| distances[from * count + to] + paths[(set ^ 1 << to) * count + to];
            let members = (0..count).filter(|to| set >> to & 1 == 1);
            paths[set * count + from] = members.map(via).min().unwrap_or(0);
        }
    }
    paths
}

#[cfg(test)]
mod tests {
    use bfsp_eval::testing::{for_each_order, on_real_lines, seeded, shops};
    use bfsp_model::Objective;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn no_sequence_is_below_the_bound_of_its_first_job_with_the_table_or_without(
            shop in on_real_lines(shops(1..=6, 1..=2)),
        ) {
            let problem = Problem::new(&shop, Objective::ChangeoverTime);
            let jobs = Vec::from_iter(problem.jobs());
            let [without, with] = [0, MAX_TABLE_FAMILIES].map(|most| {
                let mut bounds = vec![0; jobs.len()];
                let bound = ChangeoverBound::with_table_up_to(most, &problem);
                bound.evaluate(&jobs, problem.start().family, &mut bounds);
                bounds
            });
            for_each_order(&jobs, |order| {
                if let Some(&first) = order.first() {
                    assert!(without[first].max(with[first]) <= problem.cost(order), "{order:?}");
                }
            });
        }
    }
}
