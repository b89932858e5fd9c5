//! A study as text for a terminal: its progress, and its table of gains.

use std::io::{self, Write};

use bfsp_model::files::Units;
use bfsp_model::files::internal::counted;
use bfsp_model::{Cost, Objective, Time};

use super::gain::{Gain, Verdict, WhatIf};
use super::prepared::WhatIfProgress;
use crate::output::{
    ending, gap_text, objective_label, progress_text, reading_summary, write_aligned,
};
use crate::plan::{percent, unit_suffix};

impl WhatIf {
    /// Writes the ranking as a table, and what its figures mean.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        reading_summary(&self.document).try_for_each(|sentence| writeln!(out, "{sentence}"))?;
        writeln!(out, "{}\n", self.headline())?;
        write_aligned(out, &self.rows(), |column| !matches!(column, 1 | 5))?;
        writeln!(out)?;
        self.remarks().iter().try_for_each(|remark| writeln!(out, "{remark}"))
    }

    pub(crate) fn headline(&self) -> String {
        let quality = match self.base.is_optimal() {
            true => "optimal".to_owned(),
            false if !self.base.is_firm_proven() => "not proven best for the firm dates".to_owned(),
            false => {
                let gap = gap_text(self.value(), self.lower_bound());
                format!("lower bound {}, gap {gap}", self.amount(self.lower_bound()))
            }
        };
        let (label, value) = (objective_label(self.objective), self.amount(self.value()));
        format!("{label} of the line as it is: {value} ({quality})")
    }

    /// The ranking, under its header.
    pub(crate) fn rows(&self) -> Vec<Vec<String>> {
        let header = ["#", "what if", "value", "gain", "", "how sure"].map(String::from);
        let rows = self.gains.iter().map(|gain| {
            vec![
                self.rank(gain).to_string(),
                gain.improvement.describe(self.shop()),
                self.amount(gain.value),
                self.amount(gain.gain),
                format!("{:.1}%", percent(gain.gain, self.value())),
                self.certainty(gain) + &self.firm_remark(gain),
            ]
        });
        [header.to_vec()].into_iter().chain(rows).collect()
    }

    /// A gain's rank, from 1. Equal gains share their rank.
    pub(super) fn rank(&self, gain: &Gain) -> usize {
        1 + self.gains.partition_point(|it| (it.firm_gain, it.gain) > (gain.firm_gain, gain.gain))
    }

    fn certainty(&self, gain: &Gain) -> String {
        if !gain.has_interval() {
            return "not settled".to_owned();
        }
        let (least, most) = (self.amount(gain.at_least), self.amount(gain.at_most));
        match gain.verdict {
            Verdict::Proven => "proven".to_owned(),
            Verdict::Guaranteed => format!("proven to be from {least} to {most}"),
            Verdict::AboveNoise => format!("above the noise; at most {most}"),
            Verdict::WithinNoise => format!("within the noise; at most {most}"),
            Verdict::Unsettled => format!("not settled; at most {most}"),
        }
    }

    fn firm_remark(&self, gain: &Gain) -> String {
        match gain.firm_gain {
            0 => String::new(),
            time @ ..0 => format!("; firm jobs {} later", self.duration(-time)),
            time => format!("; firm jobs {} less late", self.duration(time)),
        }
    }

    pub(crate) fn remarks(&self) -> Vec<String> {
        let mut remarks = vec![
            "Each change is made alone. A faster machine takes 10% less for every job, with the same changeovers."
                .to_owned(),
        ];
        if self.gains.iter().any(|it| it.gain < 0 && it.improvement.may_delay(self.shop())) {
            remarks.push(
                "A faster machine can lose: to keep to the greatest wait behind it, jobs must start there later."
                    .to_owned(),
            );
        }
        if self.base.firm > 0 {
            remarks.push(format!(
                "The firm jobs are {} late in all. That counts first, so a change that helps them may raise the value.",
                self.duration(self.base.firm)
            ));
        }
        if self.noise().is_some() && !self.is_settled {
            remarks.push(
                "The search has not settled: a longer one may gain more on the line as it is than these changes do, and may rank them otherwise. Give it more time, or fewer jobs."
                    .to_owned(),
            );
        } else if let Some(noise) = self.noise() {
            let (amount, runs) = (self.amount(noise), self.samples.len());
            remarks.push(format!(
                "The search's noise is {amount}: the most by which {runs} runs with different seeds missed the best value."
            ));
            if noise > 0 {
                remarks
                    .push("Gains that differ by less than that may be ranked wrongly.".to_owned());
            }
        } else if !self.base.is_optimal() {
            remarks.push(
                "The search has not settled: the run was too short to measure its noise."
                    .to_owned(),
            );
        } else if self.value() == 0 && self.objective.uses_due_dates() {
            let advice = "the objective makespan shows what limits the line";
            remarks.push(format!("There is no tardiness to save; {advice}."));
        }
        if !self.not_reached.is_empty() {
            remarks.push(format!("Not reached: {}.", counted(self.not_reached.len(), "change")));
        }
        remarks.push(format!(
            "{} after {:.2} s.",
            ending(self.stop_reason),
            self.elapsed.as_secs_f64()
        ));
        remarks
    }

    fn amount(&self, value: Cost) -> String {
        let suffix = (!self.objective.counts_jobs()).then(|| unit_suffix(self.units()));
        self.units().value_text(self.objective, value) + &suffix.unwrap_or_default()
    }

    fn duration(&self, time: Time) -> String {
        self.units().duration_text(time) + &unit_suffix(self.units())
    }
}

/// A study's progress in one line: the run's number, the change that it tries, and its best value,
/// bound and gap.
pub fn what_if_progress_text(
    units: &Units,
    objective: Objective,
    progress: &WhatIfProgress<'_>,
) -> String {
    let WhatIfProgress { shop, improvement, run, runs, value, lower_bound } = *progress;
    let line = improvement.map_or("the line as it is".to_owned(), |it| it.describe(shop));
    format!("run {run} of {runs}: {line}  {}", progress_text(units, objective, value, lower_bound))
}
