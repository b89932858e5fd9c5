//! The Gantt chart as SVG: the whole schedule, then a closer look at each stretch of a long one.

mod axis;
mod canvas;
mod clock;
mod dates;
mod legend;
mod panel;
mod scale;
mod scene;
mod shares;

use std::io::{self, Write};

use maud::{Markup, PreEscaped, html};

pub use axis::Axis;
pub use canvas::WIDTH;
use clock::chart_clock;
pub use dates::Days;
pub use legend::Legend;
use panel::{MOST_NAMED_JOBS, Panel};
pub use scene::{Scene, Window};

use crate::input::input_warnings;
use crate::names::shortened;
use crate::plan::Plan;

const JOBS_IN_A_STRETCH: usize = 25;

/// Common renderers refuse an image of more than 32,767 pixels.
const GREATEST_HEIGHT: f64 = 32_000.0;

pub fn write(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let title = title(plan);
    let facts = plan.facts().into_iter().enumerate();
    let facts = facts.filter(|(index, fact)| *index < 3 || fact.is_objective);
    let mut subtitle = Vec::from_iter(facts.map(|(_, it)| format!("{}: {}", it.label, it.figure)));
    let remarks: Vec<_> = plan.line_summary().into_iter().chain(plan.clock_summary()).collect();
    // With a state, the shop's summary is too long to share a line.
    let own_line = plan.shop().now().map(|_| plan.shop_summary());
    subtitle.extend(own_line.is_none().then(|| plan.shop_summary()));
    let warnings = input_warnings(&plan.document).map(|warning| format!("Warning: {warning}."));
    let remarks = (!remarks.is_empty()).then(|| remarks.join(" "));
    let lines: Vec<_> = own_line
        .into_iter()
        .chain(remarks)
        .chain(warnings)
        .chain(plan.calendar_summary())
        .collect();
    let title_height = 66.0 + 16.0 * lines.len() as f64;
    let (legend_height, legend) = Legend::new(plan).draw();
    let shares = (!plan.shop().is_plain_line()).then(|| shares::panel(plan));
    let mut panels = panels(plan, shares.as_ref().map_or(0.0, |(height, _)| *height));
    panels.splice(1..1, shares);
    let mut height = title_height + legend_height + 10.0;
    let panels = html! {
        @for (panel_height, panel) in panels {
            g transform={ "translate(0 " (height) ")" } { (panel) }
            @let () = height += panel_height;
        }
    };
    let svg = html! {
        svg.gantt xmlns="http://www.w3.org/2000/svg" role="img"
            width=(WIDTH) height=(height) viewBox={ "0 0 " (WIDTH) " " (height) } {
            title { (title) }
            (definitions(plan))
            rect width="100%" height="100%" fill="#fff" {}
            text.title x="16" y="30" { (title) }
            text.quiet x="16" y="51" { (subtitle.join(" · ")) }
            @for (row, line) in lines.iter().enumerate() {
                text.quiet x="16" y=(67 + 16 * row) { (line) }
            }
            g transform={ "translate(0 " (title_height) ")" } { (legend) }
            (panels)
        }
    };
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", svg.0)
}

pub fn title(plan: &Plan) -> String {
    match plan.shop().now() {
        Some(_) => dated_title(plan),
        None => format!("Plan for {}", shortened(plan.document.name(), 80)),
    }
}

/// It tells one day's plan from the next, whose input may well be named after yesterday.
pub fn dated_title(plan: &Plan) -> String {
    let from = plan.units().moment_text(plan.shop().now().unwrap_or(0));
    format!("Plan from {from} ({})", shortened(plan.document.name(), 80))
}

/// The styles and the patterns that every part of the chart refers to.
pub fn definitions(plan: &Plan) -> Markup {
    let is_real_line = !plan.shop().is_plain_line();
    html! {
        style {
            (PreEscaped(include_str!("chart.css")))
            @if is_real_line { (PreEscaped(include_str!("line.css"))) }
        }
        defs {
            pattern #hatch width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)" {
                path.hatch-line d="M2 0v4" stroke-width="0.8" {}
            }
            @if is_real_line {
                pattern #stripes width="4" height="4" patternUnits="userSpaceOnUse" {
                    path.stripe d="M0 2.5h4" stroke-width="0.8" {}
                }
                pattern #ripples width="4" height="4" patternUnits="userSpaceOnUse" {
                    path.ripple d="M2.5 0v4" stroke-width="0.7" {}
                }
                pattern #mesh width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)" {
                    path.mesh-line d="M2.5 0v5M0 2.5h5" stroke-width="0.5" {}
                }
                pattern #dots width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)" {
                    circle cx="2.5" cy="2.5" r="1" fill="#fff" {}
                }
            }
        }
    }
}

/// Each panel's height and content, the whole schedule first. Other parts take `reserved` pixels.
pub fn panels(plan: &Plan, reserved: f64) -> Vec<(f64, Markup)> {
    let (count, buffers) = (plan.schedule().jobs().len(), plan.buffer_loads());
    let clock = chart_clock(plan);
    let whole = Panel::new(plan, &clock, &buffers, 0..count);
    let mut panels = vec![(whole, "The whole schedule".to_owned())];
    if count > MOST_NAMED_JOBS {
        let stretches = count.div_ceil(JOBS_IN_A_STRETCH);
        let stretch = |index: usize| {
            let (first, end) = (index * count / stretches, (index + 1) * count / stretches);
            (
                Panel::new(plan, &clock, &buffers, first..end),
                format!("Positions {} to {end}", first + 1),
            )
        };
        let tallest = stretch(stretches - 1).0.height();
        if reserved + panels[0].0.height() + tallest * stretches as f64 <= GREATEST_HEIGHT {
            panels.extend((0..stretches).map(stretch));
        } else {
            panels[0].1 += " (the HTML report zooms in to single jobs)";
        }
    }
    let axis = Axis::new(plan.units());
    panels.iter().map(|(panel, heading)| (panel.height(), panel.draw(&axis, heading))).collect()
}
