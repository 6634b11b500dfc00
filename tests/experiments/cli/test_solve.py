"""solve, model, theory and list, as people call them."""

import re
import shutil
import subprocess
import unittest

from tests.support.harness import ProgramTest

CYCLE = "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n"
PATH = "p edge 3 2\nn 1 2\nn 2 3.5\nn 3 2\ne 1 2\ne 2 3\n"


class Solve(ProgramTest):
    def algorithms(self):
        return re.findall(r"^  ((?:msc|mkcs)-\S+):", self.chordbench("list").stdout, re.MULTILINE)

    def test_json_has_the_published_fields_in_the_files_units(self):
        result = self.json("solve", "msc-lp", "-", stdin=PATH)
        self.assertEqual(result["colors"], [1, 2, 1])
        self.assertEqual([result[name] for name in ("algorithm", "status", "objective", "bound")],
                         ["msc-lp", "optimal", 11, 11])
        self.assertAlmostEqual(result["lp_value"], 11)
        self.assertAlmostEqual(result["guarantee"], 1.79556, 5)
        greedy = self.json("solve", "msc-greedy", "-", stdin=PATH)
        self.assertEqual([greedy[name] for name in ("status", "bound", "lp_value")],
                         ["ok", None, None])

    def test_weights_at_the_end_of_the_range(self):
        noisy = "p edge 2 1\nn 1 0.30000000000000004\nn 2 0.3\ne 1 2\n"
        self.assertEqual(self.json("solve", "msc-ilp", "-", stdin=noisy)["status"], "optimal")
        self.json("solve", "msc-lagrange", "-", "--gap", 0, stdin=noisy)
        self.assertIn("too long", self.chordbench("model", "msc-ilp", "-", stdin=noisy,
                                                  status=2).stderr)
        huge = "p edge 2 0\nn 1 5000000000000000000\nn 2 1\n"
        self.assertAlmostEqual(self.json("solve", "bound-clique-lp", "-", stdin=huge)["bound"],
                               5 * 10**18, delta=100)

    def test_a_solution_file_verifies(self):
        self.write("g.col", PATH)
        self.chordbench("solve", "mkcs-ilp", "g.col", "--k", 1, "--solution", "s.csv")
        self.assertIn("4", self.chordbench("verify", "g.col", "s.csv", "--k", 1).stdout)

    def test_many_graphs_give_one_line_each(self):
        results = self.json_lines("solve", "msc-ilp", "-", stdin="?\n@\nBw\n")
        self.assertEqual([result["objective"] for result in results], [0, 1, 6])

    def test_a_hole_is_refused_with_the_way_out_and_completion_claims_nothing(self):
        for name in self.algorithms():
            flags = ["--k", 2] if name.startswith("mkcs") else []
            if name in ("msc-bipartite", "msc-line", "msc-planar", "msc-general"):
                continue  # they have no use for chordality
            if name.endswith("ilp"):
                result = self.json("solve", name, "-", *flags, stdin=CYCLE)
                self.assertEqual((result["status"], result["objective"]),
                                 ("optimal", 4 if flags else 9))
            elif name in ("msc-greedy", "msc-concat", "msc-blocks", "mkcs-coverage"):
                self.assertIn("exponential", self.json("solve", name, "-", *flags, stdin=CYCLE))
            else:
                message = self.chordbench("solve", name, "-", *flags, stdin=CYCLE, status=2).stderr
                self.assertRegex(message, r"cycle (\d - ){5}\d.*--complete")
            result = self.json("solve", name, "-", "--complete", *flags, stdin=CYCLE)
            self.assertEqual([result[field] for field in
                              ("status", "added_edges", "bound", "lp_value", "guarantee")],
                             ["ok", 2, None, None, None], name)

    def test_time_limits_leave_honest_results(self):
        self.chordbench("gen", "interval", "--n", 2000, "--length", 20, "--weights",
                        "uniform:1:100", "-o", "g.col")
        known = self.json("solve", "msc-lagrange", "g.col", "--iterations", 100)
        for words in ("msc-ilp", "msc-ilp --model plain", "msc-lagrange"):
            result = self.json("solve", *words.split(), "g.col", "--time-limit", 1e-4)
            self.assertEqual((result["status"], result["guarantee"]), ("timeout", None))
            self.assertLess(result["bound"], known["objective"])
            self.assertGreater(result["objective"], known["bound"])
        result = self.json("solve", "mkcs-ilp", "g.col", "--k", 5, "--time-limit", 1e-6)
        self.assertEqual(result["status"], "timeout")
        self.assertLess(result["objective"], result["bound"])
        result = self.json("solve", "msc-lp", "g.col", "--time-limit", 1e-4, status=1)
        self.assertEqual((result["status"], result["objective"], result["colors"]),
                         ("timeout", None, None))

    def test_bad_usage_names_the_cause(self):
        for arguments, cause in [
            ("msc-lpp -", "did you mean 'msc-lp'"), ("mkcs-ilp -", "'k' is required"),
            ("mkcs-ilp - --k 0", "k must be"), ("msc-lp - --c 1", "c must be a number > 1"),
            ("msc-lp - --eps 1", r"eps must be a number in \[0, 1\)"),
            ("mkcs-ptas - --k 2 --eps 0", "eps must be"), ("msc-lp - --eps nan", "eps must be"),
            ("msc-lp - --epsilon 0.1", "did you mean --eps"), ("msc-lp - --c", "needs a value"),
            ("msc-lp - --c 2 --c 3", "twice"), ("msc-lp", "too few"),
            ("msc-lp - --oracle msc-ilp", "did you mean 'mkcs-ilp'"),
            ("msc-lp - --oracle mkcs-round", "guarantee at every k"),
            ("msc-lp - --c 1.0000000001", "away from 1"),
        ]:
            done = self.chordbench("solve", *arguments.split(), stdin=PATH + "e 1 3\n", status=2)
            self.assertRegex(done.stderr, cause)

    def test_a_failed_solve_keeps_the_old_solution_file(self):
        old = self.write("s.txt", "precious")
        self.chordbench("solve", "msc-lp", "-", "--solution", old, stdin=CYCLE, status=2)
        self.assertEqual((old.read_text(), list(self.folder.iterdir())), ("precious", [old]))

    def test_theory(self):
        figures = self.json("theory", "--rho", 0.9)
        self.assertAlmostEqual(figures["c"], 2.5609, 4)
        self.assertAlmostEqual(figures["ratio"], 2.29065, 5)
        self.assertEqual(figures["ptas_threshold"], 8000)
        self.assertIsNone(self.json("theory", "--rho", 0.5, "--c", 2)["ratio"])
        self.assertNotIn("omega_ratio", figures)
        self.assertAlmostEqual(self.json("theory", "--omega", 128)["omega_ratio"], 1.5777, 4)

    @unittest.skipUnless(shutil.which("glpsol"), "glpsol is not installed")
    def test_exported_models_have_the_same_optimum(self):
        self.chordbench("gen", "interval", "--n", 25, "--weights", "uniform:1:9", "-o", "g.col")
        self.write("cycle.col", CYCLE)
        self.write("path.col", PATH)
        for words, field in [("msc-ilp g.col", "objective"), ("msc-ilp path.col", "objective"),
                             ("msc-ilp cycle.col", "objective"), ("msc-lp g.col", "lp_value"),
                             ("mkcs-ilp g.col --k 2", "objective"),
                             ("mkcs-ilp g.col --k 30", "objective"),
                             ("mkcs-ilp cycle.col --k 2", "objective"),
                             ("bound-clique-lp g.col", "lp_value"),
                             ("bound-k-color-lp g.col --k 3", "lp_value")]:
            expected = self.json("solve", *words.split())[field]
            for name, flag in (("m.lp", "--lp"), ("m.mps", "--freemps")):
                self.chordbench("model", *words.split(), "-o", name)
                subprocess.run(["glpsol", flag, name, "-o", "answer"], cwd=self.folder, check=True,
                               capture_output=True)
                found = re.search(r"Objective:.*= (\S+)", (self.folder / "answer").read_text())
                self.assertAlmostEqual(abs(float(found[1])), expected, 4, words)
