"""Shops from Python objects."""

import re
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import polars as pl
import pytest

import bfsp
from bfsp import Changeover, Downtime, Job, PeriodicShift, Shift, Shop

MONDAY = datetime(2026, 3, 2, 6)
MINUTE = timedelta(minutes=1)


def test_a_real_line_is_that_of_the_same_tables():
    tables = {
        "jobs": "job,cut,paint,due,release,weight,family\n"
        "a,30,20,2026-03-02 08:00,,2.5,red\nb,10,90,2026-03-03,2026-03-02 07:00,1,white\n",
        "changeovers": "machine,from,to,time\npaint,red,white,15\n,,red,5\n",
        "shifts": "machine,days,from,to\n,Mon-Fri,06:00,14:30\n",
        "downtime": "machine,from,to\ncut,2026-03-02 06:10,2026-03-02 06:40\n,2026-03-03,\n",
    }
    for name, table in tables.items():
        Path(name).write_text(table)
    line = {"buffers": [2], "frozen": ["b"], "start": MONDAY}
    paths = {name: name for name in ("changeovers", "shifts", "downtime")}
    expected = bfsp.read("jobs", unit="minutes", **line, **paths)

    parts = {
        "changeovers": [
            Changeover("red", "white", 15 * MINUTE, "paint"),
            Changeover(None, "red", 5),
        ],
        "shifts": [Shift("Mon-Fri", time(6), "14:30")],
        "downtime": [
            Downtime(10 * MINUTE, MONDAY + 40 * MINUTE, "cut"),
            Downtime(date(2026, 3, 3)),
        ],
    }
    jobs = [
        Job("a", [30 * MINUTE, 20 * MINUTE], MONDAY + 120 * MINUTE, weight=2.5, family="red"),
        Job("b", [10, 90], date(2026, 3, 3), release=60 * MINUTE, family="white"),
    ]
    assert Shop(["cut", "paint"], jobs, unit="minutes", **line, **parts) == expected
    assert bfsp.read("jobs", unit="minutes", **line, **parts) == expected
    assert expected != bfsp.read("jobs", unit="minutes", **line)


def test_times_may_be_a_matrix_of_any_type():
    for dtype in (np.int64, np.uint8, np.float32, object):
        shop = Shop(["a", "b"], np.array([[5, 3], [2, 6]], dtype=dtype))
        assert [job.name for job in shop.jobs] == ["J1", "J2"]
        assert shop.times.tolist() == [[5, 3], [2, 6]]
    assert Shop(["a"], np.array([[0.1]], dtype=np.float32)).times.tolist() == [[0.1]]
    shop = Shop(["a"], np.array([[90 * 10**9]], dtype="timedelta64[ns]"))
    assert (shop.unit, shop.times.tolist()) == ("minutes", [[1.5]])


def test_fractions_are_exact():
    times = [[0.1], [Decimal("0.2")], [Fraction(1, 3)], [timedelta(minutes=22)]]
    assert bfsp.evaluate(Shop(["a"], times, unit="hours")).value == 1


def test_dates_count_on_the_clock_of_the_start():
    start = MONDAY.replace(tzinfo=timezone(timedelta(hours=1)))
    noon = datetime(2026, 3, 2, 11, tzinfo=timezone.utc)
    job = Job("a", [1], noon, release=date(2026, 3, 1))
    shop = Shop(["m"], [job], unit="hours", start=start, downtime=[Downtime(0, noon)])
    assert (shop.start, shop.jobs[0].due, shop.jobs[0].release) == (MONDAY, 6, 0)
    assert bfsp.evaluate(shop).to_pandas()["start"][0] == datetime(2026, 3, 2, 12)


def test_quantities_and_periodic_shifts():
    shop = Shop(["m"], [Job("a", [4], quantity=5)], shifts=[PeriodicShift(6, 22, period=24)])
    assert bfsp.evaluate(shop).to_pandas()[["start", "finish"]].values.tolist() == [[6, 34]]


def test_names_are_kept_as_they_are():
    shop = Shop(["due", "total"], [Job("Total", [1, 2]), Job(7, [1, 2]), Job('a,"ü"', [2, 4])])
    assert (shop.machines, bfsp.evaluate(shop).sequence) == (
        ["due", "total"],
        ["Total", "7", 'a,"ü"'],
    )


@pytest.mark.parametrize(
    ("jobs", "keywords", "place", "cause", "keyword"),
    [
        ([[1, 2], [3, -4]], {}, "jobs[1]", "negative", None),
        ([[1, 2], [3]], {}, "jobs[1]", "J2", None),
        ([[1, float("nan")]], {}, "jobs[0].times[1]", "not a number", None),
        ([[1, "2"]], {}, "jobs[0].times[1]", "not a number", None),
        ([[1, True]], {}, "jobs[0].times[1]", "not a number", None),
        ([[1, 10**30]], {}, "jobs[0].times[1]", "large", None),
        ([Job("a", 5)], {}, "jobs[0].times", "list", None),
        ([Job("a", [1, 2]), Job("a", [1, 2])], {}, "jobs[1]", '"a"', None),
        ([Job("\ud800", [1, 2])], {}, "jobs[0].name", "Unicode", None),
        (pl.DataFrame({"a": [1, 2], "b": [3, 4]}), {}, "jobs", "DataFrame", None),
        ([[1, np.timedelta64(1, "M")]], {}, "jobs[0].times[1]", "not a number", None),
        ([Job("a", np.array(5))], {}, "jobs[0].times", "list", None),
        ([5], {}, "jobs[0]", "bfsp.Job", None),
        ([], {}, "Shop", "job", None),
        ([[MINUTE, 2]], {}, "jobs[0].times[1]", "no unit", "unit"),
        ([Job("a", [1, 2], MINUTE)], {}, "jobs[0].due", "unit", "unit"),
        ([Job("a", [1, 2], MONDAY)], {}, "jobs[0].due", "no start", "start"),
        ([[1, 2]], {"start": MONDAY}, "start", "unit", "unit"),
        ([[1, 2]], {"start": "soon", "unit": "hours"}, "start", "date", "start"),
        ([[1, 2]], {"unit": "ages"}, "unit", "minutes", "unit"),
        ([[1, 2]], {"buffers": [1, 2]}, "Shop", "buffers", "buffers"),
        ([[1, 2]], {"buffers": -1}, "Shop", "buffers", "buffers"),
        ([[1, 2]], {"frozen": ["x"]}, "Shop", '"x"', "frozen"),
        ([[1, 2]], {"shifts": [("Mon", 6, 8)]}, "shifts[0]", "bfsp.Shift", "shifts"),
        (
            [[1, 2]],
            {"downtime": [Downtime(1, 2), Downtime(1, 2, "c")]},
            "<downtime>, row 1",
            '"c"',
            None,
        ),
    ],
)
def test_bad_arguments_are_named(jobs, keywords, place, cause, keyword):
    with pytest.raises(ValueError, match=re.escape(place)) as raised:
        Shop(["a", "b"], jobs, **keywords)
    error = raised.value
    assert isinstance(error, bfsp.InputError)
    assert error.place.startswith(place)
    assert cause in error.cause
    assert error.keyword == keyword
