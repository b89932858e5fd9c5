"""A line with its jobs."""

from __future__ import annotations

import json
from collections.abc import Iterable
from datetime import date, datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _build, _native, _values
from ._errors import InputError, warn
from ._line import Changeover, Downtime, Duration, Fact, Job, Moment, PeriodicShift, Shift, Stage
from ._options import Buffers, Pins, Unit
from ._values import Path

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._tables import DataFrame


class Shop:
    """Machines in the order of the line, and the jobs that pass them. It never changes.

    Args:
        machines: Their names.
        jobs: `Job`s, or rows of times such as a NumPy matrix's, which are named J1, J2 and so on.
        unit: What bare numbers count. It is minutes if the times are timedeltas.
        start: The date of time 0. Dates and weekly shifts need it.
        buffers: The places behind each stage but the last, or one value for all.
        changeovers, shifts, downtime, stages: Lists of their classes, or tables as for `read`.
        parallel: The number of identical machines at each stage, or one number for all.
        no_wait: Lets no job wait between two machines.
        frozen: The names of the jobs that stay first, in this order.
        now: The present, at which a plan begins: a datetime, or the time since the start.
        progress: Where the line is then: `Done`, `OnLine` and `SetFor` rows, or a table.
        pins: The positions, from 1, that jobs must take, such as `{"door": 2}`.
        skip_unused_families: Skips even unreadable changeovers of families that no job has.

    >>> jobs = [Job("frame", [5, 3, 4], due=12), Job("door", [2, 6, 1], due=10)]
    >>> Shop(["cut", "weld", "paint"], jobs, buffers=[0, 1])
    <bfsp.Shop 'shop': 2 jobs, 3 machines>
    """

    def __init__(
        self,
        machines: Iterable[str],
        jobs: Iterable[Job | Iterable[Duration | Literal["skip"]]],
        *,
        name: str = "shop",
        unit: Unit | None = None,
        start: date | str | None = None,
        buffers: Buffers | None = None,
        changeovers: Path | DataFrame | Iterable[Changeover] | None = None,
        shifts: Path | DataFrame | Iterable[Shift] | Iterable[PeriodicShift] | None = None,
        downtime: Path | DataFrame | Iterable[Downtime] | None = None,
        stages: Path | DataFrame | Iterable[Stage] | None = None,
        parallel: int | Iterable[int] | None = None,
        no_wait: bool = False,
        frozen: str | Iterable[str] | None = None,
        now: Moment | str | None = None,
        progress: Path | DataFrame | Iterable[Fact] | None = None,
        pins: Pins | None = None,
        skip_unused_families: bool = False,
    ) -> None:
        line = {
            "buffers": buffers,
            "changeovers": changeovers,
            "shifts": shifts,
            "downtime": downtime,
            "stages": stages,
            "parallel": parallel,
            "no_wait": no_wait,
            "frozen": frozen,
            "now": now,
            "progress": progress,
            "pins": pins,
            "skip_unused_families": skip_unused_families,
        }
        self._adopt(_build.build(name, machines, jobs, unit, start, line))

    def _adopt(self, native: _native.Shop) -> None:
        notes = native.notes()
        self._native = native
        self._notes = tuple(note for note, _ in notes)
        warn(note for note, is_warning in notes if is_warning)

    @property
    def name(self) -> str:
        """The name in the outputs' titles."""
        return self._native.name()

    @property
    def machines(self) -> list[str]:
        """The machines' names, in the order of the line."""
        return self._native.machines()

    @cached_property
    def jobs(self) -> tuple[Job, ...]:
        """The jobs, with every time and date as a number in the shop's unit.

        A job's place here is its index in an order.
        """
        return tuple(
            Job(
                name,
                ["skip" if time is None else time for time in times],
                due,
                release=release,
                weight=weight,
                family=family,
                firm=firm,
                after=after,
            )
            for name, times, due, release, weight, family, firm, after in self._native.jobs()
        )

    @property
    def times(self) -> NDArray[Any]:
        """The processing times as a new matrix, with a row for each job. A skip is NaN."""
        import numpy

        return numpy.array(
            [[numpy.nan if it == "skip" else it for it in job.times] for job in self.jobs]
        )

    @property
    def unit(self) -> str | None:
        """What all numbers of the shop and of its results count, if that is known."""
        return self._native.unit()

    @property
    def start(self) -> datetime | None:
        """The date of time 0, if there is one."""
        return self._native.start()

    @property
    def now(self) -> float | None:
        """The present as the time since the start, if the shop has one."""
        return self._native.now()

    @property
    def summary(self) -> str:
        """One line on how the shop was read."""
        return self._native.summary()

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in reading it. The doubtful ones were also an `InputWarning`."""
        return self._notes

    def to_dict(self) -> dict[str, Any]:
        """The whole shop, with its line, as its JSON file holds it.

        >>> Shop(["cut", "weld"], [[5, 3], [2, 6]], buffers="unlimited").to_dict()["buffers"]
        ['unlimited']
        """
        shop: dict[str, Any] = json.loads(self._native.to_json())
        return shop

    def write(self, path: Path, *, format: str | None = None) -> None:
        """Writes a .csv, .xlsx, .json or .txt file that `read` reads as the same shop."""
        name = None if format is None else _values.name(format, "format")
        self._native.write(_values.path(path, "path"), name)

    @cached_property
    def _job_names(self) -> list[str]:
        return self._native.job_names()

    def __repr__(self) -> str:
        size = [counted(len(self._job_names), "job"), counted(len(self.machines), "machine")]
        return f"<bfsp.Shop {self.name!r}: {', '.join(size)}>"

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Shop) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._job_names))

    def __getstate__(self) -> tuple[str, tuple[str, ...]]:
        return self._native.snapshot(), self._notes

    def __setstate__(self, state: tuple[str, tuple[str, ...]]) -> None:
        self._native, self._notes = _native.Shop.restore(state[0]), state[1]


def wrap(native: _native.Shop) -> Shop:
    shop = Shop.__new__(Shop)
    shop._adopt(native)
    return shop


def unwrap(shop: object) -> _native.Shop:
    if not isinstance(shop, Shop):
        cause = f"give a bfsp.Shop, not {type(shop).__name__}"
        raise InputError("shop", cause, None, "bfsp.read makes one of a file or a DataFrame")
    return shop._native


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
