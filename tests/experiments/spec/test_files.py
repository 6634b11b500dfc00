"""Experiment files as people write and save them."""

from tests.support.sweeps import PATH_OF_3, SweepTest

CLEAN = """[experiment]
name = Müller's €5 sweep
reference = none
[instances.random]
family = tree
n = 5, 8
[algorithm.cover]
use = mkcs-coverage
k = 1..2
"""
HEAD = "[instances.tree]\nn = 5\n"
TAIL = "[algorithm.msc-greedy]\n"


class FilesTest(SweepTest):
    def test_forms_of_one_file(self):
        self.sweep(CLEAN)
        forms = [
            b"\xef\xbb\xbf" + CLEAN.encode(), b"# caf\xe9\n" + CLEAN.encode(),
            CLEAN.replace("\n", "\r\n"), CLEAN.replace("\n", "\r"), CLEAN.rstrip(),
            CLEAN.replace("\n", "  # it's = 3\n\n; more\n"), CLEAN.replace("\n", "\t; note\n"),
            CLEAN.replace("\n", "\n    ").replace(" = ", "\t=\t"), CLEAN.replace(" = ", ": "),
            CLEAN.replace("[inst", "[ INST").replace("family = tree", "Family = Tree"),
            CLEAN.replace("5, 8", '"5, 8"').replace("= tree", "= 'tree'"),
            CLEAN.replace("5, 8", "5,\n  # none\n  8,"), CLEAN.replace("5, 8", "5, " * 9000 + "8"),
            CLEAN.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"),
            "#" * 100000 + "\n" + CLEAN]
        for number, form in enumerate(forms):
            with self.subTest(number):
                self.sweep(form, out=str(number))
                self.assertEqual(self.rows(str(number)), self.rows())

    def test_ranges_do_not_drift(self):
        self.sweep(HEAD + "[algorithm.msc-lp]\neps = 0..0.7 step 0.1, 0.30, 0.001..0.1 times 10\n"
                   "[algorithm.mkcs-coverage]\nk = 1..12 times 1.5, 20 .. 26 STEP 4\n")
        self.assertEqual(self.column("SELECT ifnull(k, eps) FROM run_results ORDER BY run"),
                         [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.001, 0.01,
                          1, 2, 3, 5, 8, 11, 20, 24])

    def test_mistakes_are_found_before_anything_runs(self):
        self.write("bad.col", "p edge 2 1\ne 1 3\n")
        self.write("good.col", PATH_OF_3)
        lp = HEAD + "[algorithm.a]\nuse = msc-lp\n"
        own = HEAD + "[algorithm.a]\ncommand = true\n"
        for spec, line, message in (
                (lp + "epsilon = 0.1", 5, "did you mean 'eps'"),
                (lp + "repeat = 2", 5, "did you mean 'repeats'"),
                (lp + "rounding = randm", 5, "did you mean 'random'"),
                (lp + "eps = 0, 1.5", 5, "not '1.5'"),
                (lp + "c = 1..3", 5, "not '1'"),
                (lp + "c = 3..2", 5, "does not rise"),
                (lp + "c = 2..3 step 0", 5, "does not rise"),
                (lp + "c = 2..3 by 1", 5, "expected a range"),
                (lp + "c = 2..3 step 1e-12", 5, "limit of 1000000 values"),
                (lp + "eps = 0,05", 5, "a comma separates values"),
                (lp + "eps =", 5, "no value"),
                (lp + "eps 0.1", 5, "expected 'key = value'"),
                (lp + "eps = 0\nEPS = 0.1", 6, "already set on line 5"),
                (lp + "instances = tre", 5, "did you mean 'tree'"),
                (lp + "time_limit = 0", 5, "time_limit must be"),
                (lp + "time_limit = 1, 2x", 5, "not '2x'"),
                (lp + "files = good.col", 5, "graphs go in"),
                (lp + "[plot.p]\nkind = heatmap\nx = c", 5, "needs x and y"),
                (lp + "memory_limit = lots", 5, "memory_limit must be"),
                (lp + "[algorithm.a]", 5, "already on line 3"),
                (lp + "[algoritm.b]", 5, "did you mean [algorithm.NAME]"),
                (lp + "[algorithm.b", 5, "expected a header"),
                (lp + "[algorithm.b]\nuse = msc-gredy", 6, "did you mean 'msc-greedy'"),
                (lp + "[algorithm.b]\nuses = msc-greedy", 6, "did you mean 'use'"),
                (lp + "[algorithm.b]", 5, "neither use nor command"),
                (lp + "[algorithm.mkcs-coverage]", 5, "'k' is required"),
                (lp + "[algorithm.mkcs-coverage]\nk = 0", 6, "k must be"),
                (lp + "[table.t]\nrow = n", 6, "did you mean 'rows'"),
                (lp + "[plot.p]\nkind = lines", 6, "did you mean 'line'"),
                (own + "repeat = 2", 5, "did you mean 'repeats'"),
                (own + "problem = mkcs", 5, "needs the key k"),
                (own.replace("true", "no-such-solver"), 4, "cannot run 'no-such-solver'"),
                ("seed = 1\n" + lp, 1, "outside any section"),
                ("[experiment]\nsede = 1\n" + lp, 2, "did you mean 'seed'"),
                (TAIL + "[instances.x]\nfamily = tree-modle", 3, "did you mean 'tree-model'"),
                (TAIL + "[instances.x]\nfile = good.col", 3, "did you mean 'files'"),
                (TAIL + "[instances.x]\nfiles = none/*.col", 3, "no file matches"),
                (TAIL + "[instances.x]\nfiles = *.col", 3, "bad.col:2:"),
                (TAIL + "[instances.x]\ncommand = sh -c 'cat good.col; exit 4'", 3, "status 4"),
                (TAIL + "[instances.tree]\nn = 1..99999\ncount = 99999", 2, "limit of 100000000")):
            with self.subTest(spec):
                stderr = self.sweep(spec, status=2).stderr
                self.assertIn(f"sweep.ini:{line}: ", stderr)
                self.assertIn(message, stderr)
                self.assertFalse((self.folder / "out").exists())

    def test_mistakes_without_a_line(self):
        self.assertIn("no [algorithm.NAME]", self.sweep(HEAD, status=2).stderr)
        self.assertIn("no [instances.NAME]", self.sweep("", status=2).stderr)
        self.assertIn("missing.ini", self.chordbench("run", "missing.ini", status=2).stderr)
        for shard in ("0/2", "3/2", "1", "1/2x"):
            self.assertIn("--shard must be",
                          self.sweep(HEAD + TAIL, "--shard", shard, status=2).stderr)
