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


@pytest.mark.parametrize("objective", [None, "flow-time", "makespan", "late-jobs"])
def test_a_partial_order_is_valued_as_a_shop_of_its_jobs(objective):
    jobs = [bfsp.Job(name, [name + 1, 7 - name], due=5 * name - 8) for name in range(7)]
    shop = bfsp.Shop(["cut", "weld"], jobs)
    orders = random_orders(shop, 20)[:, :3]
    alone = [bfsp.Shop(["cut", "weld"], [jobs[job] for job in order]) for order in orders]
    expected = [bfsp.evaluate(it, objective=objective).value for it in alone]
    assert bfsp.evaluate_many(shop, orders, objective=objective).tolist() == expected
    assert bfsp.evaluate_many(shop, [[], []], objective=objective).tolist() == [0, 0]


def test_a_partial_order_begins_with_the_frozen_jobs():
    shop = bfsp.Shop(["cut"], [bfsp.Job(name, [2]) for name in "abc"], frozen=["c"])
    assert bfsp.evaluate_many(shop, [[2, 1]]).tolist() == [4]
    with pytest.raises(bfsp.InputError, match=r'orders\[1\]: it lacks job "c"'):
        bfsp.evaluate_many(shop, [[2, 0], [0, 1]])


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
