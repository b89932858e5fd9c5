//! Solves the line as it is, the *base*, and each *variant* with one improvement.
//!
//! Most improvements delay no job in any order. The base's best order is then at least as good on the
//! variant, and the variant's lower bound holds for the base, firm dates aside. Each variant's order is also tried on the
//! base, so that a lucky search counts for both lines instead of as a gain.

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bfsp_bnb::{Solution, StopReason};
use bfsp_model::{Cost, Instance, Sequence};

use super::budget::Budget;
use super::gain::{Best, Verdict, WhatIf};
use super::improvement::Improvement;
use super::prepared::PreparedWhatIf;
use super::settling::has_settled;
use crate::error::Error;
use crate::input::check_calendar;

/// The independent runs on a base that is not proven. A further one is worse than all of them, and so
/// beyond the measured noise, one time in `SAMPLES + 1` at most.
const SAMPLES: usize = 4;

/// After the time limit or a signal, the base's order is timed on further variants for this long.
const GRACE: Duration = Duration::from_millis(100);

impl PreparedWhatIf<'_> {
    /// Runs the study. One that starts returns what is known when it ends.
    pub fn run(self) -> Result<WhatIf, Error> {
        let mut study = Study::new(&self);
        study.sample_base()?;
        study.run_base_longer()?;
        let first_share = study.budget.time_share(study.open_lines().len());
        study.search_open_lines()?;
        // Time that late proofs left is worth another round if no line gets less of it than before.
        while study.budget.time_share(study.open_lines().len()) > first_share && study.can_go_on() {
            study.search_open_lines()?;
        }
        let end = bfsp_eval::schedule(study.shop, &study.base.sequence).end();
        study.warnings.extend(check_calendar(&self.document, end)?);
        Ok(study.finish())
    }
}

fn variant(shop: &Instance, improvement: Improvement) -> Instance {
    improvement.applied_to(shop).expect("a change that fails was left out")
}

struct Study<'a> {
    prepared: &'a PreparedWhatIf<'a>,
    shop: &'a Instance,
    started: Instant,
    budget: Budget,
    base: Best,
    /// The firm jobs' tardiness and the value of each.
    samples: Vec<(Cost, Cost)>,
    /// The work that the long run spent on searching.
    long_work: u64,
    /// Nothing is known about a variant until it has been searched.
    variants: Vec<(Improvement, Option<Best>)>,
    runs: usize,
    /// What ended the last run that reached a limit.
    limit: StopReason,
    warnings: Vec<String>,
}

impl<'a> Study<'a> {
    fn new(prepared: &'a PreparedWhatIf<'a>) -> Self {
        let shop = prepared.document.instance();
        let started = prepared.started.unwrap_or_else(Instant::now);
        let first = prepared.given.clone().unwrap_or_else(|| Sequence::file_order(shop));
        let base = Best::timed(shop, prepared.objective, &first);
        let (mut variants, mut warnings) = (Vec::new(), Vec::new());
        for improvement in
            Improvement::all(shop, prepared.settings.more_machines.unwrap_or(shop.is_hybrid()))
        {
            let may_fail =
                improvement.may_delay(shop) || matches!(improvement, Improvement::ExtraMachine(_));
            match may_fail.then(|| improvement.applied_to(shop)) {
                Some(Err(error)) => {
                    warnings.push(format!("{} is left out: {error}", improvement.describe(shop)));
                }
                _ => variants.push((improvement, None)),
            }
        }
        let mut budget = Budget::new(started, prepared.time_limit(), prepared.settings.work_limit);
        // At the end each variant is built and timed again. The first, with its buffer, takes longest.
        let trial = Instant::now();
        Best::timed(&variant(shop, variants[0].0), prepared.objective, &first);
        budget.reserve(trial.elapsed() * variants.len() as u32);
        let (samples, limit) = (Vec::new(), StopReason::TimeLimit);
        Self {
            prepared,
            shop,
            started,
            budget,
            base,
            samples,
            long_work: 0,
            variants,
            runs: 0,
            limit,
            warnings,
        }
    }

    /// The lines that are not proven: variants by their index, and last the base as `None`.
    fn open_lines(&self) -> Vec<Option<usize>> {
        let is_open =
            |&index: &usize| self.variants[index].1.as_ref().is_none_or(|it| !it.is_optimal());
        let variants = (0..self.variants.len()).filter(is_open).map(Some);
        variants.chain((!self.base.is_optimal()).then_some(None)).collect()
    }

    fn can_go_on(&self) -> bool {
        let has_time = self.budget.time_left() != Some(Duration::ZERO);
        has_time && !self.prepared.is_cancelled() && !self.open_lines().is_empty()
    }

    /// Solves the base with several seeds, each run knowing nothing of the others, until it is proven.
    fn sample_base(&mut self) -> Result<(), Error> {
        for left in (1..=SAMPLES).rev() {
            let (given, runs) = (self.prepared.given.clone(), left + self.variants.len() + 1);
            let solution = self.solve(self.shop, None, given, [runs; 2])?;
            if solution.stop_reason() != StopReason::Interrupted {
                self.samples.push((solution.schedule().firm_tardiness(), solution.value()));
            }
            self.base.merge(Best::solved(&solution));
            if self.base.is_optimal() || !self.can_go_on() {
                break;
            }
        }
        Ok(())
    }

