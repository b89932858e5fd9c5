//! Turns a list of changeovers into a matrix over the families that it tells apart.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::facts::State;
use super::fault::{LineError, LineFault, LinePart};
use super::matrix::{ChangeoverMatrix, Family, Pairs, is_within_limits};
use super::parts::LineParts;
use super::stages::Stages;
use super::state::{LineState, Setting};
use super::unlisted::Unlisted;
use crate::JobId;
use crate::job::Job;

/// What a name in a changeover stands for.
#[derive(Default)]
struct Named {
    families: Vec<Family>,
    is_job: bool,
}

/// Returns the matrix, each job's family, and the pairs of different families that no row covers.
pub(super) fn resolve(
    parts: &LineParts,
    state: &LineState,
    machines: &[String],
    stages: &Stages,
    own_jobs: &[Job],
) -> Result<(ChangeoverMatrix, Vec<Family>, Unlisted), LineError> {
    let of_state = StateJobs::new(parts, own_jobs)?;
    let jobs = Vec::from_iter(own_jobs.iter().chain(&of_state.stand_ins));
    let (mut families, members, named) = group(parts, &jobs, &of_state.singled_out);
    let (count, width) = (members.len(), machines.len());
    let scopes = rows_by_scope(parts, machines, stages, &named)?;
    let listed = listed_pairs(parts, &named, count, width).ok_or_else(|| {
        LineFault::TooManyFamilies { families: count, machines: width }
            .in_part(LinePart::Changeovers)
    })?;
    let unlisted = Unlisted::new(&listed, &members, own_jobs);
    let mut matrix = ChangeoverMatrix::of_zeros(listed, width);
    for (columns, rows) in scopes {
        for (pair, row) in winning_rows(parts, &named, &matrix, rows)? {
            matrix.set(pair, columns.clone(), parts.changeovers[row].time);
        }
    }
    for (machine, &setting) in state.settings.iter().enumerate() {
        let (Setting::LastJob(row) | Setting::Own(row)) = setting else { continue };
        let from = of_state.by_row[row];
        for (to, &member) in (0..).zip(&members) {
            let mut time = matrix.between(families[from], to)[machine];
            if let State::SetFor { to: name, left, .. } = &parts.state[row] {
                let is_same = match jobs[from].family.as_ref() == Some(name) {
                    true => jobs[member].family.as_ref() == Some(name),
                    false => families[from] == to,
                };
                time = left.saturating_add(if is_same { 0 } else { time });
            }
            matrix.set(matrix.row(matrix.families(), to), machine..machine + 1, time);
        }
    }
    families.truncate(own_jobs.len());
    Ok((matrix.finished(), families, unlisted))
}

/// The pairs of families that some changeover covers, unless they are too many.
fn listed_pairs(
    parts: &LineParts,
    named: &[Named],
    count: usize,
    machines: usize,
) -> Option<Pairs> {
    let mut names_behind = vec![Vec::new(); named.len()];
    for row in &parts.changeovers {
        row.from.inspect(|&from| names_behind[from as usize].push(row.to));
    }
    let mut names_of = vec![Vec::new(); count];
    for (name, behind) in names_behind.iter_mut().enumerate() {
        behind.sort_unstable();
        behind.dedup();
        named[name].families.iter().for_each(|&family| names_of[family as usize].push(name));
    }
    let mut pairs = Pairs::new();
    for names in names_of {
        let behind = names.iter().flat_map(|&name| &names_behind[name]);
        pairs.push(behind.flat_map(|&to| &named[to as usize].families).copied().collect());
        is_within_limits(pairs.len(), machines).then_some(())?;
    }
    Some(pairs)
}

/// The jobs from which a machine's first changeover may count.
#[derive(Default)]
struct StateJobs {
    /// Stand-ins for what the state names and the shop lacks. They are numbered behind its jobs.
    stand_ins: Vec<Job>,
    /// The job of each row of the state.
    by_row: Vec<JobId>,
    /// The jobs that a machine is set for, while the others of their family need a changeover.
    singled_out: HashSet<JobId>,
}

impl StateJobs {
    fn new(parts: &LineParts, jobs: &[Job]) -> Result<Self, LineError> {
        let mut this = Self::default();
        if parts.state.is_empty() {
            return Ok(this);
        }
        let ids: HashMap<&String, JobId> = jobs.iter().map(|job| &job.name).zip(0..).collect();
        let mut families = HashSet::<&String>::from_iter(jobs.iter().flat_map(|it| &it.family));
        for fact in &parts.state {
            if let State::Done { family, .. } = fact {
                families.extend(family);
            }
        }
        let repeated = parts.changeovers().filter(|it| it.from == Some(it.to) && it.time > 0);
        let repeated: HashSet<&str> = repeated.map(|row| row.to).collect();
        let is_in_a_changeover =
            |name: &str| parts.changeovers().any(|row| row.to == name || row.from == Some(name));
        for (row, fact) in parts.state.iter().enumerate() {
            let mut stand_in = |name: &str, family: Option<&String>| {
                this.stand_ins.push(Job { family: family.cloned(), ..Job::new(name, []) });
                jobs.len() + this.stand_ins.len() - 1
            };
            let id = match fact {
                State::OnLine { job, .. } => ids[job],
                State::Done { job, family, .. } => match ids.get(job) {
                    Some(&id) if family.is_none() || *family == jobs[id].family => id,
                    _ => stand_in(job, family.as_ref()),
                },
                State::SetFor { to, .. } => match ids.get(to).filter(|_| !families.contains(to)) {
                    Some(&id) => {
                        let family = jobs[id].family.as_deref();
                        this.singled_out
                            .extend(family.filter(|it| repeated.contains(it)).map(|_| id));
                        id
                    }
                    None if families.contains(to) || is_in_a_changeover(to) => {
                        stand_in("", Some(to))
                    }
                    None => {
                        return Err(LineFault::UnknownFamily(to.clone()).at(LinePart::State, row));
                    }
                },
            };
            this.by_row.push(id);
        }
        Ok(this)
    }
}

