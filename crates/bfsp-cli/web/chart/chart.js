// The chart: a canvas that stays in view while a box as large as the whole plan scrolls under it.

/** @import { Bar, Link, Scene } from "./scene.js" */
/** @import { Lane } from "./layout.js" */
/** @import { Frame } from "./paint.js" */
/** @import { Colouring } from "./styles.js" */
import { clamp, fill, h } from "./dom.js";
import { AXIS, GUTTER, MARGIN, lanesOf, levelOf, nearestBar, partitionPoint } from "./layout.js";
import { Painter } from "./paint.js";
import { KIND, legendOf } from "./styles.js";

/** By the kind of bar. */
const DOINGS = ["Processing", "Processing, unattended", "Still to be processed", "Changeover", "Blocked", "Least wait", "Held back for a wait further on"];

/** A press that moves fewer pixels is a click. A drag within `EDGE` of a side scrolls. */
const CLICK = 5;
const EDGE = 30;

/**
 * Without `move`, the chart is read-only. Jobs go by their positions.
 * @typedef {object} Handlers
 * @property {(position: number | null) => void} [select]
 * @property {(position: number, to: number) => void} [move]
 * @property {(machine: number, places: [number, number]) => void} [draw]
 * @property {() => void} [scroll]
 */
/** @typedef {{x: number, y: number, place: number, lane?: Lane, bar?: Bar, position: number | null}} Point */

export class Chart {
  /** @type {Scene | null} */
  scene = null;
  /** @type {{rows: string, colouring: Colouring}} */
  options = { rows: "machines", colouring: "lateness" };
  /** @type {{selected: number | null, chain: Link[], matches: Set<number> | null}} */
  marks = { selected: null, chain: [], matches: null };
  /** What a drag on a machine draws, in place of moving an order. */
  tool = "";
  /** The pixels of one place, or null to fit the whole plan. @type {number | null} */
  zoomed = null;
  /** @type {Lane[]} */
  #lanes = [];
  /** The order goes by name, as a running solve may move it.
   * @type {{start: Point, name?: string, left: number, event: PointerEvent, hasMoved: boolean} | null} */
  #drag = null;
  #frame = 0;