    /// Seeds agree as well where all runs are too short as where none can do better. One run with half
    /// of what is left tells these apart.
    fn run_base_longer(&mut self) -> Result<(), Error> {
        if !self.base.is_optimal() && self.can_go_on() {
            let (given, runs) = (self.prepared.given.clone(), 1 + self.variants.len() + 1);
            let solution = self.solve(self.shop, None, given, [runs, 2])?;
            self.long_work = solution.search_work();
            self.base.merge(Best::solved(&solution));
        }
        Ok(())
    }

    /// The base goes on from its best order as the variants do, so that it is not searched less.
    fn search_open_lines(&mut self) -> Result<(), Error> {
        let lines = self.open_lines();
        for (done, &line) in lines.iter().enumerate() {
            match line {
                _ if !self.can_go_on() => break,
                Some(index) => self.search_variant(index, lines.len() - done)?,
                None if self.base.is_optimal() => {}
                None => {
                    let solution =
                        self.solve(self.shop, None, Some(self.base.sequence.clone()), [1; 2])?;
                    self.base.merge(Best::solved(&solution));
                }
            }
        }
        Ok(())
    }

    fn search_variant(&mut self, index: usize, runs: usize) -> Result<(), Error> {
        let (improvement, known) = (self.variants[index].0, self.variants[index].1.take());
        let shop = variant(self.shop, improvement);
        let mut best = self.with_base_order(improvement, &shop, known);
        if !best.is_optimal() {
            let solution =
                self.solve(&shop, Some(improvement), Some(best.sequence.clone()), [runs; 2])?;
            best.merge(Best::solved(&solution));
            let on_base = match improvement {
                Improvement::ExtraMachine(_) => {
                    Sequence::nearest(self.shop, best.sequence.jobs().iter().copied())
                }
                _ => best.sequence.clone(),
            };
            self.base.merge(Best::timed(self.shop, self.prepared.objective, &on_base));
            if !improvement.may_delay(self.shop) {
                self.base.bound_by(&best);
            }
        }
        self.variants[index].1 = Some(best);
        Ok(())
    }

    fn with_base_order(
        &self,
        improvement: Improvement,
        variant: &Instance,
        known: Option<Best>,
    ) -> Best {
        let sequence = improvement.carried(self.shop, variant, &self.base.sequence);
        let mut best = Best::timed(variant, self.prepared.objective, &sequence);
        known.into_iter().for_each(|known| best.merge(known));
        best
    }

    /// Runs the solver as the first of so many runs, with one of so many parts of what is left.
    fn solve(
        &mut self,
        shop: &Instance,
        improvement: Option<Improvement>,
        start: Option<Sequence>,
        [runs, parts]: [usize; 2],
    ) -> Result<Solution, Error> {
        tracing::debug!(?improvement, "solving");
        let solver = self.prepared.solver(shop, improvement, (self.runs + 1, self.runs + runs));
        let solver = start.into_iter().fold(solver, bfsp_bnb::Solver::sequence);
        let solution = self.budget.limit(solver, parts).solve()?;
        self.runs += 1;
        if solution.stop_reason() != StopReason::Completed {
            self.limit = solution.stop_reason();
        }
        let new = solution.warnings().iter().filter(|warning| !self.warnings.contains(warning));
        self.warnings.extend(new.cloned().collect::<Vec<_>>());
        Ok(solution)
    }

    fn finish(mut self) -> WhatIf {
        let (variants, ending) = (std::mem::take(&mut self.variants), Instant::now());
        let comparable = self.samples.iter().filter(|&&(firm, _)| firm == self.base.firm);
        let mut result = WhatIf {
            document: Arc::clone(&self.prepared.document),
            objective: self.prepared.objective,
            base: self.base.clone(),
            samples: comparable.map(|&(_, value)| value).collect(),
            is_settled: false,
            gains: Vec::new(),
            not_reached: Vec::new(),
            stop_reason: self.limit,
            elapsed: Duration::ZERO,
            warnings: std::mem::take(&mut self.warnings),
        };
        let mut reached = Vec::new();
        for (improvement, known) in variants {
            let is_searched = known.is_some();
            let has_time = self.prepared.time_limit() > Some(self.started.elapsed());
            if is_searched || has_time && !self.prepared.is_cancelled() || ending.elapsed() < GRACE
            {
                // The base's order may have improved since the variant began from it.
                let best =
                    self.with_base_order(improvement, &variant(self.shop, improvement), known);
                reached.push((improvement, best, is_searched));
            } else {
                result.not_reached.push(improvement);
            }
        }
        let largest_gain = reached.iter().map(|(_, best, _)| self.base.value - best.value).max();
        result.is_settled = self.base.is_optimal()
            || has_settled(
                self.shop,
                self.long_work,
                &result.samples,
                self.base.value,
                largest_gain.unwrap_or(0),
            );
        let gains =
            reached.into_iter().map(|(it, best, is_searched)| result.gain(it, best, is_searched));
        result.gains = gains.collect();
        result.gains.sort_by_key(|gain| Reverse((gain.firm_gain, gain.gain)));
        let is_proven = result.gains.iter().all(|gain| gain.verdict == Verdict::Proven);
        if is_proven && result.not_reached.is_empty() {
            result.stop_reason = StopReason::Completed;
        } else if self.prepared.is_cancelled() {
            result.stop_reason = StopReason::Interrupted;
        }
        result.elapsed = self.started.elapsed();
        result
    }
}
