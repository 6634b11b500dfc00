"""The clique model of MSC with a limit on the colours, as a user might write it for a solver.

The plain model gives v the colours up to deg(v) + 1, which provably hold an optimum. This one is
much smaller, but its optimum is proved only among the colourings within the limit.
"""

from collections import defaultdict
from pathlib import Path

from measure import Bench, Instance

OBJECTIVE = "R0000000"


def read_cliques(model: Path) -> tuple[dict[str, int], dict[str, list[str]]]:
    """The weight and the maximal cliques of each vertex, from the model of MkCS at k = 1."""
    weights: dict[str, int] = {}
    cliques_of: dict[str, list[str]] = defaultdict(list)
    columns = model.read_text().split("\nCOLUMNS\n")[1].split("\nRHS\n")[0]
    for vertex, *words in map(str.split, columns.splitlines()):
        if words[0] == "'MARKER'":
            continue
        weights.setdefault(vertex, 0)
        for name, value in zip(words[::2], words[1::2]):
            if name == OBJECTIVE:
                weights[vertex] = -int(float(value))
            else:
                cliques_of[vertex].append(name)
    return weights, cliques_of


def write_model(bench: Bench, instance: Instance, limit: int) -> tuple[Path, int]:
    """Returns the MPS file, and about how many entries the plain model has."""
    weights, cliques_of = read_cliques(bench.export("mkcs-ilp --k 1", instance))
    members = defaultdict(list)
    for vertex, cliques in cliques_of.items():
        for clique in cliques:
            members[clique].append(vertex)
    rows, columns, bounds = dict.fromkeys(weights, "E"), [], []
    plain_entries = 0
    for vertex, weight in weights.items():
        around = {vertex}.union(*(members[clique] for clique in cliques_of[vertex]))
        plain_entries += len(around) * (len(cliques_of[vertex]) + 1)
        for color in range(1, min(limit, len(around)) + 1):
            name, conflicts = f"{vertex}_{color}", [f"{c}_{color}" for c in cliques_of[vertex]]
            rows.update(dict.fromkeys(conflicts, "L"))
            columns.append(f" {name} {OBJECTIVE} {weight * color} {vertex} 1")
            columns += [f" {name} {conflict} 1" for conflict in conflicts]
            bounds.append(f" UP BND {name} 1")
    path = bench.folder / "few-colors.mps"
    path.write_text("\n".join([
        "NAME few FREE", "ROWS", f" N {OBJECTIVE}", *(f" {rows[name]} {name}" for name in rows),
        "COLUMNS", " M1 'MARKER' 'INTORG'", *columns, " M2 'MARKER' 'INTEND'",
        "RHS", *(f" RHS {name} 1" for name in rows), "BOUNDS", *bounds, "ENDATA\n"]))
    return path, plain_entries
