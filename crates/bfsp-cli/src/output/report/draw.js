// Draws one window of the schedule, in the classes and proportions of the printed chart.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("chart-data").textContent);
const svg = byId("live");
const textsOf = (selector) => [...document.querySelectorAll(selector)].map((cell) => cell.textContent);
const machines = textsOf("#machines td.text");
const jobs = textsOf("#jobs td.text").map((name, position) => {
  const { due, times, tardiness, delay } = data.jobs[position];
  const finish = times.at(-1);
  const late = tardiness ?? (due === null ? 0 : finish - due);
  return { name, position, due, times, start: times[0], finish, late, delay, isLate: late > 0 };
});

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
// Order numbers differ at their end, so of those the end is kept.
const shortened = (name, length) => {
  const letters = [...name];
  if (letters.length <= length) return name;
  return /\d$/.test(name) ? `…${letters.slice(1 - length).join("")}` : `${letters.slice(0, length - 1).join("")}…`;
};
// Chinese, Japanese and Korean letters take the room of two.
const width = (name) => name.length + (name.match(/[\u2e80-\ud7ff\uff01-\uff60]/g)?.length ?? 0);
const milliseconds = (ticks) => Math.round((ticks * data.unitMilliseconds) / data.ticksPerUnit);
const withoutZeroSeconds = (text) => text.replace(/(:00)?\.000$/, "");

function duration(ticks) {
  if (!data.isClock) return String(Number((ticks / data.ticksPerUnit).toFixed(9)));
  const total = Math.abs(milliseconds(ticks));
  const rest = new Date(total % 3600000).toISOString().slice(13, -1);
  return `${ticks < 0 ? "-" : ""}${Math.floor(total / 3600000)}${withoutZeroSeconds(rest)}`;
}

const amount = (ticks) => duration(ticks) + data.unitSuffix;

// Dates have no time zone, and UTC is the one without jumps.
function moment(ticks) {
  const date = new Date(data.startDate ? Date.parse(`${data.startDate}Z`) + milliseconds(ticks) : NaN);
  return Number.isNaN(+date) ? duration(ticks) : withoutZeroSeconds(date.toISOString().slice(0, -1)).replace("T", " ");
}

const CHARACTER_WIDTH = 6.6;
const LONGEST_LABEL = 24;
const AXIS_HEIGHT = 28;
const LAYERS = "idle grid slack busy late blocked hatch seam overdue met missed dot".split(" ");
const machineHeight = Math.round(clamp(240 / machines.length, 16, 32));
const jobsTop = AXIS_HEIGHT + machines.length * machineHeight + 12;
const jobsHeight = Math.min(jobs.length * 19, jobs.length > 30 ? 330 : 400);
const widest = (labels) => labels.reduce((most, label) => Math.max(most, width(shortened(label, LONGEST_LABEL))), 8);
const left = 16 + widest([...machines, ...jobs.map((job) => job.name)]) * CHARACTER_WIDTH;
const verdict = (job) => (job.isLate ? `${job.delay ?? amount(job.late)} late` : "");
const rightMargin = 20 + widest(jobs.map(verdict)) * CHARACTER_WIDTH;

const [begin, lastFinish] = [data.begin, jobs.reduce((last, job) => Math.max(last, job.finish), -Infinity)];
const isNear = (due) => due - begin <= (lastFinish - begin) * 1.2;
const horizon = jobs.reduce((end, job) => (isNear(job.due) ? Math.max(end, job.due) : end), Math.max(lastFinish, begin + 1));
const view = { from: begin, to: horizon, right: 0, jobs, jobHeight: 0 };

// Snapped to a quarter of a pixel, so that a row's shapes are bounded however many jobs it has.
function x(time) {
  const share = (clamp(time, view.from, view.to) - view.from) / (view.to - view.from);
  return Math.round((left + share * (view.right - left)) * 4) / 4;
}

const timeAt = (offset) => view.from + ((offset - left) / (view.right - left)) * (view.to - view.from);
const machineTop = (machine) => AXIS_HEIGHT + machine * machineHeight;
const stayOf = (job, machine) => job.times.slice(2 * machine, 2 * machine + 3);
const box = (from, to, top, height) => (to > from ? `M${from} ${top}H${to}v${height}H${from}z` : "");
const processing = (job) => (job.isLate ? "late" : "busy");

