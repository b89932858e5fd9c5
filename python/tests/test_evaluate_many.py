"""The vector kernel, against one order at a time."""

import numpy as np
import pytest

import bfsp


def random_orders(shop, count):
    return np.random.default_rng(1).permuted(np.tile(np.arange(len(shop.jobs)), (count, 1)), axis=1)


def one_by_one(shop, orders, objective=None):
    names = np.array([job.name for job in shop.jobs])
    return [bfsp.evaluate(shop, names[order], objective=objective).value for order in orders]


@pytest.mark.parametrize("objective", [None, "weighted-tardiness", "flow-time", "makespan"])
def test_values_are_those_of_evaluate(objective, samples):
    jobs = [bfsp.Job(name, [1.5, name / 3], due=2) for name in range(5)]
    for shop, dtype in [
        (bfsp.generate("ta001-s1", buffers=[0, 1, "unlimited", 2]), np.int64),
        (bfsp.read(samples / "line.xlsx"), np.int64),
        (bfsp.Shop(["a", "b"], jobs), np.float64),
    ]:
        orders = random_orders(shop, 40)
        values = bfsp.evaluate_many(shop, orders, objective=objective)
        assert (values.dtype, values.tolist()) == (dtype, one_by_one(shop, orders, objective))


def test_any_matrix_of_whole_numbers_will_do():
    shop = bfsp.generate("ta001-s1")
    orders = random_orders(shop, 5)
    forms = [orders.astype(dtype) for dtype in ("u1", "i4", "u4", "u8", ">i8")]
    for form in [*forms, np.asfortranarray(orders), orders.repeat(2, axis=0)[::2], orders.tolist()]:
        assert bfsp.evaluate_many(shop, form).tolist() == one_by_one(shop, orders)
    assert bfsp.evaluate_many(shop, orders[:0]).shape == (0,)


def test_threads_share_the_rows():
    shop = bfsp.generate("ta111-s1")
    orders = random_orders(shop, 1001)
    values = bfsp.evaluate_many(shop, orders, threads=3)
    assert values[::100].tolist() == one_by_one(shop, orders[::100])
    orders[[500, 900], 0] = 500
    with pytest.raises(bfsp.InputError, match=r"orders\[500\]"):
        bfsp.evaluate_many(shop, orders, threads=3)


@pytest.mark.parametrize(
    ("orders", "message"),
    [
        ([[0, 1], [1, 1]], r'orders\[1\]: .*"door" twice'),
        ([[0, 2]], "index 2"),
        ([[0, -1]], "-1 is negative"),
        ([0, 1], "shape"),
        ([[0, 1, 2]], "shape"),
        ([[0, 1], [0]], "length|shape"),
        ([[0.0, 1.0]], "float64"),
    ],
)
def test_bad_orders_are_named(shop, orders, message):
    with pytest.raises(bfsp.InputError, match=message):
        bfsp.evaluate_many(shop, orders)
