"""What is plainly meant is accepted, and a wrong name gets a near one or else the choices."""

from tests.support.sweeps import PATH_OF_3, SweepTest

GREEDY = "[algorithm.msc-greedy]\n"
SMALL = "[instances.tree]\nn = 5\n" + GREEDY


class Messages(SweepTest):
    def test_a_flag_that_would_be_ignored_is_refused(self):
        for words, cause in [("--version --json", "no arguments"), ("list --json", "unknown")]:
            self.assertIn(cause, self.chordbench(*words.split(), status=2).stderr)

    def test_a_name_is_suggested_only_when_it_is_near(self):
        self.write("g.col", PATH_OF_3)
        self.write("key.ini", SMALL + "colour = red\n")
        self.write("kind.ini", SMALL + "[figure.a]\n")
        for command, choice in [
                ("run key.ini --wobble", "--no-report"), ("solve msc-lp g.col --k 3", "--eps"),
                ("solve dsatur g.col", "msc-greedy, "), ("frobnicate", "solve, "),
                ("gen petersen", "interval, "), ("run nothing", "sweep-eps"),
                ("gen tree --n 5 --weights heavy", "pareto"), ("run key.ini", "repeats"),
                ("run kind.ini", "table, plot"), ("table x.db --rows zzz", "family, "),
                ("solve msc-lp g.col --rounding up", "random")]:
            with self.subTest(command):
                message = self.chordbench(*command.split(), status=2).stderr
                self.assertNotIn("did you mean", message)
                self.assertIn(choice, message)
        self.assertIn("did you mean --dry-run?",
                      self.chordbench("run", "key.ini", "--dry", status=2).stderr)

    def test_the_file_may_come_before_the_algorithm(self):
        self.write("g.col", PATH_OF_3)
        for words in ["g.col msc-lp", "g.col --oracle mkcs-ilp msc-lp", "g.col --polish msc-lp"]:
            self.assertEqual(self.json("solve", *words.split())["algorithm"], "msc-lp")
        for words in ["g.col msc-lpp", "msc-lpp g.col --oracle mkcs-ilp"]:
            self.assertIn("did you mean 'msc-lp'",
                          self.chordbench("solve", *words.split(), status=2).stderr)

    def test_a_database_goes_by_its_folder_its_file_and_its_name(self):
        self.write("sweep.ini", "[experiment]\nname = mine\n" + SMALL)
        self.assertIn("Run it first", self.chordbench("table", "sweep.ini", status=2).stderr)
        self.chordbench("run", "sweep.ini", "--no-report")
        table = self.chordbench("table", "results/out/mine/results.db").stdout
        for name in ["results/out/mine", "results/out/mine/", "sweep.ini", "mine"]:
            self.assertEqual(self.chordbench("table", name).stdout, table)
        (self.folder / "out").mkdir()
        for command in ["merge out sweep.ini mine", "status out", "compare out mine",
                        "replay out 1", "export sweep.ini 1"]:
            self.chordbench(*command.split())
        self.assertEqual(self.stored(), 1)
        self.write("notes.txt", "neither\n")
        self.assertIn("not a chordbench database",
                      self.chordbench("table", "notes.txt", status=2).stderr)

    def test_a_list_of_families_gives_the_runs_of_separate_sections(self):
        runs = "SELECT instance, instance_seed, seed, objective FROM run_results ORDER BY run"
        self.sweep("[instances.a]\nfamily = tree\nn = 5, 9\n"
                   "[instances.b]\nfamily = interval\nn = 5, 9\nlength = 2, 3\n" + GREEDY,
                   out="two")
        both = "[instances.a]\nfamily = tree, interval, tree\nn = 5, 9\nlength = 2, 3\n"
        self.sweep(both + GREEDY + "instances = a\n")
        self.assertEqual(len(self.query(runs)), 6)
        self.assertEqual(self.query(runs), self.query(runs, out="two"))
        self.assertIn("sweep.ini:5: unknown key 'clique'",
                      self.sweep(both + "clique = 3\n" + GREEDY, status=2).stderr)
