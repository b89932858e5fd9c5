"""The keywords of a run, as the JSON of the library's settings."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable
from datetime import timedelta
from typing import Literal, TypeAlias

from . import _native, _values
from ._errors import InputError
from ._result import Result
from ._shop import unwrap

Objective: TypeAlias = Literal[
    "tardiness",
    "weighted-tardiness",
    "flow-time",
    "makespan",
    "late-jobs",
    "weighted-late-jobs",
    "changeover-time",
]
Then: TypeAlias = Objective | Literal["none"]
Order: TypeAlias = "Iterable[str] | Iterable[int] | Result | os.PathLike[str]"
Seconds: TypeAlias = float | timedelta


def encode(**settings: object) -> str:
    """Leaves out what is None. The extension checks the rest."""
    given = {key: _value(key, value) for key, value in settings.items() if value is not None}
    return json.dumps(given)


def _value(key: str, value: object) -> object:
    given = _values.plain(value)
    if key in ("order", "replan"):
        return value
    if key == "checkpoint":
        return _path(value, key)
    if isinstance(given, timedelta):
        return given.total_seconds()
    if key == "time_limit" and given == math.inf:
        return "none"
    if isinstance(given, float) and math.isfinite(given):
        return int(given) if given.is_integer() else given
    return given if isinstance(given, int) else _values.valid_text(str(value), key)


def order(shop: object, sequence: object, schedule: object = None) -> dict[str, object] | None:
    if schedule is not None:
        if sequence is not None:
            raise InputError("schedule", "it excludes a sequence", "schedule")
        return {"schedule": _path(schedule, "schedule")}
    if sequence is None:
        return None
    if isinstance(sequence, os.PathLike):
        return {"file": _path(sequence, "sequence")}
    if isinstance(sequence, str):
        return {"list": _values.valid_text(sequence, "sequence")}
    names = _values.items(
        sequence.sequence if isinstance(sequence, Result) else sequence, "sequence"
    )
    return {"names": _job_names(unwrap(shop).job_names(), names)}


def _job_names(known: list[str], jobs: list[object]) -> list[str]:
    """Whole numbers are names if the shop has them all as names, and else indices."""
    names = [_values.name(job, f"sequence[{at}]") for at, job in enumerate(jobs)]
    indices = [it for it in map(_values.plain, jobs) if type(it) is int]
    if len(indices) < len(jobs) or set(names) <= set(known):
        return names
    for at, index in enumerate(indices):
        if not 0 <= index < len(known):
            cause = f"{index} is no index from 0 to {len(known) - 1}"
            unknown = next(name for name in names if name not in known)
            raise InputError(f"sequence[{at}]", f"{cause}, and no job is named {unknown}")
    return [known[index] for index in indices]


def replan(
    shop: object, plan: object, now: object, keyword: str = "replan"
) -> tuple[_native.Shop, dict[str, object] | None, str | None]:
    """The shop to plan, the setting, and the saved plan's JSON unless that is in a file."""
    native = unwrap(shop)
    moment = None if now is None else _values.valid_text(str(_values.cell(now)), "now")
    if plan is None:
        return native if moment is None else native.beginning_at(moment), None, None
    if isinstance(plan, Result):
        return native, {"plan": keyword, "now": moment}, plan._plan.render("json").decode()
    return native, {"plan": _path(plan, keyword), "now": moment}, None


def check_live_line(progress: object) -> None:
    """A run's keyword `progress` would take a table of the line's progress for true."""
    if not isinstance(_values.plain(progress), int | None):
        cause = "here it is True or False, and shows how the run gets on"
        advice = "give the line's progress to bfsp.read or bfsp.Shop"
        raise InputError("progress", cause, "progress", advice)


def _path(value: object, keyword: str) -> str:
    return _values.valid_text(_values.path(value, keyword), keyword)
