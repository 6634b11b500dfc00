"""What a sweep stores."""

import json
import shutil
import unittest

from tests.support.harness import DATA, ROOT, needs_data
from tests.support.sweeps import PATH_OF_3, SweepTest

RANDOM = """
[instances.random]
family = tree-model
n = 12, 20
weights = uniform:1:100
count = 2
"""
HOLE = "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n"


class RunTest(SweepTest):
    def test_the_view_starts_with_the_agreed_columns(self):
        self.sweep(RANDOM + "[algorithm.msc-greedy]")
        self.assertEqual(
            self.column("SELECT name FROM pragma_table_info('run_results')")[:21],
            "experiment instance family n m omega algorithm params k eps c seed status objective "
            "bound reference reference_kind ratio guarantee seconds peak_kb".split())
        self.assertEqual(self.column("PRAGMA user_version"), [3])

    def test_a_row_is_what_gen_and_solve_give(self):
        self.sweep(RANDOM + "[algorithm.a]\nuse = msc-lp\nrounding = random\neps = 0.1\n")
        ((instance_seed, seed, m, omega, objective, lp_value, c, solution),) = self.query(
            "SELECT instance_seed, v.seed, m, omega, v.objective, v.lp_value, v.c, solution"
            " FROM run_results v JOIN runs ON id = run WHERE run = 4")
        self.chordbench("gen", "tree-model", "--n", 20, "--weights", "uniform:1:100",
                        "--seed", instance_seed, "-o", "g.col")
        info = self.json("info", "g.col")
        solved = self.json("solve", "msc-lp", "g.col", "--rounding", "random", "--eps", 0.1,
                           "--seed", seed)
        self.assertEqual((m, omega), (info["m"], info["omega"]))
        self.assertEqual((objective, lp_value, c, json.loads(solution)),
                         (solved["objective"], solved["lp_value"], solved["c"], solved["colors"]))

    def test_seeds_never_change(self):
        self.sweep(RANDOM + "[algorithm.mkcs-coverage]\nk = 2")
        self.assertEqual(self.query("SELECT instance_seed, seed FROM run_results WHERE run = 1"),
                         [(459725256393148, 2225176882440565)])

    def test_order_and_other_values_change_no_result(self):
        self.sweep(RANDOM + "[algorithm.a]\nuse = msc-lp\nrounding = random\nrepeats = 2\n")
        self.sweep("[algorithm.msc-greedy]\n[algorithm.b]\nrepeats = 3\neps = 0.5, 0\n"
                   "rounding = RANDOM\nuse = msc-lp\n[instances.other]\ncount = 3\n"
                   "weights = uniform:1:100\nn = 20, 7, 12\nfamily = tree-model\n", out="more")
        sql = "SELECT instance, m, algorithm, params, repeat, seed, objective FROM run_results"
        self.assertLess(set(self.query(sql)), set(self.query(sql, out="more")))
        self.assertEqual(self.column("SELECT count(DISTINCT seed) FROM run_results"), [8])

    def test_sections_that_expand_alike_keep_their_rows(self):
        self.sweep(RANDOM + RANDOM.replace("random", "again") + "shared = yes\n"
                   "[algorithm.a]\nuse = msc-greedy\n[algorithm.b]\nuse = msc-greedy\n")
        self.assertEqual(
            self.query("SELECT instance_set, label, count(*) FROM run_results GROUP BY 1, 2"),
            [("again", "a", 4), ("again", "b", 4), ("random", "a", 4), ("random", "b", 4)])
        self.assertEqual(self.column("SELECT count(*) FROM instances"), [4])

    def test_instances_and_max_n_restrict_an_algorithm(self):
        self.sweep(RANDOM + "[instances.tree]\nn = 5\n[algorithm.msc-ilp]\nmax_n = 12\n"
                   "[algorithm.msc-greedy]\ninstances = tree\n")
        self.assertEqual(self.query("SELECT label, n, count(*) FROM run_results GROUP BY 1, 2"),
                         [("msc-greedy", 5, 1), ("msc-ilp", 5, 1), ("msc-ilp", 12, 2)])

    def test_references_are_computed_only_where_needed(self):
        algorithms = "[algorithm.msc-greedy]\n[algorithm.mkcs-coverage]\nk = 2, 3\n" \
                     "[algorithm.mkcs-ilp]\nk = 2\n"
        self.sweep(RANDOM + algorithms)
        self.assertEqual(self.stored(), 16)
        self.assertEqual(
            self.query("SELECT algorithm, k, for_reference, count(*) FROM reference_sources"
                       " GROUP BY 1, 2, 3"),
            [("mkcs-certified", 3, 1, 4), ("mkcs-ilp", 2, 0, 4), ("msc-lagrange", None, 1, 4)])
        for problem, objective, reference, ratio in self.query(
                "SELECT problem, objective, reference, ratio FROM run_results"):
            self.assertEqual(ratio, objective / reference)
            self.assertTrue(ratio >= 1 if problem == "msc" else ratio <= 1)
        self.sweep("[experiment]\nreference = none\n" + RANDOM + algorithms, out="none")
        self.assertEqual(self.query("SELECT DISTINCT k, reference_kind FROM run_results"
                                    " ORDER BY k", out="none"),
                         [(None, None), (2, "optimum"), (3, None)])

    def test_references_are_optima_on_any_graph_where_the_limit_allows(self):
        self.write("hole.col", HOLE)
        self.sweep("[instances.f]\nfiles = hole.col\n[instances.r]\nfamily = tree-model, interval\n"
                   "n = 200\nweights = uniform:1:100\ncount = 4\n"
                   "[algorithm.msc-greedy]\n[algorithm.mkcs-coverage]\nk = 2\n")
        self.assertEqual(self.column("SELECT reference_kind FROM run_results"), ["optimum"] * 18)
        self.assertEqual(self.column("SELECT reference FROM run_results WHERE n = 5 ORDER BY k"),
                         [9, 4])

    def test_a_reference_is_tried_again_only_under_a_higher_limit(self):
        self.write("hole.col", HOLE)
        spec = "[instances.f]\nfiles = hole.col\n[algorithm.msc-greedy]\ntime_limit = "
        self.sweep(spec + "50")
        self.query("UPDATE runs SET status = 'timeout', bound = 8 WHERE for_reference")
        for limit, reference in (("50", 8), ("40", 8), ("60", 9)):
            self.sweep(spec + limit)
            self.assertEqual(self.column("SELECT reference FROM run_results"), [reference])

    def test_a_bound_is_an_optimum_only_when_some_run_meets_it(self):
        self.write("g.col", PATH_OF_3)
        self.sweep("[experiment]\nreference = none\n[instances.f]\nfiles = g.col\n"
                   "[algorithm.msc-greedy]\nrepeats = 2\n")
        sql = "SELECT reference, reference_kind, ratio FROM run_results WHERE run = 1"
        for bound, expected in ((2, (2, "bound", 2.0)), (4, (4, "optimum", 1.0)),
                                (5, (None, None, None))):
            self.query("UPDATE runs SET bound = ? WHERE id = 2", bound)
            self.assertEqual(self.query(sql), [expected])
        self.assertIn("FALSE BOUND: run 2", self.sweep(None, status=1).stderr)

    def test_a_guarantee_is_held_against_other_runs(self):
        self.sweep(RANDOM + "[algorithm.msc-greedy]\n[algorithm.msc-ilp]\n")
        self.query("UPDATE runs SET objective = 5 * objective WHERE id = 3")
        self.assertRegex(self.sweep(None, status=1).stderr, "BROKEN GUARANTEE: run 3 .* run 4")
        self.chordbench("status", "out/results.db", status=1)
        self.query("UPDATE runs SET in_expectation = 1 WHERE id = 3")
        self.sweep(None)

    def test_values_are_in_the_files_own_units(self):
        self.write("g/decimal.col", PATH_OF_3 + "n 1 0.1\nn 2 0.25\nn 3 0.1\n")
        self.write("g/empty.col", "p edge 0 0\n")
        self.write("g/large.col", "p edge 1 0\nn 1 9007199254740993\n")
        self.sweep("[instances.f]\nfiles = g/*.col, ./g/empty.col\n[algorithm.msc-ilp]\n")
        self.assertEqual(
            self.query("SELECT instance, objective, reference, ratio FROM run_results ORDER BY 1"),
            [("g/decimal.col", 0.65, 0.65, 1), ("g/empty.col", 0, 0, 1),
             ("g/large.col", 2**53 + 1, 2**53 + 1, 1)])

    def test_paths_start_from_the_experiment_file(self):
        self.write("a [b]/g.col", PATH_OF_3)
        self.write("a [b]/w.txt", "5\n1\n5\n")
        self.write("a [b]/my.ini", "[instances.f]\nfiles = *.col\nweights_file = w.txt\n"
                   "[algorithm.msc-ilp]\n")
        self.chordbench("run", "a [b]/my.ini", "--no-report")
        self.assertEqual(self.query("SELECT experiment, instance, objective FROM run_results",
                                    out="results/out/my"), [("my", "g.col", 12)])

    def test_a_refusal_is_a_row_and_a_failure(self):
        self.write("hole.col", HOLE)
        self.sweep("[instances.f]\nfiles = hole.col\n[algorithm.msc-lp]\n[algorithm.msc-ilp]",
                   status=1)
        self.assertEqual(
            self.query("SELECT status, omega, reference, message LIKE '%not chordal%'"
                       " FROM run_results ORDER BY run"),
            [("error", None, 9, 1), ("optimal", None, 9, None)])

    @unittest.skipUnless(shutil.which("nauty-geng"), "nauty is not installed")
    def test_graphs_from_commands(self):
        self.sweep("[instances.all]\ncommand = nauty-geng -Tq 4, nauty-geng -Tq 5\n"
                   "[algorithm.msc-ilp]\n")
        self.assertEqual(self.query("SELECT n, count(DISTINCT instance) FROM run_results"
                                    " GROUP BY n"), [(4, 10), (5, 27)])

    def test_names_stay_text(self):
        name = "=a'b\"`c`<script>_%&$(touch pwned)');DROP TABLE runs;--"
        self.write(f"g/{name}.col", PATH_OF_3)
        self.write("sweep.ini", f"[experiment]\nname = ../{name}\n[instances.{name}]\nfiles = g/*\n"
                   f"[algorithm.{name}]\nuse = msc-greedy\n[table.{name}]\ntitle = {name}\n")
        self.chordbench("run", "sweep.ini", "--no-report")
        self.chordbench("merge", "out/results.db", f"results/out/_._{name}/results.db")
        self.assertEqual(
            self.query("SELECT experiment, instance, instance_set, label FROM run_results"),
            [(f"../{name}", f"g/{name}.col", name, name)])
        self.assertEqual(self.query("SELECT * FROM outputs"),
                         [(f"../{name}", "table", name, 1, "title", name)])
        self.assertEqual(self.json("status", "out/results.db")["experiment"], f"../{name}")
        self.assertEqual(list(self.folder.rglob("pwned")), [])

    def test_provenance(self):
        spec = RANDOM + "[algorithm.msc-greedy]  # a comment\n"
        self.sweep(spec)
        ((stored, libraries, commit, compiler, cpu),) = self.query(
            "SELECT spec, libraries, git_commit, compiler, cpu FROM launches")
        self.assertEqual(stored, spec)
        self.assertRegex(libraries, r"GLPK \d.*SQLite \d")
        self.assertIn(f"commit {commit}, {compiler}", self.chordbench("--version").stdout)
        self.assertTrue(cpu)
        self.assertEqual(self.column("SELECT count(*) FROM run_results WHERE seconds > 0 AND"
                                     " wall_seconds > seconds AND peak_kb > 0"), [4])

    def test_dry_run_counts_and_writes_nothing(self):
        spec = RANDOM + "[algorithm.mkcs-coverage]\nk = 1..3\n"
        self.assertIn("12 runs on 4 instances; 12 to do", self.sweep(spec, "--dry-run").stdout)
        self.assertFalse((self.folder / "out").exists())
        self.sweep(None)
        before = (self.folder / "out/results.db").read_bytes()
        self.assertIn("12 already done; 4 to do",
                      self.sweep(spec.replace("1..3", "1..4"), "--dry-run").stdout)
        self.assertEqual((self.folder / "out/results.db").read_bytes(), before)

    def test_a_dry_run_counts_a_huge_grid_without_listing_it(self):
        spec = "[instances.tree]\nn = 1..10\n[algorithm.mkcs-ilp]\nk = 1..10\nrepeats = 1000000\n"
        self.assertIn("50000000 runs on 10", self.sweep(spec + "max_n = 5", "--dry-run").stdout)

    def test_flags_that_cannot_be_obeyed(self):
        for flags in (["--retry", "--retry-only", "crash"], ["--retry-only", ","], ["--redo", ""],
                      ["--prune", "--shard", "1/2"]):
            self.sweep(RANDOM + "[algorithm.msc-greedy]", *flags, status=2)
        self.assertFalse((self.folder / "out").exists())

    def test_init_then_run_without_gnuplot(self):
        self.chordbench("init")
        self.assertIn("already there", self.chordbench("init", status=2).stderr)
        done = self.chordbench("run", "experiment.ini", env={"PATH": "/nonexistent"})
        self.assertEqual(self.stored("results/out/experiment"), 60)
        self.assertIn("Greedy", done.stdout)
        self.assertIn("gnuplot", done.stderr)
        self.assertIn("results/out/experiment/report.html", done.stderr)

    def test_every_hint_of_init_is_valid(self):
        lines = self.chordbench("init", "-").stdout.splitlines()
        hints = [line[2:] if line[:2] == "# " and (" = " in line or line[2] == "[") else line
                 for line in lines]
        self.write("graphs/a.col", PATH_OF_3)
        self.write("best.csv", "file,best\na,4\n")
        self.write("solver.py", "")
        self.assertIn("my-own", self.sweep("\n".join(hints), "--dry-run").stdout)

    @unittest.skipUnless((ROOT / "experiments/suites").is_dir(), "there are no suites")
    def test_built_in_suites_need_no_files(self):
        suites = sorted((ROOT / "experiments/suites").glob("*.ini"))
        self.assertTrue(suites)
        for path in suites:
            if "nauty" in path.read_text():
                continue
            with self.subTest(path.stem):
                self.assertEqual(self.chordbench("run", path.stem, "--dry-run").stdout,
                                 self.chordbench("run", path, "--dry-run").stdout)
        self.assertIn("did you mean 'quick'", self.chordbench("run", "quik", status=2).stderr)

    @needs_data
    def test_public_files(self):
        self.sweep(f"[instances.real]\nfiles = {DATA}/gaps/*\n"
                   "[algorithm.msc-greedy]\n[algorithm.msc-ilp]\n")
        self.assertEqual(self.query("SELECT DISTINCT reference_kind, ratio >= 1 FROM run_results"),
                         [("optimum", 1)])
