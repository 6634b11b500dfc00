"""What the runner costs: against a bare fork, in memory, with two jobs, for traces and reports.

Usage: runner.py PROGRAM FORK_WAIT TRACE_COST [RUNS]
"""

import os
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

TINY = """
[experiment]
reference = {reference}
[instances.tiny]
family = tree-model
n = 10
count = {count}
[algorithm.msc-greedy]
repeats = {repeats}
"""

REAL = """
[experiment]
reference = none
[instances.real]
family = tree-model
n = 1000
weights = uniform:1:100
count = 80
[algorithm.msc-lp]
"""


@dataclass
class Cost:
    wall: float
    cpu: float  # of every process together
    peak_mib: float  # of the first process


def measure(*command: object) -> Cost:
    """The peak is sampled, because the one from wait4 would include this script's own."""
    start, before = time.perf_counter(), os.times()
    peak_kb = 0
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            peak_kb = int(found[1]) if found else peak_kb
            time.sleep(0.02)
    if process.returncode != 0:
        sys.exit(f"{command} exited with {process.returncode}")
    after = os.times()
    cpu = sum(after[2:4]) - sum(before[2:4])
    return Cost(time.perf_counter() - start, cpu, peak_kb / 1024)


class Bench:
    def __init__(self, program: str, folder: Path) -> None:
        self.program, self.folder = program, folder

    def sweep(self, name: str, spec: str, jobs: int, runs: int) -> Cost:
        path = self.folder / f"{name}.ini"
        path.write_text(spec)
        cost = measure(self.program, "run", path, "--out", self.folder / name, "--jobs", jobs,
                       "--no-report")
        with closing(sqlite3.connect(self.folder / name / "results.db")) as database:
            query = "SELECT count(*) FROM run_results WHERE status IN ('ok', 'optimal')"
            (finished,) = database.execute(query).fetchone()
        if finished != runs:
            sys.exit(f"{name}: {finished} of {runs} runs finished")
        return cost

    def tiny(self, name: str, runs: int, repeats: int) -> Cost:
        """With one run to an instance, references would double the number of runs."""
        reference = "auto" if repeats > 1 else "none"
        spec = TINY.format(reference=reference, count=runs // repeats, repeats=repeats)
        return self.sweep(name, spec, 1, runs)


def main() -> None:
    program, fork_wait, trace_cost = sys.argv[1:4]
    runs = int(sys.argv[4]) if len(sys.argv) > 4 else 100_000
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(program, Path(folder))
        bare = measure(fork_wait, runs)
        print(f"{runs} tiny runs with --jobs 1; the target is at most 3 times a bare fork and wait")
        print(f"  {'':26}{'wall, us':>9}{'ratio':>7}{'CPU, us':>9}{'ratio':>7}{'peak, MiB':>11}")

        def show(name: str, cost: Cost, count: int) -> None:
            share = runs / count
            print(f"  {name:26}{1e6 * cost.wall / count:9.0f}{share * cost.wall / bare.wall:7.2f}"
                  f"{1e6 * cost.cpu / count:9.0f}{share * cost.cpu / bare.cpu:7.2f}"
                  f"{cost.peak_mib:11.1f}", flush=True)

        show("bare fork and wait", bare, runs)
        show("100 runs to an instance", bench.tiny("repeated", runs, 100), runs)
        show("  a fifth as many", bench.tiny("fewer", runs // 5, 100), runs // 5)
        show("1 run to an instance", bench.tiny("distinct", runs, 1), runs)
        print(f"  again, with nothing to do: {bench.tiny('distinct', runs, 1).wall:.2f} s")
        for name in ("repeated", "distinct"):
            out = bench.folder / name
            cost = measure(program, "report", out / "results.db", "--out", out)
            size = (out / "report.html").stat().st_size / 2**20
            print(f"  report ({name}): {cost.wall:.2f} s, {size:.1f} MiB of HTML", flush=True)

        one, two = (bench.sweep(f"real-{jobs}", REAL, jobs, 80).wall for jobs in (1, 2))
        print(f"80 runs of msc-lp at n = 1000: {one:.2f} s with one job, {two:.2f} s with two: "
              f"{one / two:.2f} times as fast; the target is at least 1.7", flush=True)
        subprocess.run([trace_cost, bench.folder / "traces.db"], check=True)


if __name__ == "__main__":
    main()
