"""Another program holds a lock on the database."""

import signal
import sqlite3
import subprocess

from tests.support.harness import PROGRAM
from tests.support.sweeps import SweepTest, wait_until

SPEC = "[instances.a]\nfamily = tree\nn = 2\n[algorithm.a]\nuse = msc-greedy\n"
RUN = "run", "sweep.ini", "--out", "out", "--no-report", "--jobs", "1"
# Colours the one edge, once the test lets it.
GATED = """echo >> started
while [ ! -e go ]; do sleep 0.01; done
printf '1 1\\n2 2\\n'
"""


class Waiting(SweepTest):
    def start(self, *arguments):
        process = subprocess.Popen([PROGRAM, *arguments], cwd=self.folder, text=True,
                                   stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                   start_new_session=True)
        self.addCleanup(process.stderr.close)
        self.addCleanup(self.end, process)
        return process

    def lock(self, sql):
        """Returns the connection, which holds its lock until it is closed."""
        other = sqlite3.connect(self.folder / "out/results.db", isolation_level=None, timeout=60)
        self.addCleanup(other.close)
        other.executescript(sql)
        return other

    def assert_waits(self, process):
        self.assertTrue(any("waiting for out/results.db" in line for line in process.stderr))

    def test_a_sweep_outwaits_a_writer(self):
        self.sweep(SPEC)
        self.write("sweep.ini", SPEC.replace("n = 2", "n = 2, 3"))
        other = self.lock("BEGIN IMMEDIATE")
        sweep = self.start(*RUN)
        self.assert_waits(sweep)
        other.close()
        self.assertEqual(sweep.wait(), 0)
        self.assertEqual(self.stored(), 2)

    def test_every_command_waits_aloud_and_obeys_ctrl_c(self):
        self.sweep(SPEC)
        self.sweep(None, out="shard")
        self.lock("BEGIN EXCLUSIVE")
        for process in [self.start("status", "out/results.db"),
                        self.start("table", "out/results.db"),
                        self.start("merge", "out/results.db", "shard/results.db")]:
            self.assert_waits(process)
            self.assertEqual(self.end(process, signal.SIGINT), -signal.SIGINT)

    def interrupt_behind(self, sql):
        self.write("gated.sh", GATED)
        self.write("sweep.ini", SPEC.replace("use = msc-greedy", "command = sh gated.sh"))
        sweep = self.start(*RUN)
        wait_until((self.folder / "started").exists)
        other = self.lock(sql)
        self.write("go", "")
        self.assert_waits(sweep)
        self.assertEqual(self.end(sweep, signal.SIGINT), -signal.SIGINT)
        self.assertIn("results.db-unsaved", sweep.stderr.read())
        other.close()
        self.sweep(None)
        self.assertEqual(self.column("SELECT objective FROM run_results"), [3])
        self.assertEqual((self.folder / "started").read_text(), "\n", "it ran twice")
        self.assertFalse((self.folder / "out/results.db-unsaved").exists())

    def test_ctrl_c_behind_a_reader_loses_no_run(self):
        self.interrupt_behind("BEGIN; SELECT * FROM launches")

    def test_ctrl_c_behind_a_writer_loses_no_run(self):
        self.interrupt_behind("BEGIN IMMEDIATE")
