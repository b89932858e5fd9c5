"""Files and DataFrames."""

import io
import pickle
import subprocess
import sys
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import pandas as pd
import polars as pl
import pytest

import bfsp
from bfsp import _native, _options

START = {"start": "2026-03-02 06:00"}
frames = pytest.mark.parametrize("library", [pd, pl])


def test_every_option_has_a_typed_keyword():
    assert set(_options.ReadOptions.__annotations__) == {"scenario", *_native.read_options()}


def test_every_kind_of_source_gives_the_same_shop(samples):
    path = samples / "orders.csv"
    sources = [str(path), path.read_bytes(), io.StringIO(path.read_text()), samples / "orders.xlsx"]
    assert all(bfsp.read(source) == bfsp.read(path) for source in sources)
    assert bfsp.read("ta001-s1") == bfsp.generate("ta001", scenario=1)


def test_a_written_shop_reads_back(samples):
    shop = bfsp.read(samples / "line.xlsx")
    for name in ("shop.json", "shop.xlsx"):
        shop.write(name)
        assert bfsp.evaluate(bfsp.read(name)).to_pandas().equals(bfsp.evaluate(shop).to_pandas())
    with pytest.raises(bfsp.InputError, match="cannot hold"):
        shop.write("shop.csv")


@frames
def test_frames_are_joined_as_files_are(library, samples):
    orders, routings = samples / "week.csv", samples / "routings.csv"
    expected = bfsp.read(orders, routings=routings, per_unit=True, **START)
    for first, second in [
        (library.read_csv(orders), library.read_csv(routings)),
        (orders, library.read_csv(routings)),
        (library.read_csv(orders), routings),
    ]:
        assert bfsp.read(first, routings=second, per_unit=True, **START) == expected


@frames
def test_typed_columns_keep_their_meaning(library):
    frame = library.DataFrame(
        {
            "Order": [4711, 4712],
            "Cut": [timedelta(minutes=90), timedelta(seconds=30)],
            "Weld [min]": [1.234, 2.0],
            "Release": [datetime(2026, 3, 2, 7), None],
            "Due": [timedelta(hours=14), timedelta(hours=15)],
            "Notes": ["rush", None],
        }
    )
    assert bfsp.read(frame, **START).jobs == (
        bfsp.Job("4711", [90, 1.234], 840, release=60),
        bfsp.Job("4712", [0.5, 2], 900),
    )


def test_a_day_is_due_at_its_end():
    columns = {"job": ["a", "b"], "cut [h]": [1, 2], "due": [date(2026, 3, 2), None]}
    stamps = pd.DataFrame(columns).assign(due=lambda frame: pd.to_datetime(frame["due"]))
    for frame in (pd.DataFrame(columns), pl.DataFrame(columns), stamps):
        assert [job.due for job in bfsp.read(frame, **START).jobs] == [18, None]


def test_an_index_names_the_jobs_unless_it_only_counts():
    frame = pd.DataFrame({"job": ["a", "b", "c"], "cut": [1, 2, 3], "due": [4, 5, 6]})
    indexed = frame.set_index("job")
    for same in (indexed, indexed.rename_axis(None), frame.set_index("job", drop=False)):
        assert bfsp.read(same) == bfsp.read(frame)
    assert bfsp.read(frame[frame["cut"] > 1]).times.tolist() == [[2], [3]]
    assert bfsp.read(frame.convert_dtypes()) == bfsp.read(frame)
    bare = pd.DataFrame([[5, 3, 4], [2, 6, 1]])
    assert bfsp.read(bare, shape="job-rows").times.tolist() == bare.values.tolist()


@frames
def test_an_error_counts_a_frames_rows_from_0(library):
    frame = library.DataFrame({"job": ["a", "b", "c"], "cut": [1.0, None, 3.0], "due": [4, 5, 6]})
    with pytest.raises(bfsp.InputError) as raised:
        bfsp.read(frame)
    assert raised.value.place == 'DataFrame, row 1, column B ("cut")'
    with pytest.raises(bfsp.InputError, match="empty"):
        bfsp.read(library.DataFrame())


