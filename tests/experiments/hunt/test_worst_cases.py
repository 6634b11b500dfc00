"""The recorded hunts, and the tables of docs/worst-cases.md, still have the ratios that they state.

A change to how an algorithm breaks ties can undo a find. `make worst-cases ONLY=NAME` redoes it.
"""

import configparser
import math
import re
import shlex
import statistics
import unittest

from tests.support.harness import ROOT, SANITIZED, ProgramTest

SUITES = ROOT / "experiments" / "suites"
FINDS = SUITES / "worst-cases"
PAGE = (ROOT / "docs" / "worst-cases.md").read_text()
HUNT_OPTIONS = {"--n", "--class", "--max-weight", "--start", "--evaluations", "--seed", "--samples",
                "--copies", "--family"}
CLAW = "p edge 4 3\ne 1 2\ne 1 3\ne 1 4\n"  # no line graph, so greedy has its 4
CONFIRMING_SEEDS = 2000


def table(first_headings):
    """The rows of the page's table that starts with these headings."""
    lines = PAGE[PAGE.index(first_headings):].split("\n\n")[0].splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def code(cell):
    return re.search("`(.*?)`", cell)[1]


class Find:
    """What the comments of a recorded hunt say."""

    def __init__(self, path):
        comments = [shlex.split(line)[1:] for line in path.read_text().splitlines()
                    if line.startswith("c ")]
        algorithm, *words = comments[0][2:]
        self.budget = {name: value for name, value in zip(words, words[1:]) if name in HUNT_OPTIONS}
        self.subject = [algorithm] + [word for before, word in zip(["", *words], words)
                                      if not {before, word} & HUNT_OPTIONS]
        self.figures = {name: float(value) for words in comments if words[0] != "chordbench"
                        for name, value in zip(words[::2], words[1::2])}
        self.recipe = comments[-1][1:] if path.suffix == ".recipe" else None


class WorstCasesTest(ProgramTest):
    def generate(self, words):
        self.chordbench(*words, "-o", "g.col")
        return "g.col"

    def optimum(self, subject, graph):
        k = subject[subject.index("--k"):][:2] if "--k" in subject else []
        result = self.json("solve", "mkcs-ilp" if k else "msc-ilp", graph, *k)
        self.assertEqual(result["status"], "optimal")
        return result["objective"]

    def ratio(self, subject, graph, optimum, seed=1):
        result = self.json("solve", *subject, graph, "--seed", seed)
        if subject[0].startswith("bound-"):
            return optimum / result["lp_value"]
        return (result.get("expected_objective") or result["objective"]) / optimum

    def check(self, path):
        find = Find(path)
        self.assertIn("--evaluations", find.budget, "the command must be repeatable")
        graph = self.generate(find.recipe) if find.recipe else path
        optimum = self.optimum(find.subject, graph)
        self.assertEqual(optimum, find.figures["optimum"])
        # Seeds that the hunt did not use, so that one unlucky draw cannot pass for a worst case.
        error = find.figures.get("standard_error", 0)
        seeds = range(2, 52 if error else 3)
        error *= math.sqrt(CONFIRMING_SEEDS / len(seeds))
        self.assertAlmostEqual(
            statistics.mean(self.ratio(find.subject, graph, optimum, seed) for seed in seeds),
            find.figures["ratio"], delta=1e-6 + 4 * error)

    def test_the_finds_have_their_ratios(self):
        paths = sorted(FINDS.iterdir())
        self.assertGreater(len(paths), 30)
        for path in paths:
            with self.subTest(path.name):
                self.check(path)

    def test_the_suite_reads_every_graph(self):
        suite = configparser.ConfigParser()
        suite.read(SUITES / "worst-cases.ini")
        patterns = [section["files"] for section in suite.values() if "files" in section]
        self.assertCountEqual([path for pattern in patterns for path in SUITES.glob(pattern)],
                              FINDS.glob("*.col"))

    @unittest.skipIf(SANITIZED, "its large graphs would take CI past ten minutes")
    def test_the_main_table_is_true(self):
        optima = {}
        for algorithm, guarantee, reached, _, source, _, _ in table("| Algorithm | Guarantee |"):
            with self.subTest(algorithm):
                subject, source = code(algorithm).split(), code(source)
                if source.startswith("gen nested"):  # its own table is tested with the family
                    self.assertRegex(PAGE, rf"(?m)^\| {source.split()[-1]} \|.*\| {reached} \|$")
                    continue
                if source.endswith(".col"):
                    find = Find(FINDS / source)
                    self.assertEqual(find.subject, subject)
                    graph, ratio = FINDS / source, find.figures["ratio"]
                else:
                    graph = self.generate(source.split())
                    if source not in optima:
                        optima[source] = self.optimum(subject, graph)
                    ratio = self.ratio(subject, graph, optima[source])
                self.assertAlmostEqual(ratio, float(reached), delta=1e-4)
                if not subject[0].startswith("bound-"):
                    small = graph if source.endswith(".col") else self.write("claw.col", CLAW)
                    proved = self.json("solve", *subject, small)["guarantee"]
                    self.assertEqual(guarantee, f"{proved:.4f}" if proved else "none")

    def test_the_main_table_has_every_algorithm_that_is_not_exact(self):
        listed = self.chordbench("list").stdout
        rows = re.findall(r"(?m)^  ((?:msc|mkcs|bound)-[a-z-]+)(.*\n(?:    .*\n)*)", listed)
        names = {name for name, row in rows if "guarantee: exact" not in row}
        self.assertGreater(len(names), 10)
        self.assertEqual({name for name in names if f"`{name}" not in PAGE}, set())

    def test_the_hunts_table_shows_equal_budgets(self):
        budgets = []
        for algorithm, *cells in table("| Hunted |"):
            label = re.sub(" (--coloring |--ties |--schedule |--)", "-", code(algorithm))
            finds = [Find(FINDS / f"{label}-{kind}")
                     for kind in ("016.col", "144.col", "cliques.recipe", "layers.recipe")]
            self.assertEqual(cells, [f"{find.figures['ratio']:.3f} "
                                     f"({find.figures['median_ratio']:.3f})" for find in finds])
            budgets.append([find.budget for find in finds])
        self.assertGreaterEqual(len(budgets), 8)
        self.assertEqual(budgets, [budgets[0]] * len(budgets))


if __name__ == "__main__":
    unittest.main()
