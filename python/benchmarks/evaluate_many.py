"""Times `bfsp.evaluate_many` beside NumPy and Numba, on the total tardiness of random orders.

pip install ./python numba && python python/benchmarks/evaluate_many.py
"""

import time
from collections.abc import Callable
from functools import partial

import numba
import numpy as np
from numpy.typing import NDArray

import bfsp

Matrix = NDArray[np.int64]

INSTANCES = ["ta001-s1", "ta011-s1", "ta031-s1", "ta041-s1", "ta071-s1", "ta101-s1", "ta111-s1"]
INDICES = 1_000_000
ROUNDS = 15


def with_numpy(times: Matrix, due: Matrix, orders: Matrix) -> Matrix:
    """All orders at once, a position and a machine at a time."""
    by_machine = times.T.copy()
    front = np.zeros((len(by_machine) + 1, len(orders)), dtype=np.int64)
    values = np.zeros(len(orders), dtype=np.int64)
    for jobs in orders.T.copy():
        leaves = front[0]
        for machine, own in enumerate(by_machine):
            leaves = np.maximum(leaves + own[jobs], front[machine + 1], out=front[machine])
        values += np.maximum(leaves - due[jobs], 0)
    return values


def plain_loop(times: Matrix, due: Matrix, orders: Matrix) -> Matrix:
    """The recurrence as a paper states it, for Numba to compile."""
    machines = times.shape[1]
    front = np.zeros(machines + 1, dtype=np.int64)
    values = np.zeros(len(orders), dtype=np.int64)
    for row in range(len(orders)):
        front[:] = 0
        total = 0
        for job in orders[row]:
            leaves = front[0]
            for machine in range(machines):
                leaves = max(leaves + times[job, machine], front[machine + 1])
                front[machine] = leaves
            total += max(leaves - due[job], 0)
        values[row] = total
    return values


def seconds(candidates: list[Callable[[], Matrix]]) -> list[float]:
    """The least time of each. They take turns, so that a slow spell hits all."""
    expected, least = candidates[0](), [float("inf")] * len(candidates)
    for _ in range(ROUNDS):
        for index, candidate in enumerate(candidates):
            started = time.perf_counter()
            values = candidate()
            least[index] = min(least[index], time.perf_counter() - started)
            assert np.array_equal(values, expected)
    return least


def main() -> None:
    with_numba, random = numba.njit(plain_loop), np.random.default_rng(1)
    print("| Shop | NumPy | Numba | One thread | All cores | Against Numba |")
    print("|---|---|---|---|---|---|")
    for name in INSTANCES:
        shop = bfsp.generate(name)
        times, due = shop.times, np.array([job.due for job in shop.jobs])
        jobs, machines = times.shape
        orders = random.permuted(np.tile(np.arange(jobs), (INDICES // jobs, 1)), axis=1)
        taken = seconds(
            [
                partial(with_numpy, times, due, orders),
                partial(with_numba, times, due, orders),
                partial(bfsp.evaluate_many, shop, orders, threads=1),
                partial(bfsp.evaluate_many, shop, orders),
            ]
        )
        each = " | ".join(f"{1e9 * it / len(orders):,.0f}" for it in taken)
        ratios = f"{taken[1] / taken[2]:.1f}, {taken[1] / taken[3]:.1f}"
        print(f"| {jobs} by {machines} | {each} | {ratios} |")
    print("\nNanoseconds for each order.")


if __name__ == "__main__":
    main()
