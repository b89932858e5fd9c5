//! The pairs of families that no changeover covers. They may be billions, so only some are kept.

use std::collections::HashMap;

use super::matrix::{Family, Pairs};
use crate::JobId;
use crate::job::Job;

/// So many of the pairs from each family are kept.
const EXAMPLES: usize = 4;

/// Here a family is one by its name, or a job without any. A pair of different ones is unlisted if
/// any two of their jobs are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unlisted {
    pub count: u64,
    /// The first pairs from each family and the first to each, as a job of either, in ascending order.
    pub examples: Vec<(JobId, JobId)>,
}

impl Unlisted {
    /// `members` has the first job of each family of `listed`. Those that only the state has come last.
    pub(super) fn new(listed: &Pairs, members: &[JobId], jobs: &[Job]) -> Self {
        let members = &members[..members.partition_point(|&job| job < jobs.len())];
        let (mut known, mut groups) = (HashMap::new(), Vec::<Vec<Family>>::new());
        let mut group_of = Vec::new();
        for (family, &job) in (0..).zip(members) {
            let group = *known.entry(jobs[job].family.as_ref().ok_or(job)).or_insert(groups.len());
            groups.resize(known.len(), Vec::new());
            groups[group].push(family);
            group_of.push(group as Family);
        }
        let mut covered = Pairs::new();
        for (own, group) in (0..).zip(&groups) {
            let behind = group.iter().flat_map(|&from| listed.behind(from));
            let mut behind = Vec::from_iter(behind.filter_map(|&to| group_of.get(to as usize)));
            behind.sort_unstable();
            let is_whole =
                |run: &&[&Family]| run.len() == group.len() * groups[*run[0] as usize].len();
            let whole = behind.chunk_by(|a, b| a == b).filter(is_whole);
            covered.push(whole.map(|run| *run[0]).chain([own]).collect());
        }
        let count = (groups.len() as u64).pow(2) - covered.len() as u64;
        let all = 0..if count > 0 { groups.len() as Family } else { 0 };
        let is_open = |&(from, to): &_| covered.behind(from).binary_search(&to).is_err();
        let mut pairs = Vec::new();
        for own in all.clone() {
            pairs.extend(all.clone().map(|to| (own, to)).filter(is_open).take(EXAMPLES));
            pairs.extend(all.clone().map(|from| (from, own)).find(is_open));
        }
        pairs.sort_unstable();
        pairs.dedup();
        let job = |group: Family| members[groups[group as usize][0] as usize];
        Self { count, examples: pairs.into_iter().map(|(from, to)| (job(from), job(to))).collect() }
    }
}
