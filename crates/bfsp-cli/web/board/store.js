// The page's copy of the server's state, and the only code that talks to the server.

/** @import { Difference, Order, Plan, State } from "./types.js" */

/**
 * @typedef {object} Store
 * @property {State | null} state
 * @property {Plan | null} plan
 * @property {Plan | null} kept
 * @property {Difference | null} comparison The plan against the kept one.
 * @property {string | null} selected An order's name, which outlasts its position and its index.
 * @property {Order | null} order
 * @property {Set<number> | null} matches The positions that pass the table's filters.
 * @property {boolean} closed Whether the chart shows closed time.
 * @property {boolean} showsReading
 * @property {boolean} isOffline
 * @property {string} fault Why the plan cannot be shown, if that lasts.
 * @property {number} pending How many intents the server has yet to answer.
 */

/** @type {Store} */
export const store = {
  state: null,
  plan: null,
  kept: null,
  comparison: null,
  selected: null,
  order: null,
  matches: null,
  closed: false,
  showsReading: false,
  isOffline: false,
  fault: "",
  pending: 0,
};

/** @type {(() => void)[]} */
const watchers = [];

/** Calls `render` whenever one of the values that it depends on is another. @param {() => unknown[]} values @param {() => void} render */
export function watch(values, render) {
  /** @type {unknown[] | undefined} */
  let last;
  watchers.push(() => {
    const now = values();
    if (last?.every((value, index) => value === now[index])) return;
    last = now;
    render();
  });
}

/** @param {Partial<Store>} changes */
export function update(changes) {
  Object.assign(store, changes);
  watchers.forEach((watcher) => watcher());
}

/** @param {string} path @param {BodyInit} [body] */
export async function request(path, body) {
  const response = await fetch(path, { method: body === undefined ? "GET" : "POST", body }).catch(() => {
    throw new Error("the board's server does not answer, so nothing was changed");
  });
  if (!response.ok) throw new Error(response.status === 413 ? "the file is larger than the limit of 256 MB" : await response.text());
  return response;
}

/** @template T @param {object | string} query @returns {Promise<T>} */
export const ask = async (query) => (await request("ask", JSON.stringify(query))).json();

/** The selected order's position. @param {Plan | null} plan */
export function selectedPosition(plan = store.plan) {
  const position = plan?.scene.jobs.findIndex((job) => job.name === store.selected) ?? -1;
  return position < 0 ? null : position;
}

/** Runs tasks one after the other, whether or not they fail. */
function queue() {
  /** @type {Promise<unknown>} */
  let last = Promise.resolve();
  return (/** @type {() => Promise<void>} */ task) => {
    const next = last.then(task);
    last = next.catch(() => {});
    return next;
  };
}

const [inTurn, syncInTurn] = [queue(), queue()];
/** @type {State | null} */
let latest = null;
/** What each fetched part was fetched for. */
let keys = { plan: "", kept: "", order: "" };

/** Fetches what the latest state has outdated, and then shows all of it at once.
 * @param {State} [given] @param {{plan: Plan, closed: boolean, selected: string | null}} [sent] The plan of that state. */
function sync(given, sent) {
  // The answer to a poll may arrive after that to a later intent.
  if (given && !(latest && parseInt(given.revision) < parseInt(latest.revision))) latest = given;
  return syncInTurn(async () => {
    const [state, { closed, selected }] = [latest, store];
    const board = state?.board;
    const [planKey, keptKey] = [board?.plan, board?.plan && board.kept].map((key) => (key ? `${key} ${closed}` : ""));
    const wanted = { plan: planKey, kept: keptKey, order: `${planKey} ${selected}` };
    let { plan, kept, comparison, order } = store;
    if (wanted.plan !== keys.plan) {
      const isSent = sent && given?.board?.plan === board?.plan && sent.closed === closed && sent.selected === selected;
      plan = isSent ? sent.plan : planKey ? await ask({ plan: { closed, selected } }) : null;
      order = plan?.order ?? null;
    } else if (wanted.order !== keys.order || !order) {
      const position = selectedPosition(plan);
      order = plan && position !== null ? await ask({ order: { job: plan.ids[position], closed } }) : null;
    }
    if (wanted.kept !== keys.kept) kept = keptKey ? await ask({ kept: { closed } }) : null;
    if (wanted.plan !== keys.plan || wanted.kept !== keys.kept) comparison = keptKey ? await ask("comparison") : null;
    keys = wanted;
    update({ state, plan, kept, comparison, order });
  });
}

/** @param {() => Promise<void>} send */
function change(send) {
  update({ pending: store.pending + 1 });
  return inTurn(send).finally(() => update({ pending: store.pending - 1 }));
}

/**
 * Sends an intent once those before it are answered. As a function, it is worked out from the plan of that moment.
 * @param {object | string | (() => object | undefined)} intent
 */
export function act(intent) {
  return change(async () => {
    const [own, { closed, selected }] = [typeof intent === "function" ? intent() : intent, store];
    if (!own) return;
    const body = { epoch: store.state?.epoch, intent: own, ask: own.edit && { plan: { closed, selected } } };
    const [state, plan] = await (await request("act", JSON.stringify(body))).json();
    await sync(state, plan && { plan, closed, selected });
  });
}

/** @param {File} file */
export const open = (file) => change(async () => sync(await (await request(`open/${encodeURIComponent(file.name)}`, file)).json()));

/** @param {string | null} selected */
export function select(selected) {
  if (selected !== store.selected) update({ selected, order: null });
  return sync();
}

/** @param {boolean} closed */
export function showClosedTime(closed) {
  store.closed = closed;
  return sync();
}

/** The server holds each request until something changes. It needs no timer, which a hidden tab would slow down. */
export async function poll() {
  for (let failures = 0; ; ) {
    try {
      const state = await (await request(`state/${latest?.revision ?? "first"}`)).json();
      update({ isOffline: false });
      // An intent under way brings its own plan. The board may also change while a plan is fetched; the next round mends either.
      const fault = store.pending ? "" : await sync(state).then(() => "", String);
      failures = fault ? failures + 1 : 0;
      update({ fault: failures > 1 ? fault : "" });
    } catch {
      update({ isOffline: true });
      await new Promise((resume) => setTimeout(resume, 1000));
    }
  }
}
