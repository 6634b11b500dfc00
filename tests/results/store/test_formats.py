"""A database of each released format still opens, and its sweep still counts as done."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

from tests.support.sweeps import SweepTest

JOBS = "name,start,end,weight\na,0,3,1.5\nb,2,5,2\nc,4,6,0.75\n"
DB = "out/results.db"


class FormatsTest(SweepTest):
    def restore(self, name, out="out"):
        path = self.write(f"{out}/results.db", "")
        with closing(sqlite3.connect(path)) as database:
            database.executescript(Path(__file__).with_name(f"format_{name}.sql").read_text())
        return path

    def old_spec(self):
        self.write("jobs.csv", JOBS)
        spec = self.column("SELECT spec FROM launches")[-1]
        return "[experiment]\nname = old\n" + re.sub(r"^\[experiment]\n(name = old\n)?", "", spec)

    def test_format_1(self):
        path = self.restore(1)
        before = path.read_bytes()
        self.assertEqual(self.json("status", DB)["stored"], 4)
        for run, objective in self.query("SELECT run, objective FROM run_results WHERE k IS NULL"):
            files = self.chordbench("export", DB, run).stdout.split()
            self.assertEqual(float(self.chordbench("verify", *files).stdout.split()[-1]), objective)
        self.assertEqual(path.read_bytes(), before)

    def test_format_1_resumes_whole_as_the_first_revision(self):
        self.restore(1)
        before = self.query("SELECT * FROM run_results ORDER BY run")
        self.assertIn("4 already done; 0 to do", self.sweep(self.old_spec()).stderr)
        self.assertEqual(self.column("PRAGMA user_version"), [3])
        after = self.query("SELECT * FROM run_results ORDER BY run")
        self.assertEqual([row[:7] + row[8:15] for row in after],
                         [row[:7] + row[8:15] for row in before])
        self.assertEqual(self.query("SELECT DISTINCT revision, numbering, graph = instance, timings"
                                    " FROM run_results"), [(1, 0, 1, 1)])
        renamed = self.old_spec().replace("[algorithm.msc-greedy]", "[algorithm.g]\nuse=msc-greedy")
        self.assertIn("4 already done; 2 to do", self.sweep(renamed.replace("6", "6, 7")).stderr)

    def test_format_1_has_the_seeds_of_a_new_sweep_and_merges_with_it(self):
        self.restore(1)
        spec = self.old_spec()
        self.sweep(spec.replace("6", "6, 7"), out="new")
        seeds = "SELECT instance, label, seed, instance_seed FROM run_results"
        self.assertLess(set(self.query(seeds)), set(self.query(seeds, out="new")))
        self.assertIn(" 0 runs added", self.chordbench("merge", "new/results.db", DB).stdout)
        self.assertIn(" 2 runs added", self.chordbench("merge", DB, "new/results.db").stdout)
        self.assertCountEqual(self.query(seeds), self.query(seeds, out="new"))

    def test_a_command_of_format_1_has_an_unknown_fingerprint(self):
        self.restore(1)
        self.query("UPDATE runs SET command = 'sh old.sh' WHERE algorithm = 'msc-greedy'")
        self.chordbench("merge", "new/results.db", DB)
        self.assertEqual(self.query("SELECT DISTINCT revision, fingerprint, version FROM"
                                    " run_results WHERE algorithm = 'msc-greedy'", out="new"),
                         [(None, None, None)])

    def test_format_2(self):
        self.restore(2)
        self.assertIn("g.col", self.chordbench("status", DB).stdout)
        self.write("g.col", "p edge 3 3\ne 1 2\ne 2 3\ne 3 3\n")
        self.write("own.sh", 'echo >> "$1"; printf "1 1\\n2 2\\n3 3\\n"\n')
        self.write("log", "")
        said = self.sweep(self.old_spec()).stderr
        self.assertIn("4 already done; 0 to do", said)
        self.assertNotIn("own:", said)
        for run in self.column("SELECT run FROM run_results WHERE algorithm = 'msc-greedy'"):
            self.chordbench("replay", DB, run)

    def test_format_3(self):
        self.restore(3)
        self.write("best.csv", "file,best,bound\njobs,6.25,6\n")
        self.assertEqual(self.query("SELECT counted, time_limit, known_best FROM run_results"
                                    " WHERE family = 'file' ORDER BY 1, 2"),
                         [(0, 50, 6.25), (1, 50, 6.25), (1, 60, 6.25)])
        self.assertIn("4 already done; 0 to do", self.sweep(self.old_spec()).stderr)

    def test_older_runs_keep_their_meaning(self):
        """The one sweep had a guarantee of 10^16, and the other had all cores for its ILP."""
        self.restore("1_choices")
        self.restore("2_choices", "two")
        seconds = self.column("SELECT seconds FROM run_results ORDER BY run")
        self.assertGreater(self.column("SELECT max(guarantee) FROM run_results")[0], 1e15)
        self.chordbench("merge", DB, DB)
        self.assertEqual(
            self.query("SELECT seconds, elapsed_seconds, clock, counted FROM runs ORDER BY id"),
            [(time, time, "wall", 1) for time in seconds])
        self.assertEqual(self.query("SELECT guarantee, params FROM run_results WHERE c = 5"), [(
            None, "c=5 coloring=first-fit complete=off early_stop=on empty_colors=keep eps=0.2 "
            "gamma=1 literal=off oracle=mkcs-certified polish=off rounding=derandomized "
            "ties=order")])
        self.chordbench("merge", "two", "two")
        self.assertEqual(self.column("SELECT threads FROM run_results ORDER BY run", out="two"),
                         [1, 1, 1, None])
        self.assertIn("first fit", self.chordbench("table", "two").stdout)
        for run in (1, 2, 3):
            self.chordbench("replay", "two", run)

    def test_a_run_under_a_former_default_never_stands_for_the_new_one(self):
        self.restore("2_choices")
        spec = self.old_spec()
        self.assertIn("3 already done; 1 to do", self.sweep(spec).stderr)
        sql = ("SELECT counted, instr(params, 'by-weight') > 0, instr(params, 'ties=order') > 0"
               " FROM run_results WHERE algorithm = 'msc-lp'")
        self.assertCountEqual(self.query(sql), [(1, 0, 1), (0, 1, 1), (1, 1, 0)])
        self.sweep(None, "--redo", "msc-lp,msc-concat,msc-ilp", "--prune")
        self.sweep(None, out="new")
        ids = ("run", "instance_id")
        self.assertCountEqual(self.rows(without=ids), self.rows("new", without=ids))

    def test_a_file_that_writes_out_the_former_choices_keeps_its_runs_and_seeds(self):
        self.restore("1_choices")
        former = "coloring = first-fit\nties = order\nempty_colors = keep\n"
        spec = re.sub(r"(msc-lp|msc-concat)]\n", r"\g<0>" + former, self.old_spec())
        self.assertIn("4 already done; 0 to do", self.sweep(spec).stderr)
        self.sweep(None, out="new")
        sql = "SELECT label, c, seed FROM run_results WHERE counted ORDER BY run"
        self.assertEqual(self.query(sql), self.query(sql, out="new"))
        self.assertIn("3 to do", self.sweep(spec.replace(former, ""), out="new").stderr)

    def test_an_empty_file_is_format_0(self):
        path = self.write(DB, "")
        self.assertIn("empty", self.chordbench("status", DB).stdout)
        self.assertEqual(path.read_bytes(), b"")
