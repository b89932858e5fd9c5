"""What a buffer place or a faster machine would gain."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _run, _settings
from ._line import Moment
from ._result import Result
from ._settings import Objective, Order, Seconds
from ._shop import Shop, counted
from ._values import Path

if TYPE_CHECKING:
    import pandas


class WhatIf:
    """The changes to a line, with the largest gain first."""

    def __init__(self, study: str, text: str) -> None:
        self._json, self._text = study, text

    @property
    def settled(self) -> bool:
        """False if a longer search on the line as it is may gain more than the changes do."""
        return bool(self.to_dict().get("settled"))

    def to_dict(self) -> dict[str, Any]:
        """All that `bfsp-cli what-if --json` prints."""
        study: dict[str, Any] = json.loads(self._json)
        return study

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each change."""
        import pandas

        return pandas.DataFrame(self.to_dict()["gains"])

    def to_text(self) -> str:
        """The table that `bfsp-cli what-if` prints."""
        return self._text

    def __repr__(self) -> str:
        study = self.to_dict()
        changes = counted(len(study["gains"]), "change")
        doubt = "" if self.settled else ", not settled"
        return f"<bfsp.WhatIf: {study['objective']} {study['value']}, {changes}{doubt}>"


def what_if(
    shop: Shop,
    *,
    objective: Objective | None = None,
    method: Literal["auto", "exact", "search"] | None = None,
    more_machines: bool | None = None,
    time_limit: Seconds | None = None,
    work_limit: int | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    seed: int | None = None,
    sequence: Order | None = None,
    replan: Result | Path | None = None,
    now: Moment | str | None = None,
    progress: bool | None = None,
) -> WhatIf:
    """Ranks one more buffer place at each gap, and each machine 10% faster.

    `more_machines` also ranks one more machine at each stage, which is the default where jobs may
    overtake. The other keywords are those of `solve`, and the limits are for all runs together.

    >>> import bfsp
    >>> jobs = [bfsp.Job("frame", [5, 3, 4], due=12), bfsp.Job("door", [2, 6, 1], due=10)]
    >>> best = what_if(bfsp.Shop(["cut", "weld", "paint"], jobs)).to_dict()["gains"][0]
    >>> best["change"], best["machine"], best["gain"]
    ('faster_machine', 'weld', 0.9)
    """
    native, earlier, saved = _settings.replan(shop, replan, now)
    _settings.check_live_line(progress)
    keywords = _settings.encode(
        objective=objective,
        method=method,
        more_machines=more_machines,
        time_limit=time_limit,
        work_limit=work_limit,
        memory_limit=memory_limit,
        threads=threads,
        seed=seed,
        order=_settings.order(shop, sequence),
        replan=earlier,
    )
    return _run.follow(_native.Run.what_if(native, keywords, saved), _study, progress)


def _study(outcome: object) -> WhatIf:
    assert isinstance(outcome, tuple)
    return WhatIf(outcome[0].decode(), outcome[1].decode())
