//! Reads the machines that a routing gives for one step as a stage.

use super::role::{Column, Table};
use crate::Stage;
use crate::files::message::{ReadResult, listed, quoted};
use crate::files::options::ReadOption::MachineColumns;
use crate::files::source::GridRow;
use crate::files::values::loose_key;

/// A machine, and a job's row for it.
type Visit<'a> = (usize, GridRow<'a>);

/// The machines in the order of the line, its stages of several, and for each job the places in that order of
/// the machines that it has no row for.
type Layout = (Vec<usize>, Vec<Stage>, Vec<Vec<usize>>);

pub struct Alternatives<'a, 'b> {
    pub table: &'a Table<'a>,
    pub steps: &'a Column,
    pub jobs: &'b [String],
    pub machines: &'b [String],
}

impl<'a> Alternatives<'a, '_> {
    /// Each job's `visits` come in the order of their steps. Afterwards it has one for each machine, in the
    /// order of the line.
    pub fn into_stages(self, visits: &mut [Vec<Visit<'a>>]) -> ReadResult<Layout> {
        let step = |visit: &Visit| visit.1.get(self.steps.index).map(|cell| loose_key(cell.text));
        let steps = Vec::from_iter(
            visits
                .iter()
                .map(|own| Vec::from_iter(own.chunk_by(|one, next| step(one) == step(next)))),
        );
        // Machines that share a step of any job are in one group, which has the least of their numbers.
        let mut groups = Vec::from_iter(0..self.machines.len());
        for pair in steps.iter().flatten().flat_map(|step| step.windows(2)) {
            let [one, other] = [pair[0].0, pair[1].0].map(|machine| groups[machine]);
            if one != other {
                groups
                    .iter_mut()
                    .filter(|it| **it == one.max(other))
                    .for_each(|it| *it = one.min(other));
            }
        }
        let members =
            |group: usize| Vec::from_iter((0..groups.len()).filter(|&it| groups[it] == group));
        let names =
            |group: usize| Vec::from_iter(members(group).into_iter().map(|it| &*self.machines[it]));
        let route = |job: usize| Vec::from_iter(steps[job].iter().map(|step| groups[step[0].0]));
        let line = route((0..steps.len()).rev().max_by_key(|&job| steps[job].len()).unwrap_or(0));
        for (job, own) in steps.iter().enumerate() {
            self.check(job, own, (&route(job), &line), |group| listed(names(group), 4))?;
        }

        let mut stages = Vec::<Stage>::new();
        for names in line.iter().map(|&group| names(group)).filter(|names| names.len() > 1) {
            let is_free = |name: &String| {
                !self.machines.contains(name) && stages.iter().all(|it| it.name != *name)
            };
            let name = common_name(&names).filter(is_free).unwrap_or_else(|| names.join(" / "));
            let note = format!(
                "{} share a step, so a job takes one of them",
                listed(names.iter().map(|it| quoted(it)), 6)
            );
            self.table.report.advise(
                note,
                "if it passes all in turn, list the line with {} A,B,C",
                [MachineColumns],
            );
            stages.push(Stage::new(name).machines(names));
        }
        let order = Vec::from_iter(line.iter().flat_map(|&group| members(group)));
        let fill = |own: &mut Vec<Visit<'a>>| {
            let rows = Vec::from_iter(
                order.iter().map(|&machine| own.iter().copied().find(|it| it.0 == machine)),
            );
            *own = rows.iter().map(|row| row.unwrap_or(own[0])).collect();
            (0..rows.len()).filter(|&place| rows[place].is_none()).collect()
        };
        let unlisted = visits.iter_mut().map(fill).collect();
        Ok((order, stages, unlisted))
    }

    /// A job takes each stage of the line at one step, and in the line's order. `route` has the group of each
    /// of its `steps`.
    fn check(
        &self,
        job: usize,
        steps: &[&[Visit]],
        (route, line): (&[usize], &[usize]),
        describe: impl Fn(usize) -> String,
    ) -> ReadResult<()> {
        let name = quoted(&self.jobs[job]);
        let refuse =
            |visit: &Visit, cause: String| Err(self.table.cell_error(visit.1, self.steps, cause));
        for (index, step) in steps.iter().enumerate() {
            let is_repeated = |&it: &usize| step[..it].iter().any(|other| other.0 == step[it].0);
            if let Some(repeated) = (0..step.len()).find(|it| is_repeated(it)) {
                let machine = quoted(&self.machines[step[repeated].0]);
                return refuse(
                    &step[repeated],
                    format!("job {name} has a repeated row for machine {machine}"),
                );
            } else if route[..index].contains(&route[index]) {
                let (machine, stage) = (quoted(&self.machines[step[0].0]), describe(route[index]));
                let cause = format!(
                    "machine {machine} is in two stages: job {name} has an earlier step on one of {stage}"
                );
                return refuse(&step[0], cause);
            }
        }
        if let Some(&missing) = line.iter().find(|group| !route.contains(group)) {
            let cause = format!(
                "job {name} has no row for {}; add one, with the time skip if it goes by",
                describe(missing)
            );
            return refuse(&steps[0][0], cause);
        }
        let Some(index) = route.iter().zip(line).position(|(own, usual)| own != usual) else {
            return Ok(());
        };
        let (own, usual) = (describe(route[index]), describe(line[index]));
        refuse(
            &steps[index][0],
            format!("this is a job shop, not a flow shop: job {name} goes to {own} before {usual}"),
        )
    }
}

/// "Drill" for "Drill 1" and "Drill 2", or for "Drill1" and "Drill2".
fn common_name(names: &[&str]) -> Option<String> {
    let stem = |name: &str| {
        let words = name.rsplit_once([' ', '-', '_']).map(|it| it.0);
        words.unwrap_or(name.trim_end_matches(|sign: char| sign.is_ascii_digit())).trim().to_owned()
    };
    Some(stem(names[0]))
        .filter(|first| first.len() > 1 && names.iter().all(|name| stem(name) == *first))
}
