// How the file was read, with a way to correct each part of that.

/** @import { Choice, Reading, Table } from "./types.js" */
import { byId, fill, h } from "../chart/dom.js";
import { act, ask, store, update, watch } from "./store.js";
import { attempt, button, dialog, labelled, menu, sentence, tell, waiting } from "./widgets.js";

const spoken = (/** @type {string} */ option) => option.replaceAll("_", " ");

/** Reads the file again. That drops the edits, so the planner is asked first. @param {object | string} intent */
export function reread(intent) {
  if (!store.state?.board?.is_edited) return void attempt(intent);
  const text = "The plan is then made from the file as it was opened, without your edits. Undo brings them back.";
  dialog("Read the file again?", "Read it again", () => act(intent), [h("p", {}, text)]).element.addEventListener("close", show);
}

async function show() {
  const { board } = store.state ?? {};
  if (!board || !store.showsReading) return;
  /** @type {Reading | void} */
  const reading = await /** @type {Promise<Reading>} */ (ask("reading")).catch(tell);
  if (!reading) return;
  const { fault, summary, notes, tables, choices } = reading;
  const option = menu(reading.options.toSorted().map((it) => [it, spoken(it)]), "start", "Setting");
  const value = h("input", { id: "setting-value", required: true });
  const add = h("form", { className: "buttons" }, labelled("Setting", option), labelled("Value", value), h("button", {}, "Set"));
  add.onsubmit = (event) => {
    event.preventDefault();
    reread({ choose: { option: option.value, value: value.value } });
  };
  /** One without a value leads to the form. @param {Choice} choice */
  const offer = (choice) => {
    const fillIn = () => {
      option.value = choice.option;
      value.focus();
    };
    return h("button", { onclick: () => (choice.value ? reread({ choose: choice }) : fillIn()) }, choice.value ? `${spoken(choice.option)}: ${choice.value}` : `Set ${spoken(choice.option)}…`);
  };
  const chip = (/** @type {Choice} */ it, /** @type {number} */ index) => {
    const text = `${spoken(it.option)}: ${it.value}`;
    return h("li", {}, text, h("button", { className: "plain", "aria-label": `Remove ${text}`, onclick: () => reread({ unchoose: index }) }, "×"));
  };
  fill(
    byId("reading"),
    h("div", { className: "heading" }, h("h1", {}, `How ${board.name} was read`), board.plan && button("show-plan", "Show the plan", () => update({ showsReading: false }), { className: "primary" })),
    fault && h("div", { className: "note fault", role: "alert" }, h("b", {}, fault.place ? sentence(fault.place) : "The file cannot be read."), h("p", {}, sentence(fault.text)), fault.offers.map(offer)),
    board.plan ? null : board.notes.map((text) => h("div", { className: "note fault", role: "alert" }, sentence(text))),
    summary && h("p", { className: "hint" }, `${summary}.`),
    notes.map((note) => h("div", { className: note.warns ? "note warning" : "note" }, h("p", {}, note.warns && h("b", {}, "In doubt: "), sentence(note.text)), note.offers.map(offer))),
    h("section", {}, h("h2", {}, "Your settings"), h("p", { className: "hint" }, "They stay with this board, and are used for the next file of the same name."), h("ul", { className: "chips" }, choices.map(chip)), add),
    tables.map((table, index) => tableView(reading, table, index)),
  );
}

/** @param {Reading} reading @param {Table} table @param {number} index */
function tableView({ fault, roles }, table, index) {
  const row = (/** @type {Table["columns"][number]} */ column, /** @type {number} */ at) => {
    const role = menu([["", column.role], ...roles], "", `Role of ${column.header || column.place}`);
    role.id = `role-${index}-${at}`;
    role.onchange = () => reread({ role: { column: [index, at], role: role.value } });
    const isAtFault = fault?.table === index && fault.column === column.index && column.place.startsWith("column");
    const cells = [`${isAtFault ? "⚠ " : ""}${column.place}`, h("b", {}, column.header), table.has_roles ? role : column.role, column.values.join("  ·  ")];
    return h("tr", { className: isAtFault ? "fault" : "" }, cells.map((cell) => h("td", {}, cell)));
  };
  const sheet = table.sheet ?? "";
  const [text, choose] = table.is_used
    ? ["Leave this sheet out", { option: "ignore_sheets", value: `"${sheet.replaceAll('"', '""')}"` }]
    : ["Read the orders from it", { option: "sheet", value: sheet }];
  const title = h("h2", {}, sentence(`${table.name || "the table"}: ${table.role}`).slice(0, -1));
  return h(
    "section",
    {},
    h("div", { className: "heading" }, title, sheet && !table.has_roles && h("button", { onclick: () => reread({ choose }) }, text)),
    table.columns.length > 0 && h("table", { className: "lined columns" }, h("tr", {}, ["Place", "Header", "Read as", "First values"].map((it) => h("th", {}, it))), table.columns.map(row)),
  );
}

watch(
  () => [store.showsReading, store.state?.board?.name],
  () => fill(byId("reading"), waiting("Reading the file…")),
);
watch(() => [store.showsReading, store.state?.epoch], show);
