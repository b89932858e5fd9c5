// Puts the chart into the report, where it is read-only. A row of the jobs' table shows its job in it.

/** @import { Scene } from "./scene.js" */
import { Chart } from "./chart.js";
import { byId, fill, h } from "./dom.js";

/** @type {Scene} */
const reported = JSON.parse(byId("chart-data").textContent ?? "");
const shown = new Chart("Gantt chart; + and - zoom, and the arrow keys scroll", { select: (selected) => shown.mark({ selected }) });

document.body.classList.add("scripted");
fill(byId("screen"), h("div", { className: "controls" }, Chart.controls([shown])), shown.element);
shown.element.style.height = `${Math.min(680, Math.max(280, 90 + 32 * reported.rows.length))}px`;
shown.show(reported);

byId("jobs").addEventListener("click", (event) => {
  const row = event.target instanceof Element && event.target.closest("tbody tr");
  if (!(row instanceof HTMLTableRowElement) || !getSelection()?.isCollapsed) return;
  const [from, to] = reported.jobs[row.sectionRowIndex].span;
  shown.zoom(shown.room / 3 / Math.max(1, to - from) / shown.scale);
  shown.reveal(row.sectionRowIndex);
  shown.mark({ selected: row.sectionRowIndex });
  shown.element.scrollIntoView({ block: "center" });
});

byId("print-lists").hidden = false;
byId("print-lists").addEventListener("click", () => {
  document.body.classList.add("lists-only");
  print();
});
addEventListener("afterprint", () => document.body.classList.remove("lists-only"));
