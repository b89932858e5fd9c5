"""Callbacks, progress, threads and signals. No run here ends unless it is stopped."""

import math
import os
import signal
import subprocess
import sys
import threading
import time

import pytest

import bfsp

posix = pytest.mark.skipif(os.name != "posix", reason="it sends signals")


def endless(**settings):
    return bfsp.solve(bfsp.generate("ta051-s3"), time_limit=math.inf, **settings)


def test_a_callback_sees_each_improvement_on_its_own_thread():
    shop, seen, threads = bfsp.generate("n12m5r1-s3"), [], set()

    def note(progress):
        seen.append(progress)
        threads.add(threading.current_thread())

    result = bfsp.solve(shop, callback=note)
    assert threads == {threading.current_thread()}
    assert len(seen) > 2
    assert all(bfsp.evaluate(shop, best.sequence).value == best.value for best in seen)
    gaps = [best.value - best.lower_bound for best in seen]
    assert gaps == sorted(set(gaps), reverse=True)
    assert (seen[-1].value, gaps[-1]) == (result.value, 0)


def test_a_callback_that_stops_the_run_is_not_called_again():
    seen = []
    result = endless(callback=lambda best: seen.append(best) or len(seen) == 3)
    assert (len(seen), result.stop_reason) == (3, "interrupted")
    assert result.value <= seen[-1].value


def test_an_exception_comes_out_unchanged():
    error = LookupError("mine")

    def fail(_):
        raise error

    with pytest.raises(LookupError) as raised:
        endless(callback=fail)
    assert raised.value is error
    assert (vars(error), error.__context__) == ({}, None)


def test_a_callback_may_solve(shop):
    assert endless(callback=lambda _: bfsp.solve(shop).value == 3).stop_reason == "interrupted"


@posix
def test_another_thread_runs_and_its_ctrl_c_keeps_the_best():
    is_solving = threading.Event()

    def interrupt():
        is_solving.wait()
        time.sleep(0.2)
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        endless(callback=lambda _: is_solving.set())
    signal.signal(signal.SIGINT, previous)
    assert raised.value.result is bfsp.interrupted_result()
    assert len(raised.value.result.sequence) == 50


def test_progress_shows_only_where_it_is_wanted(capsys, monkeypatch):
    monkeypatch.setattr("bfsp._live_line._FIRST_SECONDS", 0)
    monkeypatch.setattr("bfsp._live_line._SECONDS_BETWEEN", 0)
    bfsp.solve(bfsp.generate("n10m3r1-s3"))
    assert capsys.readouterr() == ("", "")
    bfsp.solve(bfsp.generate("n10m3r1-s3"), progress=True)
    shown = capsys.readouterr().err
    assert "gap 0.0%" in shown
    assert shown.endswith(" \r")


@posix
def test_the_command_keeps_its_plan_after_ctrl_c(program):
    solving = subprocess.Popen(
        [program, "solve", "ta051-s3", "--time-limit=none", "-v"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    next(line for line in solving.stderr if b"improved" in line)
    solving.send_signal(signal.SIGINT)
    printed, errors = solving.communicate()
    assert (solving.returncode, b"Sequence" in printed, b"Traceback" in errors) == (
        130,
        True,
        False,
    )


def test_the_command_has_its_exit_codes(program):
    for start in ([program], [sys.executable, "-m", "bfsp"]):
        version = subprocess.check_output([*start, "--version"], text=True)
        assert version == f"bfsp-cli {bfsp.__version__}\n"
        assert subprocess.run([*start, "solve", "missing.csv"], check=False).returncode == 2
