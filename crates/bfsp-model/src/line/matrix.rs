//! The changeover times by pair of families, in memory that follows the pairs that are listed.

use std::ops::Range;

use crate::Time;
use crate::limits::{MAX_CHANGEOVER_CELLS, MAX_FAMILIES};

/// A group of jobs that have the same changeovers, numbered from 0. A job that a changeover names
/// is a family of its own.
pub type Family = u32;

/// A row for every pair is the quickest to look up. A matrix has that if it then holds at most so
/// many times, or at most [`MAX_DENSE_GROWTH`] times as many as are listed.
const SMALL_DENSE_CELLS: usize = 1 << 19;
const MAX_DENSE_GROWTH: usize = 4;

/// A set of pairs of families, numbered in their sorted order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Pairs {
    /// The pairs from `family` have the numbers `starts[family]..starts[family + 1]`.
    starts: Vec<usize>,
    to: Vec<Family>,
}

impl Pairs {
    pub fn new() -> Self {
        Self { starts: vec![0], to: Vec::new() }
    }

    /// Adds the pairs from the next family.
    pub fn push(&mut self, mut to: Vec<Family>) {
        to.sort_unstable();
        to.dedup();
        self.to.extend(to);
        self.starts.push(self.to.len());
    }

    pub fn len(&self) -> usize {
        self.to.len()
    }

    pub fn behind(&self, from: Family) -> &[Family] {
        &self.to[self.starts[from as usize]..self.starts[from as usize + 1]]
    }

    /// The pairs come first, then one row of zeros for all others, then the first changeovers.
    /// Out of line, so that the kernels' loops stay as short as a dense matrix needs.
    #[cold]
    #[inline(never)]
    fn row(&self, from: Family, to: Family) -> usize {
        if from as usize + 1 == self.starts.len() {
            return self.len() + 1 + to as usize;
        }
        let index = self.behind(from).binary_search(&to);
        index.map_or(self.len(), |index| self.starts[from as usize] + index)
    }
}

/// Whether so many pairs of families may each have a time for each machine.
pub(super) fn is_within_limits(pairs: usize, machines: usize) -> bool {
    pairs <= MAX_FAMILIES * MAX_FAMILIES && pairs * machines <= MAX_CHANGEOVER_CELLS
}

/// The changeover between any two families, on each machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChangeoverMatrix {
    families: Family,
    machines: usize,
    /// The pairs with a row of their own, unless the matrix is *dense* and all have one.
    listed: Option<Box<Pairs>>,
    /// The times, indexed by the [row](ChangeoverMatrix::row), then the machine.
    times: Vec<Time>,
    /// For each family, the sum over the machines of the longest changeover into it.
    longest: Vec<i128>,
    is_zero: bool,
}

impl ChangeoverMatrix {
    /// A matrix in which these pairs and the first changeovers can be [set](ChangeoverMatrix::set).
    pub(super) fn of_zeros(listed: Pairs, machines: usize) -> Self {
        let families = listed.starts.len() - 1;
        let pairs = families.saturating_mul(families);
        // The search keeps a copy, whose rows have room for several machines at least.
        let is_dense = is_within_limits(pairs, machines)
            && (pairs * machines.max(4) <= SMALL_DENSE_CELLS
                || pairs <= MAX_DENSE_GROWTH * listed.len());
        Self::laid_out(listed, machines, is_dense)
    }

    fn laid_out(listed: Pairs, machines: usize, is_dense: bool) -> Self {
        let families = listed.starts.len() - 1;
        let rows = families + if is_dense { families * families } else { listed.len() + 1 };
        Self {
            families: families as Family,
            machines,
            listed: (!is_dense).then(|| Box::new(listed)),
            times: vec![0; rows * machines],
            longest: Vec::new(),
            is_zero: true,
        }
    }

    /// Sets a row's time on some machines. [`ChangeoverMatrix::finished`] must follow the last.
    pub(super) fn set(&mut self, row: usize, machines: Range<usize>, time: Time) {
        self.times[row * self.machines..][machines].fill(time);
    }

    pub(super) fn finished(self) -> Self {
        let mut longest = vec![0; self.families as usize * self.machines];
        for from in 0..=self.families {
            for to in self.successors(from) {
                let times = self.between(from, to);
                let longest = longest[to as usize * self.machines..].iter_mut();
                longest.zip(times).for_each(|(longest, &time)| *longest = time.max(*longest));
            }
        }
        let sum = |times: &[Time]| times.iter().copied().map(i128::from).sum();
        let is_zero = longest.iter().all(|&time| time == 0);
        Self { longest: longest.chunks(self.machines).map(sum).collect(), is_zero, ..self }
    }

    /// The number of families. As the family before, this number stands for the start of the plan.
    #[inline]
    pub fn families(&self) -> Family {
        self.families
    }

