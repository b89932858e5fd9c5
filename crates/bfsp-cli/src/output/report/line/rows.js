
// A real line's rows for the families, the machines and the buffers.

const THIN_ROW = 18;
const LONGEST_FAMILY = 14;
const PATTERNS = { blocked: "hatch", changeover: "stripes", closed: "mesh", cooling: "ripples" };

const families = textsOf("#jobs td.family");
const isFrozen = (job) => job.position < line.frozen;
const tagOf = (job) => [...line.constraints[job.position], shortened(families[job.position] ?? "", LONGEST_FAMILY)].filter(Boolean).join(" · ");

// Nothing if the job does not use the machine.
function operationOf(job, machine) {
  const [start, end, leave, ...changeover] = line.operations[job.position][machine];
  const [held, cooled] = line.waits[job.position]?.[machine] ?? [start, end];
  return start === undefined ? undefined : { machine, start, end, leave, changeover, held, cooled };
}

const operationsOf = (job) => machines.flatMap((_, machine) => operationOf(job, machine) ?? []);
const machineCells = document.querySelectorAll("#machines td.text");
const stages = line.stageEnds.map((end, stage) => {
  const first = line.stageEnds[stage - 1] ?? 0;
  return { stage, first, end, name: machineCells[first].dataset.stage ?? machines[first] };
});
const stageOf = (machine) => partitionPoint(line.stageEnds, (end) => end <= machine);

// When the job comes to the buffer behind a stage, and when it goes.
function waitOf(job, stage) {
  const own = line.operations[job.position];
  const here = own.slice(stages[stage].first, stages[stage].end).find((times) => times.length);
  const next = own.find((times, machine) => machine >= stages[stage].end && times.length);
  return here && next ? [here[2], next[0]] : [0, 0];
}

// The spans in which jobs wait, each with their number.
function bufferBehind(stage) {
  const [waits, levels] = [jobs.map((job) => waitOf(job, stage)), []];
  const events = waits.filter(([from, to]) => from < to).flatMap(([from, to]) => [[from, 1], [to, -1]]);
  let [count, since] = [0, 0];
  for (const [time, change] of events.sort(([one], [other]) => one - other)) {
    if (count > 0 && time > since) levels.push({ from: since, to: time, count });
    [count, since] = [count + change, time];
  }
  const [places, peak] = [line.places[stage], levels.reduce((most, { count }) => Math.max(most, count), 0)];
  return { stage, places, waits, levels, peak, remark: places === null ? `peak ${peak}, unlimited` : `peak ${peak} of ${places}` };
}

// From top to bottom. They end where a plain line's machines do, so the first may lie above 0.
const rows = [
  ...(families.length ? [{ kind: "families", height: THIN_ROW }] : []),
  ...stages.flatMap(({ stage, first, end }) => [
    ...machines.slice(first, end).map((_, index) => ({ kind: "machine", machine: first + index, height: machineHeight, isFirst: !index && stage > 0 })),
    ...(stage in line.places && line.places[stage] !== 0 ? [{ kind: "buffer", height: THIN_ROW, ...bufferBehind(stage) }] : []),
  ]),
];
const stageGap = stages.length < machines.length ? 6 : 0;
rows.reduceRight((bottom, row) => (row.top = bottom - row.height) - (row.isFirst ? stageGap : 0), jobsTop - 12);
const groups = stages.filter(({ first, end }) => end - first > 1);

// A bracket and a name beside each stage of several machines.
function drawStages(paths, label) {
  for (const { first, end, name } of groups) {
    const [top, height] = [rows.find((row) => row.machine === first).top, (end - first) * machineHeight - 3];
    paths.slack += `M${view.right + 5} ${top}v${height}`;
    label("quiet", view.right + 10, top + height / 2, shortened(name, LONGEST_LABEL));
  }
}

// As much of a name as fits between two edges.
function nameIn(label, style, [from, to], row, name) {
  const room = Math.floor(((to - from - 4) * name.length) / width(name) / CHARACTER_WIDTH);
  if (room >= Math.min(name.length, 5)) label(style, (from + to) / 2, row.top + (row.height - 3) / 2, shortened(name, room));
}

