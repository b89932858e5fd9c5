//! A table with a row for each job and machine.

use std::collections::{HashMap, HashSet};

use super::alternatives::Alternatives;
use super::fields::{Field, ShopFields};
use super::left_out::{self, Findings, is_limit};
use super::picker::ColumnPicker;
use super::role::{Column, Role, Table};
use super::rule_columns::{AFTER, names_jobs, warn_of_other_contents};
use super::term_columns::LooseTerms;
use super::words::{DERIVED, MEASURE, TIME_WORDS, WAIT};
use crate::files::layout::words::{has_any, without};
use crate::files::message::{ReadResult, listed, quoted};
use crate::files::options::ReadOption::{JobColumn, MachineColumns, StepColumn, TimeColumn};
use crate::files::options::ReadOptions;
use crate::files::source::GridRow;
use crate::files::values::{folded, loose_key};
use crate::limits::{MAX_JOBS, MAX_MACHINES};
use crate::names::composed;

/// Names in the order of their first row.
#[derive(Default)]
struct Names {
    list: Vec<String>,
    ids: HashMap<String, usize>,
}

impl Names {
    /// Names with the same key are one.
    fn id(&mut self, name: &str, key: fn(&str) -> String) -> usize {
        *self.ids.entry(key(&composed(name))).or_insert_with(|| {
            self.list.push(name.to_owned());
            self.list.len() - 1
        })
    }
}

/// A job's machines, each with its row.
type Visits<'a> = Vec<(usize, GridRow<'a>)>;

struct Operations<'a> {
    table: &'a Table<'a>,
    machine_column: &'a Column,
    jobs: Names,
    machines: Names,
    visits: Vec<Visits<'a>>,
}

pub fn fields<'a>(table: &'a Table, options: &ReadOptions) -> ReadResult<ShopFields<'a>> {
    // One name is the column of machines. Several are the machines in the order of the line.
    let (named, line) = match options.machine_columns.as_slice() {
        one @ [_] => (one, &[][..]),
        line => (&[][..], line),
    };
    let mut picker = ColumnPicker::new(table, options, named)?;
    let required = |column: Option<&'a Column>, what: &str, option| {
        let error = || table.error(format!("no column holds the {what}"));
        column.ok_or_else(|| error().advise("name it with {}", [option]))
    };
    let job_column = required(picker.job_names(), "job names", JobColumn)?;
    let terms = LooseTerms::take(&mut picker);
    let machine_column = picker.first(MachineColumns, &|column| match column.heading.role {
        _ if holds_times(table, column) => None,
        Role::MachineNames(rank) => Some(rank + rank * usize::from(table.is_numeric(column))),
        Role::Step => Some(if table.is_numeric(column) { 4 } else { 2 }),
        Role::Unknown if table.is_text(column) => Some(3),
        _ => None,
    });
    let machine_column = required(machine_column, "machine names", MachineColumns)?;
    let time_column = picker.only(TimeColumn, &|column| match column.heading.role {
        _ if holds_times(table, column) => Some(0),
        Role::Unknown | Role::Process | Role::Machine if table.is_numeric(column) => {
            let key = folded(&column.heading.name);
            let is_timed = column.heading.unit.is_some() || has_any(TIME_WORDS, &key);
            let is_work = !has_any(WAIT, &key) && !has_any(DERIVED, &key) && !is_limit(&key);
            Some(if !is_work {
                3
            } else if is_timed {
                1
            } else {
                2
            })
        }
        _ => None,
    })?;
    let time_column = required(time_column, "processing times", TimeColumn)?;
    let step_column = picker.first(StepColumn, &|column| match column.heading.role {
        Role::Step if table.is_numeric(column) => Some(0),
        Role::MachineNames(1) if table.is_numeric(column) => Some(1),
        _ => None,
    });
    let mut attributes = picker.attributes(Some(job_column))?;
    let terms = terms.attach(&[time_column], &mut picker, options)?.remove(0);
    let details = picker.details();
    table.record(machine_column, "machines");

    let mut operations = Operations::group(table, job_column, machine_column)?;
    if let Some(column) = step_column {
        table.record(column, "the order of the operations");
        operations.sort_by_step(column)?;
    }
    let is_choice = line.is_empty() && operations.has_alternatives(step_column, &picker.free);
    let (route, stages, unlisted) = match step_column.filter(|_| is_choice) {
        Some(steps) => {
            let (jobs, machines) = (&operations.jobs.list, &operations.machines.list);
            Alternatives { table, steps, jobs, machines }.into_stages(&mut operations.visits)?
        }
        None => (operations.route(line, step_column.is_some())?, Vec::new(), Vec::new()),
    };
    // What differs from row to row is about the operations: "after" may name the one before.
    let is_of_job = |column: &&'a Column| operations.differs(column).is_none();
    let is_of_operations = &|column: &Column| operations.differs(column).is_some();
    let (has_due, are_times_named) = (attributes.due.is_some(), false);
    if options.time_column.is_some() {
        // The choice of one column of times rules out the other measures.
        let is_measure = |it: &&&Column| without(MEASURE, &folded(&it.heading.name)).is_empty();
        let others =
            picker.free.iter().filter(|it| it.heading.role == Role::Time || is_measure(it));
        picker.explained = others.map(|column| column.index).collect();
    }
    left_out::report(
        picker,
        Findings {
            has_due,
            has_release: attributes.release.is_some(),
            are_times_named,
            is_of_operations,
        },
    );
    attributes.details = details.into_iter().filter(is_of_job).collect();
    let is_other = |it: &mut &'a Column| !is_of_job(it) && !names_jobs(table, it, Some(job_column));
    if let Some(column) = attributes.after.take_if(is_other) {
        warn_of_other_contents(table, column, AFTER);
        table.leave_out(column, "left out, in doubt");
    }
    for name in operations.machines.list.iter().filter(|name| has_any("or|oder", &folded(name))) {
        let text = format!("{} is taken as one machine, though it may be a choice", quoted(name));
        table.report.warn_plainly(text, "name the one that is used");
    }
    let field = |step: usize| Field {
        table,
        column: time_column,
        rows: operations.visits.iter().map(|visits| visits[step].1).collect(),
    };
    Ok(ShopFields {
        table,
        name_column: Some(job_column),
        machines: route.iter().map(|&machine| operations.machines.list[machine].clone()).collect(),
        times: (0..route.len()).map(field).collect(),
        terms: vec![terms; route.len()],
        attributes: attributes.try_map(|column| operations.once_a_job(column))?,
        jobs: operations.jobs.list,
        stages,
        unlisted,
    })
}

