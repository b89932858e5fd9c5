//! Words the library's errors and notices with the command line's flags.

use std::io::{self, ErrorKind};

use crate::input::flag;
use crate::{Error, Notice};
use bfsp_model::files::Document;
use bfsp_model::{Objective, ObjectiveError};

use super::terminal::say;

/// Why a command failed.
pub struct Failure {
    pub message: String,
    /// 2 for bad input, 1 for anything else, or 0 if a signal caused it and sets the exit code.
    pub code: u8,
}

impl Failure {
    pub fn system(action: &str, error: io::Error) -> Self {
        let code = if error.kind() == ErrorKind::TimedOut { 0 } else { 1 };
        Self { message: format!("cannot {action}: {error}"), code }
    }

    /// Prints the message, which may run over several lines, and returns the exit code.
    pub fn report(&self) -> u8 {
        format!("error: {}", self.message).split('\n').for_each(say);
        self.code
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        let code = if error.is_bad_input() { 2 } else { 1 };
        let message = match error {
            Error::Read(error) if error.is_schedule() => {
                error.worded(flag) + "; check it with 'evaluate SHOP --schedule FILE'"
            }
            Error::Read(error) => error.worded(flag),
            Error::Objective(ObjectiveError::NoDueDates(objective)) => format!(
                "{objective} needs due dates, and no job has one. The ways out:\n  \
                 add a column \"due\" to the file, or name yours with --due-column\n  \
                 --scenario 1 (or 2, 3, 4) draws due dates for a benchmark instance\n  \
                 --objective makespan and --objective flow-time need none"
            ),
            Error::Setting("dominance" | "exploration", _) => {
                "--dominance and --exploration need --method classic".to_owned()
            }
            Error::Order(list, _) if std::path::Path::new(&list).is_file() => {
                format!("--sequence takes job names; to read them from {list}, use --sequence-file")
            }
            Error::Order(_, cause) => format!("--sequence: {cause}"),
            Error::Now(cause) => format!("--now: {cause}"),
            Error::Write(path, error) => {
                return Self::system(&format!("write {}", path.display()), error);
            }
            error => error.to_string(),
        };
        Self { message, code }
    }
}

pub fn notify(notice: Notice<'_>) {
    say(match notice {
        Notice::Read(name, document) => return say_read(name, document.summary(), document),
        Notice::DueDatesAdded(scenario) => format!("note: --scenario {scenario} adds due dates"),
        Notice::DueDatesReplaced(scenario) => {
            format!("note: --scenario {scenario} replaces the input's due dates")
        }
        Notice::WeightsIgnored(objective) => format!(
            "note: the jobs' weights are ignored by the objective {objective}; \
             --objective {} uses them",
            if objective.counts_jobs() {
                Objective::WeightedLateJobs
            } else {
                Objective::WeightedTardiness
            }
        ),
        Notice::ScheduleHolds(path) => {
            format!("{}: every time and total holds for this shop", path.display())
        }
        Notice::PlanIsValid(path) => {
            format!(
                "the plan in {} meets every condition, and is valued as it stands",
                path.display()
            )
        }
        Notice::Replanning { plan, now, started, jobs, .. } => {
            let rest = match jobs - started {
                0 => "nothing is left to order",
                _ => "no other job starts before then",
            };
            let plan = plan.display();
            format!("{plan}: {started} of {jobs} jobs started before {now}; {rest}")
        }
        Notice::SavedObjectives { plan, objective, then, is_kept, .. } => {
            let then = then.map(|then| format!("--then {}", then.map_or("none", Objective::name)));
            let flags = objective.map(|objective| format!("--objective {objective}"));
            let flags = Vec::from_iter(flags.into_iter().chain(then)).join(" ");
            let effect =
                if is_kept { "and so is this plan" } else { "which this run is not given" };
            format!("note: {} was made with {flags}, {effect}", plan.display())
        }
        Notice::HistoryDiffers(plan, how) => format!("warning: {}: {how}", plan.display()),
        Notice::LittleTimeToSolve(time) => format!(
            "note: reading and writing take about {:.1} s, which leaves little of --time-limit to solve",
            time.as_secs_f64()
        ),
    });
}

/// The reader takes a line without progress for empty, but a saved plan may yet say what is on it.
pub fn notify_before_replanning(notice: Notice<'_>) {
    match notice {
        Notice::Read(name, document) => say_read(
            name,
            &document.summary().replace("; an empty line at ", "; now is "),
            document,
        ),
        notice => notify(notice),
    }
}

fn say_read(name: &str, summary: &str, document: &Document) {
    say(format!("{name}: {summary}"));
    for note in document.notes() {
        let kind = if note.is_warning() { "warning" } else { "note" };
        say(format!("{kind}: {}", note.worded(flag)));
    }
}
