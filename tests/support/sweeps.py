"""Running sweeps from a test, and reading their databases."""

import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

from tests.support.harness import PROGRAM, ProgramTest

MEASURED = {"seconds", "peak_kb", "wall_seconds", "cpu_seconds", "timings", "elapsed_seconds",
            "trace"}
PYTHON = f"'{sys.executable}' -S"
PATH_OF_3 = "p edge 3 2\ne 1 2\ne 2 3\n"


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError("waited in vain")
        time.sleep(0.005)


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def descendants(pid):
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return []
    return [p for child in map(int, children) for p in [child, *descendants(child)]]


class SweepTest(ProgramTest):
    def sweep(self, spec, *options, out="out", **more):
        """Writes sweep.ini unless `spec` is None, and runs it without a report."""
        if spec is not None:
            self.write("sweep.ini", spec)
        return self.chordbench("run", "sweep.ini", "--out", out, "--no-report", *options, **more)

    def start_sweep(self, *options, out="out"):
        process = subprocess.Popen(
            [PROGRAM, "run", "sweep.ini", "--out", out, "--no-report", *map(str, options)],
            cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
            start_new_session=True)
        self.addCleanup(self.end, process)
        return process

    @staticmethod
    def end(process, number=signal.SIGKILL):
        """Signals the whole process group, as a terminal does."""
        if process.poll() is None:
            os.killpg(process.pid, number)
        return process.wait()

    def query(self, sql, *values, out="out"):
        with closing(sqlite3.connect(self.folder / out / "results.db", timeout=60)) as database:
            with database:
                return database.execute(sql, values).fetchall()

    def column(self, sql, *values, out="out"):
        return [row[0] for row in self.query(sql, *values, out=out)]

    def stored(self, out="out"):
        """The number of runs, even before the database is made."""
        try:
            return self.column("SELECT count(*) FROM run_results", out=out)[0]
        except sqlite3.OperationalError:
            return 0

    def rows(self, out="out", without=()):
        """Every column but the measurements."""
        names = self.column("SELECT name FROM pragma_table_info('run_results')", out=out)
        kept = ", ".join(name for name in names if name not in {*MEASURED, *without})
        return self.query(f"SELECT {kept} FROM run_results ORDER BY run", out=out)
