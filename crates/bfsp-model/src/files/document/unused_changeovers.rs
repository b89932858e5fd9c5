//! The changeovers that name a family or a job which the shop does not hold.
//!
//! An [`Instance`] refuses them, so they are kept beside it. Those of a family that the line's state
//! names are put back, since a machine may still be set for an order that has shipped.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::files::values::{Ratio, Ticks, loose_key};
use crate::{Changeover, Instance, State, Time};

/// Stands in a changeover for every other family.
pub const ANY: &str = "*";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct UnusedChangeovers {
    /// A matrix has many rows and few names, so a row holds indices into this list.
    names: Vec<String>,
    #[serde(skip)]
    indices: HashMap<String, usize>,
    rows: Vec<Row>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Row {
    machine: Option<usize>,
    from: Option<usize>,
    to: usize,
    time: Ratio,
    #[serde(skip)]
    cell: Option<(u32, u32)>,
}

/// A changeover with its time in the shop's unit, and the cell that gives it if a table does.
pub struct UnusedChangeover<'a> {
    pub machine: Option<&'a str>,
    pub from: Option<&'a str>,
    pub to: &'a str,
    pub time: Ratio,
    pub cell: Option<(u32, u32)>,
}

/// The names that a changeover may have in a shop with a state.
pub struct Subjects<'a> {
    own: HashSet<&'a str>,
    /// The state's own spelling of each, by its loose key.
    of_state: HashMap<String, &'a str>,
}

impl<'a> Subjects<'a> {
    pub fn new(shop: &'a Instance, state: &'a [State]) -> Self {
        let of_job = |job| [Some(shop.job_name(job)), shop.family(job)];
        let of_fact = |fact: &'a State| match fact {
            State::Done { job, family, .. } => [Some(job), family.as_ref()],
            State::SetFor { to, .. } => [Some(to), None],
            State::OnLine { .. } => [None, None],
        };
        let of_state = state.iter().flat_map(of_fact).flatten();
        Self {
            own: shop.job_ids().flat_map(of_job).flatten().collect(),
            of_state: of_state.map(|name| (loose_key(name), name.as_str())).collect(),
        }
    }

    /// The name as the shop or the state spells it, if either has it.
    pub fn find(&self, name: &str) -> Option<&'a str> {
        self.own.get(name).or_else(|| self.of_state.get(&loose_key(name))).copied()
    }
}

impl UnusedChangeovers {
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn has_wildcards(&self) -> bool {
        self.names().any(|name| name == ANY)
    }

    /// Every name in them, also those that the shop has.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// Adds one, unless its time is too large for any shop.
    pub fn add(&mut self, UnusedChangeover { machine, from, to, time, cell }: UnusedChangeover) {
        let mut index = |name: &str| {
            self.indices.get(name).copied().unwrap_or_else(|| {
                self.indices.insert(name.to_owned(), self.names.len());
                self.names.push(name.to_owned());
                self.names.len() - 1
            })
        };
        let (machine, from, to) = (machine.map(&mut index), from.map(&mut index), index(to));
        self.rows.extend(time.to_decimal().map(|_| Row { machine, from, to, time, cell }));
    }

    /// The coarsest ticks in a unit that hold these times and the given ticks, or else the given.
    pub fn ticks_per_unit(&self, given: Time) -> Time {
        let mut ticks = Ticks::with_tick(given);
        let fits = self.rows.iter().all(|row| ticks.refine_for(row.time).is_some());
        if fits { ticks.per_unit } else { given }
    }

    /// Those that count among these subjects, in their spelling; or else those that do not.
    pub fn rows<'a>(
        &'a self,
        subjects: &Subjects<'a>,
        counts: bool,
    ) -> impl Iterator<Item = UnusedChangeover<'a>> + use<'a> {
        let found: Vec<_> = self.names().map(|name| subjects.find(name)).collect();
        self.rows.iter().filter_map(move |&Row { machine, from, to, time, cell }| {
            // A stored record may be damaged, so no index is trusted.
            let mut all = machine.into_iter().chain(from).chain([to]);
            let is_sound = all.all(|name| name < found.len());
            let is_found = || from.into_iter().chain([to]).all(|name| found[name].is_some());
            let name = |name: usize| found[name].unwrap_or(&self.names[name]);
            (is_sound && is_found() == counts).then(|| {
                let machine = machine.map(|name| self.names[name].as_str());
                UnusedChangeover { machine, from: from.map(name), to: name(to), time, cell }
            })
        })
    }

    /// A changeover of no time for each of these families that a machine is set for and no row that
    /// counts names. Without it, the shop would not know the family.
    pub fn stand_ins<'a>(&self, shop: &Instance, state: &'a [State]) -> Vec<Changeover<'a>> {
        let subjects = Subjects::new(shop, state);
        let mut idle: HashSet<_> = self.names().filter_map(|name| subjects.find(name)).collect();
        for row in self.rows(&subjects, true) {
            row.from.into_iter().chain([row.to]).for_each(|name| _ = idle.remove(name));
        }
        let stand_in = |fact: &'a State| match fact {
            State::SetFor { to, .. }
                if idle.contains(&to[..]) && !subjects.own.contains(&to[..]) =>
            {
                Some(Changeover::new(to, to, 0))
            }
            _ => None,
        };
        state.iter().filter_map(stand_in).collect()
    }
}

impl<'a> UnusedChangeover<'a> {
    /// Its time is rounded up, should the ticks not hold it.
    pub fn in_ticks(&self, ticks_per_unit: Time) -> Changeover<'a> {
        let time = self.time.scaled(ticks_per_unit, 1).and_then(|it| it.rounded_up().to_whole());
        let Self { machine, from, to, .. } = *self;
        Changeover { machine, from, to, time: time.unwrap_or(Time::MAX) }
    }
}
