//! What is in doubt about the done jobs that the orders no longer hold.

use super::Facts;
use crate::files::document::{ANY, StateEntry};
use crate::files::message::{listed, quoted};
use crate::files::source::GridRow;
use crate::files::values::Spelling;

/// So many of the last done jobs that the shop lacks are compared with its own, to find a slip.
const MOST_COMPARED: usize = 100;

impl Facts<'_, '_> {
    /// A done job that is mistyped would be planned again.
    pub(super) fn report_deleted_jobs(&self) {
        let names = self.line.context.names;
        let done = self.entries.iter().zip(&self.rows).filter_map(|(entry, &row)| match entry {
            StateEntry::Done { job, family, .. } => Some((job.as_str(), family.as_deref(), row)),
            _ => None,
        });
        let is_deleted = |done: &(&str, _, _)| names.job(done.0).is_err();
        let deleted: Vec<_> = done.clone().filter(is_deleted).collect();
        if deleted.is_empty() {
            return;
        }
        let all = listed(deleted.iter().map(|it| quoted(it.0)), 12);
        self.line.table.report.note(format!("done, and not among the orders: {all}"));

        let named = self.named_jobs();
        let waiting = names.shop.job_ids().map(|job| names.shop.job_name(job));
        let waiting: Vec<_> =
            waiting.filter(|it| !named.contains(it)).map(|it| (it, Spelling::new(it))).collect();
        for &(job, _, row) in deleted.iter().rev().take(MOST_COMPARED) {
            let spelling = Spelling::new(job);
            if let Some((like, _)) = waiting.iter().find(|it| it.1.resembles(&spelling)) {
                let doubt = format!(
                    "no job is named {}, and {} is still planned",
                    quoted(job),
                    quoted(like)
                );
                self.line.warn(row, doubt, "if they are one job, mend the name");
            }
        }
        if let Some((job, family, row)) = done.clone().next_back().filter(is_deleted) {
            self.check_last_family(job, family, row);
        }
    }

    /// A machine that no job on the line has entered changes over from the last done job.
    fn check_last_family(&self, job: &str, family: Option<&str>, row: GridRow) {
        let names = self.line.context.names;
        let is_settled = |machine: usize| {
            self.entries.iter().any(|entry| match *entry {
                StateEntry::OnLine { machine: at, .. }
                | StateEntry::Running { machine: at, .. }
                | StateEntry::Finished { machine: at, .. } => at >= machine,
                StateEntry::SetFor { machine: at, .. } => at == machine,
                StateEntry::Done { .. } => false,
            })
        };
        let is_known = |name| names.find_subject(name).is_some() || self.is_in_changeovers(name);
        let machines = names.shop.machine_names().iter().enumerate().filter(|it| !is_settled(it.0));
        let machines = listed(machines.map(|(_, name)| quoted(name)), 12);
        if machines.is_empty()
            || !self.has_changeovers()
            || is_known(job)
            || family.is_some_and(|family| is_known(family) || self.is_in_changeovers(ANY))
        {
            return;
        }
        let cause = match family {
            Some(family) => {
                format!("no changeover names {}, the family of the last done job", quoted(family))
            }
            None => format!(
                "the last done job, {}, is not among the orders and has no family",
                quoted(job)
            ),
        };
        let doubt = format!("{cause}, so the next changeover takes no time on {machines}");
        self.line.warn(row, doubt, "give its family in a column \"family\"");
    }
}
