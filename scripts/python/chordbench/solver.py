"""Running an algorithm, and checking a solution."""

import ctypes
import math
import threading
from array import array
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from .errors import CheckError, NotChordalError
from .graphs import ConvertedGraph, color_list, from_units, graph_maker, to_python
from .library import (ERR_SOLVER, MKCS, MSC, OK, COracle, CResult, call, checked, decode, encode,
                      library, summaries)


@dataclass(frozen=True)
class Result:
    """The fields of `chordbench solve --json`, with None for null."""
    status: str  # "optimal" if proved so, "timeout", or else "ok"
    objective: int | float | None
    bound: int | float | None
    lp_value: float | None
    guarantee: float | None
    in_expectation: bool
    seconds: float
    cpu_seconds: float
    details: dict[str, str | float]
    colors: dict[Any, int] | None = field(repr=False)  # by node, from 1; 0 leaves a node out


def algorithms() -> dict[str, str]:
    """The name and summary of each algorithm."""
    return summaries(library().cb_algorithm_at)


def read_result(result: CResult, graph: ConvertedGraph) -> Result:
    decimals, claims = graph.c.weight_decimals, result.claims
    details: dict[str, str | float] = {
        decode(detail.name): decode(detail.text) if detail.text else detail.number
        for detail in result.details[:result.detail_count]}
    if claims.has_bound:
        details["claimed_bound"] = from_units(claims.bound, decimals)
    if not math.isnan(claims.guarantee):
        details["claimed_guarantee"] = claims.guarantee
    return Result(
        status=decode(library().cb_outcome_name(result.outcome)),
        objective=from_units(result.objective, decimals) if result.colors else None,
        bound=from_units(result.bound, decimals) if result.has_bound else None,
        lp_value=None if math.isnan(result.lp_value) else result.lp_value / 10**decimals,
        guarantee=None if math.isnan(result.guarantee) else result.guarantee,
        in_expectation=result.in_expectation,
        seconds=result.seconds,
        cpu_seconds=result.cpu_seconds,
        details=details,
        colors=dict(zip(graph.nodes, result.colors[:graph.c.n])) if result.colors else None)


class Solver:
    """A cb_solver, freed with this object. A run's thread holds it, and the graph, to its end."""

    def __init__(self, algorithm: str) -> None:
        self.handle = ctypes.c_void_p()
        self.failures: list[BaseException] = []  # the first is the cause of the others
        self.callback: object = None
        call("cb_solver_new", encode(algorithm), ctypes.byref(self.handle))

    def __del__(self) -> None:
        if self.handle:
            library().cb_solver_free(self.handle)

    def set_oracle(self, oracle: Callable[[Any, int], Any], rho: float, gamma: float,
                   networkx: bool) -> None:
        make, failures = graph_maker(networkx), self.failures

        def answer(_context: object, request: Any, colors: Any, _error: object) -> int:
            try:
                graph = request.contents.graph.contents
                nodes = range(graph.n)
                chosen = oracle(to_python(graph, nodes, make), request.contents.k)
                for v, color in enumerate(color_list(chosen, nodes)):
                    colors[v] = color
                return OK
            except BaseException as failure:  # no exception can pass through C
                failures.append(failure)
                return ERR_SOLVER

        self.callback = COracle(answer)
        call("cb_solver_set_oracle", self.handle, self.callback, None, rho, gamma)

    def run(self, graph: ConvertedGraph) -> Result:
        """Python handles signals only on its main thread and outside C. So the library runs on
        another thread, while this one waits and can be interrupted."""
        results: list[Result] = []
        finished = threading.Event()
        self.failures.clear()

        def work() -> None:
            result = CResult()
            try:
                call("cb_solver_run", self.handle, graph.c, result)
                results.append(read_result(result, graph))
            except BaseException as failure:
                self.failures.append(failure)
            library().cb_result_free(result)
            finished.set()

        thread = threading.Thread(target=work, name="chordbench")
        try:
            thread.start()
            finished.wait()
        except BaseException:
            library().cb_solver_cancel(self.handle)
            if thread.is_alive():
                finished.wait()
            raise
        if self.failures:
            raise self.failures[0]
        return results[0]


def solve(algorithm: str, graph: Any, *, seed: int = 1, time_limit: float | None = None,
          memory_limit: int | None = None, threads: int = 1, weight: str | None = "weight",
          weight_decimals: int | None = None, **params: Any) -> Result:
    """Runs an algorithm on a networkx graph, or on a dict of each node's neighbours.

    `params` are those of `chordbench list`; `oracle` may also be a function of a graph and k.
    `weight` names the node attribute, and a node without it weighs 1. The limits are in seconds
    and bytes. A time-out is a status, not an exception. Ctrl-C stops the run.
    """
    solver = Solver(algorithm)
    library().cb_solver_set_seed(solver.handle, checked("seed", seed, 64))
    call("cb_solver_set_time_limit", solver.handle, time_limit or 0)
    call("cb_solver_set_threads", solver.handle, checked("threads", threads, 31))
    call("cb_solver_set_memory_limit", solver.handle,
         checked("memory_limit", int(memory_limit or 0), 63))
    if callable(params.get("oracle")):
        solver.set_oracle(params.pop("oracle"), params.pop("oracle_rho", 0), params.pop("gamma", 1),
                          networkx=hasattr(graph, "adjacency"))
    for name, value in params.items():
        if value is not None:
            call("cb_solver_set", solver.handle, encode(name), encode(value))
    converted = ConvertedGraph(graph, weight, weight_decimals)
    return converted.naming_nodes(partial(solver.run, converted), NotChordalError)


def verify(graph: Any, colors: Any, k: int | None = None, *, weight: str | None = "weight",
           weight_decimals: int | None = None) -> int | float:
    """The objective of a sum colouring or, with k, of a k-colourable subgraph. Raises CheckError
    if it is not one."""
    converted, objective = ConvertedGraph(graph, weight, weight_decimals), ctypes.c_int64()
    listed = array("i", color_list(colors, converted.nodes))
    problem = (MSC, 0) if k is None else (MKCS, checked("k", k, 63))
    check = partial(call, "cb_verify", converted.c, *problem, listed.buffer_info()[0], objective)
    converted.naming_nodes(check, CheckError)
    return from_units(objective.value, converted.c.weight_decimals)
