"""Mistakes surface before the sweep."""

from tests.support.sweeps import SweepTest

TREES = "[instances.tree]\nn = 5, 10\n"
CYCLE = "p edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n"
SPIDER = "p edge 7 6\ne 1 2\ne 2 3\ne 1 4\ne 4 5\ne 1 6\ne 6 7\n"


class MistakesTest(SweepTest):
    def dry_run(self, spec, status=0):
        return self.sweep(spec, "--dry-run", status=status).stderr

    def test_a_missing_script_stops_everything(self):
        self.write("here.sh", "")
        for command in ("sh gone.sh {graph}", "sh -u gone.sh", "env A=1 sh gone.sh",
                        "sh {script}\nscript = here.sh, gone.sh"):
            for options in (["--dry-run"], []):
                spec = f"{TREES}[algorithm.a]\ncommand = {command}\n"
                done = self.sweep(spec, *options, status=2)
                self.assertIn("sweep.ini:4: there is no file 'gone.sh'", done.stderr)
        self.assertFalse((self.folder / "out").exists())
        for command in ("sh -c 'cd x && sh gone.sh'", "sh here.sh --write new.py", "sh {graph}",
                        "sh -uc 'cd x && sh gone.sh'", "env --chdir=x sh gone.sh"):
            self.assertEqual(self.dry_run(f"{TREES}[algorithm.a]\ncommand = {command}\n"), "")

    def test_a_range_of_one_value_is_a_warning(self):
        said = self.sweep(f"{TREES}[algorithm.msc-lp]\neps = 0..0.2\n").stderr
        self.assertIn("sweep.ini:4: the range '0..0.2' yields only its first value", said)
        self.assertEqual(self.stored(), 2)
        self.assertEqual(self.dry_run("[instances.tree]\nn = 4..4, 5..6\n[algorithm.msc-lp]\n"), "")

    def test_filters(self):
        spec = (f"{TREES}[instances.hardness]\nn = 4\n[algorithm.a]\nuse = msc-lp\neps = 0, 0.1\n"
                "instances = tree\n[algorithm.mkcs-ilp]\nk = 2\n[table.t]\nfilter = ")
        self.assertIn("algorithm are: msc-lp, mkcs-ilp", self.dry_run(spec + "algorithm = msc-pl"))
        for empty in ("label = b", "family = trees", "k = 3", "eps > 0.5", "status = done",
                      "algorithm = msc-lp, k = 2", "label = a, family = hardness",
                      "family = tree, n > 10", "weights = pareto", "kind = external"):
            self.assertIn("can match no run", self.dry_run(spec + empty), empty)
        for possible in ("algorithm = msc-*", "eps = 0.10", "ratio > 9", "c > 3", "n = 34",
                         "k = none", "branch = dp", "polish = off", "status != ok"):
            self.assertEqual(self.dry_run(spec + possible), "", possible)

    def test_refusals(self):
        self.write("cycle.col", CYCLE)
        self.write("spider.col", SPIDER)
        for graphs, keys, cause in (
                ("files = spider.col, cycle.col", "use = msc-lp", "cycle.col: the graph is not"),
                ("family = hardness\nn = 4", "use = msc-lp", "the graph is not chordal"),
                ("family = gnp\nn = 3, 40", "use = msc-lp", "the graph is not chordal"),
                ("files = cycle.col", "use = msc-concat\noracle = mkcs-dp", "the oracle mkcs-ilp"),
                ("files = spider.col", "use = mkcs-flow\nk = 1", "needs an interval graph"),
                ("family = tree\nn = 200", "use = mkcs-flow\nk = 1", "needs an interval graph"),
                ("files = spider.col", "use = mkcs-dp\nk = 1\nmax_states = 1", "max_states")):
            spec = f"[instances.a]\n{graphs}\n[algorithm.b]\n{keys}\n"
            self.assertRegex(self.dry_run(spec, status=1), f"b] will refuse .*{cause}")
        said = self.sweep(None, status=1).stderr
        self.assertLess(said.index("will refuse"), said.index("to do"))
        for keys in ("use = msc-ilp", "use = msc-lp\ncomplete = on", "use = msc-lp\nmax_n = 3",
                     "use = msc-greedy", "use = msc-concat", "use = msc-blocks"):
            spec = f"[instances.a]\nfiles = cycle.col\n[algorithm.b]\n{keys}\n"
            self.assertEqual(self.dry_run(spec), "")

    def test_a_copy_of_a_suite_has_a_folder_of_its_own(self):
        for name, folder in (("mine.ini", "mine"), ("quick.ini", "my-quick")):
            self.chordbench("init", name, "--suite", "quick")
            done = self.chordbench("run", name, "--dry-run")
            self.assertIn(f"results/out/{folder}/results.db", done.stdout)
            self.assertEqual(done.stderr, "")

    def test_a_copy_of_a_suite_brings_its_graphs_and_replaces_none(self):
        edited = self.write("mine/worst-cases/msc-greedy-016.col", SPIDER)
        self.chordbench("init", "mine/w.ini", "--suite", "worst-cases")
        self.chordbench("run", "mine/w.ini", "--dry-run")
        self.assertEqual(edited.read_text(), SPIDER)

    def test_a_short_time_is_never_one_cold_run(self):
        self.sweep("[instances.tree]\nn = 3\ncount = 20\n[algorithm.msc-greedy]\n")
        self.assertEqual(self.query("SELECT run FROM run_results"
                                    " WHERE seconds < 0.001 AND timings < 2"), [])

    def test_the_warnings_of_files_are_stored_and_merged(self):
        self.write("g.col", "p edge 2 2\ne 1 2\ne 1 1\n")
        said = self.sweep("[instances.a]\nfiles = g.col\n[algorithm.msc-greedy]\n").stderr
        self.chordbench("merge", "all/results.db", "out/results.db")
        stored = self.query("SELECT file, message FROM file_warnings", out="all")
        self.assertEqual({file for file, _ in stored}, {"g.col"})
        self.assertIn(stored[0][1], said)
        self.assertIn(stored[0][1], self.chordbench("status", "all/results.db").stdout)
        self.write("g.col", "p edge 2 1\ne 1 2\n")
        self.sweep(None)
        self.assertEqual(self.query("SELECT * FROM file_warnings"), [])
