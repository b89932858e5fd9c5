// How each kind of bar looks. Every meaning has a pattern or a word beside its colour.

/** @import { Bar, Job, Scene } from "./scene.js" */
import { h } from "./dom.js";

/** The numbers of `Bar` in `scene.rs`. */
export const KIND = { work: 0, unattended: 1, rest: 2, changeover: 3, blocked: 4, cooling: 5, held: 6, waiting: 7, full: 8, family: 9 };

/** @typedef {{label: string, fill: string, ink: string, lines?: [direction: "/" | "-" | "|" | "x" | ".", colour: string]}} Style */
/** @typedef {"lateness" | "family"} Colouring */

export const INK = "#1d2733";
export const QUIET = "#55616e";
export const ALERT = "#b42318";

/** @satisfies {Record<string, Style>} */
export const STYLES = {
  work: { label: "on time", fill: "#2f74b5", ink: "#fff" },
  late: { label: "late", fill: ALERT, ink: "#fff", lines: ["/", "#e0705f"] },
  changeover: { label: "changeover", fill: "#e6cdea", ink: INK, lines: ["-", "#b98ac0"] },
  blocked: { label: "blocked", fill: "#fbdc8f", ink: INK, lines: ["/", "#c39324"] },
  cooling: { label: "least wait", fill: "#d3edf9", ink: INK, lines: ["|", "#4ea3c7"] },
  held: { label: "held back", fill: "#f4f6f8", ink: INK, lines: [".", "#55616e"] },
  waiting: { label: "in a buffer", fill: "#9adbc4", ink: INK },
  full: { label: "buffer full", fill: "#00664a", ink: "#fff" },
  family: { label: "family", fill: "#e3ecf4", ink: INK },
  closed: { label: "closed", fill: "#dde2e7", ink: INK, lines: ["x", "#aeb7c1"] },
};

const BY_KIND = [STYLES.changeover, STYLES.blocked, STYLES.cooling, STYLES.held, STYLES.waiting, STYLES.full];
const HUES = ["#8fc1e8", "#f2b880", "#a5d6a0", "#d3b5e5", "#f0e08a", "#8fd8d2", "#f2b3c6", "#c9bba5", "#b4bdf0", "#cfe08f"];
/** @type {Style[]} */
const FAMILIES = HUES.map((fill) => ({ label: "", fill, ink: INK }));

/** @param {number} kind */
export const isWork = (kind) => kind <= KIND.rest;

/** @param {Job} job @param {Colouring} colouring @returns {Style} */
export function jobStyle(job, colouring) {
  if (colouring === "lateness") return job.late ? STYLES.late : STYLES.work;
  return job.family === null ? STYLES.family : FAMILIES[job.family % FAMILIES.length];
}

/** @param {Scene} scene @param {Bar} bar @param {Colouring} colouring @returns {Style} */
export function barStyle(scene, [kind, subject], colouring) {
  if (isWork(kind) || (kind === KIND.family && colouring === "family")) return jobStyle(scene.jobs[subject], colouring);
  return BY_KIND[kind - KIND.changeover] ?? STYLES.family;
}

/** @type {Map<Style, CanvasPattern | null>} */
const patterns = new Map();

/** @param {CanvasRenderingContext2D} context @param {Style} style */
export function paintOf(context, style) {
  if (!style.lines) return style.fill;
  if (!patterns.has(style)) {
    const tile = h("canvas", { width: 6, height: 6 });
    const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext("2d"));
    const rising = "M-1 7L7-1M-1 1L1-1M5 7L7 5";
    const paths = { "/": rising, "-": "M0 1.5h6M0 4.5h6", "|": "M1.5 0v6M4.5 0v6", x: `${rising}M0 0L6 6`, ".": "M2 2.5h1" };
    [pen.fillStyle, pen.strokeStyle] = [style.fill, style.lines[1]];
    pen.fillRect(0, 0, 6, 6);
    pen.stroke(new Path2D(paths[style.lines[0]]));
    patterns.set(style, context.createPattern(tile, "repeat"));
  }
  return patterns.get(style) ?? style.fill;
}

/** The legend's entries, for the marks that occur. @param {Scene} scene @param {Colouring} colouring */
export function legendOf(scene, colouring) {
  /** @type {Set<number>} */
  const kinds = new Set();
  for (const row of scene.rows) for (const bar of row.bars) kinds.add(bar[0]);
  /** @param {Style} style @param {string} label */
  const entry = (style, label) => {
    const swatch = h("canvas", { width: 18, height: 12 });
    const pen = /** @type {CanvasRenderingContext2D} */ (swatch.getContext("2d"));
    pen.fillStyle = paintOf(pen, style);
    pen.fillRect(0, 0, 18, 12);
    return h("li", {}, swatch, label);
  };
  const hasDates = scene.jobs.some((job) => job.due !== null);
  const isAnyLate = scene.jobs.some((job) => job.late);
  const jobs =
    colouring === "family"
      ? scene.families.slice(0, FAMILIES.length).map((name, index) => entry(FAMILIES[index], name))
      : [entry(STYLES.work, hasDates ? STYLES.work.label : "processing"), isAnyLate && entry(STYLES.late, "! late")];
  return [
    ...jobs,
    colouring === "family" && isAnyLate && h("li", {}, "! late"),
    ...BY_KIND.filter((_, index) => kinds.has(index + KIND.changeover)).map((style) => entry(style, style.label)),
    scene.rows.some((row) => row.closed.length) && entry(STYLES.closed, STYLES.closed.label),
    scene.levels.some((level) => level.breaks.length) && h("li", {}, "┊ closed time left out"),
    scene.jobs.some((job) => job.pinned) && h("li", {}, "• pinned"),
    scene.jobs.some((job) => job.fixed) && h("li", {}, "▸ started or frozen"),
  ];
}
