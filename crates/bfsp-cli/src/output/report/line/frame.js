
// Draws a real line, in place of the plain line's functions. The jobs' rows and the controls are shared.

const LINE_LAYERS = [
  ..."idle grid slack busy late blocked hatch changeover stripes frozen closed mesh run waiting full break".split(" "),
  ...["busy", "late", "blocked", "changeover"].map((layer) => `paused ${layer}`),
  ...["busy", "late", "frozen"].map((layer) => `unattended ${layer}`),
  ..."cooling ripples held seam now overdue met missed dot".split(" "),
];
// Below this width in pixels, the remarks to the right of the rows would squeeze them too much.
const NARROW = 640;

const chartTop = rows[0].top - 22 - (line.days ? AXIS_LINE : 0);
const widthOf = (labels) => labels.reduce((most, label) => Math.max(most, width(label)), 0) * CHARACTER_WIDTH;
const remarksWidth = 16 + Math.max(widthOf(jobs.map(verdict)) + widthOf(jobs.map((job) => `${tagOf(job)}  `)), widthOf([...rows.map((row) => row.remark ?? ""), ...groups.map(({ name }) => shortened(name, LONGEST_LABEL))]));

// A job's changeovers need not wait for its start.
const firstMoments = jobs.map((job) => shown.clock(Math.max(0, Math.min(...operationsOf(job).map(({ start, changeover }) => changeover[0] ?? start)))));

// What a real line adds to the jobs' own rows.
function drawJobMarks(paths, label) {
  const isNamed = view.jobHeight >= 11;
  const thickness = isNamed ? view.jobHeight - 5 : view.jobHeight;
  view.jobs.forEach((job, index) => {
    const middle = jobsTop + (index + 0.5) * view.jobHeight;
    if (isFrozen(job)) paths.frozen += box(x(job.start), x(job.finish), middle - thickness / 2, thickness);
    if (!isNamed) return;
    label("row quiet", svg.clientWidth - 2, middle, tagOf(job));
    for (const { waits } of rows.filter(({ kind }) => kind === "buffer")) {
      paths.waiting += box(...edgesOf(...waits[job.position]), middle - thickness / 2, thickness);
    }
    for (const { end, cooled } of line.waits.length ? operationsOf(job) : []) {
      drawBar(paths, "cooling", edgesOf(end, cooled), { top: middle - thickness / 2, height: thickness + 3 });
    }
  });
}

function drawLine() {
  const isNarrow = svg.clientWidth < NARROW;
  view.right = Math.max(svg.clientWidth - (isNarrow ? 4 : remarksWidth), left + 100);
  view.jobs = jobs.filter((job) => job.finish >= view.from && job.start <= view.to);
  view.onMachines = jobs.filter((job) => job.finish >= view.from && firstMoments[job.position] <= view.to);
  view.jobHeight = Math.min(19, jobsHeight / view.jobs.length);
  view.breaks = markedBreaks();
  const paths = Object.fromEntries(LINE_LAYERS.map((layer) => [layer, ""]));
  const labels = element("g", {});
  const label = (style, x, y, text) => {
    if (text && !(isNarrow && x > view.right)) labels.append(element("text", { class: style, x, y: y + 4 }, text));
  };
  drawWorkingAxis(paths, label, rows[0].top);
  for (const row of rows) {
    const name = row.kind === "machine" ? shortened(machines[row.machine], LONGEST_LABEL) : row.kind === "buffer" ? "buffer" : "family";
    label(row.kind === "machine" ? "row" : "row quiet", left - 8, row.top + (row.height - 3) / 2, name);
    ({ machine: drawMachine, buffer: drawBuffer, families: drawFamilies })[row.kind](paths, label, row);
  }
  for (const part of [drawStages, drawJobs, drawJobMarks]) part(paths, label);
  const now = line.now === null ? NaN : shown.clock(line.now);
  if (view.from <= now && now <= view.to) {
    paths.now = `M${x(now)} ${rows[0].top - 3}V${jobsTop + jobsHeight + 12}`;
    label("now-label", x(now) + 4, jobsTop + jobsHeight + 7, "now");
  }
  svg.setAttribute("height", jobsTop + jobsHeight + (line.now === null ? 6 : 16) - chartTop);
  const layers = LINE_LAYERS.map((layer) => element("path", { class: layer, d: paths[layer] }));
  const chart = element("g", { transform: `translate(0 ${-chartTop})` });
  chart.append(...layers, labels, element("path", { class: "chosen" }));
  svg.replaceChildren(chart);
}

function outlineOnLine(job) {
  let path = "";
  for (const { kind, machine, waits, top, height } of job ? rows : []) {
    const stay = kind === "machine" && operationOf(job, machine);
    if (stay || waits) path += box(...edgesOf(...(stay ? [stay.start, stay.leave] : waits[job.position])), top, height - 3);
  }
  if (job) path += box(x(job.start), x(job.finish), jobsTop + view.jobs.indexOf(job) * view.jobHeight, view.jobHeight);
  svg.querySelector(".chosen").setAttribute("d", path);
}

function hoverOnLine(event) {
  const frame = svg.getBoundingClientRect();
  const found = pointedAt(event.clientX - frame.left, event.clientY - frame.top + chartTop);
  outline(found?.job);
  tooltip.hidden = !found;
  if (!found) return;
  tooltip.textContent = found.lines.join("\n");
  // Where it stood last may have narrowed it.
  tooltip.style.left = 0;
  const beside = (place, size, limit) => `${clamp(place + size + 30 > limit ? place - size - 14 : place + 14, 0, limit)}px`;
  tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth);
  tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
}

[draw, outline, hover] = [drawLine, outlineOnLine, hoverOnLine];
