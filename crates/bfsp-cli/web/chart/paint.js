// Paints the part of a scene that is in view.

/** @import { Bar, Job, Link, Row, Scene } from "./scene.js" */
/** @import { Lane } from "./layout.js" */
/** @import { Colouring, Style } from "./styles.js" */
import { AXIS, GUTTER, STRIP, levelOf, partitionPoint } from "./layout.js";
import { ALERT, INK, KIND, QUIET, STYLES, barStyle, isWork, jobStyle, paintOf } from "./styles.js";

const FONT = '11px system-ui, "Segoe UI", Helvetica, Arial, sans-serif';
const ACCENT = "#c2007a";

/** The width of an average character, on the safe side. Measuring each label would slow scrolling. */
const CHARACTER = 6.3;

/**
 * @typedef {object} Frame
 * @property {Scene} scene
 * @property {Lane[]} lanes
 * @property {number} width
 * @property {number} height
 * @property {number} scale The pixels of one place.
 * @property {number} left How far the chart is scrolled.
 * @property {number} down
 * @property {Colouring} colouring
 * @property {number | null} selected A position.
 * @property {Link[]} chain
 * @property {Set<number> | null} matches The positions that stand out.
 * @property {{lane: Lane, from: number, to: number, label: string} | null} marker What a drag shows, between two places.
 */

export class Painter {
  /** The bars' names, which go over all else. @type {Parameters<Painter["name"]>[]} */
  names = [];

  /** @param {CanvasRenderingContext2D} pen @param {Frame} frame */
  constructor(pen, frame) {
    this.pen = pen;
    this.frame = frame;
    this.scene = frame.scene;
    this.from = frame.left / frame.scale;
    this.to = (frame.left + frame.width - GUTTER) / frame.scale;
    this.level = levelOf(frame.scene, frame.scene.length * frame.scale);
    const first = partitionPoint(frame.lanes, (lane) => lane.top + lane.height <= frame.down);
    this.lanes = frame.lanes.slice(first, partitionPoint(frame.lanes, (lane) => lane.top < frame.down + frame.height));
  }

  /** Far outside the view it stops, since a canvas draws huge shapes badly. @param {number} place */
  x(place) {
    return Math.max(-50, Math.min(this.frame.width + 50, GUTTER + place * this.frame.scale - this.frame.left));
  }

  /** The top and the height of a lane's bars. @param {Lane} lane @returns {[number, number]} */
  band({ top, height }) {
    const gap = height > 30 ? 4 : height > 20 ? 2 : 1;
    return [AXIS + top - this.frame.down + gap, height - 2 * gap];
  }

  /** @param {string | CanvasPattern} paint @param {number} x @param {number} y @param {number} width @param {number} height */
  box(paint, x, y, width, height) {
    this.pen.fillStyle = paint;
    this.pen.fillRect(x, y, width, height);
  }

  /** As much of a text as fits. Part of a short one, such as J12 of J123, would mislead.
   * @param {string} text @param {number} x @param {number} y @param {number} room @param {string} ink @param {CanvasTextAlign} align */
  text(text, x, y, room, ink, align = "left") {
    const fits = Math.floor(room / CHARACTER);
    if (fits < Math.min(text.length, 5)) return false;
    [this.pen.fillStyle, this.pen.textAlign] = [ink, align];
    this.pen.fillText(text.length > fits ? `${text.slice(0, fits - 1)}…` : text, x, y, room);
    return true;
  }

  /** @param {string} path @param {string} colour @param {number} width @param {number[]} dashes */
  line(path, colour, width = 1, dashes = []) {
    [this.pen.strokeStyle, this.pen.lineWidth] = [colour, width];
    this.pen.setLineDash(dashes);
    this.pen.stroke(new Path2D(path));
  }

  paint() {
    const { pen, scene, frame } = this;
    [pen.font, pen.textBaseline] = [FONT, "middle"];
    this.box("#fff", 0, 0, frame.width, frame.height);
    for (const lane of this.lanes.filter((it) => it.row?.kind === "machine")) {
      const [top, height] = this.band(lane);
      this.box("#f4f6f8", GUTTER, top, this.x(scene.length) - GUTTER, height);
    }
    for (const [place] of [...this.marks(this.level.days), ...this.marks(this.level.times)]) {
      this.box("#e3e8ed", Math.round(this.x(place)), AXIS, 1, frame.height);
    }
    for (const lane of this.lanes) {
      if (lane.row) this.row(lane, lane.row);
      else this.order(lane, scene.jobs[lane.index]);
    }
    this.breaks();
    this.names.forEach((name) => this.name(...name));
    this.selection();
    if (scene.now !== null) this.flag(scene.now, "now", ACCENT, []);
    this.marker();
    this.axis();
    this.labels();
  }

  /** @param {[number, string][]} marks */
  marks(marks) {
    return marks.slice(Math.max(0, partitionPoint(marks, (it) => it[0] <= this.from) - 1), partitionPoint(marks, (it) => it[0] <= this.to));
  }

