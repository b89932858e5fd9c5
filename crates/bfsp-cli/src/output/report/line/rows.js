
// A real line's rows for the families, the machines and the buffers.

const THIN_ROW = 18;
const LONGEST_FAMILY = 14;
const PATTERNS = { blocked: "hatch", changeover: "stripes", closed: "mesh", cooling: "ripples" };

const families = textsOf("#jobs td.family");
const isFrozen = (job) => job.position < line.frozen;
const tagOf = (job) => [...line.constraints[job.position], shortened(families[job.position] ?? "", LONGEST_FAMILY)].filter(Boolean).join(" · ");

function operationOf(job, machine) {
  const [start, end, leave, ...changeover] = line.operations[job.position][machine];
  const [held, cooled] = line.waits[job.position]?.[machine] ?? [start, end];
  return { start, end, leave, changeover, held, cooled };
}

// When the job comes to the buffer behind a machine, and when it goes.
const waitOf = (job, machine) => [operationOf(job, machine).leave, operationOf(job, machine + 1).start];

// The spans in which jobs wait. Jobs go in the order in which they came, so those that wait are a range of positions.
function bufferBehind(machine) {
  const [waits, levels] = [jobs.map((job) => waitOf(job, machine)), []];
  for (let come = 0, gone = 0, time = 0; gone < waits.length; ) {
    const comes = waits[come]?.[0] <= waits[gone][1];
    const until = comes ? waits[come][0] : waits[gone][1];
    if (until > time && come > gone) levels.push({ from: time, to: until, first: gone, count: come - gone });
    [come, gone, time] = comes ? [come + 1, gone, until] : [come, gone + 1, until];
  }
  const [places, peak] = [line.places[machine], levels.reduce((most, { count }) => Math.max(most, count), 0)];
  return { machine, places, levels, peak, remark: places === null ? `peak ${peak}, unlimited` : `peak ${peak} of ${places}` };
}

// From top to bottom. They end where a plain line's machines do, so the first may lie above 0.
const rows = [
  ...(families.length ? [{ kind: "families", height: THIN_ROW }] : []),
  ...machines.flatMap((_, machine) => [
    { kind: "machine", machine, height: machineHeight },
    ...(machine in line.places && line.places[machine] !== 0 ? [{ kind: "buffer", height: THIN_ROW, ...bufferBehind(machine) }] : []),
  ]),
];
rows.reduceRight((bottom, row) => (row.top = bottom - row.height), jobsTop - 12);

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
  for (const job of view.onMachines) {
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

// Each run of one family, for as long as it holds the first machine.
const runs = [];
for (const job of families.length ? jobs : []) {
  const [family, { start, leave }] = [families[job.position], operationOf(job, 0)];
  if (runs.at(-1)?.family !== family) runs.push({ family, from: start, first: job.position, count: 0 });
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
