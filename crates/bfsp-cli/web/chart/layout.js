// Where the rows lie, and what lies at a point.

/** @import { Bar, Row, Scene } from "./scene.js" */
import { clamp } from "./dom.js";

/** In pixels: the labels' column, the margin at the other side, and the axis. */
export const GUTTER = 140;
export const MARGIN = 16;
export const AXIS = 36;

const THIN_LANE = 18;
export const STRIP = 6;
const ORDER_LANE = 22;

/**
 * A lane shows a row of the scene, or else the order at its index. `top` counts from below the axis.
 * @typedef {{top: number, height: number, index: number, row?: Row, machine?: number}} Lane
 */

/** The first index whose item fails the test, where all that pass come first.
 * @template T @param {T[]} items @param {(item: T) => boolean} passes */
export function partitionPoint(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The machines' lanes grow to fill `room`. @param {Scene} scene @param {string} mode @param {number} room @returns {Lane[]} */
export function lanesOf(scene, mode, room) {
  if (mode === "orders") return scene.jobs.map((_, index) => ({ top: index * ORDER_LANE, height: ORDER_LANE, index }));
  const machines = scene.rows.filter((row) => row.kind === "machine").length;
  const others = scene.rows.length - machines;
  // Where room is short, a buffer shrinks to a strip without a label.
  const buffer = 22 * machines + THIN_LANE * others > room ? STRIP : THIN_LANE;
  const tall = clamp(Math.floor((room - buffer * others - (THIN_LANE - buffer)) / machines), 18, 60);
  let [top, machine] = [0, 0];
  return scene.rows.map((row, index) => {
    const lane = row.kind === "machine" ? { top, height: tall, index, row, machine: machine++ } : { top, height: row.kind === "buffer" ? buffer : THIN_LANE, index, row };
    top += lane.height;
    return lane;
  });
}

/** The bar at a place, or else the nearest. @param {Scene} scene @param {Row} row @param {number} place @returns {Bar | undefined} */
export function nearestBar({ places }, { bars }, place) {
  const index = partitionPoint(bars, (bar) => places[bar[3]] <= place);
  const [before, after] = [bars[index - 1], bars[index]];
  return before && (!after || place - places[before[3]] < places[after[2]] - place) ? before : after;
}

/** The axis for a chart of this whole width. @param {Scene} scene @param {number} width */
export const levelOf = ({ levels }, width) => levels[Math.max(0, partitionPoint(levels, (level) => level.width <= width) - 1)];
