//! The report: one HTML page that needs no other file and no network.
//!
//! The page holds the SVG chart, for print and for readers without scripts. On a screen, it shows
//! the board's chart instead.

mod dispatch;
mod jams;

use std::io::{self, Write};

use bfsp_model::files::internal::printable;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::changes::HEADERS;
use super::chart::{self, Scene, Window};
use super::dispatch::Printed;
use super::summary::reading_summary;
use super::table::Column;
use crate::plan::Plan;

/// Forbids every request, so the page cannot come to depend on a network.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// The page goes to readers who never saw the manual.
const GLOSSARY: &str = "Tardiness is how long after its due date a job finishes. Lateness is the \
    same, but negative for an early job. The makespan is the time until the last job is done, and \
    the flow time is the sum of all finish times. No order can get below the lower bound, so the \
    gap is the most that a better order could still save.";

const WORKING_TIME: &str = "Tardiness, lateness, the makespan and the flow time count working \
    time: a job that is due on Friday at closing time and is done an hour into Monday is one hour \
    late. Beside a date, and under “late by”, a delay counts by the calendar.";

/// The chart's modules, each behind those that it imports. Without their imports they are one.
const SCRIPTS: [&str; 6] = [
    include_str!("../../../web/chart/dom.js"),
    include_str!("../../../web/chart/styles.js"),
    include_str!("../../../web/chart/layout.js"),
    include_str!("../../../web/chart/paint.js"),
    include_str!("../../../web/chart/chart.js"),
    include_str!("../../../web/chart/report.js"),
];

pub fn write(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let title = chart::title(plan);
    let is_real_line = !plan.shop().is_plain_line();
    let data = serde_json::to_string(&Scene::new(plan, &Window::new(plan, false)))?;
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            @let styles = [
                (true, include_str!("../../../web/chart/chart.css")),
                (is_real_line, include_str!("line.css")),
                (plan.earlier.is_some(), include_str!("changes.css")),
            ];
            (head(&title, styles.into_iter().filter_map(|(applies, css)| applies.then_some(css))))
            body {
                header {
                    h1 { (title) }
                    p {
                        (plan.shop_summary())
                        @for sentence in plan.line_summary().into_iter().chain(plan.clock_summary()) { " " (sentence) }
                    }
                    @for sentence in reading_summary(&plan.document).chain(plan.calendar_summary()) { p { strong { (sentence) } } }
                }
                (facts(plan))
                (changes(plan))
                (gantt(plan))
                (jams::section(plan))
                (jobs(plan))
                footer {
                    p { (GLOSSARY) }
                    @if plan.clock_summary().is_some() { p { (WORKING_TIME) } }
                    p { "Made with bfsp-cli " (env!("CARGO_PKG_VERSION")) ". " (plan.stop_summary().unwrap_or_default()) }
                }
                (dispatch::section(plan, &Printed::abridged(plan, plan.shop())))
                script #chart-data type="application/json" {
                    // In JSON a `<` stands only within a string, where it must not end the element.
                    @for (index, part) in data.split('<').enumerate() { @if index > 0 { "\\u003c" } (PreEscaped(part)) }
                    @let () = drop(data);
                }
                script type="module" {
                    @for line in SCRIPTS.iter().flat_map(|it| it.lines()).filter(|it| !is_import(it)) {
                        (PreEscaped(line)) "\n"
                    }
                }
            }
        }
    };
    writeln!(out, "{}", page.0)
}

fn is_import(line: &str) -> bool {
    line.starts_with("import ") || line.starts_with("/** @import ")
}

/// The dispatch lists alone.
pub fn write_dispatch(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            (head(&chart::title(plan), std::iter::empty()))
            body.lists-only { (dispatch::section(plan, &Printed::new(plan))) }
        }
    };
    writeln!(out, "{}", page.0)
}

/// `styles` are those beyond what every page has.
fn head(title: &str, styles: impl Iterator<Item = &'static str>) -> Markup {
    let common = [include_str!("report.css"), include_str!("dispatch.css")];
    html! {
        head {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            meta http-equiv="Content-Security-Policy" content=(POLICY);
            title { (title) }
            style { @for css in common.into_iter().chain(styles) { (PreEscaped(css)) } }
        }
    }
}

fn facts(plan: &Plan) -> Markup {
    html! {
        dl.facts {
            @for fact in plan.facts() {
                div { dt { (fact.label) } dd.figure { (fact.figure) } dd { (fact.remark) } }
            }
        }
    }
}

/// The section on what changed. Empty unless the plan replaces a saved one.
fn changes(plan: &Plan) -> Markup {
    html! {
        @if let Some(changes) = plan.changes() {
            section #changes {
                h2 { "What changed" }
                p { (changes.summary) }
                @for warning in plan.earlier.iter().flat_map(|earlier| &earlier.warnings) {
                    p { b { "Warning: " } (printable(warning)) "." }
                }
                @if !changes.groups.is_empty() {
                    div.rows { table {
                        thead { tr { @for header in HEADERS { th.text { (header) } } } }
                        tbody {
                            @for group in &changes.groups {
                                @for row in &group.rows {
                                    tr class=[row.is_late.then_some("late")] {
                                        td.text { (group.label) } td.text { (row.job) } td.text { (row.detail) }
                                    }
                                }
                            }
                        }
                    } }
                }
            }
        }
    }
}

fn gantt(plan: &Plan) -> Markup {
    html! {
        section {
            h2 { "Schedule" }
            div #screen {}
            div #paper {
                (legend(plan))
                @for (height, panel) in chart::panels(plan, 0.0) {
                    svg.gantt role="img" aria-label="Gantt chart" viewBox=(view_box(height)) { (panel) }
                }
            }
        }
    }
}

/// A real line's legend is long, so it is text that wraps.
fn legend(plan: &Plan) -> Markup {
    let legend = chart::Legend::new(plan);
    html! {
        @if plan.shop().is_plain_line() {
            @let (height, entries) = legend.draw();
            svg.gantt viewBox=(view_box(height)) { (chart::definitions(plan)) (entries) }
        } @else {
            svg.gantt height="0" { (chart::definitions(plan)) }
            ul #legend {
                @for (swatch, label) in legend.swatches() {
                    li { svg.gantt viewBox="0 0 24 16" { (swatch) } (label) }
                }
            }
        }
    }
}

fn view_box(height: f64) -> String {
    format!("0 0 {} {height}", chart::WIDTH)
}

fn jobs(plan: &Plan) -> Markup {
    let columns = plan.brief_columns(usize::MAX);
    let class = |column| match column {
        Column::Job => Some("text"),
        Column::Family => Some("family"),
        Column::Detail(_) => Some("detail"),
        _ => None,
    };
    html! {
        section {
            h2 { "Jobs, in the order to run them" }
            table #jobs {
                thead { tr {
                    @for &column in &columns { th class=[class(column)] { (plan.header(column)) } }
                    th {}
                } }
                tbody {
                    @for (position, job) in plan.schedule().jobs().iter().enumerate() {
                        @let is_late = job.tardiness() > 0;
                        tr class=[is_late.then_some("late")] {
                            @for &column in &columns {
                                td class=[class(column)] { (plan.cell(position, column).text(plan.units())) }
                            }
                            td { (plan.marks(position)) }
                        }
                    }
                }
            }
        }
    }
}
