"""The algorithms for the other classes of Table 1, and the best schedule, against their targets."""

from functools import partial

import peers
from instances import FAMILIES, RANDOM, WEIGHTS, generated
from measure import Bench, heading, number, row

# The algorithm, n, its target as a share of T, and the families that it runs on.
TARGETS = [
    ("msc-bipartite", 1_000_000, 1.0, ["bipartite"]),
    ("msc-line", 2000, 0.2, ["line", "line --degree 40", "line --degree 400"]),
    ("msc-planar --layers 4", 2000, 0.2, ["planar", "planar --degree 6"]),
    ("msc-general", 2000, 0.2, ["gnp", "gnp --p 0.5", "gnp --p 0.8", "permutation --degree 9999"]),
]


def classes(bench: Bench) -> None:
    t = peers.yardstick(bench)
    heading(f"The other classes of Table 1; T = {number(t)} s", "algorithm", "instance", "seconds",
            "/ T", "target", "MiB")
    for words, n, target, families in TARGETS:
        for family in families:
            for weights in WEIGHTS:
                instance = bench.generate(family, family, n, weights)
                run = bench.solve(words, instance)
                row(f"`{words}`", instance.name, run, run.seconds / t, target, run.mib)
    heading("The best schedule against bound-mkcs-sum; the target is at most 3", "instance",
            "`--schedule best`", "`bound-mkcs-sum`", "quotient")
    instances = [generated(bench, family, 10_000) for family in FAMILIES]
    instances += [bench.generate(family, family, 2000, RANDOM)
                  for family in ("lifetimes --clique 128", "ktree --k 8", "chordal")]
    for instance in instances:
        best, bound = bench.repeat(*(partial(bench.solve_once, words, instance, bench.time_limit)
                                     for words in ("msc-concat --schedule best", "bound-mkcs-sum")))
        row(instance.name, best, bound, best.seconds / bound.seconds)
