"""chordbench hunt."""

import json
import shlex
import signal
import sqlite3
import statistics
import subprocess
import unittest
from contextlib import closing
from xml.etree import ElementTree

from tests.support.harness import PROGRAM, ProgramTest


class HuntTest(ProgramTest):
    def hunt(self, request):
        return self.json("hunt", *shlex.split(request), "-o", "found.col")

    def solve(self, request):
        return self.json("solve", *request.split(), "found.col")

    def test_coverage_reaches_its_tight_ratio_on_a_path(self):
        found = self.hunt("mkcs-coverage --k 2 --ties order --n 10 --evaluations 10000")
        self.assertEqual((found["ratio"], found["n"], found["m"]), (0.75, 4, 3))
        self.assertEqual(self.solve("mkcs-coverage --k 2 --ties order")["objective"],
                         found["objective"])
        self.assertEqual(self.solve("mkcs-ilp --k 2")["objective"], found["optimum"])

    def test_a_find_is_repeated_by_solve_and_kept_three_ways(self):
        found = self.hunt("msc-greedy --n 16 --evaluations 10000")
        self.assertGreater(found["ratio"], 1.25)
        self.assertEqual(found["ratio"], found["objective"] / found["optimum"])
        self.assertEqual(self.solve("msc-greedy")["objective"], found["objective"])
        self.assertEqual(self.solve("msc-ilp")["objective"], found["optimum"])
        self.assertEqual((self.folder / found["instance"]).read_text(),
                         (self.folder / "found.col").read_text())
        drawn = "".join(ElementTree.parse(self.folder / found["drawing"]).getroot().itertext())
        self.assertIn(f"msc-greedy: {found['objective']}", drawn)
        self.assertIn(f"optimum: {found['optimum']}", drawn)
        with closing(sqlite3.connect(self.folder / found["database"])) as database:
            rows = database.execute("SELECT algorithm, ratio, reference_kind FROM run_results")
            self.assertCountEqual(rows, [("msc-greedy", found["ratio"], "optimum"),
                                         ("msc-ilp", 1, "optimum")])

    def test_the_recorded_command_repeats_the_find_on_any_number_of_threads(self):
        self.hunt("msc-greedy --n 12 --max-weight 50 --evaluations 3000 --seed 4 --jobs 1")
        text = (self.folder / "found.col").read_text()
        self.chordbench(*shlex.split(text.splitlines()[0])[2:], "--jobs", 11, "-o", "again.col")
        self.assertEqual((self.folder / "again.col").read_text(), text)

    def test_composition_reaches_large_graphs(self):
        small = self.hunt("msc-greedy --n 8 --evaluations 3000")
        (self.folder / "found.col").rename(self.folder / "small.col")
        large = self.hunt("msc-greedy --n 64 --start small.col --evaluations 3000")
        self.assertGreater(large["n"], 16)
        self.assertGreater(large["ratio"], small["ratio"] + 0.05)

    def test_copies_are_scored_together(self):
        found = self.hunt("msc-lp --n 6 --copies 60 --evaluations 60 --max-weight 4 --numberings 0")
        self.assertEqual(found["n"] % 60, 0)
        self.assertEqual(self.solve("msc-lp")["objective"], found["objective"])
        self.assertEqual(self.solve("msc-ilp")["objective"], found["optimum"])
        self.assertIsNone(found["median_ratio"])

    def test_a_family_is_searched_by_its_open_parameters(self):
        request = ("msc-lp --literal --n 320 --family 'cliques copies=16' --numberings 1"
                   " --evaluations")
        first, found = self.hunt(f"{request} 1"), self.hunt(f"{request} 400")
        self.assertGreater(found["ratio"], first["ratio"] + 0.01)
        self.assertEqual((found["n"], found["drawing"]), (320, None))
        self.assertIn("--copies 16", found["recipe"])
        self.chordbench(*found["recipe"].split()[1:], "-o", "found.col")
        self.assertEqual(self.solve("msc-lp --literal")["objective"], found["objective"])

    def test_a_find_that_rests_on_ties_has_a_lower_median(self):
        tied = self.hunt("msc-greedy --ties order --n 70 --family 'layers weights=unit'"
                         " --evaluations 1")
        self.assertLess(tied["median_ratio"], tied["ratio"] - 0.05)
        self.assertGreaterEqual(tied["worst_ratio"], tied["ratio"])
        self.assertIn(f"c median_ratio {tied['median_ratio']:.6f}\n",
                      (self.folder / "found.col").read_text())
        firm = self.hunt("msc-greedy --n 70 --family layers --evaluations 1")
        self.assertEqual((firm["median_ratio"], firm["worst_ratio"]), (firm["ratio"],) * 2)

    def test_a_class_confines_the_search(self):
        found = self.hunt("msc-greedy --n 12 --class interval --max-weight 1 --evaluations 3000")
        self.assertGreater(found["ratio"], 1.1)
        self.assertEqual(self.solve("mkcs-flow --k 99")["objective"], found["n"])

    def test_an_algorithm_is_hunted_within_its_own_class(self):
        for request, name, least in (("msc-bipartite", "bipartite", 1),
                                     ("msc-line", "line", 1.1),
                                     ("msc-planar --layers 2", "planar", 1.05),
                                     ("msc-general", "any", 1.1),
                                     ("msc-greedy --against msc-line", "line", 1)):
            found = self.hunt(f"{request} --n 16 --max-weight 20 --evaluations 2000")
            self.assertEqual(found["class"], name)
            self.assertGreater(found["ratio"], least, request)
            if not found["against"]:
                self.assertEqual(self.solve(request)["objective"], found["objective"])

    def test_a_relaxation_is_scored_by_its_gap(self):
        found = self.hunt("bound-k-color-lp --k 2 --n 8 --class split --evaluations 3000")
        self.assertLess(found["ratio"], 0.97)
        self.assertAlmostEqual(
            found["ratio"], found["optimum"] / self.solve("bound-k-color-lp --k 2")["lp_value"])

    def test_a_margin_is_between_two_algorithms(self):
        found = self.hunt("msc-greedy --against 'msc-lp c=2' --n 8 --evaluations 2000")
        self.assertGreater(found["ratio"], 1.1)
        self.assertEqual(found["ratio"], self.solve("msc-greedy")["objective"]
                         / self.solve("msc-lp --c 2")["objective"])

    def test_a_randomised_algorithm_is_scored_by_its_expectation(self):
        found = self.hunt("msc-lp --rounding random --n 5 --evaluations 500")
        self.assertEqual(found["expectation"], "exact")
        self.assertEqual(found["objective"],
                         self.solve("msc-lp --rounding random")["expected_objective"])
        rounding = "mkcs-round --k 2 --f 0.5 --rounding random"
        found = self.hunt(f"{rounding} --n 4 --evaluations 2000")
        self.assertEqual(found["expectation"], "sampled")
        draws = [self.solve(f"{rounding} --seed {seed}")["objective"] for seed in range(40)]
        self.assertAlmostEqual(statistics.mean(draws), found["objective"],
                               delta=4 * statistics.stdev(draws) / 40 ** 0.5)

    def test_an_interruption_keeps_the_worst_so_far(self):
        with subprocess.Popen([PROGRAM, "hunt", "msc-greedy", "--n", "12", "--time-limit", "200",
                               "--json", "-o", "found.col"], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            self.assertIn("ratio", process.stderr.readline())
            process.send_signal(signal.SIGINT)
            found = json.loads(process.communicate(timeout=100)[0])
        self.assertTrue(found["interrupted"])
        self.assertGreater(found["ratio"], 1)
        self.assertEqual(self.solve("msc-greedy")["objective"], found["objective"])

    def test_the_smallest_requests_still_give_an_answer(self):
        for request in ["msc-greedy --n 1 --evaluations 1", "msc-lp --n 256 --time-limit 1e-6",
                        "mkcs-dp --k 2000000000 --n 3 --evaluations 50"]:
            self.assertEqual(self.hunt(request)["ratio"], 1, request)

    def test_the_limits_of_a_run_hold_for_a_built_in_algorithm(self):
        for limit, cause in ("--memory-limit 1M", "memory"), ("--run-time-limit 1e-9", "passed"):
            done = self.chordbench("hunt", "msc-lp", "--n", 8, *limit.split(), status=1)
            self.assertRegex(done.stderr, f"on the graph now in .*{cause}")
        request = "msc-greedy --n 8 --evaluations 500"
        self.assertEqual(self.hunt(f"{request} --memory-limit 4G --run-time-limit 100")["ratio"],
                         self.hunt(request)["ratio"])

    def test_a_solution_at_the_limit_of_a_run_is_a_result(self):
        self.write("late.sh", "trap 'echo 1 2' TERM; sleep 600 & wait\n")
        found = self.hunt("--command 'sh late.sh' --n 1 --time-limit 1e-9 --run-time-limit 1 "
                          "--numberings 0")
        self.assertEqual(found["ratio"], 2)

    def test_a_start_may_have_any_weights(self):
        self.write("big.col", f"p edge 2 1\ne 1 2\nn 1 {10**18}\nn 2 {10**17}\n")
        self.assertEqual(self.hunt("msc-greedy --n 2 --start big.col --evaluations 1")["ratio"], 1)

    def test_bad_requests_name_their_cause(self):
        self.write("hole.col", "p edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n")
        for request, cause in [
            ("msc-greedy", "'n' is required"),
            ("msc-greedy --n 5 --against msc-pl", "did you mean 'msc-lp'"),
            ("msc-greedy --n 5 --against mkcs-dp", "different problems"),
            ("msc-greedy --n 5 --against 'msc-lp c'", "NAME=VALUE"),
            ("mkcs-coverage --k 2 --n 5 --against 'mkcs-dp k=3'", "the same k"),
            ("msc-greedy --n 3 --start hole.col", "1 to n = 3 vertices"),
            ("msc-greedy --n 5 --start hole.col", "not in the class 'chordal'"),
            ("msc-lp --n 5 --class planar", "only chordal graphs"),
            ("msc-line --n 5 --against msc-planar", "only planar graphs"),
            ("msc-greedy --n 257", "use --copies or --family"),
            ("msc-greedy --n 5 --copies 2 --class split", "not a split graph"),
            ("msc-greedy --n 50 --family layer", "did you mean 'layers'"),
            ("msc-greedy --n 50 --family 'layers parts'", "NAME=VALUE"),
            ("msc-greedy --n 50 --family layers --max-weight 1", "do not apply to a family"),
            ("msc-greedy --n 50 --family hardness", "no graph of the class 'chordal'"),
            ("msc-greedy --n 50 --family layers --jobs 2", "on one thread"),
            ("msc-greedy --n 5 --samples 8", "--samples does not apply"),
            ("msc-lp --rounding random --n 5 --samples 8", "--samples does not apply"),
            ("bound-lp-msc --n 5 --numberings 3", "--numberings does not apply"),
            ("mkcs-flow --k 2 --n 12 --evaluations 5000", "interval graph"),
        ]:
            with self.subTest(request):
                done = self.chordbench("hunt", *shlex.split(request), status=2)
                self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    unittest.main()
