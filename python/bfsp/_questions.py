"""Why a job is late, and when it can be promised."""

from __future__ import annotations

import json
from typing import Any, TypeVar

from . import _native, _run, _settings, _values
from ._errors import InputError
from ._line import Moment
from ._result import Result
from ._settings import Objective, Seconds, Then
from ._shop import Shop
from ._values import Path


class _Answer:
    def __init__(self, outcome: object) -> None:
        assert isinstance(outcome, tuple)
        self._json: str = outcome[0].decode()
        self._text: str = outcome[1].decode()
        self._plans = {key: Result(plan) for key, plan in outcome[2]}

    @property
    def breaking_firm_dates(self) -> Result | None:
        """A plan that makes a firm job late or later, where no other that was found will do."""
        return self._plans.get("breaking_firm_dates")

    def to_dict(self) -> dict[str, Any]:
        """All that the command prints with `--json`, such as who pays and what is proven."""
        answer: dict[str, Any] = json.loads(self._json)
        return answer

    def to_text(self) -> str:
        """The text that the command prints."""
        return self._text

    def __repr__(self) -> str:
        return f"<bfsp.{type(self).__name__}: {self._text.splitlines()[0]}>"


class Explanation(_Answer):
    """What `explain` gives."""

    @property
    def plan(self) -> Result:
        """The plan that is explained."""
        return self._plans["plan"]

    @property
    def causes(self) -> dict[str, float]:
        """The time from the plan's beginning to the job's finish, summed by cause."""
        causes: dict[str, float] = self.to_dict()["causes"]
        return causes

    @property
    def proposal(self) -> Result | None:
        """The best plan found with the job on time, or else as early as can be.

        None unless the job is late and can be moved.
        """
        return self._plans.get("proposal")


class Promise(_Answer):
    """What `promise` gives. `to_dict()` has the job's finish in each plan, under the same name."""

    @property
    def harmless(self) -> Result | None:
        """The plan that finishes the job first and makes no other job late or later."""
        return self._plans.get("harmless")

    @property
    def earliest(self) -> Result | None:
        """The best of the plans that finish the job first and make no firm job late or later."""
        return self._plans.get("earliest")


def explain(
    shop: Shop,
    job: str | int,
    *,
    schedule: Result | Path | None = None,
    objective: Objective | None = None,
    then: Then | None = None,
    time_limit: Seconds | None = None,
    work_limit: int | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    seed: int | None = None,
    replan: Result | Path | None = None,
    now: Moment | str | None = None,
) -> Explanation:
    """Says why the job of this name is late, and what it would cost to have it on time.

    `schedule` is the plan to ask about: a result, or its .json or .xlsx file. Without it the shop
    is solved first. The other keywords are those of `solve`, but the limits are for all runs
    together, and `time_limit` is 1.5 seconds by default.

    >>> import bfsp
    >>> jobs = [bfsp.Job("frame", [5, 3, 4], due=12), bfsp.Job("door", [2, 6, 1], due=10)]
    >>> answer = explain(bfsp.Shop(["cut", "weld", "paint"], jobs), "frame")
    >>> answer.causes["jobs_ahead"], answer.proposal.sequence, answer.proposal.value
    (8, ['frame', 'door'], 5)
    """
    limits = {"time_limit": time_limit, "work_limit": work_limit, "memory_limit": memory_limit}
    settings = {"objective": objective, "then": then, "threads": threads, "seed": seed}
    return _ask(Explanation, shop, job, (schedule, replan, now), **limits, **settings)


def promise(
    shop: Shop,
    job: str | int,
    *,
    schedule: Result | Path | None = None,
    objective: Objective | None = None,
    then: Then | None = None,
    time_limit: Seconds | None = None,
    work_limit: int | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    seed: int | None = None,
    replan: Result | Path | None = None,
    now: Moment | str | None = None,
) -> Promise:
    """Finds the earliest finish of the job of this name: at no other job's cost, and at all.

    The shop must have the job, and `schedule` may lack it. The keywords are those of `explain`.

    >>> import bfsp
    >>> jobs = [bfsp.Job("frame", [5, 3, 4], due=12), bfsp.Job("rush", [2, 6, 1])]
    >>> answer = promise(bfsp.Shop(["cut", "weld", "paint"], jobs), "rush").to_dict()
    >>> answer["harmless"]["finish"], answer["earliest"]["finish"]
    (15, 9)
    """
    limits = {"time_limit": time_limit, "work_limit": work_limit, "memory_limit": memory_limit}
    settings = {"objective": objective, "then": then, "threads": threads, "seed": seed}
    return _ask(Promise, shop, job, (schedule, replan, now), **limits, **settings)


_Kind = TypeVar("_Kind", Explanation, Promise)


def _ask(
    kind: type[_Kind],
    shop: Shop,
    job: object,
    plans: tuple[object, object, object],
    **settings: object,
) -> _Kind:
    schedule, replan, now = plans
    if schedule is not None and replan is not None:
        raise InputError("schedule", "it excludes replan=", "schedule")
    is_given = schedule is not None
    plan, keyword = (schedule, "schedule") if is_given else (replan, "replan")
    native, earlier, saved = _settings.replan(shop, plan, now, keyword)
    keywords = _settings.encode(replan=earlier, **settings)
    name = _values.name(job, "job")
    run = _native.Run.ask(native, name, kind is Promise, keywords, saved, is_given)
    return _run.follow(run, kind, False)
