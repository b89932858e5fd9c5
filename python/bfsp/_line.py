"""Jobs, the parts of a real line, and its progress."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from datetime import date, time, timedelta
from typing import Literal, SupportsFloat, TypeAlias

from ._values import is_list

Duration: TypeAlias = SupportsFloat | timedelta
"""A number in the shop's unit, or a timedelta."""

Moment: TypeAlias = Duration | date
"""A datetime, a day, or the time since the start."""


@dataclass(frozen=True)
class Job:
    """A job, with its time on each machine in the order of the line.

    A job that is due on a day is due at that day's end. The times are those of one piece if there
    is a `quantity`. `family` names the job's group in changeovers. A `firm` due date counts before
    any objective, and `after` names the jobs that come earlier in the sequence. `"skip"` in place
    of a time says that the job cannot use that machine.

    >>> Job("frame", [5, 3, 4], due=12).times
    (5, 3, 4)
    """

    name: str
    times: Iterable[Duration | Literal["skip"]]
    due: Moment | None = None
    _: KW_ONLY
    release: Moment = 0
    weight: SupportsFloat = 1
    family: str | None = None
    quantity: SupportsFloat | None = None
    firm: bool = False
    after: str | Iterable[str] = ()

    def __post_init__(self) -> None:
        # Anything else is refused by the shop, which can name the place.
        if is_list(self.times):
            object.__setattr__(self, "times", tuple(self.times))
        if isinstance(self.after, str):
            object.__setattr__(self, "after", (self.after,))
        elif is_list(self.after):
            object.__setattr__(self, "after", tuple(self.after))


@dataclass(frozen=True)
class Changeover:
    """The time between two jobs, each named by its family or else by itself.

    Without a `previous` job it is the changeover before the first. Without a `machine` it holds
    for all that have none of their own.

    >>> Changeover("black", "white", timedelta(hours=1), machine="paint").next
    'white'
    """

    previous: str | None
    next: str
    time: Duration
    machine: str | None = None


@dataclass(frozen=True)
class Shift:
    """Opening hours of each week, for one machine or for all that have none of their own.

    If `end` is not after `start`, it is on the next day. With a date for `days`, they are the hours
    of that date, as in a table of shifts.

    >>> Shift("Mon-Fri", time(6), "14:30").days
    'Mon-Fri'
    """

    days: str | date
    start: time | str
    end: time | str
    machine: str | None = None


@dataclass(frozen=True)
class PeriodicShift:
    """Opening hours that count from time 0 and repeat each `period`. They need no dates.

    >>> PeriodicShift(6, 22, period=24).period
    24
    """

    start: Duration
    end: Duration
    period: Duration
    machine: str | None = None


@dataclass(frozen=True)
class Downtime:
    """A closure of one machine, or of all. A day counts whole, so a holiday needs no `end`.

    >>> Downtime(date(2026, 5, 1)).end is None
    True
    """

    start: Moment
    end: Moment | None = None
    machine: str | None = None


@dataclass(frozen=True)
class Stage:
    """How a stage works, and how long a job may wait between its finish there and its next start.

    A `"whole"` operation starts only when it can end without a pause, and an `"unattended"` one
    runs on through closed shifts. Waits count plain time, nights included. `machines` is a count
    of identical machines, or the names of those of the shop's machines that work side by side.

    >>> Stage("bake", mode="unattended", min_wait=timedelta(minutes=45)).max_wait is None
    True
    """

    name: str
    _: KW_ONLY
    mode: Literal["pauses", "whole", "unattended"] = "pauses"
    min_wait: Duration = 0
    max_wait: Duration | None = None
    machines: int | Iterable[str] | None = None

    def __post_init__(self) -> None:
        if isinstance(self.machines, Iterable) and is_list(self.machines):
            object.__setattr__(self, "machines", tuple(self.machines))


@dataclass(frozen=True)
class Done:
    """A job that has left the line. These are listed in the order of completion.

    It counts in the objective only with its `finish`. `family` is for a job that the shop no longer
    holds.

    >>> Done("frame", family="black").finish is None
    True
    """

    job: str
    finish: Moment | None = None
    family: str | None = None


@dataclass(frozen=True)
class OnLine:
    """A job on the last machine that it entered, with the time or the share that is `left` there.

    With 0 it is finished there, and its wait counts from `finish` if that is given.
    Jobs at one machine are listed as they entered it.

    >>> OnLine("door", "weld", "40%").left
    '40%'
    """

    job: str
    machine: str
    left: Duration | str
    finish: Moment | None = None


@dataclass(frozen=True)
class SetFor:
    """A machine that is ready for a family, or else a job, once the time `left` has passed.

    >>> SetFor("paint", "white").left
    0
    """

    machine: str
    family: str
    left: Duration = 0


Fact: TypeAlias = Done | OnLine | SetFor
"""One row of the line's progress."""
