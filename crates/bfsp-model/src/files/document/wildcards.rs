//! The changeovers that have `*` for a family.
//!
//! They are kept among the unused changeovers, and are written as they were read. An [`Instance`] knows
//! only pairs, so it gets one for each that they cover among its own families.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::unused_changeovers::{ANY, Subjects, UnusedChangeovers};
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::values::Spelling;
use crate::limits::MAX_FAMILIES;
use crate::{Changeover, Instance, InstanceBuilder, State, Time};

/// The most pairs that they may stand for, on all machines together.
const MAX_PAIRS: usize = MAX_FAMILIES * MAX_FAMILIES;

/// So many families that no row names are compared with the names, to find one that is mistyped.
const MOST_COMPARED: usize = 200;

/// Those of one machine, or of every machine.
#[derive(Default)]
struct Scope<'a> {
    /// By the family or job that ran before, and by the one that runs next.
    from: BTreeMap<&'a str, Time>,
    to: BTreeMap<&'a str, Time>,
    first: Option<Time>,
    rest: Option<Time>,
}

type Pair<'a> = (Option<&'a str>, Option<&'a str>, &'a str);

pub struct Wildcards<'a> {
    scopes: BTreeMap<Option<&'a str>, Scope<'a>>,
    /// Each job's family, or else its name; and with them, the families that only the state has.
    next: BTreeSet<&'a str>,
    before: BTreeSet<&'a str>,
    /// The family of each job that has one, unless a family has the job's name.
    families: HashMap<&'a str, &'a str>,
}

impl<'a> Wildcards<'a> {
    /// Nothing if there are none.
    pub fn new(
        unused: &'a UnusedChangeovers,
        shop: &'a Instance,
        state: &'a [State],
        ticks_per_unit: Time,
    ) -> Option<Self> {
        unused.has_wildcards().then_some(())?;
        let (subjects, mut scopes) = (Subjects::new(shop, state), BTreeMap::<_, Scope>::new());
        let is_known = |name| subjects.find(name).is_some();
        for row in unused.rows(&subjects, false) {
            let (scope, time) =
                (scopes.entry(row.machine).or_default(), row.in_ticks(ticks_per_unit).time);
            match (row.from, row.to) {
                (None, ANY) => scope.first = Some(time),
                (Some(ANY), ANY) => scope.rest = Some(time),
                (Some(from), ANY) if is_known(from) => _ = scope.from.insert(from, time),
                (Some(ANY), to) if is_known(to) => _ = scope.to.insert(to, time),
                _ => {}
            }
        }
        let jobs = || shop.job_ids().map(|job| (shop.job_name(job), shop.family(job)));
        let next = BTreeSet::from_iter(jobs().map(|(name, family)| family.unwrap_or(name)));
        let families = jobs().filter(|job| !next.contains(job.0));
        let families = HashMap::from_iter(families.filter_map(|job| Some((job.0, job.1?))));
        let of_state = state.iter().filter_map(|fact| match fact {
            State::Done { family, .. } => family.as_deref(),
            State::SetFor { to, .. } => Some(to.as_str()).filter(|to| !families.contains_key(to)),
            State::OnLine { .. } => None,
        });
        let before = next.iter().copied().chain(of_state).collect();
        Some(Self { scopes, next, before, families })
    }

    /// The time that they give a pair. They cover none within one family. Of a row from the one and a
    /// row to the other, a job's wins over a family's, and otherwise the longer.
    fn time(&self, (machine, from, to): Pair) -> Option<Time> {
        let (scope, is_job) = (self.scopes.get(&machine)?, |name| self.families.contains_key(name));
        let Some(from) = from else { return scope.first.filter(|_| !is_job(to)) };
        let family = |name| self.families.get(name).copied().unwrap_or(name);
        let (leaving, entering) = (scope.from.get(from).copied(), scope.to.get(to).copied());
        match (is_job(from), is_job(to)) {
            _ if family(from) == family(to) => None,
            (false, false) => leaving.max(entering).or(scope.rest),
            (true, false) => leaving,
            (false, true) => entering,
            (true, true) => leaving.zip(entering).map(|(first, second)| first.max(second)),
        }
    }

    /// Whether a row says no more than they do.
    pub fn imply(&self, row: &Changeover) -> bool {
        self.time((row.machine, row.from, row.to)) == Some(row.time)
    }

