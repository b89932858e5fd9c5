//! One line on a terminal that shows the progress of the run.

use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use crate::WhatIfProgress;
use crate::internal::{progress_text, what_if_progress_text};
use bfsp_bnb::{Objective, Progress};
use bfsp_model::files::Units;
use indicatif::{ProgressBar, ProgressState, ProgressStyle};

/// Shows the time, the best value, the bound and the gap until it is dropped.
pub struct LiveLine {
    bar: ProgressBar,
    units: Units,
    objective: Objective,
}

impl LiveLine {
    /// None unless stderr is a terminal that no trace is written to.
    pub fn start(
        units: &Units,
        objective: Objective,
        started: Instant,
        limit: Option<Duration>,
    ) -> Option<Self> {
        if !io::stderr().is_terminal() || tracing::dispatcher::has_been_set() {
            return None;
        }
        let limit = limit.map(|limit| format!(" of {}", limit.as_secs_f64())).unwrap_or_default();
        let clock = move |_: &ProgressState, line: &mut dyn Write| {
            let _ = write!(line, "{:.1}{limit} s", started.elapsed().as_secs_f64());
        };
        let style = ProgressStyle::with_template("{spinner} {clock}  {wide_msg}").ok()?;
        let bar = ProgressBar::new_spinner().with_style(style.with_key("clock", clock));
        bar.enable_steady_tick(Duration::from_millis(100));
        Some(Self { bar, units: units.clone(), objective })
    }

    pub fn show(&self, progress: &Progress<'_>) {
        let values =
            progress_text(&self.units, self.objective, progress.value, progress.lower_bound);
        self.bar.set_message(format!("{values}  (Ctrl-C keeps the best)"));
    }

    pub fn show_what_if(&self, progress: &WhatIfProgress<'_>) {
        let text = what_if_progress_text(&self.units, self.objective, progress);
        self.bar.set_message(format!("{text}  (Ctrl-C ends early)"));
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
