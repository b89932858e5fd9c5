//! The panel of the machines' shares and the buffers' use.

use maud::Markup;

use super::canvas::{CHARACTER_WIDTH, Canvas, LONGEST_LABEL, Layer, WIDTH, widest};
use crate::names::abbreviated;
use crate::output::loads::peak_label;
use crate::plan::{MachineLoad, Plan, percent};

const ROW: f64 = 18.0;
const COLUMN: f64 = 80.0;

/// The layer for each part of a machine's time, in the order of [`MachineLoad::PARTS`].
const LAYERS: [Layer; MachineLoad::PARTS.len()] =
    [Layer::Busy, Layer::Changeover, Layer::Blocked, Layer::Idle, Layer::Closed];

/// The panel's height and content.
pub fn panel(plan: &Plan) -> (f64, Markup) {
    let (mut canvas, rows, names) =
        (Canvas::default(), plan.share_rows(), plan.shop().machine_names());
    let name = |machine: usize| abbreviated(&names[machine], LONGEST_LABEL);
    canvas.text("heading", (16.0, 12.0), "How the machines spend their time");
    canvas.text("quiet", (16.0, 32.0), &plan.shares_summary());
    let left = 24.0 + widest((0..names.len()).map(name)).max(6) as f64 * CHARACTER_WIDTH;
    let right = WIDTH - 24.0 - COLUMN * (rows[0].len() - 1) as f64;
    let middle = |row: usize| 50.0 + row as f64 * ROW;
    for (index, row) in rows.iter().enumerate() {
        for (column, text) in row.iter().enumerate().skip(1) {
            canvas.text("row", (right + column as f64 * COLUMN, middle(index)), text);
        }
    }
    let length = plan.length();
    for (machine, load) in plan.loads().into_iter().enumerate() {
        let (middle, mut x) = (middle(machine + 1), left);
        canvas.text("row", (left - 8.0, middle), &name(machine));
        for (layer, time) in LAYERS.into_iter().zip(load.times()) {
            let width = percent(time, length) / 100.0 * (right - left);
            canvas.shaded_bar(layer, (x, x + width), middle - 7.0, 14.0);
            x += width;
        }
    }
    let buffers = plan.buffer_loads();
    for (index, buffer) in buffers.iter().enumerate() {
        let name = abbreviated(&plan.shop().stages()[buffer.stage].name, LONGEST_LABEL);
        let time = plan.duration_in_words(buffer.buffered);
        let text = format!("Buffer after {name}: {}; jobs wait {time} in all.", peak_label(buffer));
        canvas.text("quiet", (left, middle(rows.len() + index) + 4.0), &text);
    }
    (middle(rows.len() + buffers.len()) + ROW, canvas.finish())
}