/// Returns each job's family, the first job of each family, and what each name stands for.
fn group(
    parts: &LineParts,
    jobs: &[&Job],
    singled_out: &HashSet<JobId>,
) -> (Vec<Family>, Vec<JobId>, Vec<Named>) {
    if parts.changeovers.is_empty() {
        return (vec![0; jobs.len()], vec![0], Vec::new());
    }
    let mut indices: HashMap<&str, usize> = HashMap::new();
    let mut is_used = vec![false; parts.names.len()];
    for row in &parts.changeovers {
        row.from.into_iter().chain([row.to]).for_each(|name| is_used[name as usize] = true);
    }
    indices.extend(parts.names.iter().map(String::as_str).zip(0..).filter(|name| is_used[name.1]));
    let family_name = |job: &&Job| indices.get(job.family.as_deref()?).copied();
    let mut is_family = vec![false; parts.names.len()];
    jobs.iter().filter_map(family_name).for_each(|name| is_family[name] = true);

    let mut named: Vec<Named> = parts.names.iter().map(|_| Named::default()).collect();
    let (mut known, mut families, mut members) = (HashMap::new(), Vec::new(), Vec::new());
    for (id, job) in jobs.iter().enumerate() {
        let own_name = indices.get(job.name.as_str()).copied().filter(|&name| !is_family[name]);
        let names = [family_name(job), own_name];
        families.push(*known.entry((names, singled_out.get(&id))).or_insert_with(|| {
            let family = members.len() as Family;
            for name in names.into_iter().flatten() {
                named[name].families.push(family);
                named[name].is_job = !is_family[name];
            }
            members.push(id);
            family
        }));
    }
    (families, members, named)
}

/// Some machines, and the indices of the rows for them.
type Scope = (Range<usize>, Vec<usize>);

/// Checks each row. Returns those for every machine, for each stage and for each machine: the later overwrite
/// the earlier.
fn rows_by_scope(
    parts: &LineParts,
    machines: &[String],
    stages: &Stages,
    named: &[Named],
) -> Result<Vec<Scope>, LineError> {
    let names = stages.list.iter().map(|stage| &stage.name).chain(machines);
    let indices: HashMap<&String, usize> = names.zip(1..).collect();
    let scopes: Vec<_> = parts.names.iter().map(|name| indices.get(name).copied()).collect();
    let singles = (0..machines.len()).map(|machine| machine..machine + 1);
    let columns = std::iter::once(0..machines.len()).chain(stages.machines.clone()).chain(singles);
    let mut rows = Vec::from_iter(columns.map(|columns| (columns, Vec::new())));
    for (index, row) in parts.changeovers.iter().enumerate() {
        let text = |name: u32| parts.names[name as usize].clone();
        let is_unknown = |&name: &u32| named[name as usize].families.is_empty();
        let scope = match (row.machine, row.from.into_iter().chain([row.to]).find(is_unknown)) {
            (_, Some(name)) => Err(LineFault::UnknownFamily(text(name))),
            _ if row.time < 0 => Err(LineFault::NegativeTime),
            (Some(name), _) => {
                scopes[name as usize].ok_or_else(|| LineFault::UnknownMachine(text(name)))
            }
            (None, _) => Ok(0),
        };
        rows[scope.map_err(|fault| fault.at(LinePart::Changeovers, index))?].1.push(index);
    }
    Ok(rows)
}

/// For each row of the matrix that some of `rows` cover, the one that names the most jobs.
fn winning_rows(
    parts: &LineParts,
    named: &[Named],
    matrix: &ChangeoverMatrix,
    mut rows: Vec<usize>,
) -> Result<impl Iterator<Item = (usize, usize)> + use<>, LineError> {
    let jobs_named = |index: usize| {
        let row = &parts.changeovers[index];
        row.from.into_iter().chain([row.to]).filter(|&name| named[name as usize].is_job).count()
    };
    rows.sort_by_key(|&index| std::cmp::Reverse(jobs_named(index)));
    let mut winners = vec![None; if rows.is_empty() { 0 } else { matrix.rows().len() }];
    let start = [matrix.families()];
    for index in rows {
        let row = &parts.changeovers[index];
        for &from in row.from.map_or(&start[..], |name| &named[name as usize].families) {
            for &to in &named[row.to as usize].families {
                let earlier = *winners[matrix.row(from, to)].get_or_insert(index);
                let differs = parts.changeovers[earlier].time != row.time;
                if differs && jobs_named(earlier) == jobs_named(index) {
                    let fault = LineFault::Contradiction { earlier };
                    return Err(fault.at(LinePart::Changeovers, index));
                }
            }
        }
    }
    Ok(winners.into_iter().enumerate().filter_map(|(pair, row)| Some((pair, row?))))
}
