// The orders' table. Only the rows in view exist as elements.

import { byId, clamp, fill, h } from "../chart/dom.js";
import { change, move } from "./order.js";
import { select, selectedPosition, store, update, watch } from "./store.js";

/** In pixels, as `board.css` has them: a row, and the headers with the filters. */
const ROW = 24;
const HEAD = 52;

const search = /** @type {HTMLInputElement} */ (byId("search"));
const [head, body, columns] = [h("thead"), h("tbody"), h("colgroup")];
const table = h("table", { role: "grid", tabIndex: 0, "aria-label": "Orders" }, columns, head, body);
const scroller = byId("orders");
const collator = new Intl.Collator(undefined, { numeric: true });
scroller.append(table);

/** By header, so that they outlast a column that comes or goes. @type {Map<string, string>} */
const filters = new Map();
let sorting = { header: "", sign: 1 };
/** The positions that are listed, from top to bottom. @type {number[]} */
let listed = [];
/** @type {{name: string, y: number, to: number | null} | null} */
let drag = null;

/** Numbers go by their values, and dates sort as texts do. @param {string} one @param {string} other */
const compare = (one, other) => Number(one) - Number(other) || collator.compare(one, other);

/** A filter is a part of the text, or a comparison such as `> 0`. @param {string} cell @param {string} filter */
function passes(cell, filter) {
  const [, relation, value] = /^([<>]=?|=)\s*(.*)$/.exec(filter) ?? [];
  if (!relation) return cell.toLowerCase().includes(filter.toLowerCase());
  const order = compare(cell.toLowerCase(), value.toLowerCase());
  return !value || (cell !== "" && relation.includes(order < 0 ? "<" : order > 0 ? ">" : "="));
}

function list() {
  const { plan } = store;
  if (!plan) return;
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const tests = plan.headers.flatMap(([header], column) => (filters.get(header) ? [{ column, filter: filters.get(header) ?? "" }] : []));
  const isFiltered = words.length + tests.length > 0;
  listed = [...plan.cells.keys()].filter((position) => {
    const cells = plan.cells[position];
    return tests.every(({ column, filter }) => passes(cells[column], filter)) && words.every((word) => cells.some((cell) => cell.toLowerCase().includes(word)));
  });
  const column = plan.headers.findIndex(([header]) => header === sorting.header);
  if (column >= 0) listed.sort((one, other) => sorting.sign * compare(plan.cells[one][column], plan.cells[other][column]));
  byId("count").textContent = isFiltered ? `${listed.length} of ${plan.ids.length} orders` : `${plan.ids.length} orders`;
  table.ariaRowCount = String(listed.length);
  drawRows();
  update({ matches: isFiltered ? new Set(listed) : null });
}

function drawHead() {
  const headers = store.plan?.headers ?? [];
  const title = (/** @type {[string, boolean]} */ [header, holdsNames], /** @type {number} */ column) => {
    const sign = sorting.header === header ? sorting.sign : 0;
    const onclick = () => {
      sorting = sign < 0 ? { header: "", sign: 1 } : { header, sign: sign ? -1 : 1 };
      drawHead();
      list();
    };
    const text = `${header === "position" ? "#" : header === "job" ? "order" : header}${["  ▾", "", "  ▴"][sign + 1]}`;
    return h("th", { className: holdsNames ? "" : "number", ariaSort: ["descending", "none", "ascending"][sign + 1] }, h("button", { id: `sort-${column}`, className: "plain", onclick }, text));
  };
  const filter = (/** @type {[string, boolean]} */ [header]) => {
    const input = h("input", { value: filters.get(header) ?? "", title: "A part of the text, or a comparison such as > 0", "aria-label": `Filter by ${header}` });
    input.oninput = () => {
      filters.set(header, input.value.trim());
      list();
    };
    return h("td", {}, input);
  };
  fill(head, h("tr", {}, headers.map(title)), h("tr", {}, headers.map(filter)));
}

function sizeColumns() {
  const { plan } = store;
  if (!plan) return;
  const widths = plan.headers.map(([header], column) => {
    const longest = plan.cells.reduce((most, cells) => Math.max(most, cells[column].length), column ? header.length : 3);
    return 18 + (column === 1 ? 7.6 : 6.6) * Math.min(32, longest);
  });
  fill(columns, widths.map((width) => Object.assign(h("col"), { width: String(width) })));
  table.style.width = `max(100%, ${widths.reduce((sum, width) => sum + width)}px)`;
}

