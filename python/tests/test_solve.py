"""Settings and results, against the command."""

import math
from datetime import datetime, timedelta
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import bfsp


def test_a_result_is_the_commands(command, samples):
    path = samples / "line.xlsx"
    flags = [
        "--objective=flow-time",
        "--method=search",
        "--work-limit=5k",
        "--threads=1",
        "--seed=3",
    ]
    printed = command("solve", path, *flags, "-o", "command.csv", "-o", "command.svg")
    settings = {"method": "search", "work_limit": "5k", "threads": 1, "seed": np.int64(3)}
    result = bfsp.solve(bfsp.read(path), objective="flow-time", **settings)
    assert result.to_dict() | {"seconds": 0} == printed | {"seconds": 0}
    for key in ("objective", "value", "unit", "status", "lower_bound", "stop_reason", "sequence"):
        assert getattr(result, key) == printed[key]
    for extension in ("csv", "svg", "html", "xlsx", "json"):
        result.write(f"plan.{extension}")
    for extension in ("csv", "svg"):
        assert Path(f"plan.{extension}").read_bytes() == Path(f"command.{extension}").read_bytes()
    assert Path("plan.html").read_text(encoding="utf-8") == result.to_html()
    assert Path("plan.xlsx").read_bytes().startswith(b"PK")
    assert bfsp.evaluate(bfsp.read(path), schedule="plan.json").value == result.value


def test_a_result_shows_itself(shop):
    result = bfsp.solve(shop, time_limit=timedelta(seconds=10), memory_limit="64M")
    assert repr(result) == "<bfsp.Result: tardiness 3, optimal, 2 jobs>"
    assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
    assert "Sequence: door" in result.to_text()


def test_frames_have_dates_and_add_up(samples):
    shop = bfsp.read(samples / "line.xlsx")
    result = bfsp.evaluate(shop)
    jobs, operations = result.to_pandas(), result.to_pandas("operations")
    assert (list(jobs["job"]), jobs["tardiness"].sum()) == (result.sequence, result.value)
    assert list(operations.groupby("position")["leave"].max()) == list(jobs["finish"])
    assert operations["changeover_start"].dtype.kind == "M"
    assert list(result.to_pandas("machines")["busy"]) == list(shop.times.sum(axis=0))
    assert result.to_polars("operations")["end"].to_list() == list(operations["end"])
    halves = bfsp.evaluate(bfsp.Shop(["m"], [[1], [0.5]]))
    assert halves.to_polars()["finish"].to_list() == [1, 1.5]


def test_an_order_has_many_forms(shop):
    Path("order.txt").write_text("door\nframe\n")
    names = ["door", "frame"]
    for order in (names, np.array(names), "door,frame", Path("order.txt"), bfsp.solve(shop)):
        assert bfsp.evaluate(shop, order).value == 3
    assert bfsp.solve(shop, sequence=names[::-1], time_limit=math.inf).indices == [1, 0]


def test_replanning_takes_a_result_or_its_file(command, samples):
    shop, now = bfsp.read(samples / "orders.csv"), datetime(2026, 3, 2, 8)
    first = bfsp.evaluate(shop)
    first.write("plan.json")
    expected = command("solve", samples / "orders.csv", "--replan", "plan.json", "--now", "120")
    for plan, moment in [(first, now), ("plan.json", timedelta(hours=2)), (first, 120)]:
        seen = []
        result = bfsp.solve(shop, replan=plan, now=moment, callback=seen.append)
        assert result.to_dict()["replan"] == expected["replan"]
        assert seen[-1].sequence[:2] == first.sequence[:2]


def test_a_merge_names_the_missing_parts():
    shop = bfsp.generate("n10m3r1-s3")
    bfsp.solve(shop, part="1/3", checkpoint=Path("1.bin"))
    with pytest.warns(bfsp.InputWarning, match="again: 2-3"):
        assert bfsp.merge(shop, ["1.bin"]).status == "feasible"


def test_a_study_is_the_commands(command, shop):
    shop.write("shop.csv")
    study = bfsp.what_if(shop, threads=1)
    assert study.to_dict()["gains"] == command("what-if", "shop.csv", "--threads=1")["gains"]
    assert len(study.to_pandas()) == 5
    assert study.settled


def test_a_study_that_has_not_settled_says_so():
    study = bfsp.what_if(bfsp.generate("n1000m2r1-s3"), work_limit=200, threads=1)
    assert not study.settled
    assert "not settled" in repr(study)
    assert "above_noise" not in set(study.to_pandas()["verdict"])


def test_weights_are_not_ignored_in_silence():
    shop = bfsp.Shop(["m"], [bfsp.Job("a", [2], 1, weight=3)])
    with pytest.warns(bfsp.InputWarning, match="weighted-tardiness"):
        assert bfsp.solve(shop).value == 1
    assert bfsp.solve(shop, objective="weighted-tardiness").value == 3


@pytest.mark.parametrize(
    "settings",
    [
        {"objective": "fun"},
        {"method": 3},
        {"time_limit": -1},
        {"time_limit": math.nan},
        {"work_limit": 1.5},
        {"memory_limit": "lots"},
        {"threads": 2000},
        {"threads": -1},
        {"seed": 2**70},
        {"sequence": ["door"]},
        {"dominance": True},
        {"checkpoint_interval": 1},
        {"part": "3/2"},
        {"part": "1/2"},
        {"callback": 5},
    ],
)
def test_a_bad_setting_is_named(shop, settings):
    with pytest.raises(bfsp.InputError) as raised:
        bfsp.solve(shop, **settings)
    assert {raised.value.keyword} == set(settings)


def test_other_bad_input(shop):
    with pytest.raises(bfsp.InputError, match='objective="makespan"'):
        bfsp.solve(bfsp.generate("ta001"))
    with pytest.raises(bfsp.InputError, match=r"bfsp\.read"):
        bfsp.solve("orders.csv")
    for path in ("plan.pdf", "missing/plan.csv"):
        with pytest.raises(bfsp.InputError, match="cannot write"):
            bfsp.evaluate(shop).write(path)


@pytest.mark.parametrize(
    ("names", "order", "expected"),
    [("abc", [2, 0, 1], "cab"), ("123", [2, 0, 1], "312"), ("210", [2, 0, 1], "201")],
)
def test_whole_numbers_are_indices_unless_they_are_all_names(names, order, expected):
    shop = bfsp.Shop(["cut"], [bfsp.Job(name, [1], due=9) for name in names])
    assert "".join(bfsp.evaluate(shop, order).sequence) == expected
    assert "".join(bfsp.solve(shop, sequence=order).sequence) == expected
    with pytest.raises(bfsp.InputError, match=r"sequence\[1\]: 7 is no index from 0 to 2"):
        bfsp.evaluate(shop, [1, 7, 2])
