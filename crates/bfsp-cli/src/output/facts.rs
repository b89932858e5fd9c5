//! The plan in a few figures, worded once for the terminal, the chart, the report and the workbook.

use bfsp_bnb::{Solution, Status};
use bfsp_model::files::internal::counted;
use bfsp_model::{Cost, Objective, TimedJob};

use super::durations::in_hours;
use super::summary::{gap_text, objective_label, parts_to_run};
use crate::names::shortened;
use crate::plan::{Baseline, Plan, working};

/// The most jobs that a remark names.
const MOST_NAMED: usize = 5;

/// The most characters of such a name.
const LONGEST_NAME: usize = 40;

pub struct Fact {
    pub label: String,
    pub figure: String,
    /// May be empty.
    pub remark: String,
    /// Whether it gives the value of the plan's objective.
    pub is_objective: bool,
}

impl Fact {
    fn new(label: impl Into<String>, figure: String, remark: String) -> Self {
        Self { label: label.into(), figure, remark, is_objective: false }
    }
}

impl Plan {
    /// What a planner asks first, which is late jobs and changeovers; then the objectives, the other
    /// totals, and what other orders would give.
    pub(crate) fn facts(&self) -> Vec<Fact> {
        use Objective::*;
        let (shop, solution) = (self.shop(), self.solution());
        let (late, changeovers) = (shop.has_due_dates(), shop.has_changeovers());
        let then = self.then_objective();
        let totals = [
            late.then_some(LateJobs),
            changeovers.then_some(ChangeoverTime),
            Some(self.objective),
            then,
            late.then_some(Tardiness),
            shop.now().is_none().then_some(Makespan),
        ];
        let is_new = |&(index, total): &(usize, _)| !totals[..index].contains(&total);
        let totals_once = totals.into_iter().enumerate().filter(is_new).filter_map(|it| it.1);
        let mut facts: Vec<_> = totals_once.map(|objective| self.total(objective)).collect();
        let behind_objective = facts.iter().position(|it| it.is_objective).map_or(0, |it| it + 1);
        facts.splice(behind_objective..behind_objective, solution.and_then(|it| self.parts(it)));
        facts.splice(usize::from(late)..usize::from(late), self.firm_dates());
        if shop.now().is_some() || self.objective == Makespan || then == Some(Makespan) {
            facts.extend(self.last_job());
        }
        // A file's order is seldom one that anybody would run.
        let is_worth_showing = |baseline: &&Baseline| {
            (baseline.key != Baseline::FILE_ORDER || self.baselines.len() == 1)
                && (solution.is_some() || baseline.value != self.value())
        };
        facts.extend(self.baselines.iter().filter(is_worth_showing).map(|it| self.comparison(it)));
        facts
    }

    fn total(&self, objective: Objective) -> Fact {
        let mut figure = self.amount(objective, self.schedule().value(objective));
        let detail = match objective {
            Objective::LateJobs => {
                figure += &format!(" of {}", self.counted_jobs().count());
                self.latest_job()
            }
            Objective::Makespan if self.objective != objective && self.shop().now().is_none() => {
                self.last_job().map(|fact| format!("ends {}", fact.figure))
            }
            _ => None,
        };
        let remark = self.quality(objective).or(detail).unwrap_or_default();
        let is_objective = objective == self.objective;
        Fact { is_objective, ..Fact::new(objective_label(objective), figure, remark) }
    }

    /// The jobs that count in an objective.
    fn counted_jobs(&self) -> impl Iterator<Item = &TimedJob> {
        self.schedule().completed().iter().chain(self.schedule().jobs())
    }

    fn latest_job(&self) -> Option<String> {
        let late = self.counted_jobs().filter(|job| job.tardiness() > 0);
        let latest = late.max_by_key(|job| job.tardiness())?;
        let done = match self.schedule().completed().iter().filter(|it| it.tardiness() > 0).count()
        {
            0 => String::new(),
            count => format!("; {count} done already"),
        };
        let name = shortened(self.job_name(latest), LONGEST_NAME);
        Some(format!("at worst {name}, by {}{done}", self.delay_text(latest)))
    }

    /// None where it would repeat the makespan.
    fn last_job(&self) -> Option<Fact> {
        let (end, now) = (self.schedule().end(), self.shop().now());
        let left = now.filter(|&now| now < end).map(|now| {
            let time = in_hours(self.units(), working(self.shop(), now..end));
            format!("after {time} of working time")
        });
        (now.is_some() || self.units().date(end).is_some() || end != self.schedule().makespan())
            .then(|| {
                Fact::new("Last job done", self.units().moment_text(end), left.unwrap_or_default())
            })
    }

