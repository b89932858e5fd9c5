// The first screen, and the opening of a file that is dropped anywhere on the page.

import { byId, fill, h } from "../chart/dom.js";
import { act, open, store, update, watch } from "./store.js";
import { attempt, button, dialog, tell } from "./widgets.js";

const SAMPLES = [
  ["line", "Sheet metal line", "12 orders, with colours, buffers and shifts"],
  ["bakery", "Bakery", "Dough that cannot wait, and bread that must cool"],
  ["ovens", "Coating line", "Two ovens, and a stage that some orders skip"],
];

/** @param {FileList | null | undefined} files */
async function openOne(files) {
  if (!files?.length) return;
  if (files.length > 1) return tell("drop one file; a workbook holds the line's tables as sheets");
  fill(byId("message"));
  await open(files[0]).then(() => update({ showsReading: !store.plan }), tell);
}

const picker = /** @type {HTMLInputElement} */ (byId("picker"));
picker.onchange = () => openOne(picker.files).finally(() => (picker.value = ""));
export const pickFile = () => picker.click();

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.toggle("dropping", event.dataTransfer?.types.includes("Files"));
});
addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  openOne(event.dataTransfer?.files);
});

watch(
  () => [JSON.stringify(store.state?.recent)],
  () => {
    const recent = (store.state?.recent ?? []).map(({ number, name, label, saved }) => {
      const text = `The work on ${name} and all its steps are deleted for good. Your own file is not touched.`;
      const remove = () => dialog("Delete this board?", "Delete", () => act({ delete: number }), [h("p", {}, text)]);
      const when = new Date(1000 * saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
      const resume = h("button", { className: "card", onclick: () => attempt({ resume: number }) }, h("b", {}, name), h("span", {}, `${when} · ${label}`));
      return h("li", {}, resume, button(`delete-${number}`, "Delete", remove, { className: "plain", ariaLabel: `Delete ${name}` }));
    });
    const sample = (/** @type {string[]} */ [name, title, text]) => h("button", { className: "card", onclick: () => attempt({ sample: name }) }, h("b", {}, title), h("span", {}, text));
    fill(
      byId("start"),
      h(
        "div",
        { className: "drop" },
        h("h1", {}, "Drop your orders here"),
        h("p", {}, "A workbook or a CSV file, with a row for each order, a column of times for each machine, and the due dates."),
        button("choose-file", "Choose a file", pickFile, { className: "primary" }),
        h("p", { className: "hint" }, "It stays on this computer, and is never changed."),
      ),
      h("h2", {}, "Or start from a sample"),
      h("div", { className: "samples" }, SAMPLES.map(sample)),
      recent.length > 0 && [h("h2", {}, "Your boards"), h("ul", { className: "recent" }, recent)],
    );
  },
);
