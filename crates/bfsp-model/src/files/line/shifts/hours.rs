//! Works out a machine's week, and the exceptions to it, from the rules.
//!
//! A day's hours come in layers: the week of every machine, that of the machine's stage and its own, and
//! then their rules for that date. Each adds to the hours so far, or replaces them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::breaks::{moved, overlaps, placed, without_breaks};
use super::clock::{Span, WeeklyClock};
use super::kind::Kind;
use super::rows::Rule;
use crate::files::document::{ShiftKind, scope_machines, stage_scope};
use crate::files::line::table::LineTable;
use crate::files::message::{ReadResult, quoted};
use crate::files::values::DAY;
use crate::line::spans::{merged, outside};

/// The most that the days of all rules with dates may add up to, once for each machine that has them.
const MAX_DAYS: i64 = 1_000_000;

pub struct Hours {
    /// Each shift with its day of the week. It is empty for a machine that follows the general week.
    pub own_week: Vec<(i64, Span)>,
    /// These two count from the midnight before the start.
    openings: Vec<Span>,
    closures: Vec<Span>,
}

impl Hours {
    pub fn exceptions(&self, kind: ShiftKind) -> &[Span] {
        if kind == ShiftKind::Closed { &self.closures } else { &self.openings }
    }
}

/// The rules of one machine, or those of every machine.
#[derive(Default)]
struct Scope<'a> {
    all: Vec<&'a Rule<'a>>,
    weekly: Vec<&'a Rule<'a>>,
    dated: BTreeMap<i64, Vec<&'a Rule<'a>>>,
    /// The days that may differ from the lasting week.
    special: BTreeSet<i64>,
}

pub struct Timetable<'a> {
    line: &'a LineTable<'a>,
    clock: &'a WeeklyClock,
    scopes: HashMap<Option<usize>, Scope<'a>>,
    has_week: bool,
}

/// A day's hours, and the breaks that are still to be taken from them.
#[derive(Clone, Default)]
struct Day {
    hours: Vec<Span>,
    breaks: Vec<Span>,
}

fn opens(rule: &&Rule) -> bool {
    rule.kind <= Kind::Extra
}

fn hours_of<'a>(rules: impl IntoIterator<Item = &'a &'a Rule<'a>>, kinds: &[Kind]) -> Vec<Span> {
    let rules = rules.into_iter().filter(|rule| kinds.contains(&rule.kind));
    rules.flat_map(|rule| rule.hours.iter().cloned()).collect()
}

impl<'a> Timetable<'a> {
    pub fn new(
        line: &'a LineTable<'a>,
        clock: &'a WeeklyClock,
        rules: &'a [Rule],
    ) -> ReadResult<Self> {
        let (mut scopes, mut total) = (HashMap::from([(None, Scope::default())]), 0);
        for rule in rules {
            // Yesterday's night shift may still run at the start.
            let special = match (rule.first, rule.last) {
                (Some(first), Some(last)) if rule.is_dated => first..last + 1,
                (first, Some(last)) => first.unwrap_or(-1).max(-1)..last + 1,
                (first, None) => -1..first.filter(|&day| day > 0).unwrap_or(-1),
            };
            for &machine in &rule.machines {
                let shop = line.context.names.shop;
                let users =
                    machine.map_or(shop.machine_count(), |it| scope_machines(shop, it).len());
                total += (special.end - special.start).max(0) * users as i64;
                if total > MAX_DAYS {
                    let cause =
                        format!("the dates cover over {MAX_DAYS} days on all machines together");
                    return Err(line.table.cell_error(rule.row, rule.column, cause));
                }
                let scope = scopes.entry(machine).or_default();
                scope.all.push(rule);
                scope.special.extend(special.clone());
                match rule.is_dated {
                    true => (special.clone().filter(|&day| rule.days.has(clock.weekday(day))))
                        .for_each(|day| scope.dated.entry(day).or_default().push(rule)),
                    false => scope.weekly.push(rule),
                }
            }
        }
        if !rules.iter().any(|rule| opens(&rule)) {
            let doubt = "no row gives working hours, so the line is taken to be open at all others";
            line.table.report.warn_plainly(doubt, "add its shifts");
        }
        let has_week = rules.iter().filter(opens).any(|rule| !rule.is_dated);
        Ok(Self { line, clock, scopes, has_week })
    }

