
// When a machine is open: a pattern that repeats, with exceptions. It holds from time 0 on.

// The number of leading entries for which `holds` is true.
function partitionPoint(list, holds) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

// Gives each interval the sum of the sizes before it.
function counted(intervals, size) {
  let total = 0;
  const list = intervals.map(([start, end, isOpen]) => {
    const before = total;
    total += size(start, end, isOpen);
    return { start, end, before, isOpen };
  });
  return [list, total];
}

class Calendar {
  constructor({ period, pattern, closures, openings }) {
    this.period = period;
    [this.pattern, this.openPerPeriod] = counted(pattern, (start, end) => end - start);
    const exceptions = [...closures, ...openings.map((span) => [...span, true])].sort(([first], [second]) => first - second);
    const taken = (start, end, isOpen) => this.patternClock(end) - this.patternClock(start) - (isOpen ? end - start : 0);
    [this.exceptions, this.lost] = counted(exceptions, taken);
  }

  // The clock if there were no exceptions.
  patternClock(time) {
    const periods = Math.floor(time / this.period);
    const rest = time - periods * this.period;
    const part = this.pattern.find(({ end }) => rest < end);
    return periods * this.openPerPeriod + (part ? part.before + Math.max(0, rest - part.start) : this.openPerPeriod);
  }

  nextException(time) {
    return this.exceptions[partitionPoint(this.exceptions, ({ end }) => end <= time)];
  }

  // The open time from 0 to `time`.
  clock(time) {
    const next = this.nextException(time);
    if (!next) return this.patternClock(time) - this.lost;
    return this.patternClock(Math.min(time, next.start)) - next.before + (next.isOpen ? Math.max(0, time - next.start) : 0);
  }

  // The open moment at which the clock shows `reading`.
  moment(reading) {
    const since = ({ start, before }) => reading - (this.patternClock(start) - before);
    const next = partitionPoint(this.exceptions, (exception) => since(exception) >= 0);
    const last = this.exceptions[next - 1];
    if (last?.isOpen && since(last) < last.end - last.start) return last.start + since(last);
    const open = reading + (this.exceptions[next]?.before ?? this.lost);
    const periods = Math.floor(open / this.openPerPeriod);
    const rest = open - periods * this.openPerPeriod;
    const part = this.pattern.findLast(({ before }) => before <= rest) ?? this.pattern[0];
    return periods * this.period + part.start + rest - part.before;
  }

  // The first moment at which the clock shows a whole `reading`, which may be a closing time.
  reaches(reading) {
    return reading > 0 ? this.moment(reading - 1) + 1 : 0;
  }

  openTime(from, to) {
    return this.clock(to) - this.clock(from);
  }

  // The first closed moment from `time` on, if there were no exceptions.
  patternCloses(time) {
    if (this.period === 1) return Infinity;
    const rest = time % this.period;
    const part = this.pattern.find(({ start, end }) => start <= rest && rest < end);
    if (!part) return time;
    const runsOn = part.end === this.period && this.pattern[0].start === 0;
    return time + part.end - rest + (runsOn ? this.pattern[0].end : 0);
  }

  closes(time) {
    const next = this.nextException(time);
    if (!next || (time < next.start && this.patternCloses(time) < next.start)) return this.patternCloses(time);
    return next.isOpen ? this.closes(next.end) : Math.max(time, next.start);
  }

  // The closed spans between two whole times, or null if they are more than `most`.
  gaps(from, to, most) {
    const gaps = [];
    for (let time = from, step = 0; time < to; step++) {
      if (step > most) return null;
      const opens = Math.max(time, this.moment(this.clock(time)));
      if (opens > time) gaps.push([time, Math.min(opens, to)]);
      time = this.closes(opens);
    }
    return gaps;
  }
}

const line = data.line;
const calendars = line.calendars.map((rule) => new Calendar(rule));
// The view, `x` and the jobs' own times count on the clock of `shown`. `working` is open while any machine is.
const [shown, working] = calendars;
const calendarOf = (machine) => calendars[line.calendarOf[machine]];
