// What can be done to the selected order, and its part of the side panel.

import { h } from "../chart/dom.js";
import { orderDialog } from "./forms.js";
import { act, select, selectedPosition, store, watch } from "./store.js";
import { answerView, attempt, button, tell, waiting } from "./widgets.js";

/** The cost of saving a late order is worked out once it has been selected for so many milliseconds. */
const DWELL = 400;

/** Does an edit to the order that is selected now, where it stands when its turn comes.
 * @param {(job: number, position: number, plan: NonNullable<typeof store.plan>) => object | undefined} edit */
function editSelected(edit) {
  const name = store.selected;
  return attempt(() => {
    const position = store.plan?.scene.jobs.findIndex((job) => job.name === name) ?? -1;
    const own = store.plan && position >= 0 && edit(store.plan.ids[position], position, store.plan);
    return own ? { edit: own } : undefined;
  });
}

/** @param {number} position @param {number} to */
export function move(position, to) {
  const name = store.plan?.scene.jobs[position].name ?? null;
  // It is selected together with the new plan, which spares drawing the old one again.
  const intent = () => {
    store.selected = name;
    const at = selectedPosition();
    return at === null ? undefined : { edit: { move: { job: store.plan?.ids[at], to } } };
  };
  return attempt(intent).then(() => select(store.selected));
}

/** To the next position in a direction that no pin holds. @param {1 | -1} step */
export function nudge(step) {
  return editSelected((job, position, { scene }) => {
    let to = position + step;
    while (scene.jobs[to]?.pinned) to += step;
    return scene.jobs[to] && { move: { job, to } };
  });
}

export const togglePin = () => editSelected((job, position, { scene }) => ({ pin: { job, on: !scene.jobs[position].pinned } }));
export const toggleFirm = () => editSelected((job) => ({ firm: { job, on: !store.order?.form.firm } }));

export function change() {
  const position = selectedPosition();
  if (store.plan && position !== null) orderDialog(store.plan, position, false).catch(tell);
}

let timer = 0;
/** The plan and the order that were last asked about. An answer that another tab replaces is not asked for again. */
let asked = "";
watch(
  () => [store.selected, store.plan, store.state?.task?.kind, store.pending],
  () => {
    clearTimeout(timer);
    const [{ plan, state, pending }, position] = [store, selectedPosition()];
    const key = `${state?.epoch} ${state?.board?.plan} ${store.selected}`;
    const isBusy = pending || (state?.task && state.task.kind !== "explain") || document.querySelector("dialog");
    if (!plan || position === null || !plan.scene.jobs[position].late || key === asked || isBusy) return;
    timer = setTimeout(() => {
      asked = key;
      if (!document.querySelector("dialog")) act({ explain: plan.ids[position] }).catch(() => {});
    }, DWELL);
  },
);

export function orderPanel() {
  const [{ plan, order, state }, position] = [store, selectedPosition()];
  if (!plan || position === null) return [welcome()];
  const [job, last] = [plan.scene.jobs[position], plan.ids.length];
  const place = h("input", { id: "position", type: "number", min: "1", max: String(last), value: String(position + 1), disabled: job.fixed, "aria-label": "Position" });
  place.onchange = () => place.value && place.reportValidity() && move(position, place.valueAsNumber - 1);
  const cause = (/** @type {[string, string, number]} */ [label, time, percent]) => {
    return h("tr", {}, h("td", {}, label), h("td", { className: "number" }, time), h("td", {}, h("meter", { max: 100, value: percent, title: `${Math.round(percent)}%` })));
  };
  const answer = state?.answer?.kind === "explain" && state.answer.job === job.name && state.answer;
  const remedy = answer
    ? answerView(answer, attempt)
    : state?.task?.kind === "explain"
      ? waiting("Looking for a plan that has it on time…")
      : button("explain", "Work it out", () => attempt({ explain: plan.ids[position] }), { disabled: Boolean(state?.task) });
  return [
    h("div", { className: "heading" }, h("h2", {}, job.name), button("deselect", "×", () => select(null), { ariaLabel: "Deselect", className: "plain" })),
    h("p", { className: job.late ? "late" : "" }, `${job.verdict}.`),
    h(
      "div",
      { className: "buttons" },
      h("label", { className: "check" }, "Position", place),
      button("pin", "Pin", togglePin, { ariaPressed: String(job.pinned), disabled: job.fixed, title: "Keep it at this position (P)" }),
      button("firm", "Firm date", toggleFirm, { ariaPressed: String(order?.form.firm ?? false), disabled: job.due === null, title: "Its date counts before all else (F)" }),
      button("change", "Change…", change, { title: "Its date, quantity and times (Enter)" }),
      button("cancel-order", "Cancel the order", () => editSelected((job) => ({ cancel: { job } }))),
    ),
    h("h3", {}, job.late ? "Why it is late" : "Where its time goes"),
    h("table", { className: "causes" }, order?.causes.map(cause) ?? []),
    h("p", { className: "hint" }, h("span", { className: "chain" }), " The chain of events, on the chart."),
    job.late && h("h3", {}, "What it would cost to save it"),
    job.late && remedy,
  ];
}

function welcome() {
  const keys = [
    ["↑ ↓", "select an order"],
    ["Shift ↑ ↓", "move it"],
    ["P, F", "pin it; make its date firm"],
    ["Enter", "change it"],
    ["N, S", "new order; solve or stop"],
    ["/", "search"],
    ["Ctrl Z, Y", "undo; redo"],
  ];
  return h(
    "div",
    { className: "empty" },
    h("h2", {}, "No order is selected"),
    h("p", {}, "Click an order to see why it finishes when it does. Drag it, in the chart or the table, to move it."),
    h("table", {}, keys.map(([key, effect]) => h("tr", {}, h("td", {}, h("kbd", {}, key)), h("td", {}, effect)))),
  );
}
