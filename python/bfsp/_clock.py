"""Turns timedeltas into numbers in a shop's unit, and dates into the text that its JSON takes."""

from __future__ import annotations

import math
from datetime import date, datetime, timedelta

from . import _native, _values
from ._errors import InputError


class Clock:
    def __init__(self, unit: str | None, start: object, *, takes_numbers: bool) -> None:
        """Without `takes_numbers`, a bare number is refused, as its unit would be a guess."""
        self._unit = None
        if unit is not None:
            self._unit = timedelta(milliseconds=_native.unit_milliseconds(unit))
        self._takes_numbers = takes_numbers
        given = None if start is None else _start(start)
        if given is not None and unit is None:
            raise InputError("start", "it needs the unit of the times", "unit", "pass unit=")
        self.start = None if given is None else given[0]
        self._has_zone = given is not None and given[1]

    def duration(self, value: object, place: str) -> float:
        given = _values.plain(value)
        if not isinstance(given, timedelta):
            amount = number(value, place)
            if amount != 0 and not self._takes_numbers:
                raise InputError(place, f"{amount} has no unit", "unit", "pass unit=")
            return amount
        if self._unit is None:
            cause = "this has a unit, but the processing times have none"
            raise InputError(place, cause, "unit", "pass unit=")
        return given / self._unit

    def due(self, value: object, place: str) -> float | str:
        """A day stands for its end."""
        return self._moment(value, place, "24:00")

    def release(self, value: object, place: str) -> float | str:
        """A day stands for its beginning, and a date before the start for the start."""
        return self._moment(value, place, "00:00")

    def _moment(self, value: object, place: str, time_of_day: str) -> float | str:
        given = _values.plain(value)
        if not isinstance(given, date):
            return self.duration(value, place)
        if self.start is None:
            cause = "this is a date, but the line has no start"
            raise InputError(place, cause, "start", "pass start=")
        if not isinstance(given, datetime):
            return f"{given} {time_of_day}"
        if given.tzinfo is not None and not self._has_zone:
            cause = "this has a time zone, but the start has none"
            raise InputError(place, cause, "start", "give start= the line's zone")
        return _values.cell(given)


def number(value: object, place: str) -> float:
    given = _values.plain(value)
    if type(given) is int and given.bit_length() > 128:
        raise InputError(place, "the number is too large")
    if type(given) is int or (type(given) is float and math.isfinite(given)):
        return given
    raise InputError(place, f"{value!r} is not a number")


def _start(value: object) -> tuple[str, bool]:
    """Its text, and whether that states a zone."""
    given = _values.plain(value)
    # Python reads no zone in brackets, so the extension checks that.
    if isinstance(given, str) and given.endswith("]"):
        return given, True
    try:
        start = given if isinstance(given, datetime) else datetime.fromisoformat(str(given))
    except ValueError:
        advice = 'pass a datetime, or start="2026-03-02 06:00"'
        raise InputError("start", f"{value!r} is no clear date", "start", advice) from None
    return str(_values.cell(start)), start.tzinfo is not None
