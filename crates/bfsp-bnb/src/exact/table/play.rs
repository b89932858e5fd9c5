//! The inner loop of building the table: one move of the game, for all machines and slopes.

use fearless_simd::{i16x8, i16x16, prelude::*};
use fearless_simd_macros::simd;

use super::Row;
use super::moves::{Choice, Move};

/// A job to play from each of a run of sets.
pub(super) struct Run<'a> {
    /// The job's moves, from the class that `classes` count from.
    pub moves: &'a [Row],
    pub classes: &'a [usize],
    /// The entries of the same sets without the job.
    pub smaller: &'a [Row],
}

/// Lowers each set's intercepts to what the scheduler gets by playing the job.
#[simd]
pub(super) fn play<S: Simd, const BLENDS: bool>(
    simd: S,
    machines: usize,
    run: &Run<'_>,
    sets: &mut [Row],
) {
    // On a short line the loop over the machines costs more than its body, unless it is unrolled.
    match machines {
        2 if !BLENDS => play_run::<S, BLENDS>(simd, 2, run, sets),
        3 if !BLENDS => play_run::<S, BLENDS>(simd, 3, run, sets),
        4 if !BLENDS => play_run::<S, BLENDS>(simd, 4, run, sets),
        5 if !BLENDS => play_run::<S, BLENDS>(simd, 5, run, sets),
        _ => play_run::<S, BLENDS>(simd, machines, run, sets),
    }
}

#[inline(always)]
fn play_run<S: Simd, const BLENDS: bool>(
    simd: S,
    machines: usize,
    run: &Run<'_>,
    mut sets: &mut [Row],
) {
    let load = |row: &Row| i16x8::load_array_ref(simd, row);
    let load_two = |rows: &[Row], first: usize| {
        i16x16::from_slice(simd, rows[first..first + 2].as_flattened())
    };
    let mut smaller = run.smaller;
    for class in run.classes {
        let (after, set);
        (after, smaller) = smaller.split_at(machines);
        (set, sets) = sets.split_at_mut(machines);
        let Move { choices: [least, most], through, starts } =
            Move::at(run.moves, *class, machines);
        // `onward` is the best line for a path on which the job is about to enter a machine. The
        // path goes through it, or stays behind: the job cannot leave the machine before until then.
        let mut onward = load(&after[machines - 1]);
        let mut enter = |machine: usize| {
            onward = onward.saturating_add(load(&through[machine]));
            if machine > 0 {
                onward = onward.max(load(&after[machine - 1]));
            }
            onward
        };
        for pair in (0..machines / 2).rev() {
            let first = 2 * pair + machines % 2;
            let second = enter(first + 1);
            let lines = enter(first).combine(second);
            let least = choose::<S, _, BLENDS>(simd, lines, least)
                .saturating_add(load_two(starts[0], first));
            let most = choose::<S, _, BLENDS>(simd, lines, most)
                .saturating_add(load_two(starts[1], first));
            least
                .max(most)
                .min(load_two(set, first))
                .store_slice(set[first..first + 2].as_flattened_mut());
        }
        if machines % 2 == 1 {
            let lines = enter(0);
            let least =
                choose::<S, _, BLENDS>(simd, lines, least).saturating_add(load(&starts[0][0]));
            let most =
                choose::<S, _, BLENDS>(simd, lines, most).saturating_add(load(&starts[1][0]));
            least.max(most).min(load(&set[0])).store_array(&mut set[0]);
        }
    }
}

/// Moves to each lane the line that the choice takes, for one machine or two.
#[inline(always)]
fn choose<S, V, const BLENDS: bool>(simd: S, lines: V, choice: &Choice) -> V
where
    S: Simd,
    V: SimdInt<S, Element = i16, Block = i16x8<S>>,
{
    let repeated = |row: &Row| V::block_splat(i16x8::load_array_ref(simd, row));
    let near = lines.swizzle_dyn_within_blocks(repeated(&choice.near).to_bytes());
    if !BLENDS {
        return near;
    }
    let far = lines.swizzle_dyn_within_blocks(repeated(&choice.far).to_bytes());
    let blend = repeated(&choice.blend);
    near + share(simd, near, V::splat(simd, 0) - blend) + share(simd, far, blend)
}

/// `value * parts / 2^16`, rounded down. This compiles to one instruction.
#[inline(always)]
fn share<S: Simd, V: SimdInt<S, Element = i16>>(simd: S, value: V, parts: V) -> V {
    V::from_fn(
        simd,
        #[inline(always)]
        |lane| ((i32::from(value[lane]) * i32::from(parts[lane])) >> 16) as i16,
    )
}
