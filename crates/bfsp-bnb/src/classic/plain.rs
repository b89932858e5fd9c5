//! Bounds one child after another in scalar code: the reference for tests and benchmarks.

use bfsp_heuristics::internal::{Pace, Stoppable};
use bfsp_model::Cost;

use super::bound::{Bounder, Orders};
use super::prefix::Prefix;
use super::search::Node;

pub(super) struct PlainBounder<'a>(pub &'a Orders<'a>);

impl Bounder for PlainBounder<'_> {
    fn expand(
        &mut self,
        prefix: &mut Prefix<'_>,
        cutoff: Cost,
        children: &mut Vec<Node>,
        pace: &mut Pace<'_>,
    ) -> Stoppable {
        let (problem, length) = (self.0.problem, prefix.jobs().len());
        for job in problem.jobs() {
            if prefix.lacks(job) {
                pace.spend(problem.job_count() * problem.machine_count())?;
                prefix.push(job);
                let bound = self.0.bound(prefix);
                prefix.truncate(length);
                if bound < cutoff {
                    children.push(Node::child(length, job, bound));
                }
            }
        }
        Ok(())
    }
}
