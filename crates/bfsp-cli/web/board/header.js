// The bar at the top with its menus, the plan's figures, and its warnings.

import { byId, fill, h } from "../chart/dom.js";
import { orderDialog } from "./forms.js";
import { showTab } from "./panel.js";
import { progressDialog } from "./progress.js";
import { reread } from "./reading.js";
import { pickFile } from "./start.js";
import { request, selectedPosition, store, update, watch } from "./store.js";
import { attempt, button, menu, sentence, tell } from "./widgets.js";

/** The server's name of each file, and what it is. */
const OUTPUTS = [
  ["plan.xlsx", "Plan as a workbook, for tomorrow too"],
  ["plan.html", "Report"],
  ["plan.svg", "Chart"],
  ["plan.csv", "Plan as CSV"],
  ["plan.json", "Plan as JSON"],
  ["dispatch.xlsx", "Dispatch lists as a workbook"],
  ["dispatch.html", "Dispatch lists as a page"],
  ["dispatch.csv", "Dispatch lists as CSV"],
  ["shop.xlsx", "Edited orders and line as a workbook"],
  ["shop.json", "Edited orders and line as JSON"],
];

/** A download has a name of its own, so that it replaces no file of the planner's. @param {string} name */
async function save(name) {
  const href = URL.createObjectURL(await (await request(`file/${name}`)).blob());
  h("a", { href, download: `${store.state?.board?.name.replace(/\.[^.]*$/, "")}-${name}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function printLists() {
  const page = window.open("file/dispatch.html");
  page?.addEventListener("load", () => page.print());
}

/** @param {string} title @param {[text: string, action: () => unknown][]} items */
function dropdown(title, items) {
  const item = (/** @type {[string, () => unknown]} */ [text, action]) => h("button", { onclick: () => ((element.open = false), action()) }, text);
  const element = h("details", { className: "menu" }, h("summary", {}, title), h("div", {}, items.map(item)));
  element.onkeydown = (event) => event.key === "Escape" && (element.open = false);
  for (const type of ["pointerdown", "focusin"]) addEventListener(type, ({ target }) => target instanceof Node && !element.contains(target) && (element.open = false));
  return element;
}

const limit = Object.assign(menu([["2", "2 s"], ["10", "10 s"], ["60", "1 min"], ["600", "10 min"]], "10", "Time limit"), { id: "limit" });
const objective = h("select", { "aria-label": "What to minimise", title: "What to minimise", onchange: () => attempt({ edit: { objective: objective.value } }) });
const isRunning = () => ["solve", "what_if"].includes(store.state?.task?.kind ?? "");
const solve = () => attempt({ solve: { seconds: Number(limit.value) } });
export const solveOrStop = () => (isRunning() ? attempt("stop") : solve());
export const newOrder = () => store.plan && orderDialog(store.plan, selectedPosition() ?? store.plan.ids.length - 1, true).catch(tell);

const title = h("span", { id: "title" });
const [undo, redo] = [button("undo", "Undo", () => attempt("undo")), button("redo", "Redo", () => attempt("redo"))];
const run = button("solve", "Solve", solveOrStop, { className: "primary", title: "Search for a better order, around the pins (S)" });
const file = dropdown("File", [
  ["Open a file…", pickFile],
  ["Samples and your boards", () => attempt("close")],
  ["How the file was read", () => update({ showsReading: true })],
  ["Save its settings in a copy", () => save(/\.xlsx$/i.test(store.state?.board?.name ?? "") ? "settings.xlsx" : "settings.csv").catch(tell)],
  ["Start over from the file", () => reread("start_over")],
]);
const forBoard = h("div", { className: "buttons" }, file, undo, redo);
const forPlan = h(
  "div",
  { className: "buttons" },
  button("new-order", "New order", newOrder, { title: "Add a rush order, or promise a date (N)" }),
  button("progress", "Record progress", () => store.plan && progressDialog(store.plan, solve).catch(tell)),
  dropdown("Hand over", [["Print the dispatch lists", printLists], ...OUTPUTS.map(([name, text]) => /** @type {[string, () => unknown]} */ ([text, () => save(name).catch(tell)]))]),
  objective,
  limit,
  run,
);
byId("bar").append(title, forBoard, h("span", { className: "gap" }), forPlan);

watch(
  () => [JSON.stringify(store.state?.board), isRunning(), store.plan],
  () => {
    const [board, { plan }] = [store.state?.board, store];
    [forBoard.hidden, forPlan.hidden, title.textContent] = [!board, !plan, board?.name ?? "Planning board"];
    document.title = board ? `${board.name} · bfsp` : "bfsp";
    Object.assign(undo, { disabled: !board?.undo, title: board?.undo ? `Undo: ${board.undo}` : "" });
    Object.assign(redo, { disabled: !board?.redo, title: board?.redo ? `Redo: ${board.redo}` : "" });
    run.textContent = isRunning() ? "Stop" : "Solve";
    if (!board || !plan) return fill(byId("warnings"));
    fill(objective, plan.objectives.map(([value, text]) => h("option", { value, selected: value === plan.objective }, text)));

    const isLive = store.state?.task?.kind === "solve";
    const fact = (/** @type {typeof plan.facts[number]} */ { label, figure, remark, is_objective }) => {
      const total = !isLive && board.difference.totals.find((it) => it.label === label && it.change);
      const change = total && h("span", { className: total.is_worse ? "worse" : "better" }, total.change);
      return h("div", { className: is_objective ? "objective" : "", title: remark }, h("dt", {}, label), h("dd", {}, h("b", {}, figure), change), h("dd", { className: "hint" }, remark));
    };
    fill(byId("facts"), plan.facts.map(fact));
    const warnings = [...plan.warnings, ...board.notes].map(sentence);
    const more = warnings.length > 1 ? ` (and ${warnings.length - 1} more)` : "";
    const all = h("div", {}, warnings.map((text) => h("p", {}, text)), h("button", { onclick: () => update({ showsReading: true }) }, "See how the file was read"));
    fill(byId("warnings"), warnings.length > 0 && h("details", {}, h("summary", {}, `⚠${more} ${warnings[0]}`), all));
  },
);

watch(
  () => [JSON.stringify([store.state?.task, store.state?.board])],
  () => {
    const { task, board } = store.state ?? {};
    if (task?.limit) {
      const text = `${task.kind === "solve" ? "Solving" : "What if"}: ${task.text || "starting"}`;
      return fill(byId("status"), h("progress", { max: task.limit, value: task.seconds, "aria-label": "Time used" }), h("b", {}, text));
    }
    const groups = board?.difference.groups.map(({ label, count, rows }) => (count > 3 ? `${count} ${label}` : `${rows.map(([job]) => job).join(", ")} ${label}`)) ?? [];
    const first = board?.difference.remark && board.difference.totals[0];
    if (first) groups.unshift(`${first.label.toLowerCase()} ${first.change || "unchanged"}`);
    const details = groups.length > 0 && button("details", "Details", () => showTab("Changes"), { className: "link" });
    fill(byId("status"), h("b", {}, board?.label), h("span", {}, groups.join(" · ")), details);
  },
);
