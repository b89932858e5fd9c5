//! The progress as a log: a row for each operation that began, without an end while it runs.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::columns::{Columns, filled};
use super::facts::Facts;
use super::present::warn_of_undated;
use super::time_left;
use crate::files::line::moments::Moments;
use crate::files::line::role::Column;
use crate::files::line::table::{Context, LineTable};
use crate::files::meaning::DateReader;
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::source::GridRow;
use crate::files::values::{DAY, Ratio};

#[derive(Clone, Copy)]
struct Logged<'a> {
    job: &'a str,
    machine: usize,
    start: Ratio,
    end: Option<Ratio>,
    row: GridRow<'a>,
}

impl Logged<'_> {
    /// Its start and its end, as they compare. A float tells any two moments of a log apart.
    fn span(&self) -> [f64; 2] {
        [self.start.to_f64(), self.end.map_or(f64::INFINITY, Ratio::to_f64)]
    }
}

struct Log<'a> {
    line: &'a LineTable<'a>,
    starts: &'a Column,
    /// Each job's operations, the last first.
    jobs: Vec<Vec<Logged<'a>>>,
}

pub fn read<'a>(
    line: &'a LineTable<'a>,
    columns: &Columns<'a>,
    facts: &mut Facts<'a, '_>,
) -> ReadResult<()> {
    let mut log = Log::read(line, columns, facts)?;
    log.check_routes()?;
    log.check_running()?;
    // Operations without time may tie on a machine, and then the machines before it tell the order.
    let names = line.context.names;
    let finish = |last: &Logged| last.end.filter(|_| names.is_last(last.job, last.machine));
    let order = |job: &[Logged]| {
        let finish = finish(&job[0]).map_or(f64::INFINITY, Ratio::to_f64);
        Vec::from_iter([finish].into_iter().chain(job.iter().flat_map(Logged::span)))
    };
    log.jobs.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(Ordering::Equal));
    for job in &log.jobs {
        let last @ Logged { row, machine, .. } = job[0];
        if let Some(finish) = finish(&last) {
            let family = job.iter().find_map(|it| facts.family(it.row));
            facts.done(row, family, Some(finish))?;
            continue;
        }
        let operation = (facts.job_on_line(row)?, machine);
        let left = match last.end {
            Some(end) if facts.has_stages() => {
                facts.finished(row, operation, end)?;
                continue;
            }
            Some(_) => Some(Ratio::whole(0)),
            None => time_left::of_job(line, columns, row, operation)?,
        };
        match left {
            Some(left) => facts.on_line(row, operation, left)?,
            None => facts.running(row, operation, last.start)?,
        }
    }
    // Where jobs choose and overtake, their places do not tell which was the last on a machine.
    for machine in (0..names.shop.machine_count()).filter(|_| names.shop.is_hybrid()) {
        let stays = log.jobs.iter().flatten().filter(|it| it.machine == machine);
        let last = stays.max_by(|a, b| a.span().partial_cmp(&b.span()).unwrap_or(Ordering::Equal));
        last.map_or(Ok(()), |it| facts.last_used_by(it.row, machine, it.job))?;
    }
    Ok(())
}

