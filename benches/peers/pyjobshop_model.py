"""Minimises total tardiness on a blocking line with parallel machines, with PyJobShop on CP-SAT.

Reads one JSON object from standard input:

    stages       for each stage, the indices of its machines
    times        by job and machine; null where the job cannot use the machine
    due_dates    by job
    changeovers  by machine, job before and job after
    first_plan   by job, its operations `[machine, start, end, leave]`. It is the solver's hint,
                 without which it seldom finds any plan for 60 jobs in a minute

It prints the best plan found, if any, in that form, with a lower bound and the solver's seconds.
The caller checks and values the plan itself.
"""

import argparse
import json
import math
import sys
from dataclasses import dataclass
from itertools import pairwise, permutations

from pyjobshop import Model, ScheduledTask, Solution


@dataclass(frozen=True)
class Line:
    stages: list[list[int]]
    times: list[list[int | None]]
    due_dates: list[int]
    changeovers: list[list[list[int]]]
    first_plan: list[list[list[int]]]


def build(line: Line) -> tuple[Model, list[int]]:
    """The model, and the job of each of its tasks."""
    model = Model()  # type: ignore[no-untyped-call]
    machines = [model.add_machine() for _ in line.changeovers]
    users: list[list[tuple[int, int]]] = [[] for _ in machines]
    owners: list[int] = []
    for job, (times, due_date) in enumerate(zip(line.times, line.due_dates, strict=True)):
        own = model.add_job(due_date=due_date)
        stages = [stage for stage in line.stages if any(times[it] is not None for it in stage)]
        # A task that may idle holds its machine until the job's next task starts.
        tasks = [model.add_task(job=own, allow_idle=stage != stages[-1]) for stage in stages]
        for task, stage in zip(tasks, stages, strict=True):
            for machine in stage:
                if (time := times[machine]) is not None:
                    model.add_mode(task, machines[machine], time)
                    users[machine].append((job, len(owners)))
            owners.append(job)
        for before, after in pairwise(tasks):
            model.add_end_at_start(before, after)
    tasks = model.tasks
    for resource, own_users, matrix in zip(machines, users, line.changeovers, strict=True):
        for (one, first), (other, second) in permutations(own_users, 2):
            if matrix[one][other] > 0:
                model.add_setup_time(resource, tasks[first], tasks[second], matrix[one][other])
    model.set_objective(weight_total_tardiness=1)
    return model, owners


def hint(model: Model, line: Line) -> Solution:
    data = model.data()
    modes = {(mode.task, mode.resources[0]): index for index, mode in enumerate(data.modes)}
    stays = [stay for job in line.first_plan for stay in job]
    tasks = [
        ScheduledTask(modes[task, machine], [machine], start, leave, idle=leave - end)
        for task, (machine, start, end, leave) in enumerate(stays)
    ]
    return Solution(data, tasks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="the time limit (default 60)")
    parser.add_argument("--threads", type=int, default=8, help="workers (default 8)")
    arguments = parser.parse_args()
    try:
        line = Line(**json.load(sys.stdin))
    except (TypeError, ValueError) as fault:
        parser.error(f"standard input: {fault}")

    model, owners = build(line)
    result = model.solve(
        time_limit=arguments.seconds,
        num_workers=arguments.threads,
        display=False,
        initial_solution=hint(model, line),
    )
    operations: list[list[list[int]]] = [[] for _ in line.times]
    for job, task in zip(owners, result.best.tasks, strict=False):
        machine = task.resources[0]
        end = task.start + (line.times[job][machine] or 0)
        operations[job].append([machine, task.start, end, task.end])
    bound = result.lower_bound if math.isfinite(result.lower_bound) else 0
    plan = operations if result.best.tasks else None
    print(json.dumps({"operations": plan, "lower_bound": int(bound), "seconds": result.runtime}))


if __name__ == "__main__":
    main()
