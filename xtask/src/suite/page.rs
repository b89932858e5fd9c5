use anyhow::Result;

use super::{Figure, Row, Suite, digits};
use crate::report::{LineChart, Report, Table};
use crate::trial::Record;

/// One suite's part of the report. Its files' names start with the suite's.
pub struct Page<'a> {
    suite: &'a Suite,
    report: &'a mut Report,
    figures: Vec<Figure>,
}

impl<'a> Page<'a> {
    /// Writes the suite's tables and charts, and returns its figures.
    pub(super) fn write(
        suite: &'a Suite,
        report: &'a mut Report,
        rows: &[Row],
    ) -> Result<Vec<Figure>> {
        report.file(&format!("{}-runs.csv", suite.name), &runs(rows).csv()?)?;
        let mut page = Self { suite, report, figures: Vec::new() };
        (suite.report)(rows, &mut page)?;
        Ok(page.figures)
    }

    pub fn figure(&mut self, figure: Figure) {
        self.figures.push(figure);
    }

    /// A table under the suite's title.
    pub fn new_table(&self, header: impl IntoIterator<Item = impl ToString>) -> Table {
        Table::new(format!("{}: {}", self.suite.name, self.suite.title), header)
    }

    pub fn table(&mut self, table: &Table) -> Result<()> {
        self.report.table(self.suite.name, table)
    }

    pub fn chart(&mut self, chart: &LineChart<'_>) -> Result<()> {
        self.report.chart(self.suite.name, chart.title, &chart.svg()?)
    }
}

fn runs(rows: &[Row]) -> Table {
    let header =
        "instance,objective,solver,time_limit,status,value,lower_bound,nodes,seconds,peak_mb";
    let mut table = Table::new("", header.split(','));
    for record @ Record { trial, outcome, .. } in rows.iter().flatten() {
        table.row([
            trial.instance.clone(),
            trial.objective.clone(),
            trial.label(),
            trial.time_limit.to_string(),
            if record.is_proven() { "optimal" } else { "feasible" }.to_owned(),
            outcome.value.to_string(),
            outcome.lower_bound.to_string(),
            outcome.nodes.to_string(),
            format!("{:.6}", outcome.seconds),
            outcome.peak_megabytes.map(digits).unwrap_or_default(),
        ]);
    }
    table
}