    /// The names between which a scope may give a time, as two products.
    fn candidates(&self, scope: &Scope<'a>) -> [(Vec<Option<&'a str>>, Vec<&'a str>); 2] {
        let jobs = |named: &BTreeMap<&'a str, Time>| {
            Vec::from_iter(named.keys().copied().filter(|name| self.families.contains_key(name)))
        };
        let all_next = self.next.iter().copied().chain(jobs(&scope.to)).collect();
        // Where no other row may apply, a time of 0 needs no pairs.
        let has_rest =
            scope.rest.is_some_and(|time| time > 0 || self.scopes.keys().any(Option::is_some));
        let all = self.before.iter().copied().chain(jobs(&scope.from)).map(Some).chain([None]);
        let (whole, others) = all.partition(|from| match from {
            Some(from) => has_rest || scope.from.contains_key(from),
            None => scope.first.is_some(),
        });
        let named_next = scope.to.keys().copied().filter(|to| self.next.contains(to));
        [(whole, all_next), (others, named_next.chain(jobs(&scope.to)).collect())]
    }

    /// Adds the pairs that they cover and that no row of `stated` has for the same machine.
    pub fn fill_in<'b>(
        &self,
        mut line: InstanceBuilder,
        stated: impl Iterator<Item = Changeover<'b>>,
    ) -> InstanceBuilder {
        let stated = HashSet::<Pair>::from_iter(stated.map(|row| (row.machine, row.from, row.to)));
        for (&machine, scope) in &self.scopes {
            for (befores, nexts) in self.candidates(scope) {
                let pairs = befores
                    .iter()
                    .flat_map(|&from| nexts.iter().map(move |&to| (machine, from, to)));
                for pair @ (_, from, to) in pairs.filter(|pair| !stated.contains(pair)) {
                    if let Some(time) = self.time(pair) {
                        line = line.changeover(Changeover { machine, from, to, time });
                    }
                }
            }
        }
        line
    }

    /// The shop with those pairs, where all its changeovers are stated ones.
    pub fn complete(
        &self,
        shop: &Instance,
        unused: &UnusedChangeovers,
        report: &Report,
    ) -> ReadResult<InstanceBuilder> {
        let products = self.scopes.values().flat_map(|scope| self.candidates(scope));
        let pairs: usize = products.map(|(befores, nexts)| befores.len() * nexts.len()).sum();
        if pairs > MAX_PAIRS {
            return Err(ReadError::new(format!(
                "the changeovers with {ANY} stand for {pairs} pairs, and the limit is {MAX_PAIRS}; group the jobs into fewer families"
            )));
        }
        report.note(format!(
            "{ANY} in the changeovers stands for every other family, so it gives no time within one"
        ));
        self.warn_of_crossings(shop, report);
        self.warn_of_slips(shop, unused, report);
        Ok(self.fill_in(shop.to_builder(), shop.changeovers()))
    }

    fn warn_of_crossings(&self, shop: &Instance, report: &Report) {
        let stated =
            HashSet::<Pair>::from_iter(shop.changeovers().map(|it| (it.machine, it.from, it.to)));
        let crossing = self.scopes.iter().find_map(|(&machine, scope)| {
            let mut pairs =
                scope.from.iter().flat_map(|from| scope.to.iter().map(move |to| (from, to)));
            pairs.find(|&((&from, leaving), (&to, entering))| {
                let pair = (machine, Some(from), to);
                leaving != entering
                    && self.time(pair) == Some(*leaving.max(entering))
                    && !stated.contains(&pair)
            })
        });
        if let Some(((from, _), (to, _))) = crossing {
            let (from, to) = (quoted(from), quoted(to));
            let doubt = format!(
                "the changeovers from {from} to {ANY} and from {ANY} to {to} differ; where two rows cross so, the longer time counts"
            );
            report.warn_plainly(doubt, "give such a pair a row of its own");
        }
    }

    /// A slip for another job's family would take the times of all others in silence.
    fn warn_of_slips(&self, shop: &Instance, unused: &UnusedChangeovers, report: &Report) {
        let stated = shop.changeovers().flat_map(|row| row.from.into_iter().chain([row.to]));
        let named = BTreeSet::from_iter(stated.chain(unused.names()));
        let spellings =
            Vec::from_iter(named.intersection(&self.next).map(|&name| (name, Spelling::new(name))));
        for &family in self.next.difference(&named).take(MOST_COMPARED) {
            let own = Spelling::new(family);
            if let Some((name, _)) = spellings.iter().find(|it| it.1.resembles(&own)) {
                let (family, name) = (quoted(family), quoted(name));
                let doubt = format!(
                    "no changeover names {family}, so it takes those of {ANY}, though it may stand for {name}"
                );
                report.warn_plainly(doubt, "mend the family, or give it a changeover");
            }
        }
    }

    /// Whether they cover every pair of families, on some machine.
    pub fn cover_all(&self) -> bool {
        self.scopes.values().any(|scope| scope.rest.is_some())
    }
}
