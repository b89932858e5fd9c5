//! Turns what is said of a stage as a whole into what holds for each of its machines.

use std::ops::Range;

use crate::job::Job;
use crate::limits::{MAX_MACHINES, MAX_STAGE_MACHINES};
use crate::line::{Changeover, Downtime, LineFault, LinePart, LineParts, Shift, Stage, State};
use crate::validation::InstanceError;

/// Replaces each machine of `counts` by a stage of so many identical ones.
pub fn multiply_machines(
    counts: &[(String, usize)],
    machines: &mut Vec<String>,
    jobs: &mut [Job],
    parts: &mut LineParts,
) -> Result<(), InstanceError> {
    let refuse = |fault: LineFault| Err(fault.in_part(LinePart::Stages).into());
    // For each machine of the new shop, the old one whose times it has.
    let mut sources = Vec::from_iter(0..machines.len());
    for &(ref name, count) in counts {
        let Some(index) = machines.iter().position(|it| it == name) else {
            return refuse(LineFault::UnknownMachine(name.clone()));
        };
        if !(1..=MAX_STAGE_MACHINES).contains(&count) {
            return refuse(LineFault::WrongMachineCount { stage: name.clone(), count });
        } else if machines.len() + count - 1 > MAX_MACHINES {
            return Err(InstanceError::TooManyMachines(machines.len() + count - 1));
        } else if count > 1 {
            let names = Vec::from_iter((1..=count).map(|number| format!("{name} {number}")));
            let stage = stage_of(parts, name);
            let place = stage.machines.iter().position(|it| it == name);
            stage.machines.splice(place.map_or(0..0, |it| it..it + 1), names.clone());
            machines.splice(index..=index, names);
            sources.splice(index..=index, vec![sources[index]; count]);
        }
    }
    jobs.iter_mut().for_each(|job| take_times_of(&sources, job));
    Ok(())
}

/// Adds a copy of the first of a stage's machines, which are `own`, behind the last.
pub fn add_machine(
    stage: &Stage,
    own: Range<usize>,
    machines: &mut Vec<String>,
    jobs: &mut [Job],
    parts: &mut LineParts,
) {
    let is_taken = |name: &String| {
        machines.contains(name) || parts.stages.iter().any(|stage| stage.name == *name)
    };
    let numbered = (own.len() + 1..).map(|number| format!("{} {number}", stage.name));
    let mut free_names = numbered.filter(|name| !is_taken(name));
    let [name, spare] = [(); 2].map(|()| free_names.next().expect("the numbers never end"));
    let first = machines[own.start].clone();
    let changed = stage_of(parts, &first);
    changed.machines = [&machines[own.clone()], std::slice::from_ref(&name)].concat();
    if changed.name == first {
        changed.name = spare;
    }

    let shifts = parts.shifts.iter().filter(|it| it.machine.as_ref() == Some(&first));
    let shifts = Vec::from_iter(shifts.map(|it| it.clone().on(&name)));
    parts.shifts.extend(shifts);
    let closures = parts.downtime.iter().filter(|it| it.machine.as_ref() == Some(&first));
    let closures = Vec::from_iter(closures.map(|it| it.clone().on(&name)));
    parts.downtime.extend(closures);
    let given = parts.clone();
    for row in given.changeovers().filter(|it| it.machine == Some(&first)) {
        parts.add_changeover(Changeover { machine: Some(&name), ..row });
    }
    for fact in &mut parts.state {
        if let State::Done { past, .. } | State::OnLine { past, .. } = fact {
            past.iter_mut().for_each(|it| it.machine += usize::from(it.machine >= own.end));
        }
    }
    let sources = Vec::from_iter((0..own.end).chain([own.start]).chain(own.end..machines.len()));
    jobs.iter_mut().for_each(|job| take_times_of(&sources, job));
    machines.insert(own.end, name);
}

/// The given stage that has this machine, or else a new one.
fn stage_of<'a>(parts: &'a mut LineParts, machine: &String) -> &'a mut Stage {
    let index = parts.stages.iter().position(|it| it.machine_names().contains(machine));
    let index = index.unwrap_or_else(|| {
        parts.stages.push(Stage::new(machine));
        parts.stages.len() - 1
    });
    &mut parts.stages[index]
}

fn take_times_of(sources: &[usize], job: &mut Job) {
    job.skipped = (0..sources.len()).filter(|&it| !job.can_use(sources[it])).collect();
    job.times = sources.iter().map(|&source| job.times[source]).collect();
}

/// Replaces each shift and closure of a stage by one for each of its machines. A machine's own repeating
/// shifts replace its stage's.
pub fn spread_hours(parts: &mut LineParts) {
    let LineParts { stages, shifts, downtime, .. } = parts;
    for stage in stages.iter().filter(|it| !it.machine_names().contains(&it.name)) {
        let is_its = |machine: &Option<String>| machine.as_ref() == Some(&stage.name);
        let its_shifts = Vec::from_iter(shifts.extract_if(.., |it| is_its(&it.machine)));
        let its_closures = Vec::from_iter(downtime.extract_if(.., |it| is_its(&it.machine)));
        for machine in &stage.machines {
            let is_own = |it: &Shift| !it.is_once && it.machine.as_ref() == Some(machine);
            let has_own = !its_shifts.is_empty() && shifts.iter().any(is_own);
            let inherited = its_shifts.iter().filter(|it| it.is_once || !has_own);
            shifts.extend(inherited.map(|it| it.clone().on(machine)));
            downtime.extend(its_closures.iter().map(|it| Downtime::clone(it).on(machine)));
        }
    }
}
