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
        let legend = self.series.iter().copied().zip(COLOURS);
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