    /// Whether every pair has a row of its own, which is then `from * families + to`.
    #[inline]
    pub fn is_dense(&self) -> bool {
        self.listed.is_none()
    }

    /// The index of a pair's times among the [rows](ChangeoverMatrix::rows).
    #[inline(always)]
    pub fn row(&self, from: Family, to: Family) -> usize {
        match &self.listed {
            None => from as usize * self.families as usize + to as usize,
            Some(listed) => listed.row(from, to),
        }
    }

    /// The changeover on each machine, for each row.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Time]> {
        self.times.chunks_exact(self.machines)
    }

    /// The changeover on each machine.
    #[inline(always)]
    pub fn between(&self, from: Family, to: Family) -> &[Time] {
        &self.times[self.row(from, to) * self.machines..][..self.machines]
    }

    /// The changeovers of all machines together.
    #[inline]
    pub fn total(&self, from: Family, to: Family) -> Time {
        self.between(from, to).iter().sum()
    }

    /// Families in ascending order, among which are all to which a changeover from this one takes time.
    pub fn successors(&self, from: Family) -> impl Iterator<Item = Family> {
        let (all, listed) = match &self.listed {
            Some(listed) if from < self.families => (0, listed.behind(from)),
            _ => (self.families, &[][..]),
        };
        (0..all).chain(listed.iter().copied())
    }

    /// No job of this family waits longer for its changeovers, on all machines together.
    pub fn longest_into(&self, family: Family) -> i128 {
        self.longest[family as usize]
    }

    /// Whether no changeover takes any time.
    pub fn is_zero(&self) -> bool {
        self.is_zero
    }

    /// Every time that occurs, in no order that means anything.
    pub fn times(&self) -> &[Time] {
        &self.times
    }

    /// Calls `visit` with numbers that tell it from any other matrix of its size. Checkpoints hold
    /// their hash, so they are the times of all pairs wherever the limits allow a row for each.
    pub(super) fn for_each_number(&self, visit: &mut impl FnMut(i64)) {
        let has_all = is_within_limits((self.families as usize).pow(2), self.machines);
        for from in 0..=self.families {
            if has_all {
                (0..self.families).flat_map(|to| self.between(from, to)).for_each(|&it| visit(it));
                continue;
            }
            for to in
                self.successors(from).filter(|&to| self.between(from, to).iter().any(|&it| it > 0))
            {
                visit(to.into());
                self.between(from, to).iter().for_each(|&time| visit(time));
            }
            visit(-1);
        }
    }

    /// This matrix, where the plan starts behind a job of the family `last` on these machines.
    #[must_use]
    pub fn starting_behind(&self, last: Family, machines: Range<usize>) -> Self {
        let mut matrix = self.clone();
        for to in 0..self.families {
            let start = &mut matrix.times[self.row(self.families, to) * self.machines..];
            start[machines.clone()].copy_from_slice(&self.between(last, to)[machines.clone()]);
        }
        matrix.finished()
    }

    /// This matrix in a unit that divides every entry.
    #[must_use]
    pub fn divided_by(&self, unit: Time) -> Self {
        let mut matrix = self.clone();
        matrix.times.iter_mut().for_each(|time| *time /= unit);
        matrix.longest.iter_mut().for_each(|time| *time /= i128::from(unit));
        matrix
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::btree_map;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const FAMILIES: Family = 6;

    fn numbers(matrix: &ChangeoverMatrix) -> (Vec<i64>, Vec<i128>) {
        let mut numbers = Vec::new();
        matrix.for_each_number(&mut |number| numbers.push(number));
        (numbers, matrix.longest.clone())
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 100, ..Default::default() })]

        #[test]
        fn a_sparse_matrix_has_the_numbers_of_a_dense_one(
            times in btree_map((0..=FAMILIES, 0..FAMILIES, 0..3_usize), 0..9_i64, 0..30),
            last in 0..FAMILIES,
        ) {
            let mut listed = Pairs::new();
            for from in 0..FAMILIES {
                listed.push(times.keys().filter(|it| it.0 == from).map(|it| it.1).collect());
            }
            let [dense, sparse] = [true, false].map(|is_dense| {
                let mut matrix = ChangeoverMatrix::laid_out(listed.clone(), 3, is_dense);
                for (&(from, to, machine), time) in &times {
                    matrix.set(matrix.row(from, to), machine..machine + 1, 2 * time);
                }
                matrix.finished()
            });
            // Stored checkpoints hash the dense times in their order.
            prop_assert_eq!(numbers(&sparse), (dense.times.clone(), dense.longest.clone()));
            let derived = |it: &ChangeoverMatrix| it.starting_behind(last, 1..3).divided_by(2);
            prop_assert_eq!(numbers(&derived(&sparse)), numbers(&derived(&dense).finished()));
        }
    }
}
