//! Collects a chart's shapes into one SVG path for each style, which keeps large charts small.

use std::fmt::{self, Display, Write};

use bfsp_model::files::internal::printable;
use maud::{Markup, PreEscaped, html};
use unicode_width::UnicodeWidthStr;

use crate::names::abbreviated;

/// A layer of the chart and its CSS class. Later layers are drawn over earlier ones.
#[derive(Clone, Copy)]
pub enum Layer {
    Idle,
    Grid,
    /// The span from an early finish to the due date.
    Slack,
    Busy,
    Late,
    Blocked,
    Hatch,
    Changeover,
    Stripes,
    Frozen,
    Closed,
    Mesh,
    Family,
    Waiting,
    Full,
    /// The mark for a span in which the whole line is closed.
    Break,
    /// The bands that a bar narrows to while its machine is closed.
    PausedBusy,
    PausedLate,
    PausedBlocked,
    PausedChangeover,
    /// An operation that runs on while its machine is closed.
    UnattendedBusy,
    UnattendedLate,
    UnattendedFrozen,
    /// A least wait, and the time for which a start is held back.
    Cooling,
    Ripples,
    Held,
    /// The line between two jobs on a machine.
    Seam,
    /// The line at which the present lies.
    Now,
    Overdue,
    Met,
    Missed,
    /// A due date where rows are too thin for a diamond.
    Dot,
}

#[rustfmt::skip]
const CLASSES: [&str; Layer::Dot as usize + 1] = [
    "idle", "grid", "slack", "busy", "late", "blocked", "hatch", "changeover", "stripes", "frozen",
    "closed", "mesh", "run", "waiting", "full", "break", "paused busy", "paused late",
    "paused blocked", "paused changeover", "busy", "late", "frozen", "cooling", "ripples", "held",
    "seam", "now", "overdue", "met", "missed", "dot",
];

/// A left and a right edge.
pub type Edges = (f64, f64);

/// The chart's width. It is in pixels, like every length in a chart.
pub const WIDTH: f64 = 1200.0;

/// The width of an average character of the chart's font, on the safe side.
pub const CHARACTER_WIDTH: f64 = 6.6;

/// The most characters of a machine's or job's name.
pub const LONGEST_LABEL: usize = 24;

#[derive(Default)]
pub struct Canvas {
    paths: [String; CLASSES.len()],
    texts: String,
}

impl Canvas {
    /// A rectangle between two edges. One without width is left out.
    pub fn bar(&mut self, layer: Layer, (left, right): Edges, top: f64, height: f64) {
        if right > left {
            let [left, right, top, height] = [left, right, top, height].map(Rounded);
            self.add(layer, format_args!("M{left} {top}H{right}v{height}H{left}z"));
        }
    }

    /// A rectangle between two edges, with its layer's pattern, if it is wide enough for one.
    pub fn shaded_bar(&mut self, layer: Layer, edges: Edges, top: f64, height: f64) {
        self.bar(layer, edges, top, height);
        let pattern = match layer {
            _ if edges.1 - edges.0 < 3.0 => return,
            Layer::Blocked => Layer::Hatch,
            Layer::Changeover => Layer::Stripes,
            Layer::Closed => Layer::Mesh,
            Layer::Cooling => Layer::Ripples,
            _ => return,
        };
        self.bar(pattern, edges, top, height);
    }

    /// The middle of a bar of this layer, above closures and breaks.
    pub fn band(&mut self, layer: Layer, edges: Edges, top: f64, height: f64) {
        let paused = match layer {
            Layer::Late => Layer::PausedLate,
            Layer::Blocked => Layer::PausedBlocked,
            Layer::Changeover => Layer::PausedChangeover,
            _ => Layer::PausedBusy,
        };
        self.bar(paused, edges, top + height * 0.375, height / 4.0);
    }

    pub fn line(&mut self, layer: Layer, (x, y): (f64, f64), (across, down): (f64, f64)) {
        let [x, y, across, down] = [x, y, across, down].map(Rounded);
        self.add(layer, format_args!("M{x} {y}l{across} {down}"));
    }

    pub fn diamond(&mut self, layer: Layer, (x, y): (f64, f64), radius: f64) {
        let (x, top, r) = (Rounded(x), Rounded(y - radius), Rounded(radius));
        self.add(layer, format_args!("M{x} {top}l{r} {r}l-{r} {r}l-{r} -{r}z"));
    }

    /// Writes a text. `y` is the middle of the letters.
    pub fn text(&mut self, class: &str, (x, y): (f64, f64), text: &str) {
        let element = html! { text class=(class) x=(Rounded(x)) y=(Rounded(y + 4.0)) { (text) } };
        self.texts.push_str(&element.0);
    }

    /// Writes as much of a name as fits between two edges.
    pub fn name(&mut self, class: &str, (left, right): Edges, y: f64, name: &str) {
        let (name, room) = (printable(name), ((right - left - 4.0) / CHARACTER_WIDTH) as usize);
        // A few letters of a long name help; part of a short one, such as J12 of J123, misleads.
        if room >= name.width().min(5) {
            let label = abbreviated(&name, room * name.chars().count() / name.width().max(1));
            self.text(class, ((left + right) / 2.0, y), &label);
        }
    }

    pub fn finish(self) -> Markup {
        html! {
            @for (class, path) in CLASSES.iter().zip(&self.paths) {
                @if !path.is_empty() { path class=(class) d=(PreEscaped(path)) {} }
            }
            (PreEscaped(self.texts))
        }
    }

    fn add(&mut self, layer: Layer, commands: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = self.paths[layer as usize].write_fmt(commands);
    }
}

/// A coordinate to two decimals.
struct Rounded(f64);

impl Display for Rounded {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        ((self.0 * 100.0).round() / 100.0).fmt(formatter)
    }
}

/// The width of the widest label in characters; 0 if there is no label.
pub fn widest(labels: impl Iterator<Item = impl AsRef<str>>) -> usize {
    labels.map(|label| label.as_ref().width()).max().unwrap_or(0)
}
