//! What changed since the saved plan, worded once for the terminal, the report and the workbook.

use bfsp_model::files::internal::{counted, printable};

use super::durations::in_hours;
use crate::plan::{Change, ChangeKind, Passed, Plan, Slot};

/// The headers over a [`Row`].
pub const HEADERS: [&str; 3] = ["change", "job", "detail"];

/// The jobs with one kind of change.
pub struct Group {
    pub label: &'static str,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub job: String,
    pub detail: String,
    /// Whether the change is that the job is late.
    pub is_late: bool,
}

pub struct Changes {
    /// When the plan was made anew, and what came of it.
    pub summary: String,
    /// The kinds of change that occur, each with at least one job.
    pub groups: Vec<Group>,
}

impl Plan {
    /// What changed since the saved plan. None unless the plan replaces a saved one.
    pub(crate) fn changes(&self) -> Option<Changes> {
        let earlier = self.earlier.as_deref()?;
        let changes = earlier.changes(self.shop(), self.schedule());
        let of_kind = |kind| changes.iter().filter(move |it| it.0 == kind).flat_map(|it| &it.1);
        let jobs = |kind| match of_kind(kind).count() {
            0 => "no job".to_owned(),
            count => counted(count, "job"),
        };
        let mut summary = format!(
            "Replanned at {} with {} started: {} moved, and {} became late.",
            self.units().moment_text(earlier.now),
            counted(self.started_count(), "job"),
            jobs(ChangeKind::Moved),
            jobs(ChangeKind::BecameLate),
        );
        // One rush order delays every job behind it, so these are counted instead of listed.
        let delays = of_kind(ChangeKind::Delayed).filter_map(|it| it.before.zip(it.after));
        let clock = |slot: Slot| self.shop().working_time(slot.finish);
        if let Some(most) = delays.map(|(before, after)| clock(after) - clock(before)).max() {
            let (jobs, most) = (jobs(ChangeKind::Delayed), in_hours(self.units(), most));
            summary += &format!(" {jobs} will finish later than planned, by at most {most}.");
        }
        let groups =
            changes.iter().filter(|(_, jobs)| !jobs.is_empty()).filter_map(|(kind, jobs)| {
                let label = label(*kind)?;
                Some(Group { label, rows: jobs.iter().map(|job| self.row(*kind, job)).collect() })
            });
        Some(Changes { summary, groups: groups.collect() })
    }

    /// Each doubt about the saved plan, as a sentence.
    pub(crate) fn replan_warnings(&self) -> impl Iterator<Item = String> {
        let warnings = self.earlier.iter().flat_map(|earlier| &earlier.warnings);
        warnings.map(|warning| format!("Warning: {}.", printable(warning)))
    }

    fn row(&self, kind: ChangeKind, change: &Change<'_>) -> Row {
        let moment = |time| self.units().moment_text(time);
        let late = |slot: Slot| {
            format!("{} late", self.delay_text(&self.schedule().jobs()[slot.position]))
        };
        let finishes = |before: Slot, after: Slot| match before.finish == after.finish {
            true => format!("still finishes at {}", moment(after.finish)),
            false => {
                format!("finishes at {} instead of {}", moment(after.finish), moment(before.finish))
            }
        };
        let detail = match (kind, change.before, change.after) {
            (ChangeKind::Moved, Some(before), Some(after)) => {
                format!("{}; {}", self.movement(change, before, after), finishes(before, after))
            }
            (ChangeKind::BecameLate, Some(before), Some(after)) => {
                format!("{}; {}", late(after), finishes(before, after))
            }
            (_, Some(before), Some(after)) => {
                let late = in_hours(self.units(), before.tardiness);
                format!("was {late} late; {}", finishes(before, after))
            }
            (_, None, Some(after)) => {
                let late =
                    if after.tardiness > 0 { format!(", {}", late(after)) } else { String::new() };
                format!(
                    "at position {}; finishes at {}{late}",
                    self.place(after),
                    moment(after.finish)
                )
            }
            (_, Some(before), None) => format!("was at position {}", before.position + 1),
            (_, None, None) => String::new(),
        };
        let is_late = kind != ChangeKind::Moved && change.after.is_some_and(|it| it.tardiness > 0);
        Row { job: printable(change.job).into_owned(), detail, is_late }
    }

    /// Jobs that are done, added or cancelled shift the positions, which may then stand still or point
    /// the wrong way. In that case it names a job that was passed.
    fn movement(&self, change: &Change<'_>, before: Slot, after: Slot) -> String {
        let (from, to) = (before.position + 1, after.position + 1);
        let is_renumbered = self.earlier.iter().any(|earlier| {
            let first = self.schedule().jobs()[0].job();
            earlier.started().first().is_some_and(|it| it.id != Some(first))
        });
        match change.passed {
            Some(Passed::AheadOf(job)) if to >= from || is_renumbered => {
                format!("now ahead of {}, at position {to}", printable(job))
            }
            Some(Passed::Behind(job)) if to <= from || is_renumbered => {
                format!("now behind {}, at position {to}", printable(job))
            }
            _ => format!("from position {from} to {}", self.place(after)),
        }
    }

    /// A job's position in words. It names the job ahead, since added and removed jobs shift every
    /// number.
    fn place(&self, slot: Slot) -> String {
        let ahead =
            slot.position.checked_sub(1).map(|it| self.job_name(&self.schedule().jobs()[it]));
        let ahead = ahead.map(|job| format!(", behind {}", printable(job)));
        format!("{}{}", slot.position + 1, ahead.unwrap_or_default())
    }
}

fn label(kind: ChangeKind) -> Option<&'static str> {
    Some(match kind {
        ChangeKind::Moved => "moved",
        ChangeKind::BecameLate => "became late",
        ChangeKind::OnTimeAgain => "on time again",
        ChangeKind::Added => "added",
        ChangeKind::Cancelled => "cancelled",
        ChangeKind::Completed => "done and removed",
        ChangeKind::Delayed => return None,
    })
}
