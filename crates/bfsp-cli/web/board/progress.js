// The dialog for the line's progress. It begins as the plan foresees it.

/** @import { Plan, Progress } from "./types.js" */
import { fill, h } from "../chart/dom.js";
import { act, ask } from "./store.js";
import { button, dialog, labelled, menu, momentInput } from "./widgets.js";

/** So many of the orders that have not started are listed at first, and after each request for more. */
const WAITING_ROWS = 10;

/** This computer's clock, if the plan covers that moment. @param {Plan} plan */
function present({ has_dates, span }) {
  const local = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
  return has_dates && span[0] <= local && local <= span[1] ? local : null;
}

/** @param {Plan} plan @param {() => unknown} solve */
export async function progressDialog(plan, solve) {
  /** @type {Progress} */
  let progress = await ask({ progress: { now: present(plan) } });
  const now = Object.assign(momentInput(progress.now), { required: true });
  const [tables, done, unit] = [h("div"), plan.machines.length, plan.unit ? ` [${plan.unit}]` : ""];
  const names = new Map(plan.ids.map((id, position) => [id, plan.scene.jobs[position].name]));
  /** @type {[string, string][]} */
  const places = [["", "not started"], ...plan.machines.map((name, at) => /** @type {[string, string]} */ ([String(at), `at ${name}`])), [String(done), "done"]];
  /** The rows that the planner has corrected, which outlast a change of the moment. @type {Set<object>} */
  const corrected = new Set();
  let waitingRows = WAITING_ROWS;

  /** @template {string} Key @param {Record<Key, string>} row @param {Key} key @param {HTMLInputElement} input @param {string} label */
  const bound = (row, key, input, label) => {
    [input.value, input.ariaLabel] = [row[key], label];
    input.oninput = () => {
      row[key] = input.value;
      corrected.add(row);
    };
    return input;
  };
  /** @param {Progress["orders"][number]} row */
  const orderRow = (row) => {
    const name = names.get(row.job) ?? "";
    const place = menu(places, String(row.at ?? ""), `Where ${name} is`);
    const left = bound(row, "left", h("input", { size: 7, required: true }), `Time left for ${name}`);
    const finish = bound(row, "finish", momentInput(""), `When ${name} was done`);
    const enable = () => ([left.disabled, finish.disabled] = [row.at === null || row.at === done, row.at !== done]);
    place.onchange = () => {
      Object.assign(row, { at: place.value ? Number(place.value) : null, left: "", finish: "" });
      left.value = finish.value = "";
      corrected.add(row);
      enable();
    };
    enable();
    return h("tr", {}, h("th", {}, name), [place, left, finish].map((it) => h("td", {}, it)));
  };
  /** @param {Progress["machines"][number]} row */
  const machineRow = (row) => {
    const name = plan.machines[row.machine];
    const to = bound(row, "to", h("input", { placeholder: "as its last order left it" }), `What ${name} is set for`);
    return h("tr", {}, h("th", {}, name), h("td", {}, to), h("td", {}, bound(row, "left", h("input", { size: 7 }), `Time until ${name} is set`)));
  };
  /** @param {string[]} headers @param {HTMLElement[]} rows */
  const table = (headers, rows) => h("table", { className: "form" }, h("thead", {}, h("tr", {}, headers.map((it) => h("th", {}, it)))), h("tbody", {}, rows));
  const render = () => {
    let left = waitingRows;
    const shown = progress.orders.filter((row) => row.at !== null || corrected.has(row) || left-- > 0);
    const more = () => {
      waitingRows += WAITING_ROWS;
      render();
    };
    fill(
      tables,
      table(["Order", "Where", `Time left there${unit}`, "Done at"], shown.map(orderRow)),
      shown.length < progress.orders.length && button("more-orders", "List more orders", more),
      progress.machines.length > 0 && table(["Machine", "Set for", `Ready in${unit}`], progress.machines.map(machineRow)),
    );
  };
  /** @type {Promise<unknown>} */
  let foreseen = Promise.resolve();
  const foresee = async () => {
    const moment = now.value;
    /** @type {Progress} */
    const next = await ask({ progress: { now: moment } });
    if (moment !== now.value) return;
    const { orders, machines } = progress;
    next.orders = next.orders.map((row, index) => (corrected.has(orders[index]) ? orders[index] : row));
    next.machines = next.machines.map((row, index) => (corrected.has(machines[index]) ? machines[index] : row));
    progress = next;
    render();
  };
  const submit = async () => {
    await foreseen;
    await act({ edit: { progress } });
    solve();
  };
  render();
  const hint = h("p", { className: "hint" }, "The rows say where the plan has each order then. Correct what went otherwise. An order that is finished on its machine has 0 left; one that is done counts in the totals only with its time.");
  const { run } = dialog("Record progress", "Record and replan", submit, [h("div", { className: "fields" }, labelled("Now", now)), hint, tables]);
  now.onchange = () => now.value && run(() => (foreseen = foresee()));
}
