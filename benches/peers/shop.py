"""What the two models take and return."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Shop:
    """A line without buffers. `times[job][machine]` is a processing time."""

    times: list[list[int]]
    due_dates: list[int]

    @property
    def jobs(self) -> range:
        return range(len(self.times))

    @property
    def machines(self) -> range:
        return range(len(self.times[0]))


@dataclass(frozen=True)
class Result:
    """The best order found, if any, and a bound on the total tardiness of every order."""

    sequence: list[int] | None
    lower_bound: int
    nodes: int


def read_shop(lines: Iterable[str]) -> Shop:
    """Reads the table that `bfsp-cli generate` writes: job, a column a machine, due."""
    rows = csv.reader(lines)
    header = next(rows, [])
    if len(header) < 3 or header[0] != "job" or header[-1] != "due":
        raise ValueError("line 1: the header must be job, a column for each machine, and due")
    if {"weight", "release"} & set(header):
        raise ValueError("line 1: the models have no weights and no release dates")
    times, due_dates = [], []
    for row in filter(None, rows):
        place = f"line {rows.line_num}"
        if len(row) != len(header):
            raise ValueError(f"{place}: {len(row)} cells, but the header has {len(header)}")
        try:
            *durations, due = (int(cell) for cell in row[1:])
        except ValueError:
            raise ValueError(f"{place}: times and due dates must be whole numbers") from None
        if min(durations) < 0:
            raise ValueError(f"{place}: a time is negative")
        times.append(durations)
        due_dates.append(due)
    if not times:
        raise ValueError("the table has no job")
    return Shop(times, due_dates)
