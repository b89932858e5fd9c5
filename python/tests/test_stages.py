"""Modes and waits, on a case that is worked by hand."""

import pickle
from datetime import timedelta
from pathlib import Path

import pandas as pd
import pytest

import bfsp
from bfsp import Job, OnLine, PeriodicShift, Shop, Stage


def shop(**line):
    jobs = [Job("a", [1, 5], due=6), Job("b", [2, 3], due=7)]
    return Shop(["mix", "bake"], jobs, unit="hours", **line)


def starts(result):
    return [[it["start"] for it in job["operations"]] for job in result.to_dict()["schedule"]]


@pytest.mark.parametrize(
    "stages",
    [
        [Stage("mix", max_wait=1)],
        [Stage("mix", max_wait=timedelta(minutes=60))],
        pd.DataFrame({"stage": ["mix", "bake"], "max wait [min]": [60, None]}),
        pd.DataFrame({"stage": ["mix"], "max_wait": [timedelta(hours=1)]}),
    ],
)
def test_a_greatest_wait_holds_a_start_back(stages):
    assert starts(bfsp.evaluate(shop(stages=stages))) == [[0, 1], [3, 6]]


def test_no_wait_is_the_commands_flag(command):
    assert starts(bfsp.evaluate(shop(no_wait=True))) == [[0, 1], [4, 6]]
    Path("shop.csv").write_text("job,mix,bake,due\na,1,5,6\nb,2,3,7\n")
    result = bfsp.solve(bfsp.read("shop.csv", no_wait=True))
    assert result.to_dict()["schedule"] == command("solve", "shop.csv", "--no-wait")["schedule"]


@pytest.mark.parametrize(("mode", "start"), [("pauses", 6), ("whole", 24), ("unattended", 6)])
def test_a_mode_decides_at_the_end_of_a_shift(mode, start):
    line = shop(stages=[Stage("bake", mode=mode)], shifts=[PeriodicShift(0, 8, 24)])
    assert starts(bfsp.evaluate(line))[1][1] == start


def test_a_wait_counts_from_the_finish_in_the_progress():
    progress = [OnLine("a", "mix", 0, finish=3)]
    line = shop(stages=[Stage("mix", min_wait=4)], now=6, progress=progress)
    assert starts(bfsp.evaluate(line))[0][1] == 7


def test_a_fault_names_the_stage():
    with pytest.raises(bfsp.InputError, match=r'stages.*least wait behind "mix" is above'):
        shop(stages=[Stage("mix", min_wait=2, max_wait=1)])
    with pytest.raises(bfsp.InputError, match='no stage is named "oven"'):
        shop(stages=[Stage("oven")])


def test_a_pickle_of_version_3_opens():
    result = bfsp.solve(shop(stages=[Stage("mix", min_wait=0.5, max_wait=1)]))
    assert b'[3,{"shop"' in pickle.dumps(result)
    stored = pickle.loads((Path(__file__).parent / "version-3.pickle").read_bytes())
    for key in ("value", "stages", "schedule"):
        assert stored.to_dict()[key] == result.to_dict()[key]
