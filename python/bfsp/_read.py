"""Shops from files, DataFrames and the benchmarks' generator."""

from __future__ import annotations

import os
from typing import IO, TYPE_CHECKING

from . import _native, _options, _tables, _values
from ._errors import InputError
from ._shop import Shop, wrap
from ._values import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import ReadOptions
    from ._tables import DataFrame


def read(
    source: Path | bytes | IO[bytes] | IO[str] | DataFrame, **options: Unpack[ReadOptions]
) -> Shop:
    """Reads a shop as `bfsp-cli` does: from a table, a workbook, JSON or a benchmark file.

    Args:
        source: A path, a file's contents, an open file, or a DataFrame of pandas or Polars.
        options: The command line's flags with underscores, such as `unit`, `start`, `sheet`,
            `due_column`, `machine_columns` and `buffers`. Sheets and columns count from 1.
            `routings`, `changeovers`, `shifts`, `downtime`, `stages` and `progress` also take a
            DataFrame, and all but the first a list of their classes. `pins` takes a dictionary.

    Raises:
        InputError: With the place, the cause, and the keyword that settles it.

    >>> import pandas
    >>> orders = pandas.DataFrame({"job": ["frame", "door"], "cut": [5, 2], "due": [12, 10]})
    >>> read(orders, unit="minutes").jobs[1].due
    10
    """
    if (rows := _tables.frame_rows(source)) is not None:
        return wrap(_native.read_table(("DataFrame", rows), *_options.encode(options)))
    if isinstance(source, str | os.PathLike):
        return wrap(_native.read_path(os.fsdecode(source), *_options.encode(options)))
    data = read_all() if callable(read_all := getattr(source, "read", None)) else source
    name = getattr(source, "name", None)
    name = name.encode(errors="replace").decode() if isinstance(name, str) else "<bytes>"
    if isinstance(data, str):
        data = _values.valid_text(data, name).encode(
            "utf-8" if data[:1] == "\ufeff" else "utf-8-sig"
        )
    if not isinstance(data, bytes | bytearray | memoryview):
        cause = f"give a path, bytes, an open file or a DataFrame, not {type(source).__name__}"
        raise InputError("source", cause, None, "bfsp.Shop takes a matrix of times")
    return wrap(_native.read_bytes(name, bytes(data), *_options.encode(options)))


def generate(
    name: str | None = None,
    *,
    jobs: int | None = None,
    machines: int | None = None,
    seed: int | None = None,
    **options: Unpack[ReadOptions],
) -> Shop:
    """Makes a benchmark instance, by its name or with Taillard's generator.

    Args:
        name: Such as `ta001`, `ta001-s1` with due dates, or `n12m5r3-s2`.
        jobs, machines, seed: In place of a name. The seed is 1 unless it is given.
        options: As for `read`. `scenario` adds due dates, and `buffers` and the like a line.

    >>> generate("ta001-s1")
    <bfsp.Shop 'ta001-s1': 20 jobs, 5 machines>
    >>> generate(jobs=8, machines=3, scenario=2).times.shape
    (8, 3)
    """
    if name is None and (jobs is None or machines is None):
        raise InputError("name", "give a name, or jobs= and machines=", "name")
    if name is not None and (jobs, machines, seed) != (None, None, None):
        raise InputError("name", "it excludes jobs=, machines= and seed=", "name")
    size_and_seed = (
        _values.count(jobs or 0, "jobs"),
        _values.count(machines or 0, "machines"),
        _values.count(1 if seed is None else seed, "seed"),
    )
    name = None if name is None else _values.name(name, "name")
    return wrap(_native.generate(name, size_and_seed, *_options.encode(options)))
