//! The changeovers in 16 bits, laid out to be looked up for sixteen pairs of families at once.

use std::sync::Arc;

use bfsp_eval::internal::{Family, StationLine};
use bfsp_model::internal::ChangeoverMatrix;
use fearless_simd::{i16x8, i16x16, prelude::*};

use super::lanes::{LANES, narrow};
use crate::control::{Stoppable, WorkCounter};

/// The machines that one load reads.
const GROUP: usize = 8;

pub(super) struct RoundedChangeovers {
    /// The number of families. As the family before it stands for the start of the plan, and as the
    /// one after for its end, which needs no changeover.
    pub none: Family,
    groups: Vec<MachineGroup>,
    /// The line's matrix, unless it is dense.
    sparse: Option<Arc<ChangeoverMatrix>>,
}

struct MachineGroup {
    stations: Vec<usize>,
    /// By the family before, then the family after; or the rows of a sparse matrix, then one for the
    /// end. It is padded to a power of two, so that a mask can stand in for sixteen checks of bounds.
    rows: Vec<[i16; GROUP]>,
}

impl RoundedChangeovers {
    /// Counts steps of `2^step_bits` units. It is empty if the line has no changeovers.
    pub fn new(
        line: &StationLine,
        step_bits: u32,
        counter: &mut WorkCounter<'_>,
    ) -> Stoppable<Self> {
        let stations: Vec<_> = line.machine_stations().filter(|_| line.has_changeovers()).collect();
        let (matrix, mut groups) = (line.matrix(), Vec::new());
        let (none, sparse) = (matrix.families(), (!matrix.is_dense()).then(|| Arc::clone(matrix)));
        // A dense matrix gains a column for the end.
        let (count, width) = (matrix.rows().len(), none as usize);
        let gap = usize::from(matrix.is_dense());
        for (stations, first) in stations.chunks(GROUP).zip((0..).step_by(GROUP)) {
            let mut rows = vec![[0; GROUP]; (count + gap * width + 1).next_power_of_two()];
            let mut times = matrix.rows();
            for rows in rows.chunks_mut(width + gap).take(count.div_ceil(width)) {
                for (row, times) in rows.iter_mut().take(width).zip(&mut times) {
                    let times = &times[first..];
                    row.iter_mut().zip(times).for_each(|(it, &time)| *it = narrow(time, step_bits));
                }
                counter.charge(2 * GROUP * width)?;
            }
            groups.push(MachineGroup { stations: stations.to_vec(), rows });
        }
        Ok(Self { none, groups, sparse })
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// Calls `visit` with each machine's station and its changeovers between each lane's families.
    #[inline(always)]
    pub fn gather<S: Simd>(
        &self,
        simd: S,
        from: &[Family; LANES],
        to: &[Family; LANES],
        mut visit: impl FnMut(usize, i16x16<S>),
    ) {
        let width = self.none + 1;
        for MachineGroup { stations, rows } in &self.groups {
            let lanes = match &self.sparse {
                None => load(
                    simd,
                    rows,
                    #[inline(always)]
                    |lane| from[lane] * width + to[lane],
                ),
                Some(matrix) => {
                    let listed = sparse_rows(matrix, from, to);
                    load(
                        simd,
                        rows,
                        #[inline(always)]
                        |lane| listed[lane],
                    )
                }
            };
            let by_machine = shuffled(shuffled(shuffled(lanes)));
            for (machine, times) in by_machine.into_iter().enumerate() {
                let Some(&station) = stations.get(machine) else { break };
                visit(station, times);
            }
        }
    }
}

/// Each lane's row, with those of the upper eight lanes in the upper halves.
#[inline(always)]
fn load<S: Simd>(
    simd: S,
    rows: &[[i16; GROUP]],
    row_of: impl Fn(usize) -> u32,
) -> [i16x16<S>; GROUP] {
    let mut lanes = [i16x16::splat(simd, 0); GROUP];
    let Some(mask) = rows.len().checked_sub(1) else { return lanes };
    for (lane, vector) in lanes.iter_mut().enumerate() {
        let low = i16x8::load_array_ref(simd, &rows[row_of(lane) as usize & mask]);
        *vector =
            low.combine(i16x8::load_array_ref(simd, &rows[row_of(GROUP + lane) as usize & mask]));
    }
    lanes
}

#[cold]
#[inline(never)]
fn sparse_rows(
    matrix: &ChangeoverMatrix,
    from: &[Family; LANES],
    to: &[Family; LANES],
) -> [u32; LANES] {
    let end = matrix.rows().len();
    let row = |from, to| if to == matrix.families() { end } else { matrix.row(from, to) };
    std::array::from_fn(|lane| row(from[lane], to[lane]) as u32)
}

/// A perfect shuffle of the 64 values in each half of the rows. It rotates their 6-bit indices by
/// one, so three of them swap rows and columns.
#[inline(always)]
fn shuffled<S: Simd>(rows: [i16x16<S>; GROUP]) -> [i16x16<S>; GROUP] {
    let mut shuffled = rows;
    for pair in 0..GROUP / 2 {
        let (first, second) = (rows[pair].split(), rows[pair + GROUP / 2].split());
        let (low, high) = (first.0.interleave(second.0), first.1.interleave(second.1));
        (shuffled[2 * pair], shuffled[2 * pair + 1]) =
            (low.0.combine(high.0), low.1.combine(high.1));
    }
    shuffled
}

#[cfg(test)]
mod tests {
    use bfsp_eval::internal::{Problem, simd_levels};
    use bfsp_eval::testing::{seeded, shops, with_many_families};
    use bfsp_model::Objective;
    use fearless_simd::dispatch;
    use proptest::prelude::*;

    use super::*;
    use crate::search::tests::unlimited;

    proptest! {
        #![proptest_config(seeded(12))]

        #[test]
        fn each_lane_gets_its_pairs_changeovers(shop in with_many_families(shops(1..=3, 1..=10))) {
            let problem = Problem::new(&shop, Objective::Makespan);
            let line = problem.line();
            let rounded = RoundedChangeovers::new(line, 1, &mut unlimited()).unwrap();
            let none = rounded.none;
            for (first, level) in (0..=none).zip(simd_levels().into_iter().cycle()) {
                let to = std::array::from_fn(|lane| (first + lane as Family) % (none + 1));
                let mut stations = Vec::new();
                let mut visit = |station, times: [i16; LANES]| {
                    let time = |to| if to < none { line.changeovers(first, to)(station) } else { 0 };
                    assert_eq!(times, to.map(|to| narrow(time(to), 1)));
                    stations.push(station);
                };
                dispatch!(level, simd => rounded.gather(simd, &[first; LANES], &to, |k, it| visit(k, it.to_array())));
                prop_assert!(stations.into_iter().eq(line.machine_stations()));
            }
        }
    }
}
