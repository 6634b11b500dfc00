"""A database of each released format still opens, and its sweep still counts as done."""

import sqlite3
from contextlib import closing
from pathlib import Path

from tests.support.sweeps import SweepTest

JOBS = "name,start,end,weight\na,0,3,1.5\nb,2,5,2\nc,4,6,0.75\n"
DB = "out/results.db"


class VersionsTest(SweepTest):
    def restore(self, version):
        path = self.write(DB, "")
        with closing(sqlite3.connect(path)) as database:
            database.executescript(Path(__file__).with_name(f"version_{version}.sql").read_text())
        return path

    def old_spec(self):
        self.write("jobs.csv", JOBS)
        return "[experiment]\nname = old\n" + self.column("SELECT spec FROM launches")[0]

    def test_version_1(self):
        path = self.restore(1)
        before = path.read_bytes()
        self.assertEqual(self.json("status", DB)["stored"], 4)
        for run, objective in self.query("SELECT run, objective FROM run_results WHERE k IS NULL"):
            files = self.chordbench("export", DB, run).stdout.split()
            self.assertEqual(float(self.chordbench("verify", *files).stdout.split()[-1]), objective)
        self.assertEqual(path.read_bytes(), before)

    def test_version_1_resumes_whole_as_the_first_revision(self):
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

    def test_version_1_has_the_seeds_of_a_new_sweep_and_merges_with_it(self):
        self.restore(1)
        spec = self.old_spec()
        self.sweep(spec.replace("6", "6, 7"), out="new")
        seeds = "SELECT instance, label, seed, instance_seed FROM run_results"
        self.assertLess(set(self.query(seeds)), set(self.query(seeds, out="new")))
        self.assertIn(" 0 runs added", self.chordbench("merge", "new/results.db", DB).stdout)
        self.assertIn(" 2 runs added", self.chordbench("merge", DB, "new/results.db").stdout)
        self.assertCountEqual(self.query(seeds), self.query(seeds, out="new"))

    def test_a_command_of_version_1_has_an_unknown_fingerprint(self):
        self.restore(1)
        self.query("UPDATE runs SET command = 'sh old.sh' WHERE algorithm = 'msc-greedy'")
        self.chordbench("merge", "new/results.db", DB)
        self.assertEqual(self.query("SELECT DISTINCT revision, fingerprint, version FROM"
                                    " run_results WHERE algorithm = 'msc-greedy'", out="new"),
                         [(None, None, None)])

    def test_version_2(self):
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

    def test_an_empty_file_is_version_0(self):
        path = self.write(DB, "")
        self.assertIn("empty", self.chordbench("status", DB).stdout)
        self.assertEqual(path.read_bytes(), b"")
