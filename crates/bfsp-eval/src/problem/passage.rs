//! Takes one job along a [`StationLine`], with every feature.

use std::cell::Cell;

use bfsp_model::internal::Family;
use bfsp_model::{JobId, Time};
use smallvec::SmallVec;

use super::front::Front;
use super::line::StationLine;
use crate::properties::Properties;
use crate::transition::{Passage, buffered_transition, pass};

/// Scratch space for up to so many machines lies on the stack.
const FEW_MACHINES: usize = 24;

/// What the transition needs to know of a job.
#[derive(Clone, Copy)]
pub(super) struct LineJob<'a> {
    pub times: &'a [Time],
    pub release: Time,
    /// Its index in the shop.
    pub index: JobId,
}

impl StationLine {
    /// When a job enters a station and when it is finished there, if it `arrives` and needs `time`,
    /// and its `changeover` starts when the job before has `left`.
    #[inline(always)]
    pub fn stay(
        &self,
        station: usize,
        left: Time,
        changeover: Time,
        arrives: Time,
        time: Time,
    ) -> (Time, Time) {
        let enters = arrives.max(left + changeover);
        match self.availability(station) {
            Some(open) => open.stay(left, changeover, arrives, time),
            None => (enters, enters + time),
        }
    }

    /// The transition with every feature. `has_place` tells for each long buffer when it has one.
    #[inline(always)]
    pub(super) fn transition(
        &self,
        job @ LineJob { times, release, .. }: LineJob<'_>,
        [from, to]: [Family; 2],
        left: impl Fn(usize) -> Time,
        has_place: impl Fn(usize) -> Time,
        after: impl FnMut(usize, Time),
    ) -> Passage<Time> {
        let (stations, changeover) = (self.stations(), self.changeovers(from, to));
        let (times, blocks) = (&times[..stations], &self.blocks()[..stations]);
        if !self.properties.contains(Properties::STARTS_ON_ARRIVAL) {
            let stays = self.held_stays(job, &left, changeover);
            let stay = |station: usize, arrives: Time| match self.machine(station) {
                Some(machine) => stays[machine],
                None => (arrives.max(left(station)), arrives.max(left(station))),
            };
            return self.pass(release, stay, has_place, after);
        } else if self.has_vector_timing() && self.long_buffers().is_empty() {
            let free = |station| left(station) + changeover(station);
            return buffered_transition(
                stations,
                release,
                |k| times[k],
                free,
                |k| blocks[k],
                after,
            );
        }
        let stay = std::convert::identity(
            #[inline(always)]
            |k: usize, arrives: Time| self.stay(k, left(k), changeover(k), arrives, times[k]),
        );
        self.pass(release, stay, has_place, after)
    }

    /// When a job enters each machine and is finished there, under the modes and waits.
    #[inline(always)]
    fn held_stays(
        &self,
        LineJob { times, release, index }: LineJob<'_>,
        left: impl Fn(usize) -> Time,
        changeover: impl Fn(usize) -> Time,
    ) -> SmallVec<[(Time, Time); FEW_MACHINES]> {
        let mut stays: SmallVec<_> =
            self.machine_stations().map(|it| (left(it), changeover(it))).collect();
        if let Some(hours) = &self.stages.hours {
            hours.time(index, release, &mut stays);
            return stays;
        }
        stays.iter_mut().for_each(|stay| stay.0 += stay.1);
        let cells = Cell::from_mut(&mut stays[..]).as_slice_of_cells();
        let cell = |station: usize| &cells[self.machines[station]];
        self.waits().hold_back(
            |time| time,
            (release, |it| times[it]),
            |it| cell(it).get().0,
            |it, free| cell(it).set((free, 0)),
        );
        let mut arrives = release;
        for (stay, station) in stays.iter_mut().zip(self.machine_stations()) {
            let enters = arrives.max(stay.0);
            arrives = enters + times[station];
            *stay = (enters, arrives);
        }
        stays
    }

    /// See [`Problem::settle`](super::Problem::settle).
    pub(super) fn settle(&self, job: LineJob<'_>, front: &mut [Time]) {
        let left_before = |station: usize| station.checked_sub(1).map_or(0, |it| front[it]);
        let stays = self.held_stays(job, left_before, |_| 0);
        for (station, (enters, finished)) in self.machine_stations().zip(stays) {
            front[station] = front[station].max(finished);
            if station > 0 && self.blocks()[station - 1] {
                front[station - 1] = front[station - 1].max(enters);
            }
        }
        (1..front.len())
            .for_each(|station| front[station] = front[station].max(front[station - 1]));
    }

    /// Takes a job along the line, given its `stay` at each station.
    #[inline(always)]
    fn pass(
        &self,
        release: Time,
        stay: impl Fn(usize, Time) -> (Time, Time),
        has_place: impl Fn(usize) -> Time,
        mut after: impl FnMut(usize, Time),
    ) -> Passage<Time> {
        let blocks = &self.blocks()[..self.stations()];
        pass(
            blocks.len(),
            release,
            stay,
            #[inline(always)]
            |station, finished, enters_next| {
                let may_leave = || self.long_buffer_behind[station].map_or(0, &has_place);
                after(
                    station,
                    if blocks[station] { enters_next } else { finished.max(may_leave()) },
                );
            },
        )
    }

    /// Appends a job behind `front`, in place.
    pub(super) fn append(
        &self,
        front: &mut Front,
        job: LineJob<'_>,
        family: Family,
    ) -> Passage<Time> {
        let Front { times, family: last, histories } = front;
        let times = Cell::from_mut(&mut times[..]).as_slice_of_cells();
        let is_full = |buffer: usize| histories[buffer].len() == self.long_buffers()[buffer].places;
        let passage = self.transition(
            job,
            [std::mem::replace(last, family), family],
            |station| times[station].get(),
            |buffer| if is_full(buffer) { histories[buffer][0] } else { 0 },
            |station, leaves| times[station].set(leaves),
        );
        for (history, buffer) in histories.iter_mut().zip(self.long_buffers()) {
            if history.len() == buffer.places {
                history.pop_front();
            }
            history.push_back(times[buffer.station].get());
        }
        passage
    }
}
