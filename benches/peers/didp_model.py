"""A dynamic program for DIDP, solved by complete anytime beam search (CABS)."""

import didppy  # type: ignore[import-untyped]
from didppy import CABS, IntExpr, IntResourceVar, Model, Transition

from shop import Result, Shop


def departures(model: Model, front: list[IntResourceVar], times: list[int]) -> list[IntExpr]:
    """When a job that follows `front` leaves each machine."""
    left: list[IntExpr] = []
    entry = front[0] + 0
    for machine, time in enumerate(times):
        done = entry + time
        is_last = machine == len(times) - 1
        # A state function is computed once a state, however many expressions use it.
        entry = model.add_int_state_fun(done if is_last else didppy.max(done, front[machine + 1]))
        left.append(entry)
    return left


def solve(shop: Shop, seconds: float, threads: int) -> Result:
    """A state is the set of waiting jobs and the last job's departures."""
    model = Model()
    job_type = model.add_object_type(number=len(shop.jobs))
    waiting = model.add_set_var(object_type=job_type, target=list(shop.jobs))
    # Resource variables give dominance: of two states with one set, the earlier and cheaper wins.
    front = [model.add_int_resource_var(target=0, less_is_better=True) for _ in shop.machines]
    model.add_base_case([waiting.is_empty()])

    # No waiting job can finish sooner than it would if it came next.
    least_tardiness = IntExpr(0)
    for job in shop.jobs:
        left = departures(model, front, shop.times[job])
        tardiness = didppy.max(left[-1] - shop.due_dates[job], 0)
        least_tardiness += waiting.contains(job).if_then_else(tardiness, 0)
        append = Transition(
            name=str(job),
            cost=tardiness + IntExpr.state_cost(),
            preconditions=[waiting.contains(job)],
            effects=[(waiting, waiting.remove(job)), *zip(front, left, strict=True)],
        )
        model.add_transition(append)
    model.add_dual_bound(least_tardiness)

    solution = CABS(model, time_limit=seconds, threads=threads, quiet=True).search()
    sequence = [int(transition.name) for transition in solution.transitions]
    bound = solution.cost if solution.is_optimal else solution.best_bound
    return Result(sequence or None, int(bound or 0), solution.generated)
