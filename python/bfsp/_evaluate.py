"""Times given orders."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native, _settings, _values
from ._errors import InputError, warn
from ._line import Moment
from ._result import Result
from ._settings import Objective, Order, Then
from ._shop import Shop, unwrap
from ._values import Path

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def evaluate(
    shop: Shop,
    sequence: Order | None = None,
    *,
    objective: Objective | None = None,
    then: Then | None = None,
    schedule: Path | None = None,
    replan: Result | Path | None = None,
    now: Moment | str | None = None,
) -> Result:
    """Times one order of the jobs.

    Args:
        sequence: Names, indices into `Shop.jobs`, a result, or a `pathlib.Path` to a file with an
            order. Numbers that are all names of jobs count as those. By default, the shop's order.
        objective: `tardiness` by default, or `makespan` for a shop without due dates.
        then: A second value to report; `changeover-time` by default.
        schedule: In place of a sequence, a saved JSON schedule whose every number must hold.
        replan, now: As for `solve`.

    >>> import bfsp
    >>> jobs = [bfsp.Job("frame", [5, 3, 4], due=12), bfsp.Job("door", [2, 6, 1], due=10)]
    >>> evaluate(bfsp.Shop(["cut", "weld", "paint"], jobs), ["door", "frame"]).value
    3
    """
    native, earlier, saved = _settings.replan(shop, replan, now)
    order = _settings.order(shop, sequence, schedule)
    keywords = _settings.encode(objective=objective, then=then, order=order, replan=earlier)
    plan, warnings = _native.evaluate(native, keywords, saved)
    warn(warnings)
    return Result(plan)


def evaluate_many(
    shop: Shop, orders: ArrayLike, *, objective: Objective | None = None, threads: int | None = None
) -> NDArray[Any]:
    """The objective's value for each row of a matrix of job indices, without the GIL.

    The values are `int64` if all of the shop's numbers are whole, and else `float64`. Where jobs
    may overtake, an order is timed by the dispatch rule, on one thread, and cannot be partial.

    Args:
        orders: In each row, every index into `Shop.jobs` once but for the done jobs, in an order
            that the shop allows. Shorter rows are partial orders, which are valued as if the
            shop lacked the other jobs. They begin with the frozen jobs and obey predecessors,
            but not pins. A matrix of `int32` or `int64` in C order is not copied.
        objective: As for `evaluate`.
        threads: Every core by default, if the matrix is large.

    >>> import bfsp
    >>> jobs = [bfsp.Job("frame", [5, 3, 4], due=12), bfsp.Job("door", [2, 6, 1], due=10)]
    >>> shop = bfsp.Shop(["cut", "weld", "paint"], jobs)
    >>> evaluate_many(shop, [[0, 1], [1, 0]])
    array([5, 3])
    >>> evaluate_many(shop, [[0], [1]], objective="makespan")
    array([12,  9])
    """
    import numpy

    native = unwrap(shop)
    jobs = native.sequence_length()
    try:
        matrix = numpy.asarray(orders)
    except ValueError:
        cause = "its rows differ in length; give the orders of each length in a call of their own"
        raise InputError("orders", cause) from None
    if matrix.ndim != 2 or matrix.shape[1] > jobs:
        cause = f"its shape is {matrix.shape}, but an order is a row of at most {jobs} job indices"
        raise InputError("orders", cause)
    if matrix.size and matrix.dtype.kind not in "iu":
        raise InputError("orders", f"it holds {matrix.dtype}, not whole numbers")
    dtype = numpy.int32 if numpy.can_cast(matrix.dtype, numpy.int32) else numpy.int64
    return _native.evaluate_many(
        native,
        numpy.require(matrix, dtype, ["C", "A"]),
        None if objective is None else _values.name(objective, "objective"),
        0 if threads is None else _values.count(threads, "threads"),
    )
