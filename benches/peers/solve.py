"""Minimises total tardiness with a general-purpose solver, for side-by-side timing.

Reads a shop's CSV from standard input and prints one JSON object: the sequence as job indices
from 0, a lower bound, the nodes and the seconds. The caller times the sequence itself.
"""

import argparse
import json
import sys
import time
from collections.abc import Callable
from dataclasses import asdict
from importlib.metadata import PackageNotFoundError, version

from shop import Result, Shop, read_shop

PACKAGES = ("didppy", "ortools", "pyjobshop")


def load(solver: str) -> Callable[[Shop, float, int], Result]:
    """Imports one solver alone, and before the clock starts."""
    if solver == "cpsat":
        import cpsat_model

        return cpsat_model.solve
    import didp_model

    return didp_model.solve


def main() -> None:
    try:
        versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    except PackageNotFoundError as missing:
        sys.exit(f"{missing.name} is not installed; see benches/peers/requirements.txt")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--version", action="version", version=versions)
    parser.add_argument("solver", choices=["cpsat", "didp"])
    parser.add_argument("--seconds", type=float, default=60, help="the time limit (default 60)")
    parser.add_argument("--threads", type=int, default=8, help="workers or threads (default 8)")
    arguments = parser.parse_args()
    if not arguments.seconds >= 0 or arguments.threads < 1:
        parser.error("give zero or more seconds, and at least one thread")
    try:
        shop = read_shop(sys.stdin)
    except ValueError as fault:
        parser.error(f"standard input: {fault}")

    solve = load(arguments.solver)
    started = time.perf_counter()
    result = solve(shop, arguments.seconds, arguments.threads)
    print(json.dumps({**asdict(result), "seconds": time.perf_counter() - started}))


if __name__ == "__main__":
    main()
