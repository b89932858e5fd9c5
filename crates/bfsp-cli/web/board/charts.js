// The plan's chart with its tools, and the kept plan's below it.

/** @import { HoursKind } from "./types.js" */
import { Chart } from "../chart/chart.js";
import { byId, fill, h } from "../chart/dom.js";
import { hoursDialog } from "./forms.js";
import { move } from "./order.js";
import { showTab } from "./panel.js";
import { ask, select, selectedPosition, showClosedTime, store, watch } from "./store.js";
import { attempt, button, tell } from "./widgets.js";

/** A long plan opens on so many orders, which are then wide enough to read and to drag. */
const FIRST_ORDERS = 30;

const chart = new Chart("The plan. The arrow keys select an order, and with Shift they move it. The table below has the same orders.", {
  select: (position) => select(position === null ? null : (store.plan?.scene.jobs[position].name ?? null)),
  move,
  draw: (machine, places) => drawn(machine, places).catch(tell),
  scroll: () => kept.follow(chart),
});
const kept = new Chart("The kept plan", { select: (position) => select(position === null ? null : (store.kept?.scene.jobs[position].name ?? null)) });
const keptPart = h("div", { id: "kept", hidden: true }, h("div", { className: "caption" }, "The kept plan"), kept.element);
const closed = h("input", { type: "checkbox", onchange: () => showClosedTime(closed.checked).catch(tell) });
const closedLabel = h("label", { className: "check" }, closed, "Closed time");

/** @param {HoursKind} kind @param {string} text */
const tool = (kind, text) => button(kind, text, () => pick(chart.tool === kind ? "" : kind), { ariaPressed: "false", title: `Drag along a machine to draw ${kind === "overtime" ? "" : "a "}${kind}` });
const tools = [tool("breakdown", "Breakdown"), tool("overtime", "Overtime")];
const keep = button("keep", "Keep to compare", () => (showTab("Changes"), attempt({ keep: true })), { title: "Show this plan below the later ones" });

/** Overtime is drawn where the line is closed, so that time must show. @param {HoursKind | ""} kind */
export function pick(kind) {
  chart.tool = kind;
  for (const it of tools) it.ariaPressed = String(it.id === kind);
  if (kind === "overtime" && !closed.checked) closed.click();
}

/** @param {number} machine @param {[number, number]} places */
async function drawn(machine, places) {
  const [kind, { plan }] = [/** @type {HoursKind} */ (chart.tool), store];
  pick("");
  if (plan) hoursDialog(plan, kind, machine, await ask({ span: { places, closed: store.closed } }));
}

fill(byId("chart-tools"), Chart.controls([chart, kept]), closedLabel, h("span", { className: "gap" }), h("span", { className: "hint" }, "Draw"), tools, keep);
fill(byId("charts"), chart.element, keptPart);

/** The board, the time and the number of orders that the zoom was chosen for. */
let fitted = "";
watch(
  () => [store.plan, store.kept, store.showsReading],
  () => {
    const { plan } = store;
    if (!plan || store.showsReading) return;
    keptPart.hidden = !store.kept;
    closedLabel.hidden = tools[1].hidden = !plan.has_closed_time;
    const key = `${store.state?.board?.name} ${store.closed} ${plan.span[0]}`;
    // An edit may make the ticks finer, and with them the places. The chart then keeps its width.
    const growth = plan.scene.length / (chart.scene?.length ?? 1);
    if (chart.zoomed && (growth > 1.9 || growth < 0.55)) chart.zoomed /= growth;
    chart.show(plan.scene);
    if (key !== fitted) {
      fitted = key;
      chart.zoom(0);
      if (plan.ids.length > 2 * FIRST_ORDERS) chart.zoom(plan.ids.length / FIRST_ORDERS, 0);
      chart.scroller.scrollLeft = 0;
    }
    if (store.kept) kept.show(store.kept.scene);
    kept.follow(chart);
  },
);

watch(
  () => [store.plan, store.kept, store.selected, store.order, store.matches],
  () => {
    chart.mark({ selected: selectedPosition(), chain: store.order?.chain ?? [], matches: store.matches });
    kept.mark({ selected: selectedPosition(store.kept) });
  },
);

watch(
  () => [store.selected, store.state?.epoch],
  () => {
    const position = selectedPosition();
    if (position !== null) chart.reveal(position);
  },
);