  /** @param {Lane} lane @param {Row} row */
  row(lane, row) {
    const { scene, frame, pen } = this;
    const [top, height] = this.band(lane);
    const { places } = scene;
    const closed = row.closed.slice(partitionPoint(row.closed, (it) => it[1] <= this.from), partitionPoint(row.closed, (it) => it[0] < this.to));
    /** @param {number} y @param {number} tall */
    const close = (y, tall) => closed.forEach(([from, to]) => this.box(paintOf(pen, STYLES.closed), this.x(from), y, this.x(to) - this.x(from), tall));
    const bars = row.bars.slice(partitionPoint(row.bars, (it) => places[it[3]] < this.from), partitionPoint(row.bars, (it) => places[it[2]] <= this.to));
    /** @type {[Bar, Style, number, number][]} */
    const wide = [];
    let painted = -Infinity;
    /** @param {Bar} bar */
    const draw = (bar) => {
      const [kind, subject] = bar;
      const [left, right] = [this.x(places[bar[2]]), this.x(places[bar[3]])];
      // Of the bars within one pixel, the first stands for all.
      if (right < painted + 1 && right - left < 1) return;
      painted = right;
      const style = barStyle(scene, bar, frame.colouring);
      const tall = row.kind === "buffer" ? Math.max(2, (height * subject) / row.peak) : height;
      pen.globalAlpha = row.kind === "machine" && frame.matches && !frame.matches.has(subject) ? 0.2 : 1;
      const width = Math.max(1, right - left - (right - left > 5 ? 1 : 0));
      this.box(width > 4 ? paintOf(pen, style) : style.fill, left, top + height - tall, width, tall);
      if (isWork(kind) && frame.colouring === "family" && scene.jobs[subject].late) this.box(ALERT, left, top, width, 3);
      if (width > 8 && lane.height > STRIP && pen.globalAlpha === 1) wide.push([bar, style, Math.max(left, GUTTER), Math.min(right, frame.width)]);
      pen.globalAlpha = 1;
    };
    // Where its machine is closed, a bar narrows to a band, unless it runs on.
    close(top, height);
    bars.filter((bar) => bar[0] !== KIND.unattended).forEach(draw);
    close(top, height * 0.38);
    close(top + height * 0.62, height * 0.38);
    painted = -Infinity;
    bars.filter((bar) => bar[0] === KIND.unattended).forEach(draw);
    for (const [bar, style, left, right] of wide) {
      const [from, to] = bar[0] === KIND.unattended ? [left, right] : this.widestOpen(closed, left, right);
      this.names.push([bar, style, from, to, top + height / 2 + 1]);
    }
  }

  /** @param {[number, number][]} closed @param {number} left @param {number} right */
  widestOpen(closed, left, right) {
    let [widest, opens] = [[left, left], left];
    for (const [from, to] of [...closed.map((span) => span.map((it) => this.x(it))), [right, right]]) {
      if (Math.min(from, right) - opens > widest[1] - widest[0]) widest = [opens, Math.min(from, right)];
      opens = Math.max(opens, to);
    }
    return widest;
  }

  /** @param {Bar} bar @param {Style} style @param {number} left @param {number} right @param {number} y */
  name([kind, subject], style, left, right, y) {
    const write = (/** @type {string} */ text) => this.text(text, (left + right) / 2, y, right - left - 2, style.ink, "center");
    if (kind === KIND.waiting || kind === KIND.full) return void write(String(subject));
    const job = this.scene.jobs[subject];
    const family = job.family === null ? "" : this.scene.families[job.family];
    if (isWork(kind)) void (write(marksOf(job) + job.name) || write(marksOf(job).trim()));
    else if (kind === KIND.family) write(family);
    else if (kind === KIND.changeover && family) write(`→${family}`);
  }

  /** @param {Lane} lane @param {Job} job */
  order(lane, job) {
    const { pen, frame } = this;
    const [top, height] = this.band(lane);
    const [middle, left, right] = [top + height / 2, this.x(job.span[0]), this.x(job.span[1])];
    const style = jobStyle(job, frame.colouring);
    pen.globalAlpha = frame.matches && !frame.matches.has(lane.index) ? 0.2 : 1;
    this.box(paintOf(pen, style), left, top + 2, Math.max(1, right - left), height - 4);
    if (job.due !== null) {
      const due = this.x(job.due);
      this.line(`M${right} ${middle}H${due}`, job.late ? INK : QUIET, job.late ? 2 : 1, job.late ? [] : [1, 3]);
      const diamond = `M${due} ${middle - 5}l5 5l-5 5l-5-5z`;
      pen.fillStyle = job.late ? INK : "#fff";
      pen.fill(new Path2D(diamond));
      this.line(diamond, job.late ? "#fff" : INK);
    }
    pen.globalAlpha = 1;
  }

