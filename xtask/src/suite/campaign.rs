//! Makes the missing runs of the selected suites, and reports.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use indicatif::HumanDuration;

use super::claims::Claims;
use super::selection::Plan;
use super::{Figure, Page, Row, Selection, Suite, choose, optima};
use crate::machine;
use crate::report::{RESULTS, Report, Table, command_line, notice, print, progress_bar};
use crate::trial::{Inputs, Log, Program, Runner};

/// `command` names the report and its default directory.
pub fn run(command: &str, suites: &[Suite], selection: &Selection, inputs: &Inputs) -> Result<()> {
    let chosen = choose(suites, &selection.suites)?;
    let plans: Vec<Plan<'_>> = chosen.iter().map(|suite| selection.plan(suite, inputs)).collect();
    if selection.list {
        print(&listing(&plans).markdown());
        return Ok(());
    }
    ensure!(plans.iter().any(|plan| !plan.rows.is_empty()), "the flags leave no instance to run");
    for plan in &plans {
        let name = plan.suite.name;
        if let Some(flag) = plan.lacks {
            ensure!(
                !selection.suites.iter().any(|own| own == name),
                "the suite {name} needs {flag}"
            );
        }
    }
    let directory = selection.out.clone().unwrap_or_else(|| Path::new(RESULTS).join(command));
    let runner = Runner::new(inputs)?;
    let log = Log::open(&directory, runner.hardware())?;
    let mut report = Report::new(&directory, &format!("The {command}"));
    report.list("Settings", &settings(&runner))?;
    let mut campaign = Campaign { runner, log, claims: Claims::new(), budget: selection.budget };

    let mut figures = Table::new("Figures", ["Suite", "Figure", "Measured", "Target", "Verdict"]);
    let mut failed = Vec::new();
    for plan in &plans {
        let name = plan.suite.name;
        if let Some(flag) = plan.lacks.filter(|_| !plan.rows.is_empty()) {
            figures.note(format!("Left out: {name} needs {flag}."));
            continue;
        }
        match campaign.complete(plan) {
            Ok(rows) if rows.is_empty() => figures.note(format!("Left out: {name} has no run.")),
            Ok(rows) => add_suite(plan, &rows, &mut report, &mut figures)?,
            // Nobody may be watching for hours, so the other suites still run.
            Err(error) => {
                notice(format_args!("error: {error:#}"));
                figures.note(format!("Failed: {name}: {error:#}."));
                failed.push(name);
            }
        }
    }
    report.table("figures", &figures)?;
    ensure!(failed.is_empty(), "these suites failed: {}", failed.join(", "));
    optima::write(&report, &campaign.log)?;
    notice(format_args!("wrote {}", directory.join("report.md").display()));
    Ok(())
}

fn add_suite(
    plan: &Plan<'_>,
    rows: &[Row],
    report: &mut Report,
    figures: &mut Table,
) -> Result<()> {
    let Suite { name, time_limit: own_limit, .. } = *plan.suite;
    let (count, whole, limit) = (rows.len(), plan.whole, plan.time_limit);
    let is_narrowed = count < whole || limit != own_limit;
    if is_narrowed {
        let remark =
            if limit == own_limit { String::new() } else { format!(" in place of {own_limit} s") };
        figures.note(format!(
            "Narrowed: {name} ran {count} of its {whole} instances, with a limit of {limit} s{remark}."
        ));
    }
    for figure in Page::write(plan.suite, report, rows)? {
        figures.row(cells(name, figure, is_narrowed));
    }
    Ok(())
}

struct Campaign<'a> {
    runner: Runner<'a>,
    log: Log,
    claims: Claims,
    budget: Option<Duration>,
}

impl Campaign<'_> {
    /// The whole rows of a plan: stored, or made within the budget.
    fn complete(&mut self, plan: &Plan<'_>) -> Result<Vec<Row>> {
        let (name, runs) = (plan.suite.name, plan.run_count());
        notice(format_args!("{name}: {runs} runs, at most {:#}", longest(plan)));
        let (started, bar) = (Instant::now(), progress_bar(runs, 0)?);
        let mut rows = Vec::new();
        for trials in &plan.rows {
            let may_run = self.budget.is_none_or(|budget| started.elapsed() < budget);
            let mut row = Vec::new();
            for trial in trials {
                let version = self.runner.version(trial)?;
                if may_run && self.log.find(&version, trial).is_none() {
                    bar.set_message(format!("{} on {}", trial.label(), trial.instance));
                    self.log.append(self.runner.run(trial)?)?;
                }
                row.extend(self.log.find(&version, trial).cloned());
                bar.inc(1);
            }
            row.iter().try_for_each(|record| self.claims.add(record))?;
            if row.len() == trials.len() {
                rows.push(row);
            }
        }
        rows.sort_by_key(|row| (row[0].size(), row[0].trial.instance.clone()));
        Ok(rows)
    }
}

fn longest(plan: &Plan<'_>) -> HumanDuration {
    HumanDuration(Duration::from_secs(plan.most_seconds().ceil().min(1e12) as u64))
}

fn cells(suite: &str, figure: Figure, is_narrowed: bool) -> [String; 5] {
    let (target, is_met) = figure.target.unzip();
    let verdict = is_met.map(|is_met| if is_met { "met" } else { "MISSED" });
    let verdict =
        verdict.map(|word| word.to_owned() + if is_narrowed { " (narrowed)" } else { "" });
    [
        suite.to_owned(),
        figure.what,
        figure.measured,
        target.unwrap_or_default(),
        verdict.unwrap_or_default(),
    ]
}

fn settings(runner: &Runner<'_>) -> Vec<String> {
    let version = |name, program| Some(format!("{name}: {}", runner.program_version(program)?));
    let lines = [
        Some(format!("Command: `{}`", command_line())),
        Some(format!("Version: {}", machine::version_with_commit())),
        version("Peers", Program::Peer),
        version("Baseline", Program::Baseline),
        Some(format!("Hardware: {}", runner.hardware())),
    ];
    lines.into_iter().flatten().collect()
}

fn listing(plans: &[Plan<'_>]) -> Table {
    let header = ["Suite", "Group", "Measures", "Runs", "Limit", "At most", "Needs"];
    let mut table = Table::new("Suites", header);
    for plan in plans {
        let Suite { name, group, title, .. } = *plan.suite;
        let (runs, limit) = (plan.run_count().to_string(), format!("{} s", plan.time_limit));
        let most = format!("{:#}", longest(plan));
        table.row([name, group, title, &runs, &limit, &most, plan.lacks.unwrap_or_default()]);
    }
    table.note("A run that ends with a proof, or reaches the value that it is after, takes less.");
    table
}