    fn firm_dates(&self) -> Option<Fact> {
        let firm: Vec<_> = self.counted_jobs().filter(|job| self.is_firm(job)).collect();
        let missed: Vec<_> = firm.iter().filter(|job| job.tardiness() > 0).collect();
        let named = missed.iter().take(MOST_NAMED).map(|job| {
            format!("{} by {}", shortened(self.job_name(job), LONGEST_NAME), self.delay_text(job))
        });
        let more = missed.len().saturating_sub(MOST_NAMED);
        let names =
            Vec::from_iter(named.chain((more > 0).then(|| format!("{more} more")))).join(", ");
        let remark = match self.solution().and_then(Solution::firm) {
            _ if missed.is_empty() => String::new(),
            Some(firm) if firm.status == Status::Optimal => {
                format!("missed: {names}; proven: no order does better")
            }
            Some(firm) if firm.lower_bound > 0 => {
                format!("missed: {names}; no order meets all, but one may come closer")
            }
            Some(_) => format!("missed: {names}; not proven: an order may meet all"),
            None => format!("missed: {names}"),
        };
        let figure = format!("{} of {}", firm.len() - missed.len(), firm.len());
        (!firm.is_empty()).then(|| Fact::new("Firm dates met", figure, remark))
    }

    /// What the run has shown of the first or the second objective.
    fn quality(&self, objective: Objective) -> Option<String> {
        let solution = self.solution()?;
        let bounded = |value, bound| {
            format!("lower bound {}, gap {}", self.amount(objective, bound), gap_text(value, bound))
        };
        if objective == self.objective {
            return Some(match (solution.status(), self.shop().has_firm_dates()) {
                (Status::Optimal, false) => "optimal: no order is better".to_owned(),
                (Status::Optimal, true) => "optimal, with the firm dates first".to_owned(),
                _ => format!("feasible: {}", bounded(solution.value(), solution.lower_bound())),
            });
        }
        let (_, then) = solution.then().filter(|&(second, _)| second == objective)?;
        Some(match then.status {
            Status::Optimal => "second objective, optimal among the best orders".to_owned(),
            _ if then.lower_bound == 0 || then.lower_bound == then.value => {
                "second objective, the best found".to_owned()
            }
            _ => format!("second objective, {}", bounded(then.value, then.lower_bound)),
        })
    }

    fn parts(&self, solution: &Solution) -> Option<Fact> {
        if let Some(result) = solution.part() {
            let bound = self.amount(self.objective, result.lower_bound);
            let remark = match result.is_closed {
                true => "closed: none of its orders is better".to_owned(),
                false => format!("open: none of its orders is below {bound}"),
            };
            return Some(Fact::new("Part", result.part.to_string(), remark));
        }
        let parts = solution.merged_parts()?;
        let closed = parts.count as usize - parts.missing.len() - parts.open.len();
        let remark = parts_to_run(parts).map(|numbers| format!("still to run: {numbers}"));
        let figure = format!("{closed} of {}", parts.count);
        Some(Fact::new("Closed parts", figure, remark.unwrap_or_default()))
    }

    /// Another order's late jobs, changeovers and objective, as far as the shop has such.
    fn comparison(&self, baseline: &Baseline) -> Fact {
        let (shop, (late, changeovers)) = (self.shop(), baseline.effects.unzip());
        let late = late.filter(|_| shop.has_due_dates());
        let changeovers = changeovers.filter(|_| shop.has_changeovers());
        let is_shown = match self.objective {
            Objective::LateJobs => late.is_some(),
            Objective::ChangeoverTime => changeovers.is_some(),
            _ => false,
        };
        let named = |objective, value| {
            (objective_label(objective).to_lowercase(), self.amount(objective, value))
        };
        let mut totals =
            (changeovers.map(|time| named(Objective::ChangeoverTime, time)).into_iter())
                .chain((!is_shown).then(|| named(self.objective, baseline.value)));
        let (first, figure) = match late {
            Some(count) => (None, counted(count, "late job")),
            None => totals.next().map(|(label, figure)| (Some(label), figure)).unwrap_or_default(),
        };
        let others = totals.map(|(label, figure)| format!("{label} {figure}"));
        let is_less_firm = baseline.firm_tardiness > self.schedule().firm_tardiness();
        let firm = is_less_firm.then(|| "but later for firm jobs".to_owned());
        let remark = Vec::from_iter(first.into_iter().chain(others).chain(firm)).join(", ");
        Fact::new(format!("With {}", baseline.label), figure, remark)
    }

    pub(crate) fn amount(&self, objective: Objective, value: Cost) -> String {
        match objective {
            Objective::ChangeoverTime => in_hours(self.units(), value),
            _ if objective.counts_jobs() => self.units().value_text(objective, value),
            _ => self.units().value_text(objective, value) + &self.unit_suffix(),
        }
    }
}
