"""Nothing is lost: kills, full disks, changed files, shards and other people's databases."""

import os
import random
import resource
import shutil
import signal
import sqlite3
import subprocess
import time
import unittest
from contextlib import closing

from tests.support.harness import PROGRAM
from tests.support.sweeps import PATH_OF_3, SweepTest, descendants, is_alive, wait_until

SPEC = """
[instances.random]
family = tree-model
n = 10, 25
weights = uniform:1:100
count = 6
[instances.files]
files = *.g6
[algorithm.paper]
use = msc-lp
rounding = random
repeats = 3
[algorithm.mkcs-coverage]
k = 1, 2
[algorithm.msc-ilp]
max_n = 10
"""
RUNS = 12 * 5 + 6 + 3 * 6

# The command sleeps, beside a daemon of its own, while the file `hold` exists.
HELD = """
[instances.f]
files = path.col
[algorithm.msc-greedy]
[algorithm.held]
command = sh held.sh
"""
HELD_SCRIPT = """
if test -e hold; then setsid sleep 100 & touch held; sleep 100; fi
printf '1 1\\n2 2\\n3 1\\n'
"""


class ResumeTest(SweepTest):
    def setUp(self):
        super().setUp()
        self.write("three.g6", "A_\nBW\nBw\n")
        self.write("path.col", PATH_OF_3)

    def clean_rows(self, spec=SPEC):
        self.sweep(spec, "--jobs", 1, out="clean")
        return self.rows("clean")

    def start_held(self):
        self.write("sweep.ini", HELD)
        self.write("held.sh", HELD_SCRIPT)
        self.write("hold", "")
        (self.folder / "held").unlink(missing_ok=True)
        process = self.start_sweep("--jobs", 1)
        wait_until(lambda: (self.folder / "held").exists() and self.stored() == 1)
        return process

    def test_jobs_change_nothing(self):
        clean = self.clean_rows()
        self.assertEqual(len(clean), RUNS)
        self.sweep(None, "--jobs", 5)
        self.assertEqual(self.rows(), clean)

    def test_killed_at_random_moments(self):
        """The sweep's last run waits, so that no kill comes too late."""
        self.write("held.sh", HELD_SCRIPT)
        start = time.monotonic()
        clean = self.clean_rows(SPEC.replace("count = 6", "count = 30") + HELD + "instances = f")
        whole = time.monotonic() - start
        self.write("hold", "")
        moments = random.Random(5)
        counts = []
        for attempt in range(12):
            process = self.start_sweep("--jobs", 1 + attempt % 2)
            if attempt == 2:
                wait_until(self.stored)
            time.sleep(moments.uniform(0, whole / 4))
            self.end(process, moments.choice([signal.SIGKILL, signal.SIGKILL, signal.SIGINT]))
            counts.append(self.stored())
        self.assertEqual(counts, sorted(counts))
        self.assertTrue(0 < counts[-1] < len(clean), counts)
        (self.folder / "hold").unlink()
        self.sweep(None)
        self.assertEqual(self.rows(), clean)

    def test_only_new_values_are_run(self):
        self.sweep(SPEC)
        before = self.query("SELECT * FROM runs")
        self.sweep(None)
        self.assertEqual(self.query("SELECT * FROM runs"), before)
        larger = SPEC.replace("n = 10,", "n = 5, 10,").replace("k = 1,", "k = 3, 1,")
        self.sweep(larger)
        self.assertLess(set(before), set(self.query("SELECT * FROM runs")))
        self.sweep(None, out="clean")
        ids = ("run", "instance_id")
        self.assertCountEqual(self.rows(without=ids), self.rows("clean", without=ids))

    def test_a_changed_file_is_a_new_instance(self):
        spec = "[instances.f]\nfiles = path.col\n[algorithm.msc-greedy]\n"
        sql = "SELECT substr(instance, 1, 9), objective FROM run_results ORDER BY run"
        self.sweep(spec)
        self.chordbench("merge", "merged/results.db", "out/results.db")
        self.write("path.col", PATH_OF_3 + "n 1 7\n")
        self.assertIn("not in this grid: 1.", self.sweep(None).stderr)
        self.assertEqual(self.query(sql), [("path.col@", 4), ("path.col", 10)])
        self.chordbench("merge", "merged/results.db", "out/results.db")
        self.assertEqual(self.rows("merged"), self.rows())
        self.write("path.col", "c the first graph again\n" + PATH_OF_3)
        self.sweep(None)
        self.assertEqual(self.query(sql), [("path.col", 4), ("path.col@", 10)])
        self.sweep(None, "--prune")
        self.assertEqual(self.query(sql), [("path.col", 4)])
        self.assertEqual(self.query("SELECT count(*), count(DISTINCT instance) FROM runs"),
                         [(2, 1)])

    def test_no_process_outlives_the_runner(self):
        for number in (signal.SIGKILL, signal.SIGINT, signal.SIGTERM):
            process = self.start_held()
            family = descendants(process.pid)
            self.assertGreaterEqual(len(family), 3)
            self.assertEqual(self.end(process, number), -number)
            wait_until(lambda: not any(map(is_alive, family)), 30)
            self.assertEqual(self.stored(), 1)

    def test_a_killed_worker_is_one_crash(self):
        self.write("sweep.ini", HELD + "[algorithm.msc-ilp]\n")
        self.write("held.sh", "echo $PPID >worker; sleep 100")
        process = self.start_sweep("--jobs", 1)
        worker = self.folder / "worker"
        wait_until(lambda: worker.exists() and worker.read_text())
        os.kill(int(worker.read_text()), signal.SIGTERM)
        self.assertEqual(process.wait(), 1)
        self.assertEqual(self.column("SELECT status FROM run_results ORDER BY run"),
                         ["ok", "crash", "optimal"])

    def test_a_second_runner_is_refused_and_status_is_not(self):
        process = self.start_held()
        self.assertIn("in use", self.sweep(None, status=2).stderr)
        status = self.json("status", "out/results.db")
        self.assertEqual((status["running"], status["stored"], status["planned"]), (True, 1, 2))
        self.end(process)
        (self.folder / "hold").unlink()
        self.sweep(None)
        status = self.json("status", "out/results.db")
        self.assertEqual((status["running"], status["stored"], status["ok"]), (False, 2, 2))

    def test_a_limit_on_file_size(self):
        clean = self.clean_rows(SPEC.replace("repeats = 3", "repeats = 12"))
        limit = (self.folder / "clean/results.db").stat().st_size * 3 // 4
        done = self.sweep(None, status=1, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (limit, limit)))
        self.assertIn("the same command goes on", done.stderr)
        kept = self.query("SELECT * FROM runs")
        self.assertTrue(0 < self.stored() < len(clean))
        self.assertEqual(self.json("status", "out/results.db")["stored"], self.stored())
        self.sweep(None)
        self.assertLess(set(kept), set(self.query("SELECT * FROM runs")))
        self.assertEqual(self.rows(), clean)

    def test_a_full_disk_loses_no_finished_run(self):
        """Each run of the command signs a list, and the thirtieth fills the disk."""
        private = ["unshare", "--mount", "--map-root-user", "sh", "-c"]
        mount = "mkdir -p disk && mount -t tmpfs -o size=1m none disk"
        if not shutil.which("unshare") or subprocess.run(
                [*private, mount], cwd=self.folder, capture_output=True, check=False).returncode:
            self.skipTest("a small disk cannot be mounted here")
        self.write("held.sh", "echo $1 >>signed\n"
                   "test $(wc -l <signed) = 30 && cat /dev/zero >disk/filler\n" + HELD_SCRIPT)
        self.write("sweep.ini", "[instances.f]\nfiles = path.col\n[algorithm.a]\n"
                   "command = sh held.sh {seed}\nrepeats = 1000\n")
        script = f'{mount}; "$0" run sweep.ini --out disk --jobs 1; echo $?; cp -r disk out'
        done = subprocess.run([*private, script, PROGRAM], cwd=self.folder, capture_output=True,
                              text=True, check=True)
        self.assertEqual(done.stdout, "1\n")
        self.assertIn("disk is full. Every finished run is stored", done.stderr)
        signed = list(map(int, (self.folder / "signed").read_text().split()))
        stored = self.column("SELECT seed FROM run_results WHERE status = 'ok' ORDER BY run")
        self.assertGreaterEqual(len(stored), 30)
        self.assertIn(stored, (signed, signed[:-1]))  # one may have been under way

    def test_merged_shards_are_one_sweep(self):
        clean = self.clean_rows()
        shards = [f"shard{i}/results.db" for i in (3, 1, 2)]
        for i in (1, 2, 3):
            self.sweep(None, "--shard", f"{i}/3", out=f"shard{i}")
        self.assertEqual([self.column("SELECT count(*) FROM instances", out=f"shard{i}")
                          for i in (1, 2, 3)], [[5]] * 3)
        self.assertIn("lacks the shards 2 of 3",
                      self.chordbench("merge", "out/results.db", *shards[:2]).stderr)
        self.assertEqual(self.chordbench("merge", "out/results.db", *shards).stderr, "")
        self.assertEqual(self.rows(), clean)
        before = (self.folder / "out/results.db").read_bytes()
        self.chordbench("merge", "out/results.db", "out/results.db", *shards)
        self.assertEqual((self.folder / "out/results.db").read_bytes(), before)
        self.assertIn("; 0 to do", self.sweep(None).stderr)

    @unittest.skipUnless(shutil.which("parallel"), "GNU parallel is not installed")
    def test_gnu_parallel(self):
        clean = self.clean_rows()
        subprocess.run(["parallel", "--quote", PROGRAM, "run", "sweep.ini", "--shard", "{}/2",
                        "--jobs", "1", "--no-report", ":::", "1", "2"],
                       cwd=self.folder, env={**os.environ, "HOME": str(self.folder)},
                       capture_output=True, check=True)
        self.chordbench("merge", "out/results.db", *self.folder.glob("results/out/sweep/*/*.db"))
        self.assertEqual(self.rows(), clean)

    def test_merge_reports_conflicts_and_prefers_finished_runs(self):
        clean = self.clean_rows()
        shutil.copytree(self.folder / "clean", self.folder / "out")
        self.query("UPDATE runs SET status = 'timeout', objective = NULL WHERE id = 1")
        self.query("UPDATE runs SET objective = objective + 1 WHERE id = 2", out="clean")
        self.query("UPDATE instances SET hash = 1 WHERE id = 3", out="clean")
        self.query("UPDATE launches SET key = 1, cpu = 'another'", out="clean")
        done = self.chordbench("merge", "out/results.db", "clean/results.db", status=1)
        self.assertIn("1 unfinished ones replaced, 2 conflicts", done.stdout)
        for part in ("its run 2 (paper on", "a different graph", "different CPUs"):
            self.assertIn(part, done.stderr)
        self.assertEqual(self.rows()[1:], clean[1:])
        self.assertEqual(self.rows()[0][:21], clean[0][:21])

    def test_bad_databases_are_refused_untouched(self):
        self.sweep(SPEC, out="good")
        good = (self.folder / "good/results.db").read_bytes()

        def changed(start, script):
            path = self.write("changed.db", start)
            with closing(sqlite3.connect(path)) as database:
                database.executescript(script)
            return path.read_bytes()

        cases = [("newer", changed(good, "PRAGMA user_version = 99")),
                 ("not one of chordbench's", changed(b"", "PRAGMA journal_mode = WAL;"
                                                     "CREATE TABLE runs (x)")),
                 ("not a chordbench database", b"n,ratio\n" * 50),
                 ("damaged", good[:len(good) // 2]),
                 ("damaged", good[:-8192] + b"\xff" * 8192),
                 ("damaged", changed(good, "DROP TABLE instances"))]
        for cause, content in cases:
            path = self.write("out/results.db", content)
            for command in (["run", "sweep.ini", "--out", "out"], ["status", path],
                            ["merge", path, "good/results.db"], ["merge", "new.db", path],
                            ["replay", path, 1]):
                with self.subTest(cause=cause, command=command):
                    self.assertIn(cause, self.chordbench(*command, status=2).stderr)
                    self.assertEqual(path.read_bytes(), content)
                    self.assertEqual(os.listdir(path.parent), ["results.db"])
        self.assertFalse((self.folder / "new.db").exists())

    def test_a_commit_cut_short_is_rolled_back_for_a_reader(self):
        self.sweep(SPEC, out="live")
        with closing(sqlite3.connect(self.folder / "live/results.db")) as database:
            database.execute("PRAGMA cache_size = 1")
            database.execute("UPDATE runs SET status = 'crash', message = hex(zeroblob(5000))")
            shutil.copytree(self.folder / "live", self.folder / "out")
        self.assertTrue((self.folder / "out/results.db-journal").exists())
        status = self.json("status", "out/results.db")
        self.assertEqual(status["ok"] + status["optimal"], RUNS)