def test_advice_names_keywords():
    with pytest.raises(bfsp.InputError, match='pass decimal_mark="point" or decimal_mark="comma"'):
        bfsp.read(b"job;cut\na;1.200\n")
    with pytest.warns(bfsp.InputWarning, match="per_unit=True") as caught:
        bfsp.read(b"job,cut [min/pc],qty\na,1,5\n")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "options",
    [
        {"colour": 1},
        {"unit": "ages"},
        {"header_row": -1},
        {"scenario": 9},
        {"per_unit": "yes"},
        {"routings": [1]},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(bfsp.InputError) as raised:
        bfsp.read(b"job,cut\na,1\n", **options)
    assert {raised.value.keyword} == set(options)


@pytest.mark.parametrize("source", ["missing.csv", "", ".", "a\0b", b"", b"PK\3\4", 5, None, [[1]]])
def test_a_bad_source_is_an_input_error(source):
    with pytest.raises(bfsp.InputError):
        bfsp.read(source)


def test_no_output_replaces_the_input():
    Path("orders.csv").write_text(table := "job,cut\na,1\n")
    shop = bfsp.read("orders.csv")
    for writer in (shop, bfsp.evaluate(shop), bfsp.solve(shop, objective="makespan")):
        with pytest.raises(bfsp.InputError, match="also the input"):
            writer.write("./orders.csv")
    assert Path("orders.csv").read_text() == table


def test_the_package_imports_no_library_of_frames():
    script = (
        "import bfsp, sys; bfsp.solve(bfsp.Shop(['a'], [[1]]), objective='makespan').to_svg();"
        "print({'pandas', 'polars', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_a_closure_that_ends_at_midnight_ends_then():
    def finish(start, end):
        downtime = pd.DataFrame({"from": pd.to_datetime([start]), "to": pd.to_datetime([end])})
        shop = bfsp.read(b"job,cut\na,20\n", unit="hours", downtime=downtime, **START)
        return bfsp.evaluate(shop).to_dict()["schedule"][0]["finish"]

    assert finish("2026-03-02 22:00", "2026-03-03 00:00") == 20 + 2
    assert finish("2026-03-03", "2026-03-03") == 20 + 24


@pytest.mark.parametrize(
    ("due", "zone", "hours"),
    [("2026-09-06 00:00", "UTC", 18), ("2026-09-06 12:00", "America/Santiago", 30)],
)
def test_a_datetime_with_a_zone_is_a_moment(due, zone, hours):
    orders = pd.DataFrame({"job": ["a"], "cut": [1], "due": [pd.Timestamp(due, tz=zone)]})
    start = pd.Timestamp("2026-09-05 06:00", tz=zone)
    assert bfsp.read(orders, unit="hours", start=start).jobs[0].due == hours


@frames
def test_a_long_order_number_keeps_its_digits(library):
    names = ["12345678901234567890", "12345678901234567891"]
    orders = library.DataFrame({"job": [Decimal(it) for it in names], "cut": [1, 2]})
    assert [job.name for job in bfsp.read(orders).jobs] == names


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]"])
def test_a_float32_with_missing_values_keeps_its_shortest_digits(dtype):
    due = pd.Series([0.1, None], dtype=dtype)
    shop = bfsp.read(pd.DataFrame({"job": ["a", "b"], "cut": [1, 2], "due": due}))
    assert [job.due for job in shop.jobs] == [0.1, None]


def test_priorities_in_words_need_weights():
    orders = pd.DataFrame({"job": ["a", "b"], "cut": [5, 2], "priority": ["High", "Low"]})
    with pytest.raises(bfsp.InputError, match=r'priority_weights=\{"High": N, "Low": N\}'):
        bfsp.read(orders, strict=True)
    shop = bfsp.read(orders, strict=True, priority_weights={"High": 3, "Low": 0.5})
    assert [job.weight for job in shop.jobs] == [3, 0.5]


def test_settings_count_in_reading_and_in_solving(tmp_path):
    settings = tmp_path / "settings.csv"
    settings.write_text("per-unit,yes\nobjective,flow-time\nmethod,edd\n")
    shop = bfsp.read(b"job,qty,cut,due\na,2,5,1\nb,1,2,9\n", settings=settings)
    for copy in (shop, pickle.loads(pickle.dumps(shop))):
        assert bfsp.solve(copy).value == 10 + 12
        assert bfsp.solve(copy, method="auto").value == 2 + 12