/// "Machine hours" holds times, and no names of machines. So does "Machine" beside the names under
/// "Work center", if nothing else does.
pub fn holds_times(table: &Table, column: &Column) -> bool {
    match column.heading.role {
        Role::MachineNames(rank) if table.is_numeric(column) => {
            let has_names =
                table.with_role(|it| it == Role::MachineNames(0)).any(|it| table.is_text(it));
            let is_timed = |it: &Column| {
                it.heading.role == Role::Time
                    || it.heading.unit.is_some() && it.heading.role != Role::Other
            };
            column.heading.unit.is_some()
                || (rank == 0 && has_names && !table.columns.iter().any(is_timed))
        }
        role => role == Role::Time,
    }
}

impl<'a> Operations<'a> {
    fn group(
        table: &'a Table,
        job_column: &Column,
        machine_column: &'a Column,
    ) -> ReadResult<Self> {
        let (mut jobs, mut machines) = (Names::default(), Names::default());
        let (mut visits, mut previous) = (Vec::<Visits>::new(), None);
        for &row in &table.rows {
            let job = match (row.get(job_column.index), previous) {
                (None, Some(job)) => {
                    table.report.note("a row without a job name belongs to the job above it");
                    job
                }
                _ => jobs.id(table.name_in(row, job_column, "job")?, str::to_owned),
            };
            let machine =
                machines.id(table.name_in(row, machine_column, "machine")?, str::to_lowercase);
            if job >= MAX_JOBS || machine >= MAX_MACHINES {
                let limit = format!("{MAX_JOBS} jobs or {MAX_MACHINES} machines");
                let cause = format!("the shop passes the limit of {limit}");
                return Err(table.grid.row_error(row.number, cause));
            }
            visits.resize_with(jobs.list.len(), Vec::new);
            visits[job].push((machine, row));
            previous = Some(job);
        }
        Ok(Self { table, machine_column, jobs, machines, visits })
    }

    fn sort_by_step(&mut self, column: &Column) -> ReadResult<()> {
        let step = |row: GridRow| row.get(column.index)?.magnitude();
        if let Some(&row) = self.table.rows.iter().find(|&&row| step(row).is_none()) {
            return Err(self.table.cell_error(row, column, "the step is not a number"));
        }
        for visits in &mut self.visits {
            let step = |row| step(row).unwrap_or(0.0);
            visits.sort_by(|first, second| step(first.1).total_cmp(&step(second.1)));
        }
        Ok(())
    }

