//! Times many orders of one shop at once.

mod kernel;

use bfsp_model::{Cost, Instance, JobId, Objective, Sequence, SequenceError};
use fearless_simd::{Level, dispatch};

use self::kernel::Kernel;
use crate::lanes::LaneWidth;
use crate::problem::Problem;
use crate::timing::{operations, timed};

/// A shop and an objective, ready to time any number of orders.
pub struct Batch {
    shop: Instance,
    problem: Problem,
    /// The value of the done and the frozen jobs alone.
    past_value: Cost,
    /// None for a line that only scalar code can time.
    kernel: Option<AnyKernel>,
}

enum AnyKernel {
    I16(Kernel<i16>),
    I32(Kernel<i32>),
    I64(Kernel<i64>),
}

impl Batch {
    /// Computes in the narrowest lanes that hold the shop, but none narrower than `narrowest`.
    pub fn new(shop: &Instance, objective: Objective, narrowest: LaneWidth) -> Self {
        let (problem, jobs) = (Problem::new(shop, objective), shop.job_count());
        let largest = problem
            .jobs()
            .map(|job| problem.job_cost(job).linear().weight)
            .fold(problem.horizon(), Cost::max);
        let kernel = match LaneWidth::holding(largest).max(narrowest) {
            // The kernel takes each order for one of all jobs.
            _ if !shop.completed().is_empty() => None,
            LaneWidth::I16 => Kernel::new(&problem, jobs).map(AnyKernel::I16),
            LaneWidth::I32 => Kernel::new(&problem, jobs).map(AnyKernel::I32),
            LaneWidth::I64 => Kernel::new(&problem, jobs).map(AnyKernel::I64),
        };
        let past_value =
            timed(shop, shop.frozen(), operations(shop, shop.frozen())).value(objective);
        Self { shop: shop.clone(), problem, past_value, kernel }
    }

    /// Sets each of `values` to the objective's value for one order. `orders` holds them one after the
    /// other, all of one length. A [partial](Sequence::partial) one has the value that it would have
    /// if the jobs that it lacks were not in the shop.
    ///
    /// # Errors
    /// The index of the first order that fails [`Batch::checked`].
    pub fn values<I: Copy + Into<i64>>(
        &self,
        level: Level,
        orders: &[I],
        values: &mut [Cost],
    ) -> Result<(), usize> {
        let (problem, frozen) = (&self.problem, self.shop.frozen());
        let Some(length) = orders.len().checked_div(values.len()) else { return Ok(()) };
        assert_eq!(orders.len(), values.len() * length, "each value has one order");
        macro_rules! run {
            ($kernel:ident) => {
                dispatch!(level, simd => $kernel.run(simd, problem, frozen, orders, values))
            };
        }
        let done = match self.kernel.as_ref().filter(|_| length > frozen.len()) {
            Some(AnyKernel::I16(kernel)) => run!(kernel),
            Some(AnyKernel::I32(kernel)) => run!(kernel),
            Some(AnyKernel::I64(kernel)) => run!(kernel),
            None => 0,
        };
        let all_overdue: Cost = problem.overdue().iter().sum();
        // What the problem's value counts for the jobs that an order lacks.
        let surplus = |order: &[I]| match all_overdue > 0 && length < self.shop.sequence_length() {
            true => {
                all_overdue
                    - order.iter().map(|&job| problem.overdue()[job.into() as usize]).sum::<Cost>()
            }
            false => 0,
        };
        for (index, value) in values.iter_mut().enumerate() {
            let order = &orders[index * length..][..length];
            // The kernel stops before a vector with a bad order, and this finds the one.
            if index >= done {
                let jobs = self.checked(order).map_err(|_| index)?;
                if jobs.len() == frozen.len() {
                    *value = self.past_value;
                    continue;
                }
                *value = problem.value(problem.cost(&problem.order_in(&jobs)));
            }
            *value -= surplus(order);
        }
        Ok(())
    }

    /// The jobs of an order, which must be a sequence, or a partial one if it is too short for that.
    ///
    /// # Errors
    /// Why it is neither.
    pub fn checked<I: Copy + Into<i64>>(&self, order: &[I]) -> Result<Vec<JobId>, SequenceError> {
        let jobs = order.iter().map(|&job| usize::try_from(job.into()).unwrap_or(JobId::MAX));
        match order.len() < self.shop.sequence_length() {
            true => Sequence::partial(&self.shop, jobs.collect()),
            false => Sequence::new(&self.shop, jobs).map(|sequence| sequence.jobs().to_vec()),
        }
    }
}