  breaks() {
    const [{ places }, { breaks }] = [this.scene, this.level];
    const first = partitionPoint(breaks, (it) => places[it[0]] < this.from);
    for (const [from, , isLong] of breaks.slice(first, partitionPoint(breaks, (it) => places[it[0]] <= this.to))) {
      const x = Math.round(this.x(places[from])) + 0.5;
      for (const offset of isLong ? [-2, 2] : [0]) this.line(`M${x + offset} ${AXIS}V${this.frame.height}`, "#1d273399", 1, [2, 3]);
    }
  }

  selection() {
    const { scene, frame } = this;
    if (frame.selected === null) return;
    const job = scene.jobs[frame.selected];
    let [outline, chain] = ["", ""];
    for (const [machine, from, to] of frame.chain) {
      const lane = frame.lanes.find((it) => it.machine === machine);
      if (!lane) break;
      const [top, height] = this.band(lane);
      chain += `${chain ? "L" : "M"}${this.x(from)} ${top + height}H${this.x(to)}`;
    }
    for (const lane of this.lanes) {
      const [top, height] = this.band(lane);
      const own = lane.machine === undefined ? [] : (lane.row?.bars ?? []).filter((bar) => bar[1] === frame.selected && isWork(bar[0]));
      const spans = !lane.row && lane.index === frame.selected ? [job.span] : own.map((bar) => [scene.places[bar[2]], scene.places[bar[3]]]);
      for (const [from, to] of spans) outline += `M${this.x(from) - 1} ${top - 1}H${this.x(to)}v${height + 2}H${this.x(from) - 1}z`;
    }
    this.line(chain, "#fff", 6);
    this.line(chain, ACCENT, 3);
    this.line(outline, INK, 2.5);
    if (job.due !== null) this.flag(job.due, "due", INK, [4, 3]);
  }

  /** @param {number} place @param {string} label @param {string} colour @param {number[]} dashes */
  flag(place, label, colour, dashes) {
    const x = this.x(place);
    this.line(`M${x} ${AXIS}V${this.frame.height}`, colour, 1.5, dashes);
    this.box(colour, x, AXIS, 28, 13);
    this.text(label, x + 14, AXIS + 7, 28, "#fff", "center");
  }

  marker() {
    const { marker } = this.frame;
    if (!marker) return;
    const [[top, height], left, right] = [this.band(marker.lane), this.x(marker.from), this.x(marker.to)];
    this.box(`${ACCENT}55`, left, top, right - left, height);
    this.line(`M${left} ${top - 3}H${right}v${height + 6}H${left}z`, ACCENT, 3);
    const room = marker.label.length * CHARACTER + 10;
    const [x, y] = [Math.max(GUTTER, Math.min(left, this.frame.width - room)), top - 22 < AXIS ? top + height + 4 : top - 22];
    this.box(INK, x, y, room, 18);
    this.text(marker.label, x + 5, y + 10, room, "#fff");
  }

  axis() {
    const { width } = this.frame;
    this.box("#fff", 0, 0, width, AXIS);
    this.box("#cfd6dd", 0, AXIS - 1, width, 1);
    for (const [place, label] of this.marks(this.level.times)) this.text(label, this.x(place) + 3, AXIS - 10, 200, QUIET);
    this.pen.font = `600 ${FONT}`;
    const days = this.marks(this.level.days);
    days.forEach(([place, label], index) => {
      // The first day's name stays in view until the next one pushes it out.
      const next = index + 1 < days.length ? this.x(days[index + 1][0]) : Infinity;
      const x = Math.min(Math.max(GUTTER, this.x(place)), Math.max(this.x(place), next - label.length * CHARACTER - 12));
      this.box("#cfd6dd", Math.round(this.x(place)), 3, 1, AXIS - 3);
      this.text(label, x + 4, 11, 200, INK);
    });
    this.pen.font = FONT;
  }

  labels() {
    const { scene, frame } = this;
    this.box("#fff", 0, 0, GUTTER - 1, frame.height);
    for (const lane of this.lanes.filter((it) => it.height > STRIP)) {
      const [top, height] = this.band(lane);
      const [{ row }, job] = [lane, scene.jobs[lane.index]];
      const text = row ? [row.label, row.remark].filter(Boolean).join(", ") : `${lane.index + 1}  ${marksOf(job)}${job.name}`;
      const ink = row ? (row.kind === "machine" ? INK : QUIET) : job.late ? ALERT : INK;
      this.pen.font = row?.kind === "machine" ? `600 ${FONT.replace("11", "12")}` : FONT;
      this.text(text, 12, top + height / 2 + 1, GUTTER - 18, ink);
      // A bracket joins the machines of one stage.
      if (row?.stage) {
        const joins = frame.lanes[lane.index + 1]?.row?.stage === row.stage;
        this.box("#8793a0", 4, top, 3, joins ? lane.height : height);
      }
    }
    this.box("#fff", 0, 0, GUTTER - 1, AXIS - 1);
  }
}

/** @param {Job} job */
const marksOf = (job) => `${job.late ? "! " : ""}${job.pinned ? "• " : ""}${job.fixed ? "▸ " : ""}`;
