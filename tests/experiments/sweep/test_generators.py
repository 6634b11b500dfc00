"""A command under [instances.NAME] with parameters, count and {seed}."""

from tests.support.sweeps import SweepTest

DB = "out/results.db"
STAR = 'echo "$*" >> calls; echo "p edge $1 $(($1 - 1))"; echo "n 1 $2"; seq -f "e 1 %g" 2 "$1"\n'


class GeneratorTest(SweepTest):
    def generate(self, keys, command="sh star.sh {n} {seed}", **more):
        self.write("star.sh", STAR)
        return self.sweep(f"[instances.own]\ncommand = {command}\n{keys}\n"
                          "[algorithm.msc-greedy]\n", **more)

    def test_each_point_is_drawn_count_times(self):
        self.generate("n = 3..4\nspread = a, b\ncount = 2")
        rows = self.query("SELECT n, instance, instance_seed FROM run_results ORDER BY run")
        calls = (self.folder / "calls").read_text().splitlines()
        self.assertEqual(len({seed for _, _, seed in rows}), 8)
        self.assertEqual(calls, [f"{n} {seed} --spread {name[-4]}" for n, name, seed in rows])
        self.assertEqual(rows[-1][1], "sh star.sh 4 {seed} --spread b #2")
        self.chordbench("replay", DB, 8)

    def test_seeds_survive_a_larger_grid_and_another_order(self):
        self.generate("n = 3\nspread = a\ncount = 2")
        larger = self.generate("n = 4, 3\nspread = a\ncount = 3")
        self.assertIn("2 already done; 4 to do", larger.stderr)
        self.generate("count = 2\nspread = a\nn = 3", out="other")
        seeds = "SELECT instance_seed FROM run_results ORDER BY run LIMIT 2"
        self.assertEqual(self.column(seeds), self.column(seeds, out="other"))

    def test_parameters_are_fields(self):
        self.generate("n = 3\nspread = 0.5, 0.25\n[table.t]\nrows = spread\nfilter = n = 3")
        for field in "spread", "instance.spread":
            table = self.chordbench("table", "out", "--rows", field, "--format", "csv").stdout
            self.assertEqual([line.split(",")[0] for line in table.splitlines()[1:]],
                             ["0.25", "0.5"])
        self.chordbench("report", DB, "--out", "report")
        self.assertIn("did you mean 'spread'",
                      self.chordbench("table", DB, "--rows", "spraed", status=2).stderr)

    def test_mistakes(self):
        for keys, command, said in [("count = 2", "sh star.sh 3 1", "needs {seed}"),
                                    ("cuont = 2", "sh star.sh 3 {seed}", "did you mean 'count'"),
                                    ("seed = 2", "sh star.sh 3 1", "cannot change these"),
                                    ("n = 3", "sh -c 'exit {n}'", "'exit 3' #1: exited")]:
            self.assertIn(said, self.generate(keys, command, status=2).stderr)