function drawRows() {
  const { plan } = store;
  if (!plan) return;
  const first = clamp(Math.floor(scroller.scrollTop / ROW) - 4, 0, Math.max(0, listed.length - 1));
  const shown = listed.slice(first, first + Math.ceil(scroller.clientHeight / ROW) + 8);
  const selected = selectedPosition();
  const space = (/** @type {number} */ rows) => {
    const row = h("tr", { "aria-hidden": "true", className: "space" });
    row.style.height = `${rows * ROW}px`;
    return row;
  };
  const row = (/** @type {number} */ position, /** @type {number} */ index) => {
    const cells = plan.cells[position].map((text, column) => h("td", { className: plan.headers[column][1] ? "" : "number" }, text));
    const className = `${plan.scene.jobs[position].late ? "late" : ""} ${drag?.to === position ? "target" : ""}`;
    return h("tr", { id: `row-${position}`, className, ariaSelected: String(position === selected), ariaRowIndex: String(first + index + 1) }, cells);
  };
  const none = !listed.length && h("tr", {}, h("td", { className: "hint", colSpan: plan.headers.length }, "No order matches."));
  fill(body, space(first), shown.map(row), none, space(listed.length - first - shown.length));
  table.setAttribute("aria-activedescendant", selected === null ? "" : `row-${selected}`);
}

/** Selects the order so many rows further down. @param {number} rows */
export function step(rows) {
  const index = listed.indexOf(selectedPosition() ?? -1);
  const position = listed[index < 0 ? 0 : clamp(index + rows, 0, listed.length - 1)];
  if (position !== undefined) select(store.plan?.scene.jobs[position].name ?? null);
}

/** The index in `listed` at a height on the screen. @param {number} y */
const indexAt = (y) => Math.floor((y - scroller.getBoundingClientRect().top - HEAD + scroller.scrollTop) / ROW);

/** While a row is dragged, it follows the pointer, and scrolls where that is past an end. */
function follow() {
  if (drag?.to == null) return;
  const { top, bottom } = scroller.getBoundingClientRect();
  scroller.scrollTop += (drag.y - clamp(drag.y, top + HEAD, bottom - ROW / 2)) / 2;
  const to = listed[clamp(indexAt(drag.y), 0, listed.length - 1)];
  if (to !== drag.to) {
    drag.to = to;
    drawRows();
  }
  requestAnimationFrame(follow);
}

body.addEventListener("pointerdown", (event) => {
  const name = store.plan?.scene.jobs[listed[indexAt(event.clientY)]]?.name;
  if (event.button !== 0 || name === undefined) return;
  drag = { name, y: event.clientY, to: null };
  body.setPointerCapture(event.pointerId);
});
body.addEventListener("pointermove", (event) => {
  if (!drag || (drag.to === null && Math.abs(event.clientY - drag.y) < ROW / 3)) return;
  const isFirst = drag.to === null;
  Object.assign(drag, { y: event.clientY, to: drag.to ?? -1 });
  if (isFirst) follow();
});
body.addEventListener("pointerup", (event) => {
  const [ended, jobs] = [drag, store.plan?.scene.jobs ?? []];
  if (!ended) return;
  drag = null;
  const [from, to] = [jobs.findIndex((job) => job.name === ended.name), listed[clamp(indexAt(event.clientY), 0, listed.length - 1)]];
  if (ended.to !== null && from >= 0 && to !== from) move(from, to);
  else select(ended.name);
  table.focus({ preventScroll: true });
  drawRows();
});
body.onpointercancel = () => (drag = null);
body.ondblclick = change;
search.oninput = list;
scroller.onscroll = drawRows;
new ResizeObserver(drawRows).observe(scroller);

watch(() => [JSON.stringify(store.plan?.headers)], drawHead);
watch(
  () => [store.plan],
  () => {
    sizeColumns();
    list();
  },
);
watch(
  () => [store.selected, store.state?.epoch],
  () => {
    const index = listed.indexOf(selectedPosition() ?? -1);
    if (index >= 0) scroller.scrollTop = clamp(scroller.scrollTop, (index + 1) * ROW + HEAD - scroller.clientHeight, index * ROW);
    drawRows();
  },
);
