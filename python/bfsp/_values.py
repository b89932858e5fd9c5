"""Single values from Python, NumPy, pandas and Polars in the few forms that the readers take."""

from __future__ import annotations

import math
import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import TypeAlias, TypeGuard

from ._errors import InputError

Path: TypeAlias = "str | os.PathLike[str]"


def plain(value: object) -> object:
    """The value as one of Python's own types, with None for every kind of missing one."""
    if type(value) in (str, int):
        return value
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return None
    if numpy and isinstance(value, numpy.datetime64 | numpy.timedelta64):
        # Python has no type for nanoseconds or for months, so `item` would give a bare number.
        is_fine = numpy.datetime_data(value.dtype)[0] in ("ns", "ps", "fs", "as")
        moment = (value.astype(f"{value.dtype.kind}8[us]") if is_fine else value).item()
        return str(value) if type(moment) is int else moment
    if numpy and isinstance(value, numpy.generic):
        # The shortest digits of a float32 are the ones meant: 0.1, not 0.100000001.
        value = float(str(value)) if isinstance(value, numpy.floating) else value.item()
    if isinstance(value, bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    # A float would round a long order number. No table needs one of more than 60 digits.
    if isinstance(value, Decimal) and value.is_finite() and value.adjusted() < 60:
        return int(value) if value == int(value) else float(value)
    if isinstance(value, numbers.Real | Decimal):
        return None if math.isnan(value) else float(value)
    return value


def _moment_text(moment: datetime) -> str:
    """The moment to the second, with its zone. The extension puts it on the line's clock."""
    # pandas' own type would keep its nanoseconds.
    whole = datetime.combine(moment.date(), moment.timetz().replace(microsecond=0))
    if moment.tzinfo is None:
        return whole.isoformat()
    # These are the attributes of zoneinfo and of pytz.
    zone = getattr(moment.tzinfo, "key", None) or getattr(moment.tzinfo, "zone", None)
    if zone in (None, "UTC", "Etc/UTC") and moment.tzname() == "UTC":
        return f"{whole.replace(tzinfo=None).isoformat()}Z"
    return whole.isoformat() + (f"[{zone}]" if zone else "")


def cell(value: object) -> str | float:
    """A number, or else the text that a table would hold."""
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    if isinstance(value, datetime):
        return _moment_text(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        # Unlike 14:30, this form is never taken for a time of day.
        seconds = f"{abs(value).total_seconds():f}".rstrip("0").rstrip(".")
        return f"{'-' if value < timedelta() else ''}PT{seconds}S"
    return str(value)


def name(value: object, place: str) -> str:
    """A name, which may be a whole number."""
    given = plain(value)
    if not isinstance(given, str | int) or isinstance(given, bool):
        raise InputError(place, f"{value!r} is no name")
    return valid_text(str(given), place)


def valid_text(text: str, place: str) -> str:
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError(place, f"{text!a} is no valid Unicode") from None
    return text


def is_list(value: object) -> TypeGuard[Iterable[object]]:
    """Whether it has items in an order. A DataFrame's would be its columns, so it has none."""
    is_other = isinstance(value, str | bytes | Mapping | set | frozenset) or hasattr(
        value, "columns"
    )
    return isinstance(value, Iterable) and not is_other and getattr(value, "ndim", 1) > 0


def items(value: object, place: str) -> list[object]:
    if not is_list(value):
        raise InputError(place, f"give a list, not {type(value).__name__}")
    return list(value)


def path(value: object, place: str) -> str:
    if not isinstance(value, str | os.PathLike):
        raise InputError(place, f"give a path, not {type(value).__name__}")
    return os.fsdecode(value)


def count(value: object, keyword: str) -> int:
    given = plain(value)
    if type(given) is not int or not 0 <= given < 2**63:
        raise InputError(keyword, f"give a whole number from 0, not {value!r}", keyword)
    return given