    /// Whether any row names this machine, or its stage.
    pub fn names(&self, machine: usize) -> bool {
        self.own_layers(machine).next().is_some()
    }

    fn own_layers(&self, machine: usize) -> impl Iterator<Item = &Scope<'a>> {
        let shop = self.line.context.names.shop;
        let stage = Some(stage_scope(shop, shop.stage_of(machine))).filter(|&it| it != machine);
        stage.into_iter().chain([machine]).filter_map(|scope| self.scopes.get(&Some(scope)))
    }

    /// The hours of a machine that rows name, or else of all the others.
    pub fn hours(&self, machine: Option<usize>) -> ReadResult<Hours> {
        let general = &self.scopes[&None];
        let layers = Vec::from_iter(
            [general].into_iter().chain(machine.into_iter().flat_map(|it| self.own_layers(it))),
        );
        let own = layers[layers.len() - 1];
        let all = || layers.iter().flat_map(|scope| &scope.all).copied();
        // Beside machines with a week, overtime of the whole line gives the others no timetable.
        let is_own = |rule: &&Rule| !rule.is_dated || !self.has_week || rule.machines != [None];
        let is_always_open = !all().filter(opens).any(|rule| is_own(&rule));
        let week = |weekday, day| self.weekly(&layers, is_always_open, weekday, day);
        let lasting = Vec::from_iter((0..7).map(|weekday| {
            let Day { hours, breaks } = week(weekday, None);
            without_breaks(&hours, &breaks)
        }));
        self.warn_of_lost_breaks(own, |weekday| week(weekday, None).hours);
        let usual =
            |day| lasting[self.clock.weekday(day) as usize].iter().map(move |it| moved(it, day));

        let special = BTreeSet::from_iter(layers.iter().flat_map(|it| &it.special).copied());
        let (mut open, mut breaks) = (Vec::new(), Vec::new());
        for &day in &special {
            let mut today = week(self.clock.weekday(day), Some(day));
            let dated = Vec::from_iter(layers.iter().filter_map(|scope| scope.dated.get(&day)));
            for rules in &dated {
                self.apply(rules, &mut today.hours, is_always_open, own);
            }
            // A date's own breaks stand for the week's.
            let own_breaks = hours_of(dated.into_iter().flatten(), &[Kind::Break]);
            today.breaks.retain(|_| own_breaks.is_empty());
            breaks.extend(own_breaks.iter().map(|it| moved(&placed(it, &today.hours), day)));
            open.extend(
                without_breaks(&today.hours, &today.breaks).iter().map(|it| moved(it, day)),
            );
        }
        let breaks = merged(breaks);
        let mut open = outside(&open, &breaks);
        open.sort_by_key(|span| (span.start, span.end));
        open.dedup();

        let around = BTreeSet::from_iter(special.iter().flat_map(|&day| day - 1..=day + 1));
        let by_week = merged(around.iter().flat_map(|&day| usual(day)).collect());
        let kept =
            outside(&Vec::from_iter((&around - &special).into_iter().flat_map(usual)), &breaks);
        let closures = outside(&by_week, &merged([kept, open.clone()].concat()));
        open.retain(|span| !outside(std::slice::from_ref(span), &by_week).is_empty());

        // Without any hours it would be open at all times, which is the opposite of what is meant.
        let is_shut = lasting.iter().all(Vec::is_empty) && open.is_empty();
        let is_only_closed = !own.all.iter().any(opens) && (is_always_open || machine.is_some());
        let closed = own.weekly.iter().find(|it| it.kind == Kind::Closed && is_only_closed);
        let mut machines = 0..self.line.context.names.shop.machine_count();
        let is_used = machine.is_some() || machines.any(|it| !self.names(it));
        if let Some(rule) = closed.copied().or(all().next_back().filter(|_| is_shut && is_used)) {
            let names = self.line.context.names.shop.machine_names();
            let what = machine.map_or("the line".to_owned(), |it| quoted(&names[it]).to_string());
            let cause = format!(
                "{what} never opens, as none of its rows gives opening hours from the start on"
            );
            return Err(self.line.table.cell_error(rule.row, rule.column, cause));
        }
        let own_layers = &layers[usize::from(machine.is_some())..];
        let has_own_week =
            own_layers.iter().flat_map(|it| &it.weekly).any(|rule| rule.last.is_none());
        let days = (0..).zip(&lasting).filter(|_| has_own_week);
        let own_week = days.flat_map(|(day, hours)| hours.iter().map(move |it| (day, it.clone())));
        Ok(Hours { own_week: own_week.collect(), openings: open, closures })
    }

    /// What the weekly rules give on a day, or else in the week that lasts when all dates are past.
    fn weekly(
        &self,
        layers: &[&Scope],
        is_always_open: bool,
        weekday: i64,
        day: Option<i64>,
    ) -> Day {
        let is_valid = |rule: &&Rule| match day {
            Some(day) => {
                rule.first.is_none_or(|it| it <= day) && rule.last.is_none_or(|it| day <= it)
            }
            None => rule.last.is_none(),
        };
        let mut today = Day::default();
        today.hours.extend(is_always_open.then_some(0..DAY));
        let mut has_hours = false;
        for scope in layers {
            let valid = || scope.weekly.iter().copied().filter(is_valid);
            // Breaks that have no hours beside them hold for the machines' own.
            if valid().any(|rule| rule.kind < Kind::Extra)
                && std::mem::replace(&mut has_hours, true)
            {
                today = Day::default();
            }
            let rules = Vec::from_iter(valid().filter(|rule| rule.days.has(weekday)));
            today.hours.extend(hours_of(&rules, &[Kind::Open, Kind::Instead, Kind::Extra]));
            today.breaks.extend(hours_of(&rules, &[Kind::Break]));
        }
        today
    }

    /// Changes a day's hours by the rules that one scope has for its date.
    fn apply(&self, rules: &[&Rule], hours: &mut Vec<Span>, is_always_open: bool, own: &Scope) {
        let of = |kind| rules.iter().find(|rule| rule.kind == kind);
        let given = hours_of(rules, &[Kind::Open, Kind::Instead]);
        let is_stated = of(Kind::Closed).or(of(Kind::Instead)).is_some();
        let replaces = is_stated || given.iter().any(|span| overlaps(hours, span));
        if let Some(rule) = of(Kind::Open).or(of(Kind::Instead)).filter(|_| !hours.is_empty()) {
            let has_own_week = own.weekly.iter().any(|it| opens(it) && it.machines != [None]);
            if !replaces {
                let doubt = "the hours are added to that day's usual ones, as they overlap none";
                self.line.warn(
                    rule.row,
                    doubt,
                    "write \"overtime\" or \"instead\" in a column \"type\"",
                );
            } else if rule.machines == [None] && (has_own_week || is_always_open) {
                let doubt =
                    "the hours also replace those of machines that do not follow the line's week";
                self.line.warn(rule.row, doubt, "name the machines that they are for");
            }
        }
        hours.retain(|_| !replaces);
        hours.extend(given.into_iter().chain(hours_of(rules, &[Kind::Extra])));
    }

    /// Warns of a break that is listed under the day on which a night shift ends.
    fn warn_of_lost_breaks(&self, scope: &Scope, hours: impl Fn(i64) -> Vec<Span>) {
        let week = Vec::from_iter((0..7).map(hours));
        let breaks = Vec::from_iter(scope.weekly.iter().filter(|rule| rule.kind == Kind::Break));
        let listed = |day: i64| breaks.iter().copied().filter(move |rule| rule.days.has(day));
        let taken = Vec::from_iter((0..7).map(|day| hours_of(listed(day), &[Kind::Break])));
        for rule in &breaks {
            let is_lost = |day: i64, pause: &Span| {
                let before = (day as usize + 6) % 7;
                overlaps(&week[before], &moved(pause, 1)) && !overlaps(&taken[before], pause)
            };
            if rule.days.iter().any(|day| rule.hours.iter().any(|pause| is_lost(day, pause))) {
                let doubt = "the break is not taken from the night shift of the day before";
                self.line.warn(rule.row, doubt, "list it under the day on which its shift begins");
            }
        }
    }
}
