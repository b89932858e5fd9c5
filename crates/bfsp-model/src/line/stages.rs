//! The stages, checked and in the order of the line.

use std::collections::HashMap;
use std::ops::Range;

use super::fault::{LineError, LineFault, LinePart};
use super::parts::LineParts;
use super::spans::merged;
use super::stage::{Mode, Stage};
use super::stage_rule::StageRule;
use crate::job::Job;
use crate::limits::{MAX_STAGE_MACHINES, MAX_TOTAL};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stages {
    pub list: Vec<Stage>,
    /// The machines of each, and its index among those that were given.
    pub machines: Vec<Range<usize>>,
    rows: Vec<Option<usize>>,
    /// Each machine's stage, and how it is timed.
    pub of_machine: Vec<usize>,
    pub rules: Vec<StageRule>,
    /// Whether no stage has a mode or a wait.
    pub is_plain: bool,
    /// Whether a stage has several machines, or a job skips one.
    pub is_hybrid: bool,
}

impl Stages {
    pub fn new(parts: &LineParts, machines: &[String], jobs: &[Job]) -> Result<Self, LineError> {
        let owners = owners(&parts.stages, machines)?;
        let (mut list, mut of_machine) = (Vec::<Stage>::new(), Vec::new());
        let (mut ranges, mut rows) = (Vec::new(), Vec::new());
        for group in owners.chunk_by(|one, next| one.is_some() && one == next) {
            let own = of_machine.len()..of_machine.len() + group.len();
            let stage = group[0]
                .map_or_else(|| Stage::new(&machines[own.start]), |row| parts.stages[row].clone());
            let is_its_machine = machines[own.clone()] == *std::slice::from_ref(&stage.name);
            let stage = stage.machines(machines[own.clone()].iter().filter(|_| !is_its_machine));
            if let Some(row) = group[0] {
                check_waits(&stage, own.end == machines.len(), parts.is_no_wait)
                    .map_err(|fault| fault.at(LinePart::Stages, row))?;
            }
            let has_no_wait = parts.is_no_wait && own.end < machines.len();
            of_machine.resize(own.end, list.len());
            list.push(if has_no_wait { stage.max_wait(0) } else { stage });
            ranges.push(own);
            rows.push(group[0]);
        }
        let rule = |(machine, &stage): (&String, &usize)| {
            let stage = &list[stage];
            let closures = parts.downtime.iter().filter(|_| stage.mode == Mode::Unattended);
            let own = closures.filter(|row| row.machine.as_ref() == Some(machine));
            StageRule {
                mode: stage.effective_mode(),
                min_wait: stage.min_wait,
                // No plan is longer than this, and sums of such times cannot overflow.
                max_wait: stage.max_wait.map(|most| most.min(MAX_TOTAL)),
                own_closures: merged(own.map(|row| row.from..row.to).collect()),
            }
        };
        Ok(Self {
            rules: machines.iter().zip(&of_machine).map(rule).collect(),
            is_plain: list.iter().all(Stage::is_plain),
            is_hybrid: list.len() < machines.len() || jobs.iter().any(|it| !it.skipped.is_empty()),
            list,
            machines: ranges,
            rows,
            of_machine,
        })
    }

    pub fn at(&self, stage: usize, fault: LineFault) -> LineError {
        LineError { part: LinePart::Stages, row: self.rows[stage], fault }
    }

    /// Calls `visit` with all that a schedule's value depends on; with nothing if they are plain.
    pub fn for_each_number(&self, visit: &mut impl FnMut(i64)) {
        for rule in self.rules.iter().filter(|_| !self.is_plain) {
            let StageRule { mode, min_wait, max_wait, own_closures } = rule;
            let counts =
                [*mode as i64, *min_wait, max_wait.unwrap_or(-1), own_closures.len() as i64];
            let bounds = own_closures.iter().flat_map(|closure| [closure.start, closure.end]);
            [i64::MIN + 1].into_iter().chain(counts).chain(bounds).for_each(&mut *visit);
        }
    }
}

/// For each machine, the index of the given stage that has it.
fn owners(stages: &[Stage], machines: &[String]) -> Result<Vec<Option<usize>>, LineError> {
    let indices: HashMap<&String, usize> = machines.iter().zip(0..).collect();
    let (mut owners, mut names) = (vec![None; machines.len()], HashMap::new());
    for (row, stage) in stages.iter().enumerate() {
        let (name, own) = (stage.name.clone(), stage.machine_names());
        let fault = |it: LineFault| Err(it.at(LinePart::Stages, row));
        if let Some(other) = names.insert(&stage.name, row) {
            return fault(LineFault::RepeatedStage { name, other });
        } else if own.len() > MAX_STAGE_MACHINES {
            return fault(LineFault::WrongMachineCount { stage: name, count: own.len() });
        } else if own != [stage.name.as_str()] && indices.contains_key(&name) {
            return fault(LineFault::StageNamedAsMachine(name));
        }
        for machine in own.iter().cloned() {
            let Some(&index) = indices.get(&machine) else {
                let is_listed = !stage.machines.is_empty();
                return fault(if is_listed {
                    LineFault::UnknownMachine(machine)
                } else {
                    LineFault::UnknownStage(name)
                });
            };
            match owners[index].replace(row) {
                Some(other) if other == row => return fault(LineFault::RepeatedMachine(machine)),
                Some(other) => {
                    let stages = [stages[other].name.clone(), name];
                    return fault(LineFault::MachineInTwoStages { machine, stages, other });
                }
                None => {}
            }
        }
        let first = own.iter().map(|it| indices[it]).min().unwrap_or(0);
        if let Some(index) = (first..first + own.len()).find(|&it| owners[it] != Some(row)) {
            return fault(LineFault::MachinesApart {
                stage: name,
                between: machines[index].clone(),
            });
        }
    }
    Ok(owners)
}

fn check_waits(stage: &Stage, is_last: bool, is_no_wait: bool) -> Result<(), LineFault> {
    let name = stage.name.clone();
    if stage.min_wait.min(stage.max_wait.unwrap_or(0)) < 0 {
        Err(LineFault::NegativeTime)
    } else if is_last && stage.has_waits() {
        Err(LineFault::WaitBehindLast(name))
    } else if stage.max_wait.is_some_and(|most| most < stage.min_wait) {
        Err(LineFault::WaitsContradict(name))
    } else if is_no_wait && stage.min_wait > 0 {
        Err(LineFault::WaitOnNoWaitLine(name))
    } else {
        Ok(())
    }
}
