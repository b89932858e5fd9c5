"""The keywords of a run, as the JSON of the library's settings."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable
from datetime import timedelta
from typing import Literal, TypeAlias

from . import _values
from ._errors import InputError
from ._result import Result

Objective: TypeAlias = Literal["tardiness", "weighted-tardiness", "flow-time", "makespan"]
Order: TypeAlias = "Iterable[str] | Result | os.PathLike[str]"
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


def order(sequence: object, schedule: object = None) -> dict[str, object] | None:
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
    return {"names": [_values.name(name, f"sequence[{at}]") for at, name in enumerate(names)]}


def replan(plan: object, now: object) -> tuple[dict[str, object] | None, str | None]:
    """The setting, and the plan's JSON unless that is in a file."""
    if plan is None and now is None:
        return None, None
    if plan is None:
        raise InputError("now", "it needs a plan to replan", "replan", "pass replan=")
    if now is None:
        raise InputError("replan", "it needs the present moment", "now", "pass now=")
    moment = _values.valid_text(str(_values.cell(now)), "now")
    if isinstance(plan, Result):
        return {"plan": "replan", "now": moment}, plan._plan.render("json").decode()
    return {"plan": _path(plan, "replan"), "now": moment}, None


def _path(value: object, keyword: str) -> str:
    return _values.valid_text(_values.path(value, keyword), keyword)
