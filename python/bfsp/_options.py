"""The keywords that say how to read a shop: the command line's flags, with underscores."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable, Mapping
from datetime import date, time
from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

from . import _native, _tables, _values
from ._errors import InputError
from ._line import Changeover, Downtime, Fact, Moment, Shift, Stage
from ._values import Path

if TYPE_CHECKING:
    from ._tables import DataFrame

Unit: TypeAlias = Literal["milliseconds", "seconds", "minutes", "hours", "days", "weeks"]
Buffers: TypeAlias = float | Literal["unlimited"] | Iterable[float | Literal["unlimited"]]
Column: TypeAlias = str | int
Pins: TypeAlias = "Mapping[str, int] | DataFrame | str | Iterable[str]"


class ReadOptions(TypedDict, total=False):
    scenario: int | None
    format: str | None
    sheet: str | int | None
    instance: str | int | None
    shape: Literal["job-rows", "machine-rows", "operation-rows"] | None
    header_row: int | None
    encoding: str | None
    delimiter: str | None
    decimal_mark: Literal["point", "comma"] | None
    job_column: Column | None
    due_column: Column | None
    weight_column: Column | None
    release_column: Column | None
    family_column: Column | None
    quantity_column: Column | None
    time_column: Column | None
    step_column: Column | None
    machine_columns: Column | Iterable[Column] | None
    ignore_columns: Column | Iterable[Column] | None
    routings: Path | DataFrame | None
    routings_sheet: str | int | None
    key_column: Column | None
    start: date | str | None
    unit: Unit | None
    due_time: time | str | None
    date_order: Literal["day-first", "month-first", "year-first"] | None
    buffers: Buffers | None
    changeovers: Path | DataFrame | Iterable[Changeover] | None
    shifts: Path | DataFrame | Iterable[Shift] | None
    downtime: Path | DataFrame | Iterable[Downtime] | None
    stages: Path | DataFrame | Iterable[Stage] | None
    parallel: int | Iterable[int] | None
    no_wait: bool | None
    frozen: str | Iterable[str] | None
    now: Moment | str | None
    progress: Path | DataFrame | Iterable[Fact] | None
    pins: Pins | None
    per_unit: bool | None
    skip_unused_families: bool | None
    ignore_sheets: str | Iterable[str] | None
    setup_columns: Column | Iterable[Column] | None
    base_quantity_column: Column | None
    fixed_time_column: Column | None
    priority_weights: Mapping[str, float] | Mapping[int, float] | None
    strict: bool | None
    settings: Path | None


_TABLES = {"routings", "changeovers", "shifts", "downtime", "stages", "progress"}
_LISTS = {
    "machine_columns",
    "setup_columns",
    "ignore_columns",
    "ignore_sheets",
    "buffers",
    "parallel",
    "frozen",
}
_NOT_TEXTS = {"scenario", "header_row", "per_unit", "no_wait", "skip_unused_families", "strict"}


def encode(options: Mapping[str, object]) -> tuple[str, list[tuple[str, _tables.Rows]]]:
    """The options as JSON, and the tables that it names in place of paths."""
    keywords: dict[str, object] = {}
    tables = []
    for key, value in options.items():
        if key not in (known := ["scenario", *_native.read_options()]):
            raise InputError(key, f"there is no such keyword, only {', '.join(known)}", key)
        if value is None:
            continue
        if key in {*_TABLES, "settings"} and isinstance(value, str | os.PathLike):
            keywords[key] = _values.valid_text(os.fsdecode(value), key)
        elif key in _TABLES:
            rows = _tables.frame_rows(value, has_intervals=key in ("downtime", "progress"))
            rows = rows or _tables.part_rows(value, key)
            if len(rows) > 1 or key == "routings":
                keywords[key] = f"<{key}>"
                tables.append((f"<{key}>", rows))
        elif key == "pins":
            keywords[key] = _pins(value)
        elif key == "priority_weights":
            if not isinstance(value, Mapping):
                raise InputError(key, 'give a dictionary, such as {"High": 3, "Low": 1}', key)
            keywords[key] = ["=".join(_text(part, key) for part in it) for it in value.items()]
        elif key == "now":
            keywords[key] = _text(_values.cell(value), key)
        elif key in _LISTS:
            is_one = isinstance(value, str) or not isinstance(value, Iterable)
            keywords[key] = [
                _text(it, key) for it in ([value] if is_one else _values.items(value, key))
            ]
        elif key in _NOT_TEXTS and isinstance(number := _values.plain(value), int):
            keywords[key] = number
        else:
            keywords[key] = _text(value, key)
    return json.dumps(keywords), tables


def _pins(pins: object) -> list[str]:
    """Each as in `J3=5`."""
    pairs: Iterable[Iterable[object]]
    if (rows := _tables.frame_rows(pins)) is not None:
        header = [str(label).lower() for label in rows[0]]
        if not {"job", "position"} <= set(header):
            raise InputError("pins", 'it needs the columns "job" and "position"', "pins")
        job, position = header.index("job"), header.index("position")
        pairs = [(row[job], row[position]) for row in rows[1:] if row[position] != ""]
    elif isinstance(pins, Mapping):
        pairs = pins.items()
    else:
        texts = [pins] if isinstance(pins, str) else _values.items(pins, "pins")
        return [_text(text, "pins") for text in texts]
    return ["=".join(_text(part, "pins") for part in pair) for pair in pairs]


def _text(value: object, key: str) -> str:
    given = _values.cell(value)
    if isinstance(given, float) and key == "buffers":
        return "unlimited" if given == math.inf else f"{given:g}"
    return _values.valid_text(str(given), key)
