"""The class tests against networkx, the limits, and the figures of docs/classes.md."""

import bisect
import csv
import itertools
import math
import random
import unittest
from fractions import Fraction
from pathlib import Path

from tests.generators.test_classes import is_line, nx
from tests.support.harness import ROOT, ProgramTest

PAGE = (ROOT / "docs" / "classes.md").read_text()


def dimacs(n, edges, weights=()):
    return "".join([f"p edge {n} {len(edges)}\n", *(f"e {u + 1} {v + 1}\n" for u, v in edges),
                    *(f"n {v + 1} {weight}\n" for v, weight in enumerate(weights))])


def star(size):
    return dimacs(size, list(itertools.combinations(range(size), 2)))


class Classes(ProgramTest):
    @unittest.skipUnless(nx, "networkx is not installed")
    def test_a_graph_near_the_edge_of_a_class_is_refused_just_if_it_is_outside(self):
        checks = {"bipartite": nx.is_bipartite, "line": is_line,
                  "planar": lambda graph: nx.check_planarity(graph)[0]}
        rng = random.Random(1)
        for family, check in checks.items():
            refused = 0
            for seed in range(40):
                n = rng.randint(6, 40)
                text = self.chordbench("gen", family, "--n", n, "--degree", 1 + seed % 4,
                                       "--seed", seed).stdout
                graph = nx.empty_graph(n)
                graph.add_edges_from((int(line.split()[1]) - 1, int(line.split()[2]) - 1)
                                     for line in text.splitlines() if line.startswith("e "))
                graph.add_edges_from(rng.sample(range(n), 2) for _ in range(1 + seed % 3))
                done = self.chordbench("solve", f"msc-{family}", "-", status=2 * (not check(graph)),
                                       stdin=dimacs(n, graph.edges))
                refused += "the graph is not" in done.stderr
            self.assertTrue(8 <= refused <= 32, (family, refused))

    def test_the_largest_weights_give_the_optimum_of_a_path_beside_a_vertex(self):
        for weights in (2**61 - 1, 2**61 - 2, 0, 2), (1, 1, 1, 2**63 - 9):
            graph = dimacs(4, [(0, 1), (1, 2)], [weights[0], weights[1] // 2, *weights[2:]])
            optimum = self.json("solve", "msc-ilp", "-", stdin=graph)["objective"]
            for name in "msc-bipartite", "msc-line", "msc-planar", "msc-general":
                self.assertEqual(self.json("solve", name, "-", stdin=graph)["objective"], optimum)

    def test_layers_and_eps(self):
        self.chordbench("gen", "planar", "--n", 60, "--degree", 6, "-o", "g.col")
        optimum = self.json("solve", "msc-ilp", "g.col")["objective"]
        for eps in 2, 0.5, 0.01:
            found = self.json("solve", "msc-planar", "g.col", "--eps", eps)
            fewer = self.json("solve", "msc-planar", "g.col", "--layers", found["layers"] - 1)
            self.assertTrue(found["guarantee"] <= 1 + eps < fewer["guarantee"])
        self.assertEqual((found["status"], found["objective"]), ("optimal", optimum))
        self.assertIn("only one", self.chordbench("solve", "msc-planar", "g.col", "--eps", 1,
                                                  "--layers", 3, status=2).stderr)

    def test_the_table_of_ratios(self):
        for row, words in ("Chordal", ["msc-concat", "--schedule", "best"]), ("Line", ["msc-line"]):
            ratios = [self.json("solve", *words, "-", stdin=star(size))["guarantee"]
                      for size in (2, 4, 8, 16, 32, 128)]
            cells = " | ".join(f"{math.ceil(ratio * 1e4 - 1e-6) / 1e4:.4f}" for ratio in ratios)
            self.assertRegex(PAGE, rf"(?m)^\| {row} graphs, [^|]*\| {cells.replace('|', '[|]')} ")


class Mixture(unittest.TestCase):
    """A random path that pays at most 1.815 t for the step t, on line graphs of any degree."""

    GROWTH, RATIO, FAR = Fraction(18, 5), Fraction(1815, 1000), 10**9

    def test_it_holds_at_every_step(self):
        with Path(__file__).with_name("line_schedules.csv").open() as file:
            paths = [(int(row["chance"]), [int(size) for size in row["prefix"].split()])
                     for row in csv.DictReader(file)]
        total = sum(chance for chance, _ in paths)
        self.assertEqual(len(paths), 99)
        arcs, tails, prefixes = [], [], []
        for chance, sizes in paths:
            size = Fraction(sizes[-1])
            tails.append((chance, size))
            prefixes.append(sum(sizes) + len(sizes))
            while size < self.FAR * self.GROWTH:
                size *= self.GROWTH
                sizes.append(math.floor(size))
            colors = [1] + [size + (size > 1) for size in sizes]
            arcs += [(a, chance * (x + y)) for a, x, y in zip([0] + sizes, colors, colors[1:])]
        arcs.sort()
        starts = [a for a, _ in arcs]
        paid = list(itertools.accumulate(cost for _, cost in arcs))
        # The cost rises only just after a size, so those steps are the worst.
        for t in {a + 1 for a in starts if a < self.FAR}:
            self.assertLessEqual(paid[bisect.bisect_left(starts, t) - 1],
                                 2 * total * self.RATIO * t)
        # Farther out, a path whose next size is K, unrounded, pays under K/2 + K/2.6 + e. Here e is
        # its prefix, and one for each block, which falls as a share of t. The rest repeats when t
        # grows by the factor 3.6, and is worst just after a size.
        extra = Fraction(max(prefixes) + math.ceil(math.log(self.FAR, 3.6)) + 2, self.FAR)
        shifted = [(chance, self.within_a_period(last)) for chance, last in tails]
        for _, t in shifted:
            mean = sum(chance * (size if size > t else size * self.GROWTH)
                       for chance, size in shifted) / total
            self.assertLessEqual(mean / t * (Fraction(1, 2) + 1 / (self.GROWTH - 1)) + extra,
                                 self.RATIO)

    def within_a_period(self, size):
        return self.within_a_period(size / self.GROWTH) if size >= self.GROWTH else size
