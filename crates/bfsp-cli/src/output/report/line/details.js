
// What lies under the pointer on a real line: the tooltip's lines, and the job to outline.

const MOST_LISTED = 8;

const unbroken = (text) => text.replaceAll(" ", "\u00a0").replaceAll("-", "-\u2060");
const withDay = (time) => (line.days ? `${dayOf(time).slice(0, 3)} ${moment(time)}` : moment(time));

// A span within one day names that day once.
function spanText(from, to) {
  const isOneDay = line.days && dayOf(from) === dayOf(to);
  return `${withDay(from)} to ${isOneDay ? moment(to).slice(11) : withDay(to)}`;
}

// With the time that the machine is open in the span, and any for which it is closed. Without a calendar all counts.
function stepText(word, from, to, calendar) {
  const open = calendar?.openTime(from, to) ?? to - from;
  return `${word} ${spanText(from, to)} (${amount(open)}${open < to - from ? `, and ${amount(to - from - open)} closed` : ""})`;
}

function namesText(listed) {
  const names = listed.slice(0, MOST_LISTED).map((job) => job.name);
  return names.join(", ") + (listed.length > MOST_LISTED ? ` and ${listed.length - MOST_LISTED} more` : "");
}

function operationLines(job, machine) {
  const [{ start, end, leave, changeover, held, cooled }, calendar] = [operationOf(job, machine), calendarOf(machine)];
  const kindOf = (position) => families[position] || jobs[position]?.name;
  const queue = line.queues[machine];
  const ahead = queue ? queue[queue.indexOf(job.position) - 1] : job.position - 1;
  const pair = ahead >= 0 && job.position !== line.nextToEnter[machine] ? `from ${kindOf(ahead)} to` : "for";
  const wait = waitOf(job, stageOf(machine));
  const lines = [
    changeover.length && stepText(`Changeover ${pair} ${kindOf(job.position)}:`, ...changeover, calendar),
    start > held && stepText("Held back for a wait further on:", held, start),
    line.unattended[machine] ? stepText("Processing, unattended:", start, end) : stepText("Processing:", start, end, calendar),
    cooled > end && stepText("Least wait:", end, cooled),
    leave > cooled && stepText("Blocked:", cooled, leave, calendar),
    wait[1] > wait[0] && stepText("In the buffer:", ...wait, working),
  ];
  return [`${job.name} on ${machines[machine]}`, ...lines.filter(Boolean), "", details(job).split("\n").slice(1).map(unbroken).join(" · ")];
}

function onMachine({ machine }, time) {
  const holds = (from, to) => from <= time && time < to;
  const job = view.onMachines.find((job) => {
    const stay = operationOf(job, machine);
    return stay && (holds(stay.held, stay.leave) || holds(...stay.changeover));
  });
  const reading = calendarOf(machine).clock(Math.floor(time));
  const closure = [calendarOf(machine).reaches(reading), calendarOf(machine).moment(reading)];
  // Past the chart's reach the calendar is not known.
  const state = !holds(...closure) ? "idle" : closure[1] > shown.moment(horizon) ? `closed from ${withDay(closure[0])}` : `closed ${spanText(...closure)}`;
  if (!job) return { lines: [machines[machine], state] };
  const [title, ...rest] = operationLines(job, machine);
  const { start, end, held, cooled } = operationOf(job, machine);
  const isPaused = holds(...closure) && !holds(held, start) && !holds(line.unattended[machine] ? start : end, cooled);
  return { job, lines: [title, ...(isPaused ? [`Paused: ${state}`] : []), ...rest] };
}

function inBuffer({ stage, places, waits, levels }, time) {
  const level = levels.find(({ from, to }) => from <= time && time < to);
  const size = places === null ? "with no limit" : `of at most ${places}`;
  const lines = [`Buffer between ${stages[stage].name} and ${stages[stage + 1].name}`, `${level?.count ?? 0} waiting, ${size}`];
  if (!level) return { lines };
  const waiting = jobs.filter(({ position }) => waits[position][0] <= time && time < waits[position][1]);
  return { job: waiting[0], lines: [...lines, spanText(level.from, level.to), namesText(waiting)] };
}

function inFamilies(_, time) {
  const run = runs.find(({ family, from, to }) => family && from <= time && time < to);
  return run && { lines: [`Family ${run.family}`, `On ${stages[0].name}: ${spanText(run.from, run.to)}`, namesText(jobs.slice(run.first, run.first + run.count))] };
}

// `offset` and `y` are in the chart's coordinates.
function pointedAt(offset, y) {
  const job = view.jobs[Math.floor((y - jobsTop) / view.jobHeight)];
  const inJobRow = job && { job, lines: details(job).split("\n") };
  if (offset < left || offset > view.right) return inJobRow;
  const closure = view.breaks.find(({ edges }) => edges[0] - 1 <= offset && offset <= edges[1] + 1);
  if (closure) return { lines: [working.openTime(closure.from, closure.to) ? "No machine works" : "The whole line is closed", `${spanText(closure.from, closure.to)} (${amount(closure.to - closure.from)})`] };
  const row = rows.find(({ top, height }) => top <= y && y < top + height);
  return row ? { machine: onMachine, buffer: inBuffer, families: inFamilies }[row.kind](row, shown.moment(timeAt(offset))) : inJobRow;
}
