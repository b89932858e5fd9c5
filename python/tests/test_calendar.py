"""Time zones and hours by date. In Berlin the clocks go forward on 29 March 2026."""

from datetime import date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

import bfsp
from bfsp import Job, Shift, Shop

BERLIN = ZoneInfo("Europe/Berlin")
EVENING = datetime(2026, 3, 28, 22, tzinfo=BERLIN)
MORNING = datetime(2026, 3, 29, 6, tzinfo=BERLIN)


@pytest.mark.parametrize("start", [EVENING, "2026-03-28 22:00[Europe/Berlin]"])
@pytest.mark.parametrize("moment", [MORNING, MORNING.astimezone(timezone.utc)])
def test_every_route_counts_on_the_clock_of_the_line(start, moment):
    built = Shop(["cut"], [Job("a", [1], moment)], unit="hours", start=start)
    orders = pd.DataFrame({"job": ["a"], "cut": [1], "due": [moment]})
    read = bfsp.read(orders, unit="hours", start=start)
    assert (built.jobs[0].due, read.jobs[0].due) == (8, 8)
    assert bfsp.evaluate(built, now=moment).to_pandas()["start"][0] == datetime(2026, 3, 29, 6)


def test_bare_offsets_count_alike_with_a_warning():
    start = EVENING.astimezone(timezone(timedelta(hours=1)))
    due = MORNING.astimezone(timezone(timedelta(hours=2)))
    with pytest.warns(UserWarning, match="clocks change"):
        shop = Shop(["cut"], [Job("a", [1], due)], unit="hours", start=start)
    assert shop.jobs[0].due == 8


def test_a_plan_across_the_change_warns():
    shop = Shop(["cut"], [Job("a", [8])], unit="hours", start=EVENING)
    with pytest.warns(UserWarning, match="clocks go forward on 2026-03-29"):
        assert bfsp.evaluate(shop, objective="makespan").value == 8


def test_a_shift_may_have_a_date():
    shifts = [Shift("Mon-Fri", time(6), time(14)), Shift(date(2026, 3, 7), time(6), time(12))]
    shop = Shop(["cut"], [Job("a", [12])], unit="hours", start="2026-03-06 06:00", shifts=shifts)
    assert bfsp.evaluate(shop).to_pandas()["finish"][0] == datetime(2026, 3, 7, 10)
