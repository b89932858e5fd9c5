// The dialogs for an order, and for a breakdown or overtime.

/** @import { HoursKind, Order, OrderForm, Plan } from "./types.js" */
import { fill, h } from "../chart/dom.js";
import { act, ask, select, store, watch } from "./store.js";
import { answerView, button, dialog, labelled, menu, momentInput, waiting } from "./widgets.js";

/** Where the open form shows a promise, and what takes one. @type {{place: HTMLElement, adopt: (intent: object) => unknown} | null} */
let promise = null;

watch(
  () => [store.state?.task?.kind, JSON.stringify(store.state?.answer)],
  () => showPromise(),
);

function showPromise() {
  const { task, answer } = store.state ?? {};
  if (!promise) return;
  fill(promise.place, task?.kind === "promise" ? waiting("Looking for the earliest dates…") : answer?.kind === "promise" && answerView(answer, promise.adopt));
  promise.place.scrollIntoView({ block: "nearest" });
}

/** Changes the order at a position, or adds one that is modelled on it. @param {Plan} plan @param {number} position @param {boolean} isNew */
export async function orderDialog(plan, position, isNew) {
  const { jobs } = plan.scene;
  const name = h("input", { required: true, autofocus: true });
  const like = menu(jobs.map((job, at) => [String(plan.ids[at]), job.name]), String(plan.ids[position]), "Like the order");
  const family = menu([["", "none"], ...plan.families.map((it) => /** @type {[string, string]} */ ([it, it]))], "", "Family");
  const quantity = h("input", { type: "number", min: "0", step: "any" });
  const [due, release, firm] = [momentInput(""), momentInput(""), h("input", { type: "checkbox" })];
  const times = plan.machines.map(() => h("input", { required: true, size: 6 }));
  const [method, answer] = [h("p", { className: "hint", role: "status" }), h("div")];

  const load = async () => {
    const { form } = /** @type {Order} */ (await ask({ order: { job: Number(like.value), closed: false } }));
    [family.value, quantity.value, method.textContent] = [form.family, form.quantity, ""];
    if (!isNew) [due.value, release.value, firm.checked] = [form.due, form.release, form.firm];
    times.forEach((input, machine) => (input.value = form.times[machine]));
  };
  const estimate = async () => {
    /** @type {{times: string[], method: string}} */
    const found = await ask({ times: { job: Number(like.value), quantity: quantity.value } });
    times.forEach((input, machine) => (input.value = found.times[machine]));
    method.textContent = found.method;
  };
  /** The form is sent only with the times of its latest model and quantity. @type {Promise<unknown>} */
  let filled = load();
  await filled;
  /** @returns {Promise<OrderForm>} */
  const read = async () => {
    await filled;
    const fields = { family: family.value, quantity: quantity.value, due: due.value, release: release.value, firm: firm.checked };
    return { job: Number(like.value), name: isNew ? name.value : null, times: times.map((it) => it.value), ...fields };
  };
  /** @param {object} intent */
  const finish = async (intent) => {
    await act(intent);
    if (isNew) await select(name.value.trim());
  };
  const askForDate = async () => {
    if (!form.reportValidity()) return;
    const adopt = async (/** @type {object} */ intent) => (await run(() => finish(intent))) && element.close();
    if (!(await run(async () => act({ promise: await read() })))) return;
    promise = { place: answer, adopt };
    showPromise();
  };
  const body = [
    h(
      "div",
      { className: "fields" },
      isNew && [labelled("Name", name), labelled("Like the order", like)],
      plan.families.length > 0 && labelled("Family", family),
      labelled("Quantity", quantity),
      labelled("Due", due),
      labelled("Not before", release),
    ),
    h("label", { className: "check" }, firm, "The date is firm, and counts before all else"),
    h("h3", {}, `Times${plan.unit ? ` [${plan.unit}]` : ""}, or “skip”`),
    h("div", { className: "fields narrow" }, times.map((input, machine) => labelled(plan.machines[machine], input))),
    method,
    answer,
  ];
  const [title, action] = isNew ? ["New order", "Add the order"] : [`Change ${jobs[position].name}`, "Apply"];
  const submit = async () => finish({ edit: { order: await read() } });
  const { element, form, run } = dialog(title, action, submit, body, [isNew && button("promise", "Promise a date", askForDate)]);
  like.onchange = () => run(() => (filled = load()));
  quantity.onchange = () => run(() => (filled = estimate()));
  // A promise holds for the order as it was asked about.
  const forget = () => {
    promise = null;
    fill(answer);
  };
  form.addEventListener("input", forget);
  element.addEventListener("close", forget);
}

/** @param {Plan} plan @param {HoursKind} kind @param {number | null} machine @param {[string, string]} span */
export function hoursDialog(plan, kind, machine, span) {
  const place = menu([["", "The whole line"], ...plan.machines.map((name, at) => /** @type {[string, string]} */ ([String(at), name]))], String(machine ?? ""), "Machine");
  const [from, to] = span.map((value) => Object.assign(momentInput(value), { required: true }));
  const submit = () => act({ edit: { add_hours: { kind, machine: place.value ? Number(place.value) : null, from: from.value, to: to.value } } });
  const fields = h("div", { className: "fields" }, labelled("From", from), labelled("To", to), labelled("Machine", place));
  dialog(kind === "breakdown" ? "Breakdown" : "Overtime", "Add it", submit, [fields]);
}
