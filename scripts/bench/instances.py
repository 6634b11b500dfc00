"""The graphs that several benchmarks share."""

import os
import random
import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import combinations, product
from pathlib import Path

from measure import OWN_WEIGHTS, Bench, Instance, measure

FAMILIES = {
    "subtrees": "tree-model --method growing --size 4",
    "intervals": "interval --length 5",
    "split": "split --clique 12 --min-degree 2 --max-degree 5",
}
RANDOM = "uniform:1:100"
WEIGHTS = ("unit", RANDOM, "pareto")
DATA = Path(os.environ.get("CHORDBENCH_DATA", Path(__file__).resolve().parents[3] / "shared/data"))
BY_SIZE = ("--weight-column", "size")

SURVEY_SIZES = (200, 2000)
SURVEY_WEIGHTS = ("unit", RANDOM, "log-uniform:1:1000000", "pareto", "degree")
HAVE_OWN_WEIGHTS = ("cliques", "layers", "nested")

# A family's sparse and dense graphs. One that is missing here runs with its defaults.
DENSITIES = {
    "chordal": ("", "--density 0.96"),
    "interval": ("", "--length 40"),
    "lifetimes": ("--clique 16", "--clique 64"),
    "tree-model": ("", "--size 20", "--method connecting", "--method pruned"),
    "split": ("", "--clique 12 --max-degree 5"),
    "ktree": ("", "--k 16"),
    "permutation": ("", "--degree 20"),
    "bipartite": ("", "--degree 20"),
    "planar": ("--degree 3", "--degree 6"),
    "line": ("", "--degree 12"),
    "gnp": ("--degree 2", "--degree 10"),
    "layers": ("", "--parts 4 --growth 1.1547"),
}

# The clique of each piece of a glued graph, and how many of its members an earlier piece has too.
GLUINGS = ((4, 0), (7, 0), (5, 2))


def listed(bench: Bench, title: str) -> dict[str, str]:
    """The text that `chordbench list` has for each name under a title."""
    section = re.split(rf"(?m)^{title}$", measure([bench.program, "list"]).output)[1]
    entries = re.split(r"(?m)^  ([\w-]+): ", re.split(r"(?m)^\S", section)[0])
    return dict(zip(entries[1::2], entries[2::2]))


def glued(bench: Bench, name: str, n: int, size: int, shared: int) -> Instance:
    """Small split graphs with the weights deg + 1. Pieces that share nothing get a bridge."""
    path, draw = bench.folder / f"glued-{n}-{size}-{shared}.col", random.Random(bench.seed + n)
    cliques: list[list[int]] = []
    edges: set[tuple[int, int]] = set()
    count = 0
    while count < bench.size(n):
        start, old = count, draw.sample(draw.choice(cliques), shared) if cliques else []
        cliques.append(old + list(range(start, start + size - len(old))))
        count += size - len(old)
        edges |= set(combinations(sorted(cliques[-1]), 2))
        for _ in range(draw.randint(2 * size, 4 * size)):
            edges |= {(member, count) for member in draw.sample(cliques[-1], draw.randint(2, 3))}
            count += 1
        if start > 0 and not shared:
            edges.add((draw.randrange(start), draw.randrange(start, count)))
    degrees = Counter(v for edge in edges for v in edge)
    path.write_text(f"p edge {count} {len(edges)}\n"
                    + "".join(f"n {v + 1} {degrees[v] + 1}\n" for v in range(count))
                    + "".join(f"e {u + 1} {v + 1}\n" for u, v in sorted(edges)))
    return Instance(name, path)


def survey_graphs(bench: Bench) -> dict[str, Callable[[], Instance]]:
    """What makes each graph of the survey, by its name."""
    def make(name: str, words: str, n: int, weights: str) -> Instance:
        return Instance(name, bench.generate(words, words, n, weights).path)

    makers: dict[str, Callable[[], Instance]] = {}
    for family, n in product(listed(bench, "Families"), SURVEY_SIZES):
        own = (OWN_WEIGHTS,) if family in HAVE_OWN_WEIGHTS else ()
        count = 2 * round(n / 17) if family == "hardness" else n  # that makes 8.5 of each
        for flags, weights in product(DENSITIES.get(family, ("",)), own + SURVEY_WEIGHTS):
            words = f"{family} {flags}".strip()
            name = f"{words}, n = {n}, weights {weights}"
            makers[name] = partial(make, name, words, count, weights)
    for (size, shared), n in product(GLUINGS, SURVEY_SIZES):
        name = f"glued cliques of {size} that share {shared}, n = {n}"
        makers[name] = partial(glued, bench, name, n, size, shared)
    return makers


def generated(bench: Bench, family: str, n: int, weights: str = RANDOM) -> Instance:
    return bench.generate(family, FAMILIES[family], n, weights)


def public_files() -> list[Instance]:
    return [Instance(path.name, path, BY_SIZE if path.name.startswith("minimalloc") else ())
            for path in sorted([*DATA.glob("intervals/*"), *DATA.glob("registers/*")])]


def interval_file(bench: Bench, n: int, suffix: str) -> Path:
    """One interval graph with about 7n edges, in the format that the suffix names."""
    path = bench.folder / f"{n}.{suffix}"
    if path.exists():
        return path
    if suffix == "csv":
        draw, count = random.Random(bench.seed).randrange, bench.size(n)
        starts = (draw(100 * count) for _ in range(count))
        path.write_text("start,end\n" + "".join(f"{s},{s + draw(1, 1400)}\n" for s in starts))
    elif suffix == "col.gz":
        measure(["gzip", "-1k", interval_file(bench, n, "col")])
    else:
        measure([bench.program, "convert", interval_file(bench, n, "csv"), path])
    return path
