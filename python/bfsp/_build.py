"""Builds a shop from Python objects, by way of the JSON format and its reader."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from datetime import timedelta

from . import _native, _options, _values
from ._clock import Clock, number
from ._errors import InputError
from ._line import Job, PeriodicShift

# The extension words a place in the file of this name as an argument, such as `jobs[1].due`.
_FILE_NAME = "<Shop>"


def build(
    name: object,
    machines: object,
    jobs: object,
    unit: object,
    start: object,
    line: Mapping[str, object],
) -> _native.Shop:
    """`line` holds the options for the line's parts."""
    if hasattr(jobs, "columns"):
        raise InputError("jobs", "this is a DataFrame", None, "bfsp.read makes a shop of one")
    listed = [_as_job(job, index) for index, job in enumerate(_values.items(jobs, "jobs"))]
    times = [_values.items(job.times, f"jobs[{at}].times") for at, job in enumerate(listed)]
    is_implied = unit is None and any(
        isinstance(_values.plain(time), timedelta) for row in times for time in row
    )
    unit = "minutes" if is_implied else _optional_name(unit, "unit")
    clock = Clock(unit, start, takes_numbers=not is_implied)
    names = _values.items(machines, "machines")
    shop: dict[str, object] = {
        "version": 5,
        "name": _values.name(name, "name"),
        "unit": unit,
        "start": clock.start,
        "machines": [_values.name(it, f"machines[{at}]") for at, it in enumerate(names)],
        "jobs": [_job(job, times[at], f"jobs[{at}]", clock) for at, job in enumerate(listed)],
    }
    options = dict(line, per_unit=any(job.quantity is not None for job in listed) or None)
    shifts = options["shifts"]
    if _values.is_list(shifts):
        options["shifts"] = shifts = _values.items(shifts, "shifts")
        if any(isinstance(shift, PeriodicShift) for shift in shifts):
            shop["shifts"] = [_shift(it, f"shifts[{at}]", clock) for at, it in enumerate(shifts)]
            del options["shifts"]
    data = json.dumps(shop).encode()
    return _native.read_bytes(_FILE_NAME, data, *_options.encode(options))


def _as_job(job: object, index: int) -> Job:
    if isinstance(job, Job):
        return job
    if isinstance(job, Iterable) and not isinstance(job, str):
        return Job(f"J{index + 1}", job)
    cause = f"give a bfsp.Job or a row of times, not {type(job).__name__}"
    raise InputError(f"jobs[{index}]", cause)


def _job(job: Job, times: list[object], place: str, clock: Clock) -> dict[str, object]:
    has_due = _values.plain(job.due) is not None
    after = _values.items(job.after, f"{place}.after")
    has_release = _values.plain(job.release) is not None
    return {
        "name": _values.name(job.name, f"{place}.name"),
        "times": [_time(it, f"{place}.times[{at}]", clock) for at, it in enumerate(times)],
        "due": clock.due(job.due, f"{place}.due") if has_due else None,
        "release": clock.release(job.release, f"{place}.release") if has_release else None,
        "weight": number(job.weight, f"{place}.weight"),
        "family": _optional_name(job.family, f"{place}.family"),
        "quantity": None if job.quantity is None else number(job.quantity, f"{place}.quantity"),
        "firm": _flag(job.firm, f"{place}.firm"),
        "after": [_values.name(it, f"{place}.after[{at}]") for at, it in enumerate(after)],
    }


def _time(time: object, place: str, clock: Clock) -> object:
    return time if isinstance(time, str) and time == "skip" else clock.duration(time, place)


def _shift(shift: object, place: str, clock: Clock) -> dict[str, object]:
    if not isinstance(shift, PeriodicShift):
        raise InputError(place, "if one shift is a bfsp.PeriodicShift, all must be", "shifts")
    return {
        "machine": _optional_name(shift.machine, f"{place}.machine"),
        "from": clock.duration(shift.start, f"{place}.start"),
        "to": clock.duration(shift.end, f"{place}.end"),
        "period": clock.duration(shift.period, f"{place}.period"),
    }


def _flag(value: object, place: str) -> bool:
    if not isinstance(given := _values.plain(value), bool):
        raise InputError(place, f"give True or False, not {value!r}")
    return given


def _optional_name(value: object, place: str) -> str | None:
    return None if _values.plain(value) is None else _values.name(value, place)
