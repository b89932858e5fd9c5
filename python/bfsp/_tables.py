"""DataFrames and lists of line parts as rows of cells, which are then read as a file's are."""

from __future__ import annotations

import math
import sys
from datetime import datetime, time
from typing import TYPE_CHECKING, TypeAlias

from . import _values
from ._errors import InputError
from ._line import Changeover, Done, Downtime, OnLine, SetFor, Shift, Stage

if TYPE_CHECKING:
    import pandas
    import polars

    DataFrame: TypeAlias = pandas.DataFrame | polars.DataFrame

Rows: TypeAlias = list[list[str | float]]
"""The header, which may be empty, and then the rows."""

_MACHINE = {"machine": "machine"}

# For each keyword, the class of its items, and the attribute under each header.
_PARTS: dict[str, tuple[type, dict[str, str]]] = {
    "changeovers": (Changeover, {**_MACHINE, "from": "previous", "to": "next", "time": "time"}),
    "shifts": (Shift, {**_MACHINE, "days": "days", "from": "start", "to": "end"}),
    "downtime": (Downtime, {**_MACHINE, "from": "start", "to": "end"}),
    "stages": (
        Stage,
        {"stage": "name", **{it: it for it in ("mode", "min_wait", "max_wait", "machines")}},
    ),
}


def frame_rows(frame: object, *, has_intervals: bool = False) -> Rows | None:
    """The rows of a DataFrame of pandas or Polars, or None for anything else.

    With `has_intervals`, its columns of dates are the two ends, which are days only together.
    """
    # Whoever has a DataFrame has imported its library.
    if (library := sys.modules.get("pandas")) and isinstance(frame, library.DataFrame):
        header, columns = _pandas_columns(frame, has_intervals)
    elif (library := sys.modules.get("polars")) and isinstance(frame, library.DataFrame):
        header, columns = frame.columns, [_polars_values(it) for it in frame.get_columns()]
    else:
        return None
    rows = zip(*columns, strict=True)
    return [list(header), *([_values.cell(value) for value in row] for row in rows)]


def part_rows(parts: object, keyword: str) -> Rows:
    """The table of a list of changeovers, shifts, closures, stages or facts of the progress."""
    if keyword == "progress":
        return _progress_rows(parts)
    if keyword not in _PARTS:
        raise InputError(keyword, "give a path or a DataFrame", keyword)
    kind, attributes = _PARTS[keyword]
    rows: Rows = [[*attributes]]
    for index, part in enumerate(_values.items(parts, keyword)):
        if not isinstance(part, kind):
            cause = f"give a bfsp.{kind.__name__}, not {type(part).__name__}"
            raise InputError(f"{keyword}[{index}]", cause, keyword)
        values = (getattr(part, attribute) for attribute in attributes.values())
        rows.append([_part_cell(value) for value in values])
    return rows


def _part_cell(value: object) -> str | float:
    if isinstance(value, tuple):
        return ", ".join(str(_values.cell(item)) for item in value)
    return _values.cell(value)


def _progress_rows(facts: object) -> Rows:
    rows: Rows = [["job", "machine", "left", "family", "finished"]]
    for index, fact in enumerate(_values.items(facts, "progress")):
        values: list[object]
        if isinstance(fact, Done):
            values = [fact.job, "done", None, fact.family, fact.finish]
        elif isinstance(fact, OnLine):
            values = [fact.job, fact.machine, fact.left, None, fact.finish]
        elif isinstance(fact, SetFor):
            values = [None, fact.machine, fact.left, fact.family, None]
        else:
            cause = f"give a bfsp.Done, OnLine or SetFor, not {type(fact).__name__}"
            raise InputError(f"progress[{index}]", cause, "progress")
        rows.append([_values.cell(value) for value in values])
    return rows


def _pandas_columns(
    frame: pandas.DataFrame, has_intervals: bool
) -> tuple[list[str], list[list[object]]]:
    labels: list[object] = list(frame.columns)
    header = [_label(label) for label in labels]
    series = [column for _, column in frame.items()]
    # An index of bare numbers only counts the rows, as they were before any filter.
    index = frame.index
    if any(index.names) or index.dtype.kind not in "iu":
        levels = [level for level, name in enumerate(index.names) if name not in frame.columns]
        header[:0] = [_label(index.names[level]) for level in levels]
        series[:0] = [index.get_level_values(it).to_series() for it in levels]
    columns = [_pandas_values(it) for it in series]
    dates = [column for column, it in zip(columns, series, strict=True) if it.dtype.kind == "M"]
    for together in [dates] if has_intervals else [[column] for column in dates]:
        _as_days(together)
    has_header = labels != list(range(len(labels)))
    return header if has_header else [], columns


def _label(label: object) -> str:
    parts = label if isinstance(label, tuple) else (label,)
    return " ".join(str(_values.cell(part)) for part in parts)


def _pandas_values(column: pandas.Series) -> list[object]:
    # Arrow's own values would be widened to 64 bits, which adds digits to a float32.
    if column.dtype.kind == "f" and (dtype := getattr(column.dtype, "numpy_dtype", None)):
        return list(column.to_numpy(dtype, na_value=math.nan))
    return list(column.array if column.dtype.kind == "f" else column)


def _as_days(columns: list[list[object]]) -> None:
    """pandas has no type for days, so these are, if all are midnights without a time zone."""
    moments = [it for column in columns for it in column if _values.plain(it) is not None]
    if all(isinstance(it, datetime) and not it.tzinfo and it.time() == time() for it in moments):
        for column in columns:
            values = map(_values.plain, column)
            column[:] = [it.date() if isinstance(it, datetime) else it for it in values]


def _polars_values(column: polars.Series) -> list[object]:
    return list(column.to_numpy() if column.dtype.is_float() else column.to_list())
