"""An algorithm is one file and one line: the two in examples/ are linked into a second program."""

import csv
import os
import shlex
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path
from unittest import mock

from tests.support import harness
from tests.support.harness import ROOT, ProgramTest

LINES = {"core/solve/algorithms.def": "ROW(MSC_SHUFFLED)\n",
         "core/mkcs/algorithms.def": "ROW(MKCS_SAMPLE)\n"}
EXPERIMENT = """
[instances.random]
family = tree-model
n = 15
[algorithm.msc-shuffled]
[algorithm.mkcs-sample]
k = 2
chance = 0.5, 1
"""


def link_with_examples(folder):
    """Only the two files that include a list are compiled anew."""
    build = Path(harness.PROGRAM).parent
    for name, line in LINES.items():
        (folder / name).parent.mkdir(parents=True)
        (folder / name).write_text((ROOT / name).read_text() + line)
    libraries = subprocess.check_output(
        ["make", "-s", "--eval", "libraries: ; @echo $(PROGRAM_LIBS)", "libraries"],
        cwd=ROOT, env={"PATH": os.environ["PATH"]}, text=True).split()
    subprocess.run(
        [*shlex.split((build / "generated/flags").read_text()), "-iquote", folder,
         "-o", folder / "chordbench", "core/solve/algorithms.c", "core/mkcs/oracle.c",
         *(Path(__file__).parent / "examples").glob("*.c"),
         build / "obj/experiments/cli/main.o", build / "internal.a", *libraries],
        cwd=ROOT, check=True)
    return str(folder / "chordbench")


class NewAlgorithmsTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        patch = mock.patch.object(harness, "PROGRAM", link_with_examples(Path(folder.name)))
        patch.start()
        cls.addClassCleanup(patch.stop)

    def setUp(self):
        super().setUp()
        self.write("k4.col", "p edge 4 6\ne 1 2\ne 1 3\ne 1 4\ne 2 3\ne 2 4\ne 3 4\n")

    def test_solve_and_its_help(self):
        self.assertEqual(self.json("solve", "msc-shuffled", "k4.col")["objective"], 10)
        for chance, weight in (0, 0), (1, 3):
            solved = self.json("solve", "mkcs-sample", "k4.col", "--k", 3, "--chance", chance)
            self.assertEqual((solved["objective"], solved["guarantee"]), (weight, None))
        self.assertIn("--chance", self.chordbench("solve", "mkcs-sample", "--help").stdout)
        self.assertRegex(self.chordbench("list").stdout,
                         "msc-shuffled: .*\n +revision: 1\n +depends on the seed")
        self.assertIn("has no model",
                      self.chordbench("model", "msc-shuffled", "k4.col", status=2).stderr)

    def test_run(self):
        self.chordbench("run", self.write("new.ini", EXPERIMENT), "--out", "out", "--jobs", 1,
                        "--no-report")
        with closing(sqlite3.connect(self.folder / "out/results.db")) as database:
            rows = database.execute(
                "SELECT algorithm, count(ratio) FROM run_results WHERE status = 'ok'"
                " GROUP BY 1 ORDER BY 1").fetchall()
        self.assertEqual(rows[:1] + rows[-1:], [("mkcs-sample", 2), ("msc-shuffled", 1)])

    def test_the_row_supplies_the_papers_sentence_and_the_derived_settings(self):
        self.chordbench("run", self.write("new.ini", EXPERIMENT), "--out", "out", "--no-report")
        table = self.chordbench("table", "out", "--filter", "algorithm = mkcs-sample",
                                "--rows", "chance", "--format", "csv").stdout
        self.assertEqual([float(row["spacing"]) for row in csv.DictReader(table.splitlines())],
                         [2, 1])
        self.chordbench("report", "out", "--paper", "article")
        words = " ".join((self.folder / "out/paper/setup.tex").read_text().split())
        self.assertRegex(words, "Sampling.{0,40} keeps each vertex at random while")

    def test_hunt_averages_over_seeds(self):
        def hunt(*subject):
            found = self.json("hunt", *subject, "--n", 5, "--evaluations", 500, "--jobs", 1)
            self.assertEqual(found["expectation"], "sampled")
            return found["ratio"]

        self.assertGreater(hunt("msc-shuffled"), 1)
        self.assertLess(hunt("mkcs-sample", "--k", 2), 1)
        hunt("msc-concat", "--oracle", "mkcs-sample")

    def test_an_oracle_with_no_guarantee(self):
        solved = self.json("solve", "msc-concat", "k4.col", "--oracle", "mkcs-sample")
        self.assertGreaterEqual(solved["objective"], 10)
        self.assertIsNone(solved["guarantee"])
        refused = self.chordbench("solve", "msc-lp", "k4.col", "--oracle", "mkcs-sample", status=2)
        self.assertIn("mkcs-sample has none", refused.stderr)
