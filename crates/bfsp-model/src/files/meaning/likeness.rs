//! Compares the machines' headers with each other. A machine is named as the others are, and no two
//! name the same operation.

use std::collections::HashMap;

use super::left_out::is_limit;
use super::role::{Column, Role, Table};
use super::words::{ALTERNATIVE, MEASURE, TIME_WORDS, WAIT};
use crate::files::layout::SAMPLE;
use crate::files::layout::words::{has, has_any, without};
use crate::files::values::folded;

pub struct Headers<'a> {
    table: &'a Table<'a>,
    machines: &'a [&'a Column],
    /// Each header folded, without its unit.
    keys: Vec<String>,
    /// The same without the words that only tell one measure from another.
    stems: Vec<String>,
    /// The first machine with each stem.
    firsts: HashMap<String, usize>,
}

impl<'a> Headers<'a> {
    pub fn new(table: &'a Table, machines: &'a [&'a Column]) -> Self {
        let keys: Vec<_> = machines.iter().map(|column| folded(&column.heading.name)).collect();
        // German writes "Bruttozeit" as one word.
        let stem = |key: &String| {
            // "Drill 2026" and "Drill 2027" are two measures too.
            let is_year =
                |word: &str| word.parse().is_ok_and(|year: u32| (2015..2050).contains(&year));
            let key = key.rsplit_once(' ').filter(|it| is_year(it.1)).map_or(&key[..], |it| it.0);
            without(MEASURE, key.strip_suffix("zeit").unwrap_or(key))
        };
        let stems: Vec<_> = keys.iter().map(stem).collect();
        let firsts = stems.iter().cloned().zip(0..stems.len()).rev().collect();
        Self { table, machines, keys, stems, firsts }
    }

    /// Why the machine at this position may be none.
    pub fn doubt(&self, at: usize) -> Option<String> {
        let (key, first) = (&self.keys[at], self.firsts[&self.stems[at]]);
        let label = |other: usize| self.table.label(self.machines[other]);
        let is_unknown = self.machines[at].heading.role == Role::Unknown;
        // "Transport" may be a conveyor that takes one job at a time, so it keeps its place.
        let is_wait = has_any(WAIT, key) && (is_unknown || has_any("wait|waiting|queue", key));
        let is_only_measure =
            self.stems[at].is_empty() && is_unknown && self.stems.iter().any(|it| !it.is_empty());
        Some(if self.machines.len() < 2 {
            return None;
        } else if (first < at && *key != self.keys[first]) || self.is_shifted_copy(at) {
            format!("it and {} may be two measures of one operation", label(first.min(at - 1)))
        } else if is_wait || is_limit(key) {
            "its header speaks of a wait or a limit".to_owned()
        } else if is_only_measure {
            "its header names a measure of time, and no machine".to_owned()
        } else if is_unknown && self.is_worded_otherwise(at) {
            "its header is unknown, and worded unlike the others".to_owned()
        } else if has_any(ALTERNATIVE, key) && key.contains(' ') {
            "its header speaks of a choice, and a job passes all machines".to_owned()
        } else {
            return None;
        })
    }

    /// Whether a first or last header lacks the word that all others begin or end with, or is a
    /// phrase where they are single words. "Shot peening" names work all the same.
    fn is_worded_otherwise(&self, at: usize) -> bool {
        let (count, key) = (self.keys.len(), &self.keys[at]);
        if count < 3 || !(at == 0 || at + 1 == count) || self.table.grid.is_transposed {
            return false;
        }
        let others = || (0..count).filter(move |&other| other != at);
        let ends: [fn(&str) -> Option<&str>; 2] =
            [|key| Some(key.split_once(' ')?.0), |key| Some(key.rsplit_once(' ')?.1)];
        let lacks_affix = ends.iter().any(|end| {
            let word = end(&self.keys[usize::from(at == 0)]);
            let is_common = word.is_some_and(|word| count > 3 || has(TIME_WORDS, word));
            is_common && others().all(|other| end(&self.keys[other]) == word) && end(key) != word
        });
        let length = |key: &str| {
            key.split(' ')
                .filter(|word| word.len() > 1 && !word.starts_with(char::is_numeric))
                .count()
        };
        let is_phrase = length(key) > 1 && others().all(|other| length(&self.keys[other]) == 1);
        let are_known = others().all(|other| self.machines[other].heading.role.is_machine());
        lacks_affix || (is_phrase && (are_known || count > 3) && !key.ends_with("ing"))
    }

    /// The times of the machine before this one and of this one, in the first rows.
    fn pairs(&self, at: usize) -> impl Iterator<Item = (f64, f64)> + Clone {
        let [left, right] = [at - 1, at].map(|it| self.machines[it].index);
        let rows = self.table.rows.iter().take(SAMPLE);
        rows.filter_map(move |row| {
            Some((row.get(left)?.magnitude()?, row.get(right)?.magnitude()?))
        })
    }

    /// Whether the second of two unknown machines is the first plus a constant, as a gross time is.
    fn is_shifted_copy(&self, at: usize) -> bool {
        if (at, self.machines.len()) != (1, 2)
            || self.machines.iter().any(|it| it.heading.role != Role::Unknown)
        {
            return false;
        }
        let mut pairs = self.pairs(at);
        let Some((left, right)) = pairs.next() else { return false };
        left != right
            && pairs.clone().filter(|pair| pair.0 != left).count() > 2
            && pairs.all(|pair| pair.0 - pair.1 == left - right)
    }

    /// Whether the jobs are shared out between two machines such as "Drill 1" and "Drill 2".
    pub fn excludes_previous(&self, at: usize) -> bool {
        let kind = |at: usize| self.keys[at].rsplit_once(' ').map(|words| words.0);
        at > 0
            && self.machines[at].heading.role != Role::Machine
            && kind(at).is_some()
            && kind(at) == kind(at - 1)
            && self.pairs(at).all(|pair| pair.0 == 0.0 || pair.1 == 0.0)
            && self.pairs(at).any(|pair| pair.0 > 0.0)
            && self.pairs(at).any(|pair| pair.1 > 0.0)
    }
}
