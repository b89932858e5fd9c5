"""Finds the best order of jobs on a production line, and proves it best where it can.

>>> import bfsp
>>> jobs = [bfsp.Job("frame", [5, 3, 4], due=12), bfsp.Job("door", [2, 6, 1], due=10)]
>>> result = bfsp.solve(bfsp.Shop(["cut", "weld", "paint"], jobs), time_limit=10)
>>> result.value, result.status, result.sequence
(3, 'optimal', ['door', 'frame'])
"""

from ._errors import InputError, InputWarning
from ._evaluate import evaluate, evaluate_many
from ._line import Changeover, Done, Downtime, Job, OnLine, PeriodicShift, SetFor, Shift, Stage
from ._native import VERSION as _VERSION
from ._questions import Explanation, Promise, explain, promise
from ._read import generate, read
from ._result import Goal, Result
from ._run import interrupted_result
from ._shop import Shop
from ._solve import Progress, merge, solve
from ._what_if import WhatIf, what_if

__version__: str = _VERSION

__all__ = [
    "Changeover",
    "Done",
    "Downtime",
    "Explanation",
    "Goal",
    "InputError",
    "InputWarning",
    "Job",
    "OnLine",
    "PeriodicShift",
    "Progress",
    "Promise",
    "Result",
    "SetFor",
    "Shift",
    "Shop",
    "Stage",
    "WhatIf",
    "evaluate",
    "evaluate_many",
    "explain",
    "generate",
    "interrupted_result",
    "merge",
    "promise",
    "read",
    "solve",
    "what_if",
]

# Tracebacks and pickles then name `bfsp.Shop`, so the private modules may change.
for _class in (Explanation, InputError, InputWarning, Promise, Result, Shop, WhatIf):
    _class.__module__ = __name__
