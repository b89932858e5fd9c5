"""Parallel machines and skipped stages, on a case that is worked by hand."""

import math
import pickle
from pathlib import Path

import pytest

import bfsp
from bfsp import Job, Shop, Stage

JOBS = [Job("a", [1, 6, 1], due=8), Job("b", [1, 2, 1], due=5), Job("c", [1, "skip", 1], due=4)]


def shop(**line):
    return Shop(["mix", "bake", "pack"], JOBS, **(line or {"parallel": [1, 2, 1]}))


@pytest.mark.parametrize("line", [{"parallel": [1, 2, 1]}, {"stages": [Stage("bake", machines=2)]}])
def test_jobs_overtake(line):
    operations = bfsp.evaluate(shop(**line)).to_pandas("operations")
    assert list(operations[operations.job == "b"].machine) == ["mix", "bake 2", "pack"]
    assert list(operations[operations.machine == "pack"].end) == [8, 5, 4]


def test_a_stage_may_list_its_machines():
    line = shop(stages=[Stage("first", machines=["mix", "bake"])])
    assert line.to_dict()["stages"] == [{"stage": "first", "machines": ["mix", "bake"]}]


def test_a_skip_comes_back():
    assert shop().jobs[2].times == (1, "skip", "skip", 1)
    assert math.isnan(shop().times[2, 1])
    with pytest.raises(bfsp.InputError, match=r"jobs\[0\].*skips every machine"):
        Shop(["mix"], [["skip"]])


def test_many_orders_follow_the_dispatch_rule():
    assert list(bfsp.evaluate_many(shop(), [[0, 1, 2], [2, 1, 0]])) == [0, 2]
    with pytest.raises(bfsp.InputError, match="partial"):
        bfsp.evaluate_many(shop(), [[0, 1]])


def test_one_more_machine_is_ranked_on_request():
    line = Shop(["mix", "bake"], [[1, 10]] * 3)
    best = bfsp.what_if(
        line, objective="makespan", more_machines=True, work_limit="200k"
    ).to_dict()["gains"][0]
    assert (best["change"], best["machine"], best["gain"]) == ("extra_machine", "bake", 10)


def test_a_result_keeps_its_machines_as_a_start():
    jobs = [Job("a", [4, "skip"], due=5, release=1), Job("b", [3, 5], due=5)]
    line = Shop(["fast", "slow"], jobs, stages=[Stage("work", machines=["fast", "slow"])])
    result = pickle.loads(pickle.dumps(bfsp.solve(line)))
    assert (result.value, bfsp.evaluate(line, result.sequence).value) == (0, 2)
    assert bfsp.solve(line, replan=result, now=0, time_limit=0).value == 0


def test_a_pickle_of_version_4_opens():
    result = bfsp.solve(shop())
    assert b'[4,{"shop"' in pickle.dumps(result)
    stored = pickle.loads((Path(__file__).parent / "version-4.pickle").read_bytes())
    for key in ("value", "stages", "schedule"):
        assert stored.to_dict()[key] == result.to_dict()[key]