function element(tag, attributes, text = "") {
  const node = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

function drawAxis(paths, label) {
  const room = Math.max(60, moment(Math.round(view.to)).length * CHARACTER_WIDTH + 30);
  const least = ((view.to - view.from) * room) / (view.right - left);
  const step = data.axis.steps.find((step) => step >= least) ?? least;
  const first = data.axis.origin + Math.ceil((view.from - data.axis.origin) / step) * step;
  for (let index = 0; index < 100 && first + index * step <= view.to; index++) {
    const mark = first + index * step;
    paths.grid += `M${x(mark)} ${AXIS_HEIGHT - 4}V${jobsTop + jobsHeight}`;
    label("tick", x(mark), AXIS_HEIGHT - 13, moment(mark));
  }
}

function drawMachines(paths, label) {
  const height = machineHeight - 3;
  machines.forEach((name, machine) => {
    const top = machineTop(machine);
    paths.idle += box(left, view.right, top, height);
    label("row", left - 8, top + height / 2, shortened(name, LONGEST_LABEL));
    for (const job of view.jobs) {
      const [start, end, leave] = stayOf(job, machine).map(x);
      paths[processing(job)] += box(start, end, top, height);
      paths.blocked += box(end, leave, top, height);
      if (leave - end >= 3) paths.hatch += box(end, leave, top, height);
      if (leave - start >= 3 && view.jobs.length <= 150) paths.seam += `M${leave} ${top}v${height}`;
      const room = Math.floor(((end - start - 4) * job.name.length) / width(job.name) / CHARACTER_WIDTH);
      if (room >= Math.min(job.name.length, 5)) label("name", (start + end) / 2, top + height / 2, shortened(job.name, room));
    }
  });
}

function drawJobs(paths, label) {
  const isNamed = view.jobHeight >= 11;
  const thickness = isNamed ? view.jobHeight - 5 : view.jobHeight;
  const radius = isNamed ? 5 : clamp(view.jobHeight / 2, 1.6, 4);
  view.jobs.forEach((job, row) => {
    const middle = jobsTop + (row + 0.5) * view.jobHeight;
    const [start, finish, due] = [job.start, job.finish, job.due].map(x);
    paths[processing(job)] += box(start, Math.max(finish, start + 1), middle - thickness / 2, thickness);
    if (isNamed) {
      label(job.isLate ? "row alert" : "row", left - 8, middle, shortened(job.name, LONGEST_LABEL));
      label("alert", view.right + 10, middle, verdict(job));
    }
    if (job.due === null) return;
    if (job.isLate) paths.overdue += box(due, finish, middle - thickness * 0.2, thickness * 0.4);
    else if (isNamed) paths.slack += `M${finish} ${middle}H${due}`;
    if (job.due < view.from || job.due > view.to) return;
    const layer = !isNamed ? "dot" : job.isLate ? "missed" : "met";
    paths[layer] += `M${due} ${middle - radius}l${radius} ${radius}l-${radius} ${radius}l-${radius} -${radius}z`;
  });
  if (!isNamed) {
    label("row quiet", left - 8, jobsTop + 6, `no. ${view.jobs[0].position + 1}`);
    label("row quiet", left - 8, jobsTop + jobsHeight - 6, `no. ${view.jobs.at(-1).position + 1}`);
  }
}

function draw() {
  view.right = Math.max(svg.clientWidth - rightMargin, left + 100);
  view.jobs = jobs.filter((job) => job.finish >= view.from && job.start <= view.to);
  view.jobHeight = Math.min(19, jobsHeight / view.jobs.length);
  const paths = Object.fromEntries(LAYERS.map((layer) => [layer, ""]));
  const labels = element("g", {});
  const label = (style, x, y, text) => labels.append(element("text", { class: style, x, y: y + 4 }, text));
  for (const part of [drawAxis, drawMachines, drawJobs]) part(paths, label);
  svg.setAttribute("height", jobsTop + jobsHeight + 6);
  const layers = LAYERS.map((layer) => element("path", { class: layer, d: paths[layer] }));
  svg.replaceChildren(...layers, labels, element("path", { class: "chosen" }));
}

// Outlines a job on every machine and in its own row; without a job, clears the outline.
function outline(job) {
  let path = "";
  if (job) {
    machines.forEach((_, machine) => {
      const [start, , leave] = stayOf(job, machine).map(x);
      path += box(start, leave, machineTop(machine), machineHeight - 3);
    });
    path += box(x(job.start), x(job.finish), jobsTop + view.jobs.indexOf(job) * view.jobHeight, view.jobHeight);
  }
  svg.lastChild.setAttribute("d", path);
}
