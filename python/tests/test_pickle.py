"""Pickles, and other processes."""

import multiprocessing
import pickle
from datetime import timedelta
from pathlib import Path

import pytest

import bfsp


def copy(value):
    return pickle.loads(pickle.dumps(value))


def test_a_copy_writes_the_same_outputs(samples):
    line = bfsp.read(samples / "line.xlsx")
    with pytest.warns(bfsp.InputWarning):
        doubtful = bfsp.read(b"job,cut [min/pc],due,weight\na,1:30,0:00:01,0.25\n")
    plain = bfsp.generate("n10m3r1-s3")
    results = [
        bfsp.evaluate(line),
        bfsp.solve(line, replan=bfsp.evaluate(line), now=timedelta(seconds=7201), work_limit=2000),
        bfsp.solve(doubtful, objective="weighted-tardiness"),
        bfsp.solve(plain, part="1/1", checkpoint="part.bin"),
        bfsp.merge(plain, ["part.bin"]),
    ]
    for result in results:
        assert (copy(result).to_dict(), copy(result).to_html()) == (
            result.to_dict(),
            result.to_html(),
        )
    for shop in (line, doubtful, plain):
        assert (copy(shop), copy(shop).summary, copy(shop).notes) == (
            shop,
            shop.summary,
            shop.notes,
        )
        assert hash(copy(shop)) == hash(shop)


def test_an_error_keeps_its_parts():
    error = bfsp.InputError("there", "wrong", "unit", "pass unit=")
    assert (str(copy(error)), copy(error).keyword) == ("there: wrong; pass unit=", "unit")


def test_a_pickle_of_version_1_opens_and_a_later_one_is_refused():
    stored = (Path(__file__).parent / "version-1.pickle").read_bytes()
    shop, result = pickle.loads(stored)
    assert (result.value, result.status, result.sequence) == (1.5, "optimal", ["door", "frame"])
    assert bfsp.evaluate(shop, result).to_pandas().equals(result.to_pandas())
    with pytest.raises(bfsp.InputError, match="version 9 is unknown"):
        pickle.loads(stored.replace(b'[1,{"shop"', b'[9,{"shop"'))


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize(
    "method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods()))
)
def test_children_solve_after_their_parent_has(method):
    shops = [bfsp.generate(f"n14m5r{replicate}-s3") for replicate in (1, 2)]
    expected = [bfsp.solve(shop).value for shop in shops]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert [result.value for result in pool.map_async(bfsp.solve, shops).get(120)] == expected
        with pytest.raises(bfsp.InputError):
            pool.apply_async(bfsp.read, ["missing.csv"]).get(120)
