//! The two kinds of chart in the reports.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(153, 153, 153),
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(213, 94, 0),
];
const GRID: RGBColor = RGBColor(225, 225, 225);
const FONT: (&str, u32) = ("sans-serif", 16);
const HEIGHT: u32 = 440;
const LEGEND_WIDTH: u32 = 170;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// Draws the title and a legend to the right, where it hides no data, and lets `plot` fill the rest.
fn frame<'a>(
    title: &str,
    width: u32,
    legend: impl Iterator<Item = (&'a str, RGBColor)>,
    plot: impl FnOnce(&Area<'_>) -> Result<()>,
) -> Result<String> {
    let mut svg = String::new();
    {
        let root = SVGBackend::with_string(&mut svg, (width, HEIGHT)).into_drawing_area();
        root.fill(&WHITE)?;
        let body = root.margin(10, 5, 5, 5).titled(title, (FONT.0, 21))?;
        let (left, right) = body.split_horizontally(width - LEGEND_WIDTH);
        for ((name, colour), top) in legend.zip((20..).step_by(24)) {
            right.draw(&Rectangle::new([(0, top), (14, top + 14)], colour.filled()))?;
            right.draw(&Text::new(name, (20, top + 1), FONT))?;
        }
        plot(&left)?;
        root.present()?;
    }
    Ok(svg)
}

fn axes<'a, 'b>(area: &'a Area<'b>) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.margin(15).x_label_area_size(48).y_label_area_size(65);
    builder
}

/// From 0 or the least value to the greatest, with some room.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) =
        values.fold((0.0, 0.0), |(low, high), value| (value.min(low), value.max(high)));
    if low == high {
        0.0..1.0
    } else {
        low - 0.04 * (high - low) * f64::from(low < 0.0)..high + 0.04 * (high - low)
    }
}

/// A tick's number without the noise of binary fractions.
fn tick(value: &f64) -> String {
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}

#[derive(Clone, Copy)]
pub struct Bar {
    pub value: f64,
    pub interval: Option<(f64, f64)>,
}

/// Groups of bars, with one bar of each series in a group.
pub struct BarChart<'a> {
    pub title: &'a str,
    pub x_label: &'a str,
    pub y_label: &'a str,
    pub series: Vec<&'a str>,
    pub groups: Vec<(String, Vec<Option<Bar>>)>,
}

impl BarChart<'_> {
    pub fn svg(&self) -> Result<String> {
        let width = 900.max(280 + 58 * self.groups.len() as u32);
        let has_bars = |&index: &usize| self.groups.iter().any(|(_, bars)| bars[index].is_some());
        let drawn = (0..self.series.len()).filter(has_bars);
        let legend = drawn.map(|index| (self.series[index], COLOURS[index]));
        frame(self.title, width, legend, |area| self.plot(area))
    }

    fn plot(&self, area: &Area<'_>) -> Result<()> {
        let bars = self.groups.iter().flat_map(|(_, bars)| bars.iter().flatten());
        let ends = bars.flat_map(|bar| <[f64; 2]>::from(bar.interval.unwrap_or((bar.value, 0.0))));
        let (heights, count) = (span(ends), self.groups.len() as f64);
        let mut chart = axes(area).build_cartesian_2d(0.0..count, heights.clone())?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_x_mesh().x_labels(0).max_light_lines(0).bold_line_style(GRID);
        mesh.label_style(FONT).y_label_formatter(&tick);
        mesh.x_desc(self.x_label).y_desc(self.y_label).draw()?;
        let centred = TextStyle::from(FONT).pos(Pos::new(HPos::Center, VPos::Top));
        let step = 0.8 / self.series.len() as f64;
        for (group, (name, bars)) in self.groups.iter().enumerate() {
            let label = Text::new(name.clone(), (0, 8), centred.clone());
            let foot = EmptyElement::at((group as f64 + 0.5, heights.start));
            chart.plotting_area().draw(&(foot + label))?;
            for (index, (bar, colour)) in bars.iter().zip(COLOURS).enumerate() {
                let Some(bar) = bar else { continue };
                let left = group as f64 + 0.1 + step * index as f64;
                let corners = [(left, 0.0), (left + step, bar.value)];
                chart.draw_series([Rectangle::new(corners, colour.filled())])?;
                chart.draw_series(bar.interval.map(|(low, high)| {
                    PathElement::new([low, high].map(|end| (left + step / 2.0, end)), BLACK)
                }))?;
            }
        }
        chart.draw_series([PathElement::new([(0.0, 0.0), (count, 0.0)], BLACK)])?;
        Ok(())
    }
}

/// Values that change in steps, against seconds on a logarithmic axis.
pub struct LineChart<'a> {
    pub title: &'a str,
    pub y_label: &'a str,
    /// Each line runs on to this time.
    pub end: f64,
    /// A higher value would flatten the rest, so a line enters the chart from above.
    pub ceiling: f64,
    /// Each line's name, and its seconds and values in the order of time.
    pub series: Vec<(String, Vec<(f64, f64)>)>,
}

impl LineChart<'_> {
    pub fn svg(&self) -> Result<String> {
        let legend = self.series.iter().map(|(name, _)| name.as_str()).zip(line_colours());
        frame(self.title, 900, legend, |area| self.plot(area))
    }

    fn plot(&self, area: &Area<'_>) -> Result<()> {
        let points = || self.series.iter().flat_map(|(_, points)| points.iter().copied());
        let end = points().map(|(seconds, _)| seconds).fold(self.end.max(0.001), f64::max);
        let visible = points().filter(|&(seconds, value)| seconds > 0.0 && value <= self.ceiling);
        let first = visible.map(|(seconds, _)| seconds).fold(end / 10.0, f64::min);
        let start = 10_f64.powf(first.max(0.0001).log10().floor());
        // A line that never comes down to the ceiling must still be seen.
        let lasts = self.series.iter().filter_map(|(_, points)| Some(points.last()?.1));
        let ceiling = lasts.fold(self.ceiling, f64::max);
        let heights = span(points().map(|(_, value)| value.min(ceiling)));
        let top = heights.end;
        let mut chart = axes(area).build_cartesian_2d((start..end * 1.1).log_scale(), heights)?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).bold_line_style(GRID).label_style(FONT);
        mesh.x_label_formatter(&tick).y_label_formatter(&tick);
        mesh.x_desc("Seconds").y_desc(self.y_label).draw()?;
        chart.draw_series([PathElement::new([(start, 0.0), (end * 1.1, 0.0)], BLACK)])?;
        for ((_, points), colour) in self.series.iter().zip(line_colours()) {
            let ends = points.iter().skip(1).map(|&(seconds, _)| seconds).chain([end * 1.1]);
            let steps = points
                .iter()
                .zip(ends)
                .flat_map(|(&(from, value), to)| [(from, value), (to, value)]);
            let mut corners: Vec<_> =
                steps.map(|(seconds, value)| (seconds.max(start), value.min(top))).collect();
            let above = corners.iter().take_while(|&&(_, value)| value == top).count();
            corners.drain(..above.saturating_sub(1));
            chart.draw_series([PathElement::new(corners, colour.stroke_width(2))])?;
        }
        Ok(())
    }
}

/// Grey comes last, since a thin grey line is hard to tell from the grid.
fn line_colours() -> impl Iterator<Item = RGBColor> {
    COLOURS.into_iter().cycle().skip(1)
}