function drawBar(paths, layer, [from, to], row) {
  const shape = box(from, to, row.top, row.height - 3);
  paths[layer] += shape;
  if (layer in PATTERNS && to - from >= 3) paths[PATTERNS[layer]] += shape;
}

// A bar, which narrows to a band where the machine is closed. Returns its widest open part.
function drawSpan(paths, layer, start, end, row, closed) {
  const [from, to] = edgesOf(start, end);
  drawBar(paths, layer, [from, to], row);
  const band = (from, to) => (paths[`paused ${layer}`] += box(from, to, row.top + (row.height - 3) * 0.375, (row.height - 3) / 4));
  const wider = (one, other) => (other[1] - other[0] > one[1] - one[0] ? other : one);
  let [openFrom, widest] = [from, [from, from]];
  for (let index = partitionPoint(closed, (edges) => edges[1] <= from); closed[index]?.[0] < to; index++) {
    const [closes, opens] = closed[index];
    band(Math.max(closes, from), Math.min(opens, to));
    [openFrom, widest] = [opens, wider(widest, [openFrom, closes])];
  }
  for (let index = partitionPoint(view.breaks, (it) => it.from < start); view.breaks[index]?.to <= end; index++) {
    band(...view.breaks[index].edges);
  }
  return wider(widest, [openFrom, to]);
}

function drawMachine(paths, label, row) {
  const closed = closedEdges(calendarOf(row.machine));
  drawBar(paths, "idle", [left, view.right], row);
  for (const edges of closed) drawBar(paths, "closed", edges, row);
  for (const job of view.onMachines.filter((job) => operationOf(job, row.machine))) {
    const { start, end, leave, changeover, held, cooled } = operationOf(job, row.machine);
    if (changeover.length) {
      const widest = drawSpan(paths, "changeover", ...changeover, row, closed);
      if (families[job.position]) nameIn(label, "family on-changeover", widest, row, `→${families[job.position]}`);
    }
    const widest = drawSpan(paths, processing(job), start, end, row, closed);
    if (line.unattended[row.machine]) drawBar(paths, `unattended ${processing(job)}`, edgesOf(start, end), row);
    nameIn(label, `name on-${processing(job)}`, line.unattended[row.machine] ? edgesOf(start, end) : widest, row, job.name);
    drawBar(paths, "cooling", edgesOf(end, Math.min(cooled, leave)), row);
    drawSpan(paths, "blocked", Math.min(cooled, leave), leave, row, closed);
    paths.held += box(...edgesOf(held, start), row.top + (row.height - 3) / 2 - 2, 4);
    if (isFrozen(job)) drawBar(paths, line.unattended[row.machine] ? "unattended frozen" : "frozen", edgesOf(start, end), row);
    const [from, to] = edgesOf(start, leave);
    if (to - from >= 3 && view.jobs.length <= 150) paths.seam += `M${to} ${row.top}v${row.height - 3}`;
  }
}

// Each run of one family, from its first entry until its last job leaves its first machine or the next run enters.
const runs = [];
for (const job of families.length ? jobs : []) {
  const [family, { start, leave }] = [families[job.position], operationsOf(job)[0]];
  if (runs.at(-1)?.family !== family) {
    if (runs.length) runs.at(-1).to = Math.min(runs.at(-1).to, start);
    runs.push({ family, from: start, first: job.position, count: 0 });
  }
  Object.assign(runs.at(-1), { to: leave, count: runs.at(-1).count + 1 });
}

function drawFamilies(paths, label, row) {
  for (const run of runs.filter(({ family }) => family)) {
    const [from, to] = edgesOf(run.from, run.to);
    drawBar(paths, "run", [from, to - 1], row);
    nameIn(label, "family on-family", [from, to], row, run.family);
  }
}

// Steps as high as the number of waiting jobs. The buffer's peak fills the row.
function drawBuffer(paths, label, row) {
  label("quiet", view.right + 10, row.top + (row.height - 3) / 2, row.remark);
  for (const { from, to, count } of row.levels) {
    const [edges, level, isFull] = [edgesOf(from, to), ((row.height - 3) * count) / row.peak, count === row.places];
    paths[isFull ? "full" : "waiting"] += box(...edges, row.top + row.height - 3 - level, level);
    nameIn(label, isFull ? "name on-full" : "family", edges, row, String(count));
  }
}
