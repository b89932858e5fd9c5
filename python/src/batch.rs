//! Times a NumPy matrix of orders.

use std::num::NonZero;
use std::thread;

use bfsp_cli::internal::TextValue;
use bfsp_eval::internal::Level;
use bfsp_model::{Cost, Instance, JobId, Objective, Sequence, SequenceError};
use numpy::{IntoPyArray, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::error::{Failure, Fallible, detached};
use crate::shop::Shop;

/// A job index takes the kernel a nanosecond or more, and a thread takes tens of microseconds to start.
const LEAST_INDICES_OF_A_THREAD: usize = 200_000;

/// A matrix of job indices in C order, with an order in each row.
#[derive(FromPyObject)]
pub enum Orders<'py> {
    Wide(PyReadonlyArray2<'py, i64>),
    Narrow(PyReadonlyArray2<'py, i32>),
}

/// The values are `int64` if the shop's numbers are whole, and else `float64`. 0 threads means all cores.
#[pyfunction]
pub fn evaluate_many<'py>(
    py: Python<'py>,
    shop: &Shop,
    orders: Orders<'py>,
    objective: Option<&str>,
    threads: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let objective = match objective {
        Some(name) => {
            Objective::parse(name).map_err(|advice| Failure::keyword("objective", advice))?
        }
        None => bfsp_cli::internal::usual_objective(shop.document.instance()),
    };
    objective.check(shop.document.instance()).map_err(Failure::from)?;
    let values = match orders {
        Orders::Wide(orders) => {
            let (rows, orders) = (orders.shape()[0], orders.as_slice()?);
            detached(py, || values(shop, objective, (rows, orders), threads))
        }
        Orders::Narrow(orders) => {
            let (rows, orders) = (orders.shape()[0], orders.as_slice()?);
            detached(py, || values(shop, objective, (rows, orders), threads))
        }
    }?;
    let in_units = |value| shop.document.units().value(objective, value);
    Ok(match in_units(1).to_whole() {
        Some(_) => values.into_pyarray(py).into_any(),
        None => Vec::from_iter(values.into_iter().map(|it| in_units(it).to_f64()))
            .into_pyarray(py)
            .into_any(),
    })
}

fn values<I: Copy + Into<i64> + Sync>(
    shop: &Shop,
    objective: Objective,
    (rows, orders): (usize, &[I]),
    threads: usize,
) -> Fallible<Vec<Cost>> {
    let (instance, jobs) = (shop.document.instance(), orders.len() / rows.max(1));
    if instance.is_hybrid() {
        let value = |row| {
            let value = dispatched(instance, objective, &orders[row * jobs..][..jobs]);
            value.map_err(|cause| Failure::input(&format!("orders[{row}]"), cause, None))
        };
        return (0..rows).map(value).collect();
    }
    let batch = shop.batch(objective);
    let threads = match orders.len() / LEAST_INDICES_OF_A_THREAD {
        0 | 1 => 1,
        useful if threads > 0 => useful.min(threads),
        useful => useful.min(thread::available_parallelism().map_or(1, NonZero::get)),
    };
    let mut values = vec![0; rows];
    let share = values.len().div_ceil(threads).max(1);
    let outcome = thread::scope(|scope| {
        let mut tasks = values.chunks_mut(share).enumerate().map(|(index, values)| {
            let orders = &orders[index * share * jobs..][..values.len() * jobs];
            move || batch.values(Level::new(), orders, values).map_err(|row| index * share + row)
        });
        let own = tasks.next();
        let others = Vec::from_iter(tasks.map(|task| scope.spawn(task)));
        own.map_or(Ok(()), |mut task| task())?;
        others.into_iter().try_for_each(|thread| thread.join().expect("the kernel does not panic"))
    });
    let Err(row) = outcome else { return Ok(values) };
    let order = &orders[row * jobs..][..jobs];
    let cause = match indices(order) {
        Err(cause) => Some(cause),
        Ok(_) => batch.checked(order).err().map(|error| match error {
            SequenceError::Missing { first, .. } if jobs < instance.sequence_length() => {
                format!("it lacks job {first:?}; even a partial order begins with the jobs that are on the line or frozen")
            }
            error => error.to_string(),
        }),
    };
    let cause = cause.unwrap_or_else(|| "it changed while it was read".to_owned());
    Err(Failure::input(&format!("orders[{row}]"), cause, None))
}

fn indices<I: Copy + Into<i64>>(order: &[I]) -> Result<Vec<JobId>, String> {
    let index = |job: i64| job.try_into().map_err(|_| format!("the job index {job} is negative"));
    order.iter().map(|&job| index(job.into())).collect()
}

/// The value of an order on a line where jobs may overtake, which has no vector kernel.
fn dispatched<I: Copy + Into<i64>>(
    shop: &Instance,
    objective: Objective,
    order: &[I],
) -> Result<Cost, String> {
    if order.len() < shop.sequence_length() {
        return Err("it is partial, which an order cannot be where jobs may overtake".to_owned());
    }
    let sequence = Sequence::new(shop, indices(order)?).map_err(|error| error.to_string())?;
    Ok(bfsp_eval::schedule(shop, &sequence).value(objective))
}
