// The side panel: the selected order, what the last step changed, and the line.

/** @import { Difference } from "./types.js" */
import { byId, fill, h } from "../chart/dom.js";
import { hoursDialog } from "./forms.js";
import { orderPanel } from "./order.js";
import { select, store, update, watch } from "./store.js";
import { attempt, button, sentence, waiting } from "./widgets.js";

const TABS = { Order: orderPanel, Changes: changesPanel, Line: linePanel };

/** @type {keyof typeof TABS} */
let tab = "Order";

/** @param {keyof typeof TABS} name */
export function showTab(name) {
  tab = name;
  update({});
}

watch(
  () => [store.selected],
  () => store.selected && (tab = "Order"),
);

watch(
  () => {
    const { answer, study, task, board } = store.state ?? {};
    return [tab, store.plan, store.selected, store.order, store.comparison, JSON.stringify([answer, study, board?.difference, task?.kind, task?.kind === "what_if" && task.text])];
  },
  () => {
    const names = /** @type {(keyof typeof TABS)[]} */ (Object.keys(TABS));
    fill(byId("tabs"), names.map((name) => button(`tab-${name}`, name, () => showTab(name), { ariaPressed: String(name === tab) })));
    fill(byId("panel"), TABS[tab]());
  },
);

/** @param {Difference} difference @param {[string, string]} headers */
function differenceView({ remark, totals, groups }, headers) {
  const total = (/** @type {Difference["totals"][number]} */ { label, before, after, change, is_worse }) => {
    const mark = change && h("div", { className: is_worse ? "worse" : "better" }, change);
    return h("tr", {}, h("td", {}, label), h("td", { className: "number" }, before), h("td", { className: "number" }, after, mark));
  };
  const group = (/** @type {Difference["groups"][number]} */ { label, count, rows }) => {
    const items = rows.map(([job, detail]) => h("li", {}, h("button", { className: "link", onclick: () => select(job) }, job), ` ${detail}`));
    return h("details", { open: count <= 5 }, h("summary", {}, `${count} ${label}`), h("ul", {}, items, count > rows.length && h("li", {}, `and ${count - rows.length} more`)));
  };
  const header = h("tr", {}, ["", ...headers].map((text) => h("th", { className: "number" }, text)));
  return totals.length ? [h("table", { className: "lined" }, header, totals.map(total)), h("p", { className: "hint" }, remark), ...groups.map(group)] : [h("p", { className: "hint" }, "There is no earlier plan to compare with.")];
}

function changesPanel() {
  const [board, { comparison }] = [store.state?.board, store];
  if (!board) return [];
  const kept = comparison && [
    h("h2", {}, "Against the kept plan"),
    ...differenceView(comparison, ["Kept", "Now"]),
    h("div", { className: "buttons" }, button("go-back", "Go back to it", () => attempt("go_back")), button("forget", "Stop comparing", () => attempt({ keep: false }))),
  ];
  return [...(kept ?? []), h("h2", {}, board.label), ...differenceView(board.difference, ["Before", "After"])];
}

function linePanel() {
  const { plan, state } = store;
  if (!plan) return [];
  const study = state?.study;
  const gain = (/** @type {string[]} */ [rank, change, , saved, percent, certainty]) => {
    const [what, how] = [h("td", {}, change, h("div", { className: "hint" }, certainty)), h("td", { className: "number" }, saved, h("div", { className: "hint" }, percent))];
    return h("tr", {}, h("td", {}, rank), what, how);
  };
  const start = () => attempt({ what_if: { seconds: Number(/** @type {HTMLSelectElement} */ (byId("limit")).value), more_machines: true } });
  const hours = plan.hours.map(({ kind, index, text }) => {
    const remove = h("button", { className: "link", onclick: () => attempt({ edit: { remove_hours: { kind, index } } }) }, "Remove");
    return h("li", {}, h("b", {}, kind === "breakdown" ? "Down: " : "Open: "), `${text} `, remove);
  });
  return [
    h("h2", {}, "What if"),
    h("p", { className: "hint" }, "Ranks one more buffer place, a machine 10% faster, and one more machine."),
    state?.task?.kind === "what_if" ? waiting(sentence(state.task.text || "starting")) : button("what-if", "Rank the changes", start),
    study && h("p", {}, study.lines[0][1]),
    study && h("table", { className: "lined", id: "gains" }, study.table.slice(1).map(gain)),
    ...(study ? study.lines.slice(1).map(([, text]) => h("p", { className: "hint" }, text)) : []),
    h("h2", {}, "Downtime and overtime"),
    h(
      "div",
      { className: "buttons" },
      button("add-breakdown", "Add a breakdown…", () => hoursDialog(plan, "breakdown", 0, [plan.span[0], plan.span[0]])),
      button("add-overtime", "Add overtime…", () => hoursDialog(plan, "overtime", 0, [plan.span[0], plan.span[0]]), { disabled: !plan.has_closed_time }),
    ),
    hours.length ? h("ul", {}, hours) : h("p", { className: "hint" }, "There is none from the plan's beginning on."),
    h("h2", {}, "The line"),
    h("p", {}, plan.summary.join(" ")),
  ];
}
