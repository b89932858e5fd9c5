import json
import subprocess
import sysconfig
from pathlib import Path

import pytest

import bfsp

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def samples():
    return ROOT / "docs" / "samples"


@pytest.fixture
def shop():
    jobs = [bfsp.Job("frame", [5, 3, 4], due=12), bfsp.Job("door", [2, 6, 1], due=10)]
    return bfsp.Shop(["cut", "weld", "paint"], jobs)


@pytest.fixture
def program():
    return str(Path(sysconfig.get_path("scripts")) / "bfsp-cli")


@pytest.fixture
def command(program):
    """Runs the installed command, and gives its JSON."""

    def run(*arguments):
        ended = subprocess.run([program, *arguments, "--json"], capture_output=True, check=True)
        return json.loads(ended.stdout)

    return run