impl<'a> Log<'a> {
    fn read(
        line: &'a LineTable<'a>,
        columns: &Columns<'a>,
        facts: &mut Facts<'a, '_>,
    ) -> ReadResult<Self> {
        let (table, Context { draft, names, options, .. }) = (&line.table, line.context);
        let from = Moments::find(line, &columns.starts, columns.day)?.expect("a log has starts");
        let to = Moments::find(line, &columns.ends, Some(from.field.column))?;
        let (Some(to), Some(machines)) = (to, columns.machine) else {
            return Err(table.error("a log has the headers job,machine,start,end"));
        };
        let dates = DateReader::beside(draft, &[&from.field, &to.field], &line.notation, options)
            .up_to(facts.now);
        warn_of_undated(line, &from.field, facts.now);
        let starts = dates.moments(&from.field, |row, date| {
            let time = from.time(row, date)?;
            if time.is_none()
                && from.is_given(row)
                && draft.units.unit.is_some_and(|it| it.milliseconds() < DAY)
            {
                let doubt = "a start without a time of day is taken as midnight";
                table.report.warn_plainly(doubt, "add the time");
            }
            Ok(time)
        })?;
        let ends = dates.moments(&to.field, |row, date| {
            // With one date for both, an operation may run overnight.
            let shares_date = to.field.column.index == from.field.column.index;
            let (begins, ends) = (from.time(row, date)?, to.time(row, date)?);
            Ok(ends.map(|time| if shares_date && ends < begins { time + DAY } else { time }))
        })?;

        let (mut jobs, mut indices) = (Vec::new(), HashMap::new());
        for (index, &row) in table.rows.iter().enumerate() {
            let [start, end] = [(&from, &starts), (&to, &ends)]
                .map(|(moments, all)| all[index].filter(|_| moments.is_given(index)));
            let Some(start) = start.or(end) else {
                if filled(row, Some(columns.job)).is_none() && filled(row, columns.family).is_some()
                {
                    let cause = "a log has no rows for what a machine is set for";
                    return Err(table.cell_error(row, columns.job, cause));
                }
                table.report.note("an operation without a start or an end has not begun");
                continue;
            };
            let machine = table.name_in(row, machines, "machine")?;
            let machine = line.read(row, machines, |_| names.machine(machine))?;
            let logged = Logged { job: facts.job_name(row)?, machine, start, end, row };
            let ([start, stop], now) = (logged.span(), facts.now.to_f64());
            let fault = |moments: &Moments, problem| {
                Err(table.cell_error(row, moments.column(), format!("the operation {problem}")))
            };
            match () {
                _ if end.is_some() && stop > now => return fault(&to, "ends after now"),
                _ if start > now => return fault(&from, "starts after now"),
                _ if stop < start => return fault(&to, "ends before it starts"),
                _ => {}
            }
            let job = *indices.entry(logged.job).or_insert(jobs.len());
            jobs.resize_with(indices.len(), Vec::new);
            jobs[job].push(logged);
        }
        jobs.iter_mut().for_each(|job| job.sort_by_key(|it| std::cmp::Reverse(it.machine)));
        Ok(Self { line, starts: from.column(), jobs })
    }

    fn machine(&self, logged: &Logged) -> impl std::fmt::Display + use<'a> {
        quoted(&self.line.context.names.shop.machine_names()[logged.machine])
    }

    fn conflict(&self, this: &Logged, other: &Logged, cause: String) -> ReadError {
        let other = self.line.table.grid.row_name(other.row.number);
        self.line.table.cell_error(this.row, self.starts, format!("{cause}; see also {other}"))
    }

    /// A job visits each machine once, and one after the other.
    fn check_routes(&self) -> ReadResult<()> {
        for pair in self.jobs.iter().flat_map(|job| job.windows(2)) {
            let (later, earlier) = (&pair[0], &pair[1]);
            let (job, here, before) =
                (quoted(later.job), self.machine(later), self.machine(earlier));
            if later.machine == earlier.machine {
                return Err(self.conflict(
                    earlier,
                    later,
                    format!("job {job} has two rows for {here}"),
                ));
            }
            let stage = |it: &Logged| self.line.context.names.stage(it.machine);
            if stage(later) == stage(earlier) {
                let cause = format!(
                    "job {job} has rows for {before} and {here}, but uses only one of a stage's machines"
                );
                return Err(self.conflict(later, earlier, cause));
            }
            if later.span()[0] < earlier.span()[1] {
                let cause = format!("job {job} starts on {here} before it has ended on {before}");
                return Err(self.conflict(later, earlier, cause));
            }
        }
        Ok(())
    }

    /// No job enters a machine on which another is running. Checked here, since an operation that has
    /// used up its time passes for a finished one later.
    fn check_running(&self) -> ReadResult<()> {
        let mut running = HashMap::new();
        for logged in self.jobs.iter().flatten().filter(|it| it.end.is_none()) {
            if let Some(other) = running.insert(logged.machine, logged) {
                let (first, second, machine) =
                    (quoted(other.job), quoted(logged.job), self.machine(logged));
                return Err(self.conflict(
                    logged,
                    other,
                    format!("jobs {first} and {second} are both running on {machine}"),
                ));
            }
        }
        for logged in self.jobs.iter().flatten() {
            if let Some(ahead) =
                running.get(&logged.machine).filter(|it| it.span()[0] < logged.span()[0])
            {
                let (job, machine, other) =
                    (quoted(logged.job), self.machine(logged), quoted(ahead.job));
                let cause = format!(
                    "job {job} has ended on {machine}, behind {other}, which is still running"
                );
                return Err(self.conflict(logged, ahead, cause));
            }
        }
        Ok(())
    }
}
