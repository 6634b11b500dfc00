"""Solves a binary program in MPS format with another solver, on one thread, to a gap of zero.

Usage: peer.py highs|scip|scipy MODEL SECONDS. Prints [CPU seconds, optimum or null] for the
solve alone, or dies of SIGPROF at the limit. Each solver is imported only by its own Python.
"""

import importlib
import json
import math
import signal
import sys
import time
from collections.abc import Callable
from typing import Any

Solve = Callable[[], float | None]


def highs(path: str) -> Solve:
    solver = importlib.import_module("highspy").Highs()
    for option, value in ("output_flag", False), ("threads", 1), ("mip_rel_gap", 0):
        solver.setOptionValue(option, value)
    solver.readModel(path)

    def solve() -> float | None:
        solver.run()
        optimal = solver.modelStatusToString(solver.getModelStatus()) == "Optimal"
        return float(solver.getInfo().objective_function_value) if optimal else None
    return solve


def scip(path: str) -> Solve:
    solver = importlib.import_module("pyscipopt").Model()
    solver.hideOutput()
    solver.readProblem(path)

    def solve() -> float | None:
        solver.optimize()
        return float(solver.getObjVal()) if solver.getStatus() == "optimal" else None
    return solve


def read_mps(path: str) -> tuple[list[float], tuple[Any, list[float], list[float]]]:
    """The costs, and the matrix with its limits; every column is binary."""
    row_index: dict[str, int] = {}
    column_index: dict[str, int] = {}
    senses: list[str] = []
    entries: list[tuple[float, int, int]] = []
    sides: dict[int, float] = {}
    section = ""
    with open(path, encoding="ascii") as lines:
        for line in lines:
            words = line.split()
            if not line.startswith(" "):
                section = words[0]
            elif section == "ROWS":
                row_index[words[1]] = len(senses)
                senses.append(words[0])
            elif section == "RHS":
                sides.update((row_index[r], float(x)) for r, x in zip(words[1::2], words[2::2]))
            elif section == "COLUMNS" and words[1] != "'MARKER'":
                column = column_index.setdefault(words[0], len(column_index))
                entries += [(float(x), row_index[r], column)
                            for r, x in zip(words[1::2], words[2::2])]
    values, rows, columns = zip(*entries)
    matrix = importlib.import_module("scipy.sparse").csr_matrix(
        (values, (rows, columns)), shape=(len(senses), len(column_index)))
    upper = [sides.get(r, 0) for r in range(1, len(senses))]  # row 0 is the objective
    lower = [side if sense == "E" else -math.inf for side, sense in zip(upper, senses[1:])]
    return list(matrix[0].toarray()[0]), (matrix[1:], lower, upper)


def scipy(path: str) -> Solve:
    optimize = importlib.import_module("scipy.optimize")
    costs, rows = read_mps(path)

    def solve() -> float | None:
        result = optimize.milp(costs, constraints=optimize.LinearConstraint(*rows), integrality=1,
                               bounds=optimize.Bounds(0, 1), options={"mip_rel_gap": 0})
        return float(result.fun) if result.status == 0 else None
    return solve


def main(name: str, path: str, limit: str) -> None:
    solve = {"highs": highs, "scip": scip, "scipy": scipy}[name](path)
    signal.setitimer(signal.ITIMER_PROF, float(limit))  # a solver can overrun a limit of its own
    start = time.process_time()
    optimum = solve()
    signal.setitimer(signal.ITIMER_PROF, 0)
    print(json.dumps([time.process_time() - start, optimum]))


if __name__ == "__main__":
    main(*sys.argv[1:])
