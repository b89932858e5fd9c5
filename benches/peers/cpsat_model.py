"""A positional model for OR-Tools' CP-SAT."""

import math

from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpModel, CpSolver, LinearExpr

from shop import Result, Shop


def solve(shop: Shop, seconds: float, workers: int) -> Result:
    """Assigns jobs to positions. Each position has a departure time from each machine."""
    model = CpModel()
    positions = shop.jobs
    horizon = sum(sum(times) for times in shop.times)
    most_tardiness = horizon - min(0, *shop.due_dates)

    holds = [[model.new_bool_var(f"job {j} at {p}") for j in shop.jobs] for p in positions]
    for position in positions:
        model.add_exactly_one(holds[position])
    for job in shop.jobs:
        model.add_exactly_one(holds[position][job] for position in positions)

    # Inequalities suffice: leaving later than necessary never lowers the tardiness.
    ahead: list[LinearExpr] = []
    tardiness = []
    for position, choice in enumerate(holds):
        departures: list[LinearExpr] = []
        entry = ahead[0] if ahead else LinearExpr.constant(0)
        for machine in shop.machines:
            departure = model.new_int_var(0, horizon, f"{position} leaves {machine}")
            work = LinearExpr.weighted_sum(choice, [times[machine] for times in shop.times])
            model.add(departure >= entry + work)
            if machine + 1 < len(ahead):
                model.add(departure >= ahead[machine + 1])
            departures.append(departure)
            entry = departure
        late_by = model.new_int_var(0, most_tardiness, f"tardiness at {position}")
        model.add(late_by >= departures[-1] - LinearExpr.weighted_sum(choice, shop.due_dates))
        tardiness.append(late_by)
        ahead = departures
    model.minimize(LinearExpr.sum(tardiness))

    solver = CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (OPTIMAL, FEASIBLE):
        return Result(None, 0, solver.num_branches)
    sequence = [next(j for j in shop.jobs if solver.boolean_value(row[j])) for row in holds]
    # The bound is a float that may lie a rounding error above a whole number.
    return Result(sequence, math.ceil(solver.best_objective_bound - 1e-6), solver.num_branches)