    /// Two rows of a job with one step are machines to choose from. Without steps, two rows with one name
    /// in a column of operations may be, which gets a warning.
    fn has_alternatives(&self, step: Option<&Column>, free: &[&Column]) -> bool {
        let names = free.iter().copied().find(|it| it.heading.role == Role::MachineNames(1));
        let Some(column) = step.or(names) else { return false };
        let key = |row: GridRow| row.get(column.index).map(|cell| loose_key(cell.text));
        for (job, visits) in self.visits.iter().enumerate() {
            let is_tie = |pair: &&[(usize, GridRow)]| {
                pair[0].0 != pair[1].0
                    && key(pair[0].1).is_some()
                    && key(pair[0].1) == key(pair[1].1)
            };
            let Some([first, second]) = visits.windows(2).find(is_tie) else { continue };
            // One number in all of a job's rows may be the job's own, such as its place in a sequence.
            let is_of_job = self.differs(column).is_none();
            if is_of_job && self.visits.iter().any(|other| key(other[0].1) != key(first.1)) {
                return false;
            } else if step.is_some() && !is_of_job {
                return true;
            }
            let [one, other] = [first, second].map(|visit| quoted(&self.machines.list[visit.0]));
            let (job, label) = (quoted(&self.jobs.list[job]), self.table.label(column));
            self.table.report.warn(
                format!("job {job} has the same {label} on {one} and {other}, and is taken to pass both"),
                "if it needs only one, give both the same number in a column \"step\"; if it passes both in turn, \
                 list the line with {} A,B,C",
                [MachineColumns],
            );
            return false;
        }
        false
    }

    /// The machines in the order of the line. Afterwards every job's visits are in that order.
    fn route(&mut self, line: &[String], has_steps: bool) -> ReadResult<Vec<usize>> {
        (0..self.visits.len()).try_for_each(|job| self.check_complete(job))?;
        if !line.is_empty() {
            let place = |name: &String| {
                let key = |name| composed(name).to_lowercase();
                line.iter().position(|listed| key(listed) == key(name))
            };
            let places: Option<Vec<_>> = self.machines.list.iter().map(place).collect();
            let Some(places) = places.filter(|places| places.len() == line.len()) else {
                let cause = format!("the table's machines are {}", listed(&self.machines.list, 30));
                let advice = "{} must list these in the line's order";
                return Err(self.table.error(cause).advise(advice, [MachineColumns]));
            };
            for visits in &mut self.visits {
                visits.sort_by_key(|&(machine, _)| places[machine]);
            }
        }
        let route = |job: usize| self.visits[job].iter().map(|&(machine, _)| machine);
        let Some(job) = (1..self.visits.len()).find(|&job| !route(job).eq(route(0))) else {
            return Ok(route(0).collect());
        };
        let describe = |job: usize| {
            let names = route(job).map(|machine| &self.machines.list[machine]);
            format!("job {} takes the route {}", quoted(&self.jobs.list[job]), listed(names, 10))
        };
        let cause =
            format!("this is a job shop, not a flow shop: {}, but {}", describe(job), describe(0));
        let error = self.table.cell_error(self.visits[job][0].1, self.machine_column, cause);
        let advice = "if only the rows are out of order, pass {}, or list the line with {} A,B,C";
        Err(if has_steps { error } else { error.advise(advice, [StepColumn, MachineColumns]) })
    }

    /// The job must have exactly one row for each machine.
    fn check_complete(&self, job: usize) -> ReadResult<()> {
        let (visits, mut seen) = (&self.visits[job], HashSet::new());
        let repeated = visits.iter().find(|(machine, _)| !seen.insert(*machine));
        let missing = (0..self.machines.list.len()).find(|machine| !seen.contains(machine));
        let Some((machine, row)) = repeated.copied().or(missing.map(|it| (it, visits[0].1))) else {
            return Ok(());
        };
        let (problem, remedy) = match repeated {
            Some(_) => ("a repeated row", "in a flow shop it visits each machine once"),
            None => (
                "no row",
                "add one, with the time 0 if it only passes through, or skip if it goes by",
            ),
        };
        let (job, machine) = (quoted(&self.jobs.list[job]), quoted(&self.machines.list[machine]));
        let cause = format!("job {job} has {problem} for machine {machine}; {remedy}");
        Err(self.table.cell_error(row, self.machine_column, cause))
    }

    /// The first two rows of one job that have different texts in the column, with those texts.
    fn differs(&self, column: &Column) -> Option<[(GridRow<'a>, &'a str); 2]> {
        self.visits.iter().find_map(|visits| {
            let mut given =
                visits.iter().filter_map(|&(_, row)| Some((row, row.get(column.index)?.text)));
            let first = given.next()?;
            Some([first, given.find(|other| composed(other.1) != composed(first.1))?])
        })
    }

    /// A value that may stand in any of a job's rows, but must be the same wherever it does.
    fn once_a_job(&self, column: &'a Column) -> ReadResult<Field<'a>> {
        if let Some([(first, value), (row, other)]) = self.differs(column) {
            let place = self.table.grid.row_name(first.number);
            let (other, value) = (quoted(other), quoted(value));
            let cause = format!("{other} differs from the same job's {value} in {place}");
            return Err(self.table.cell_error(row, column, cause));
        }
        let row = |visits: &Visits<'a>| {
            visits.iter().find(|it| it.1.get(column.index).is_some()).unwrap_or(&visits[0]).1
        };
        Ok(Field { table: self.table, column, rows: self.visits.iter().map(row).collect() })
    }
}
