"""Finds the best order."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from . import _native, _run, _settings, _values
from ._errors import InputError, warn
from ._line import Moment
from ._result import Result
from ._settings import Objective, Order, Seconds, Then
from ._shop import Shop, unwrap
from ._values import Path

Rule: TypeAlias = Literal["fpd", "mm", "pf", "wpf", "pw", "edd", "neh"]


@dataclass(frozen=True)
class Progress:
    """What a callback sees whenever the best value or the lower bound improves."""

    value: float
    lower_bound: float
    seconds: float
    sequence: list[str] = field(repr=False)


def solve(
    shop: Shop,
    *,
    objective: Objective | None = None,
    then: Then | None = None,
    method: Literal["auto", "exact", "search", "classic"] | Rule | None = None,
    time_limit: Seconds | None = None,
    work_limit: int | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    seed: int | None = None,
    sequence: Order | None = None,
    initial: Literal["none"] | Rule | None = None,
    replan: Result | Path | None = None,
    now: Moment | str | None = None,
    checkpoint: Path | None = None,
    checkpoint_interval: Seconds | None = None,
    part: str | None = None,
    dominance: bool = False,
    exploration: Literal["depth-first", "best-bound", "hybrid"] | None = None,
    callback: Callable[[Progress], object] | None = None,
    progress: bool | None = None,
) -> Result:
    """Finds the best order of the jobs, and proves it best where it can.

    Other Python threads go on meanwhile. After Ctrl-C, `interrupted_result` has the best so far.

    Args:
        objective: What to minimise; `tardiness` by default.
        then: What to minimise among the best orders: `changeover-time` by default, or `"none"`.
        method: `auto`, the default, searches, and proves where it can.
        time_limit: 60 seconds by default, or none with a `work_limit`. `math.inf` is none.
        work_limit: A budget that repeats exactly: `"1M"` is about a second of one core.
        memory_limit: For a proof, in bytes or such as `"4G"`.
        threads: Every core by default.
        seed: For the search's random choices.
        sequence: An order to start from: names, a result, or a `pathlib.Path` to a file with one.
        initial: The only start of the method `classic` or `exact`.
        replan: An earlier result, or its JSON file or workbook. Changes are told against it, and it
            says where the line is at `now`, unless the shop has its progress.
        now: The present, as a datetime or as the time since the start. By default the shop's own.
        checkpoint: Saves the run to this file each `checkpoint_interval`, and resumes from it.
        part: Proves only this part, such as `"3/16"`, for `merge`.
        dominance, exploration: For the method `classic`.
        callback: Gets each `Progress` on this thread while the solver waits, and returns true to
            stop the run. An exception in it ends the run and comes out unchanged.
        progress: Whether a run of over a second shows a line of progress. By default it does on a
            terminal and in a notebook. The production line's progress goes to `read` or `Shop`.

    >>> import bfsp
    >>> solve(bfsp.generate("n10m3r1"), objective="makespan").status
    'optimal'
    >>> solve(bfsp.generate("ta031-s3"), callback=lambda best: best.value < 15_000).stop_reason
    'interrupted'
    """
    native, earlier, saved = _settings.replan(shop, replan, now)
    if callback is not None and not callable(callback):
        raise InputError("callback", f"give a function, not {type(callback).__name__}", "callback")
    _settings.check_live_line(progress)
    keywords = _settings.encode(
        objective=objective,
        then=then,
        method=method,
        time_limit=time_limit,
        work_limit=work_limit,
        memory_limit=memory_limit,
        threads=threads,
        seed=seed,
        order=_settings.order(shop, sequence),
        initial=initial,
        replan=earlier,
        checkpoint=checkpoint,
        checkpoint_interval=checkpoint_interval,
        part=part,
        dominance=dominance,
        exploration=exploration,
    )

    def should_stop(step: _native.Step, seconds: float) -> object:
        names = [shop._job_names[job] for job in step.indices]
        best = Progress(step.value, step.lower_bound, seconds, names)
        return callback is not None and callback(best)

    run = _native.Run.solve(native, keywords, saved, callback is not None)
    return _run.follow(run, _result, progress, None if callback is None else should_stop)


def _result(outcome: object) -> Result:
    assert isinstance(outcome, _native.Plan)
    return Result(outcome)


def merge(shop: Shop, checkpoints: Iterable[Path]) -> Result:
    """Joins the checkpoints of `solve(part=...)`. It is optimal only if every part is closed.

    >>> import bfsp, pathlib, tempfile
    >>> shop = bfsp.generate("n10m3r1-s3")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     for part in (1, 2):
    ...         _ = solve(shop, part=f"{part}/2", checkpoint=f"{folder}/{part}.bin")
    ...     merge(shop, pathlib.Path(folder).iterdir()).status
    'optimal'
    """
    paths = [_values.path(it, "checkpoints") for it in _values.items(checkpoints, "checkpoints")]
    plan, warnings = _native.merge(unwrap(shop), paths)
    warn(warnings)
    return Result(plan)