  /** @param {string} label @param {Handlers} handlers */
  constructor(label, handlers = {}) {
    this.handlers = handlers;
    this.canvas = h("canvas");
    this.extent = h("div", {}, this.canvas);
    this.scroller = h("div", { className: "scroller", tabIndex: 0, role: "img", "aria-label": label }, this.extent);
    this.tooltip = h("div", { className: "tooltip", hidden: true });
    this.legend = h("ul", { className: "legend" });
    this.element = h("div", { className: "chart" }, this.scroller, this.legend, this.tooltip);

    new ResizeObserver(() => {
      this.#layOut();
      // A canvas that changes its size is blank, and the next frame would be too late.
      this.#paint();
    }).observe(this.scroller);
    this.scroller.addEventListener("scroll", () => {
      this.tooltip.hidden = true;
      this.#paint();
      handlers.scroll?.();
    });
    this.scroller.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.scroller.addEventListener("keydown", (event) => this.#key(event));
    this.canvas.addEventListener("pointerdown", (event) => this.#press(event));
    this.canvas.addEventListener("pointermove", (event) => (this.#drag ? this.#dragTo(event) : this.#hover(event)));
    this.canvas.addEventListener("pointerup", (event) => this.#release(event));
    this.canvas.addEventListener("pointercancel", () => this.#endDrag());
    this.canvas.addEventListener("pointerleave", () => (this.tooltip.hidden = true));
    this.canvas.addEventListener("dblclick", (event) => this.zoom(event.shiftKey ? 0.5 : 2, this.#at(event).x));
  }

  /** The buttons for the rows, the colours and the zoom, which act on these charts. @param {Chart[]} charts */
  static controls(charts) {
    /** @param {"rows" | "colouring"} key @param {string} label @param {[string, string][]} choices */
    const choice = (key, label, choices) => {
      const select = h("select", { "aria-label": label }, choices.map(([value, text]) => h("option", { value }, text)));
      select.onchange = () => {
        for (const chart of charts) {
          Object.assign(chart.options, { [key]: select.value });
          if (chart.scene) chart.show(chart.scene);
        }
      };
      return select;
    };
    return [
      choice("rows", "Rows", [["machines", "By machine"], ["orders", "By order"]]),
      choice("colouring", "Colours", [["lateness", "Colour: lateness"], ["family", "Colour: family"]]),
      h("button", { "aria-label": "Zoom out", title: "Zoom out (-)", onclick: () => charts[0].zoom(0.5) }, "−"),
      h("button", { "aria-label": "Zoom in", title: "Zoom in (+, or Ctrl and the wheel)", onclick: () => charts[0].zoom(2) }, "+"),
      h("button", { title: "Show the whole plan (0)", onclick: () => charts[0].zoom(0) }, "Fit"),
    ];
  }

  get room() {
    return Math.max(100, this.scroller.clientWidth - GUTTER - MARGIN);
  }

  get scale() {
    return this.zoomed ?? this.room / (this.scene?.length ?? 1);
  }

  /** @param {Scene} scene */
  show(scene) {
    this.scene = scene;
    fill(this.legend, legendOf(scene, this.options.colouring));
    this.#layOut();
  }

  /** @param {Partial<Chart["marks"]>} marks */
  mark(marks) {
    Object.assign(this.marks, marks);
    if (!this.#frame) this.#frame = requestAnimationFrame(() => this.#paint());
  }

  /** What is at `x` stays there. @param {number} factor @param {number} x */
  zoom(factor, x = GUTTER + this.room / 2) {
    if (!this.scene) return;
    const place = (x - GUTTER + this.scroller.scrollLeft) / this.scale;
    const width = Math.min(this.scene.length * this.scale * factor, 4 * (this.scene.levels.at(-1)?.width ?? 0));
    this.zoomed = width > this.room ? width / this.scene.length : null;
    this.#layOut(place * this.scale - (x - GUTTER));
    this.handlers.scroll?.();
  }

  /** Shows the same time as another chart. @param {Chart} other */
  follow(other) {
    if (this.zoomed === other.scale && Math.abs(this.scroller.scrollLeft - other.scroller.scrollLeft) < 1) return;
    this.zoomed = other.scale;
    this.#layOut(other.scroller.scrollLeft);
  }

  /** Scrolls to an order, unless some of it is in view. @param {number} position */
  reveal(position) {
    const { scene, scroller } = this;
    if (!scene) return;
    const [from, to] = scene.jobs[position].span.map((place) => place * this.scale);
    if (to < scroller.scrollLeft + EDGE || from > scroller.scrollLeft + this.room - EDGE) scroller.scrollLeft = from - Math.max(EDGE, (this.room - to + from) / 2);
    const lane = this.options.rows === "orders" && this.#lanes[position];
    if (lane) scroller.scrollTop = clamp(scroller.scrollTop, lane.top + lane.height + AXIS - scroller.clientHeight, lane.top);
  }

  /** @param {number} [left] */
  #layOut(left) {
    const { scene, scroller, extent, canvas } = this;
    if (!scene) return;
    this.#lanes = lanesOf(scene, this.options.rows, scroller.clientHeight - AXIS);
    const last = this.#lanes[this.#lanes.length - 1];
    extent.style.width = this.zoomed ? `${GUTTER + scene.length * this.zoomed + MARGIN}px` : "100%";
    extent.style.height = `max(100%, ${AXIS + last.top + last.height}px)`;
    [canvas.style.width, canvas.style.height] = [`${scroller.clientWidth}px`, `${scroller.clientHeight}px`];
    const [width, height] = [scroller.clientWidth, scroller.clientHeight].map((it) => Math.round(it * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (left !== undefined) scroller.scrollLeft = left;
    this.mark({});
  }

  #paint() {
    const { scene, scroller, scale } = this;
    const pen = this.canvas.getContext("2d");
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    if (!scene || !pen) return;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const view = { width: scroller.clientWidth, height: scroller.clientHeight, left: scroller.scrollLeft, down: scroller.scrollTop };
    new Painter(pen, { scene, scale, lanes: this.#lanes, colouring: this.options.colouring, marker: this.#marker(), ...view, ...this.marks }).paint();
  }

  /** @param {MouseEvent} event @returns {Point} */
  #at(event) {
    const { scene, scroller, scale } = this;
    const corner = this.canvas.getBoundingClientRect();
    const [x, y] = [event.clientX - corner.left, event.clientY - corner.top];
    const place = (x - GUTTER + scroller.scrollLeft) / scale;
    const lane = y < AXIS ? undefined : this.#lanes[partitionPoint(this.#lanes, (it) => it.top + it.height <= y - AXIS + scroller.scrollTop)];
    if (!scene || !lane?.row) return { x, y, place, lane, position: lane?.index ?? null };
    const near = x < GUTTER ? undefined : nearestBar(scene, lane.row, place);
    const bar = near && scene.places[near[2]] - 2 / scale <= place && place <= scene.places[near[3]] + 2 / scale ? near : undefined;
    return { x, y, place, lane, bar, position: bar && lane.row.kind === "machine" ? bar[1] : null };
  }

  /** The lines of the tooltip. @param {Scene} scene @param {Point} point @returns {string[]} */
  #describe(scene, { x, lane, bar, place, position }) {
    const { places, moments, durations, jobs } = scene;
    /** @param {number} from @param {number} to */
    const span = (from, to) => (moments.length ? `${moments[from]} to ${moments[to]}` : "");
    const { breaks } = levelOf(scene, scene.length * this.scale);
    const left = breaks[partitionPoint(breaks, (it) => places[it[0]] < place - 3 / this.scale)];
    if (x >= GUTTER && left && places[left[0]] <= place + 3 / this.scale) return ["No machine works", span(left[0], left[1])];
    if (!lane) return [];
    if (!lane.row) return [jobs[lane.index].name, jobs[lane.index].verdict];
    const { label, stage, remark, closed } = lane.row;
    if (x < GUTTER) return [label, remark, stage ? `One of the machines of ${stage}` : ""];
    const isClosed = closed.some(([from, to]) => from <= place && place < to);
    if (!bar) return isClosed ? [label, "Closed"] : [];
    const when = `${span(bar[2], bar[3])} (${durations[bar[4]]})`;
    if (bar[0] === KIND.family) return [`Family ${scene.families[jobs[bar[1]].family ?? 0]}`, when];
    if (position === null) return [`${bar[1]} waiting; ${remark}`, when];
    const { name, family, verdict } = jobs[position];
    const pause = isClosed && bar[0] !== KIND.unattended ? "The machine is closed here." : "";
    return [`${name} on ${label}`, `${DOINGS[bar[0]]}: ${when}`, pause, family === null ? "" : `Family ${scene.families[family]}`, verdict];
  }

  /** @param {PointerEvent} event */
  #hover(event) {
    const { scene, tooltip } = this;
    if (!scene) return;
    const point = this.#at(event);
    const [title, ...lines] = this.#describe(scene, point).filter(Boolean);
    const canMove = this.handlers.move && point.position !== null && !scene.jobs[point.position].fixed;
    this.canvas.style.cursor = this.tool ? "crosshair" : canMove ? "grab" : "default";
    tooltip.hidden = !title;
    if (!title) return;
    fill(tooltip, h("b", {}, title), lines.map((line) => h("div", {}, line)));
    /** @param {number} at @param {number} size @param {number} limit */
    const beside = (at, size, limit) => `${Math.max(0, at + size + 24 > limit ? at - size - 12 : at + 14)}px`;
    tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth);
    tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button !== 0) return;
    const start = this.#at(event);
    const job = this.handlers.move && !this.tool && start.position !== null ? this.scene?.jobs[start.position] : undefined;
    this.#drag = { start, name: job?.fixed ? undefined : job?.name, left: this.scroller.scrollLeft, event, hasMoved: false };
    this.canvas.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #dragTo(event) {
    const [drag, { x, y }] = [this.#drag, this.#at(event)];
    if (!drag) return;
    const wasMoving = drag.hasMoved;
    Object.assign(drag, { event, hasMoved: wasMoving || Math.hypot(x - drag.start.x, y - drag.start.y) > CLICK });
    if (!drag.hasMoved) return;
    this.tooltip.hidden = true;
    if (!drag.name && !this.tool) this.scroller.scrollLeft = drag.left - (x - drag.start.x);
    else if (!wasMoving) this.#scrollAtEdges();
    this.mark({});
  }

  #scrollAtEdges() {
    if (!this.#drag) return;
    const [{ x, y }, { clientWidth, clientHeight }] = [this.#at(this.#drag.event), this.scroller];
    /** @param {number} at @param {number} least @param {number} most */
    const speed = (at, least, most) => (at - clamp(at, least, most)) / 2;
    this.scroller.scrollBy(speed(x, GUTTER + EDGE, clientWidth - EDGE), this.#drag.start.lane?.row ? 0 : speed(y, AXIS, clientHeight - EDGE));
    requestAnimationFrame(() => this.#scrollAtEdges());
  }

  /** The dragged order's position, and that of the one whose place it would take. @returns {[number, number] | null} */
  #move() {
    const [drag, scene] = [this.#drag, this.scene];
    if (!drag?.hasMoved || !drag.name || !drag.start.lane || !scene) return null;
    const [from, point] = [scene.jobs.findIndex((job) => job.name === drag.name), this.#at(drag.event)];
    const row = drag.start.lane.row && scene.rows[drag.start.lane.index];
    const to = row ? nearestBar(scene, row, point.place)?.[1] : (point.position ?? (point.y < AXIS ? 0 : scene.jobs.length - 1));
    return from < 0 || to === undefined ? null : [from, Math.max(to, partitionPoint(scene.jobs, (job) => job.fixed))];
  }

  /** @returns {Frame["marker"]} */
  #marker() {
    const [drag, move, scene] = [this.#drag, this.#move(), this.scene];
    const lane = drag?.hasMoved && this.#lanes[drag.start.lane?.index ?? -1];
    if (!lane || !scene) return null;
    if (!move) {
      const [from, to] = [drag.start.place, this.#at(drag.event).place].sort((one, other) => one - other);
      return this.tool && lane.machine !== undefined ? { lane, from, to, label: `${this.tool} on ${lane.row?.label}` } : null;
    }
    const [position, to] = move;
    const label = `${drag.name} to position ${to + 1}`;
    if (!lane.row) return { lane: this.#lanes[to], from: scene.jobs[to].span[0], to: scene.jobs[to].span[1], label };
    const own = lane.row.bars.filter((bar) => bar[1] === to);
    const place = scene.places[to > position ? (own.at(-1)?.[3] ?? 0) : (own[0]?.[2] ?? 0)];
    return { lane, from: place, to: place, label };
  }

  /** @param {PointerEvent} event */
  #release(event) {
    if (this.#drag) this.#drag.event = event;
    const [drag, move, marker] = [this.#drag, this.#move(), this.#marker()];
    this.#drag = null;
    // After a move the new plan is painted soon, and painting the old one again would delay it.
    setTimeout(() => this.mark({}), move ? 200 : 0);
    if (drag && !drag.hasMoved) this.handlers.select?.(drag.start.position);
    else if (move && move[0] !== move[1]) this.handlers.move?.(...move);
    else if (!move && marker?.lane.machine !== undefined) this.handlers.draw?.(marker.lane.machine, [marker.from, marker.to]);
  }

  #endDrag() {
    this.#drag = null;
    this.mark({});
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    const { scroller } = this;
    if (event.ctrlKey || event.metaKey) this.zoom(Math.exp(-clamp(event.deltaY, -50, 50) / 100), this.#at(event).x);
    // In a report the wheel is left to scroll the page.
    else if (this.handlers.move && !event.deltaX && scroller.scrollHeight <= scroller.clientHeight + 1) scroller.scrollLeft += event.deltaY;
    else return;
    event.preventDefault();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const factor = { "+": 2, "=": 2, "-": 0.5, 0: 0 }[event.key];
    if (event.key === "Escape") this.#endDrag();
    else if (factor !== undefined && !event.ctrlKey && !event.metaKey) this.zoom(factor);
  }
}
