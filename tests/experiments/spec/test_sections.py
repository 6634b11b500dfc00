"""What the sections say of each other: shared graphs, tuning, and published values."""

from tests.support.sweeps import PATH_OF_3, SweepTest

GREEDY = "[algorithm.msc-greedy]\n"
TRAIN = "[instances.train]\nfamily = tree-model\nn = 20, 30\ncount = 3\n"
TEST = TRAIN.replace("train", "test")
TUNE = "[experiment]\ntune = train\n"


class SharingTest(SweepTest):
    def refusal(self, spec):
        return self.sweep(spec + GREEDY, "--dry-run", status=2).stderr

    def test_a_section_within_another_is_refused(self):
        self.write("a.col", PATH_OF_3)
        self.write("copy.col", "c the same\n" + PATH_OF_3)
        self.write("b.col", PATH_OF_3 + "n 1 2\n")
        self.assertRegex(self.refusal(TRAIN + TEST), "sweep.ini:5: .*seed = 2.*shared = yes")
        for spec in (TRAIN + TEST.replace("20, 30", "30"), TRAIN + TEST.replace("= 3\n", "= 2\n"),
                     TRAIN + TEST + "weights = unit\nseed = 1\n",
                     TRAIN.replace("tree-model", "tree, tree-model") + TEST,
                     "[instances.test]\nfiles = copy.col\n[instances.train]\nfiles = ?.col\n"):
            self.assertIn("of [instances.test] is in [instances.train]", self.refusal(spec))
        self.assertIn("seed makes no difference",
                      self.refusal("[instances.layers]\nn = 4\n"
                                   "[instances.test]\nfamily = layers\nn = 4\nseed = 2\n"))
        for spec in (TRAIN + TEST + "shared = yes\n", TRAIN + TEST.replace("20,", "40,"),
                     TRAIN + TEST + "renumberings = 2\n"):
            self.sweep(spec + GREEDY, "--dry-run")

    def test_a_seed_gives_the_graphs_of_an_experiment_with_that_seed(self):
        self.sweep(TUNE + TRAIN + TEST + "seed = 2\ndescription = Other graphs, $n \\le 30$\n" +
                   GREEDY + "description = takes heaviest sets\n")
        self.sweep("[experiment]\nseed = 2\n" + TEST + GREEDY, out="two")
        graphs = "SELECT instance_seed, m, seed FROM run_results WHERE instance_set = 'test'"
        self.assertEqual(self.query(graphs), self.query(graphs, out="two"))
        self.assertEqual(
            self.query("SELECT tuning, count(DISTINCT instance), min(instance) FROM run_results"
                       " GROUP BY 1"),
            [(0, 6, "tree-model n=20 seed=2 #1"), (1, 6, "tree-model n=20 #1")])
        self.assertEqual(self.column("SELECT description FROM sections ORDER BY rowid"),
                         [None, "Other graphs, $n \\le 30$", "takes heaviest sets"])
        self.assertEqual(
            self.query("SELECT seed, cores > 0, memory_kb > 0 FROM launches", out="two"),
            [(2, 1, 1)])

    def test_tuning_shares_no_graph(self):
        self.assertIn("3 of the graphs of [instances.test] are in [instances.train]",
                      self.refusal(TUNE + TRAIN + TEST.replace("20,", "40,") + "shared = yes\n"))
        tiny = (TRAIN + TEST + "seed = 2\n").replace("tree-model", "tree").replace("30", "2")
        self.assertIn("must share none", self.refusal(TUNE + tiny))
        self.assertIn("none to report on", self.refusal(TUNE + TRAIN))
        self.assertIn("did you mean 'train'", self.refusal(TUNE.replace("train", "trian") + TRAIN))


class KnownTest(SweepTest):
    """The optima are 4 and 1004."""

    def known(self, table, algorithms=GREEDY, files="g/*", **more):
        self.write("g/Path.1.col", PATH_OF_3)
        self.write("g/heavy.col", PATH_OF_3 + "n 1 1001\n")
        self.write("best.csv", table)
        spec = f"[instances.f]\nfiles = {files}\nknown = best.csv\n{algorithms}"
        return self.sweep(spec, **more).stderr

    def values(self):
        return self.query("SELECT known_best, known_bound FROM run_results ORDER BY instance, k")

    def test_tables_as_people_save_them(self):
        for table in (
                "file,best,bound\ng/Path.1.col,4,3.5\ng/heavy.col,1004,\n",
                b"\xef\xbb\xbfFile;Best;Bound\r\npath.1;4,0;3,5\r\n;;\r\nheavy.col;1 004;-\r\n",
                'Table 3\n\nbound,Instance,source,Best known\n3.5,Path.1,"A, B",4*\n'
                'n/a,.\\g\\heavy.col,,"1,004"\n9,other,,10\n',
                "# from a survey\ngraph\tlower\tupper\nPath.1\t3.5\t4\n"
                "heavy\t\t1004\nheavy\t\t1004\n"):
            with self.subTest(table):
                self.assertNotIn("warning", self.known(table))
                self.assertEqual(self.values(), [(4, 3.5), (1004, None)])
        self.assertIn("some graphs, such as g/heavy.col", self.known("file,best\nPath.1,4"))
        self.chordbench("merge", "all/results.db", "out")
        self.assertEqual(self.rows("all"), self.rows())
        self.assertEqual(self.values(), [(4, None), (None, None)])

    def test_mistakes_name_their_cause(self):
        self.write("h/heavy.col", PATH_OF_3)
        for table, cause in (("file,value\nheavy,3\n", "'file' and 'best'"),
                             ("file,best\nheavy,many\n", "best.csv:2: expected a value"),
                             ("file;best\nheavy;1.004\n", "ambiguous"),
                             ("file,best,bound\nheavy,3,4\n", "excludes the best"),
                             ("file,best\nheavy,3\nheavy,4\n", "line 2 has other values"),
                             ("file,best\nheavy,3\n", "fits two graphs"),
                             ("file,best\nlight,3\n", "no row of best.csv names a graph")):
            self.assertIn(cause, self.known(table, files="g/*, h/*", status=2))
        self.assertFalse((self.folder / "out").exists())

    def test_they_are_held_against_our_results(self):
        self.assertIn("published solution 3, but the proved bound is 4",
                      self.known("file,best\nPath.1,3\nheavy,1004\n", status=1))
        self.assertIn("published bound 5, but run 1 reached 4",
                      self.known("file,best,bound\nPath.1,6,5\nheavy,1004\n", status=1))
        self.assertIn("reached 4, and the best known is 5",
                      self.known("file,best\nPath.1,5\nheavy,1004\n"))
        self.assertEqual(self.column("SELECT reference FROM run_results ORDER BY run"), [4, 1004])

    def test_mkcs_needs_its_k(self):
        mkcs = "[algorithm.mkcs-coverage]\nk = "
        self.known("file,best,bound\nPath.1,2,3\n", mkcs + "1", files="g/P*")
        self.assertEqual(self.values(), [(2, 3)])
        self.assertIn("column k", self.known("file,best\nPath.1,2\n", mkcs + "1, 2", status=2))
        self.known("file,k,best\nPath.1,2,3\nPath.1,,4\n", GREEDY + mkcs + "1, 2", files="g/P*")
        self.assertEqual(self.values(), [(4, None), (None, None), (3, None)])
