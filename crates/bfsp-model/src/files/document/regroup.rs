//! Puts a shop's machines into their stages, before the tables that may name either are read.

use super::part_draft::{Entries, Members, PartDraft, other_groups, scope_machines, stage_scope};
use super::state_draft::StateEntry;
use crate::files::message::{ReadResult, quoted};
use crate::{Instance, InstanceError, Stage};

/// The shop with the machines that this part gives its stages. The part then says no more of them.
pub fn regroup(shop: &Instance, part: &mut PartDraft) -> ReadResult<Instance> {
    let Entries::Stages { entries, .. } = &mut part.entries else { return Ok(shop.clone()) };
    let mut line = shop.to_builder().without_stages();
    for entry in entries.iter_mut() {
        let known = shop.stages().iter().find(|stage| stage.name == entry.name);
        let stage = known.cloned().unwrap_or_else(|| Stage::new(&entry.name));
        line = match std::mem::replace(&mut entry.machines, Members::Unchanged) {
            Members::Unchanged => line.stage(stage),
            Members::Count(count) => line.parallel(&stage.machine_names()[0], count).stage(stage),
            Members::Listed(machines) => line.stage(stage.machines(machines)),
        };
    }
    // A list takes its machines out of a stage that a routing's steps have made of the same ones.
    let listed = Vec::from_iter(line.stages().iter().flat_map(|it| it.machines.clone()));
    let others =
        other_groups(shop, entries).filter(|it| !it.machines.iter().all(|it| listed.contains(it)));
    others.fold(line, |line, stage| line.stage(stage)).build().map_err(|error| match error {
        InstanceError::Line(error) => part.origin.locate(&error),
        other => part.origin.error(None, other),
    })
}

/// Gives a part that was read for the `old` shop the scopes of the regrouped one.
pub fn rescope(part: &mut PartDraft, old: &Instance, new: &Instance) -> ReadResult<()> {
    let scope = |scope: usize| {
        let machines = scope_machines(old, scope);
        let name = &old.machine_names()[machines.start];
        let place = |name: &str| new.machine_names().iter().position(|it| it == name);
        match place(name) {
            Some(machine) if machines.len() == 1 => machine,
            first => stage_scope(
                new,
                new.stage_of(first.or(place(&format!("{name} 1"))).expect("it was multiplied")),
            ),
        }
    };
    let scopes: Vec<&mut usize> = match &mut part.entries {
        Entries::Changeovers(entries) => {
            entries.iter_mut().flat_map(|it| &mut it.machine).collect()
        }
        Entries::SetupMatrices(scopes) => scopes.iter_mut().collect(),
        Entries::Shifts(entries) => entries.iter_mut().flat_map(|it| &mut it.0).collect(),
        Entries::Downtime(entries) => entries.iter_mut().flatten().collect(),
        Entries::State(state) => {
            for (row, entry) in state.entries.iter_mut().enumerate() {
                for machine in StateEntry::machines_mut(entry) {
                    let name = quoted(&old.machine_names()[*machine]);
                    *machine = Some(scope(*machine))
                        .filter(|&it| it < new.machine_count())
                        .ok_or_else(|| {
                            part.origin.error(
                                Some(row),
                                format!("{name} has several machines now; say which is meant"),
                            )
                        })?;
                }
            }
            Vec::new()
        }
        _ => Vec::new(),
    };
    scopes.into_iter().for_each(|it| *it = scope(*it));
    Ok(())
}
