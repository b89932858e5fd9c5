//! Keeps the best children of a layer.

use super::candidates::Candidate;
use crate::search::parameters::{SPREAD_GROWTH, SPREAD_RECOVERY};

/// A prefix and one more job.
#[derive(Clone, Copy, Debug)]
pub(super) struct Child {
    pub score: f32,
    pub parent: u32,
    /// The job's index in the candidate list.
    pub candidate: u32,
}

pub(super) struct Selection {
    width: usize,
    pub children: Vec<Child>,
    /// No child with this score or more is wanted.
    pub cutoff: f32,
    /// How far above the best score the cutoff is expected.
    spread: f32,
    /// Open addressing: part of a key, and the index of the child that has it.
    table: Vec<(u32, u32)>,
}

impl Selection {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            children: Vec::new(),
            cutoff: f32::INFINITY,
            spread: f32::INFINITY,
            table: Vec::new(),
        }
    }

    pub fn begin_layer(&mut self) {
        self.children.clear();
        self.cutoff = f32::INFINITY;
    }

    #[inline(always)]
    pub fn offer(&mut self, child: Child) {
        self.cutoff = self.cutoff.min(child.score + self.spread);
        self.children.push(child);
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.children.len() >= 3 * self.width
    }

    /// Keeps the best child for each set and last job, and of those the best `width`.
    pub fn prune(&mut self, keys: &[u64], jobs: &[Candidate]) {
        let size = (2 * self.children.len()).next_power_of_two();
        self.table.clear();
        self.table.resize(size, (0, u32::MAX));
        let mut kept = 0;
        for index in 0..self.children.len() {
            let child = self.children[index];
            if child.score > self.cutoff {
                continue;
            }
            let key =
                keys[child.parent as usize] ^ jobs[child.candidate as usize].key.rotate_left(23);
            let (tag, mut place) = (key as u32, (key >> 32) as usize & (size - 1));
            while self.table[place].1 != u32::MAX && self.table[place].0 != tag {
                place = (place + 1) & (size - 1);
            }
            match self.children.get_mut(self.table[place].1 as usize) {
                Some(duplicate) if child.score < duplicate.score => *duplicate = child,
                Some(_) => {}
                None => {
                    self.table[place] = (tag, kept as u32);
                    self.children[kept] = child;
                    kept += 1;
                }
            }
        }
        self.children.truncate(kept);
        if kept > self.width {
            self.children
                .select_nth_unstable_by(self.width - 1, |a, b| a.score.total_cmp(&b.score));
            self.children.truncate(self.width);
            self.cutoff = self.children[self.width - 1].score;
        }
    }

    /// Finishes the layer's children, the best first.
    pub fn end_layer(&mut self, keys: &[u64], jobs: &[Candidate]) {
        self.prune(keys, jobs);
        let best = (0..self.children.len())
            .min_by(|&a, &b| self.children[a].score.total_cmp(&self.children[b].score));
        self.children.swap(0, best.expect("every prefix has a child"));
        let spread = self.cutoff - self.children[0].score;
        let growth =
            if self.children.len() == self.width { SPREAD_GROWTH } else { SPREAD_RECOVERY };
        self.spread = growth * spread + 0.01;
    }
}
