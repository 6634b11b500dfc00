"""Running programs for the benchmarks, and printing what they measured."""

import json
import math
import os
import platform
import random
import re
import resource
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Words = Sequence[object]

# A command is repeated until its runs have taken this many seconds; in the long form, always.
REPEAT_SECONDS = 2
REPEATS = 3

LEAST_N = 20  # no family's clique is larger
OWN_WEIGHTS = "of its own"  # those that a family has by default
POLL_SECONDS = 0.05
REFUSED = 2  # the exit status for an input that an algorithm does not accept


@dataclass
class Usage:
    seconds: float  # of CPU time, so that waiting for a core does not count
    peak_kb: int
    output: str
    status: int = 0
    messages: str = ""
    interrupted: bool = False


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def interrupt_at(timer: int, limit: float) -> bool:
    """Sends SIGINT to the command under GNU time, if it has had this much CPU time."""
    try:
        pid = int(Path(f"/proc/{timer}/task/{timer}/children").read_text())
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        if (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK") < limit:
            return False
        os.kill(pid, signal.SIGINT)
        return True
    except (OSError, ValueError):  # it has just ended
        return False


def run_timed(command: Words, limit: float = math.inf) -> Usage:
    # GNU time forks from a small process; a child of Python would start with Python's peak.
    before, interrupted = children_seconds(), False
    with subprocess.Popen(["/usr/bin/time", "-f", "%M", *map(str, command)], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as timer:
        while True:
            try:
                output, messages = timer.communicate(timeout=POLL_SECONDS)
                break
            except subprocess.TimeoutExpired:
                interrupted = interrupted or interrupt_at(timer.pid, limit)
    return Usage(children_seconds() - before, int(messages.split()[-1]), output,
                 timer.returncode, messages, interrupted)


def measure(command: Words) -> Usage:
    """What one command used. It must succeed."""
    usage = run_timed(command)
    if usage.status != 0:
        sys.exit(f"{command} failed: {usage.messages}")
    return usage


@dataclass
class Instance:
    name: str
    path: Path
    reading: tuple[str, ...] = ()


@dataclass
class Timing:
    """Runs of one command. Each is its JSON, with a `color_count` and `peak_kb`."""
    results: list[dict[str, Any]]

    def __getitem__(self, key: str) -> Any:
        return self.results[-1].get(key)

    @property
    def times(self) -> list[float]:
        return [result["seconds"] for result in self.results]

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)

    @property
    def finished(self) -> bool:
        return all(result["status"] in ("ok", "optimal") for result in self.results)

    @property
    def mib(self) -> int:
        return max(int(result["peak_kb"]) for result in self.results) // 1024

    @property
    def gap(self) -> float:
        objective, bound = self["objective"], self["bound"]
        return float(objective / bound - 1) if objective and bound else math.inf

    def __str__(self) -> str:
        if not self.finished:
            return shown(self["seconds"], False) if self["status"] == "timeout" else "failed"
        spread = f" ({number(min(self.times))}–{number(max(self.times))})"
        return number(self.seconds) + (spread if len(self.results) > 1 else "")


@dataclass
class Bench:
    program: Path
    folder: Path
    seed: int
    time_limit: float
    long: bool
    scale: float  # of every n; below 1 only to try the scripts
    yardstick: float | None = None  # T, once it is measured
    only: str = ""  # a pattern for the rows of the survey
    sample: int | None = None  # of those rows

    def size(self, n: int) -> int:
        return max(LEAST_N, round(self.scale * n))

    def generate(self, name: str, family: str, n: int, weights: str,
                 seed: int | None = None) -> Instance:
        """`family` carries its flags. Without `seed`, each n gets a seed of its own."""
        n = self.size(n)
        path = self.folder / f"{name}-{n}-{weights.replace(':', '-')}.col"
        if not path.exists():
            measure([self.program, "gen", *family.split(), "--n", n,
                     *([] if weights == OWN_WEIGHTS else ["--weights", weights]),
                     "--seed", self.seed + n if seed is None else seed, "-o", path])
        return Instance(f"{name}, n = {n:,}, weights {weights.removeprefix('uniform:')}", path)

    def solve_once(self, words: str, instance: Instance, limit: float) -> dict[str, Any]:
        """`words` is an algorithm and its flags; one thread, unless those say otherwise."""
        algorithm, *flags = words.split()
        threads = [] if "--threads" in flags else ["--threads", "1"]
        usage = run_timed([self.program, "solve", algorithm, instance.path, *instance.reading,
                           *flags, *threads, "--json"], limit)
        result: dict[str, Any] = {"status": "refused" if usage.status == REFUSED else "failed",
                                  "seconds": usage.seconds}
        if usage.output:
            result = json.loads(usage.output)
            # Both are at least the algorithm's CPU time on one thread. Its own wall time is the
            # nearer on an idle machine, and the process's CPU time on a busy one.
            result["seconds"] = min(result["seconds"], usage.seconds)
            result["color_count"] = max(result.pop("colors", None) or [0])
        if usage.interrupted and result["status"] != "optimal":
            result["status"] = "timeout"
        if result["status"] == "failed":
            print(f"{words} on {instance.name}: {usage.messages.splitlines()[0]}", file=sys.stderr)
        return result | {"peak_kb": usage.peak_kb}

    def repeat(self, *runs: Callable[[], dict[str, Any]]) -> list[Timing]:
        """Takes the runs in turn, so that a change in the machine's speed meets them all."""
        timings, start = [Timing([]) for _ in runs], time.perf_counter()
        for _ in range(REPEATS):
            for timing, run in zip(timings, runs):
                timing.results.append(run())
            slow = not self.long and time.perf_counter() - start > REPEAT_SECONDS * len(runs)
            if slow or not all(timing.finished for timing in timings):
                break
        return timings

    def solve(self, words: str, instance: Instance, limit: float | None = None) -> Timing:
        return self.repeat(lambda: self.solve_once(words, instance, limit or self.time_limit))[0]

    def info(self, instance: Instance) -> dict[str, str]:
        lines = measure([self.program, "info", instance.path, *instance.reading]).output
        return dict(re.findall(r"^(\S.*?) {2,}(.*)$", lines, re.MULTILINE))

    def export(self, words: str, instance: Instance) -> Path:
        algorithm, *flags = words.split()
        path = self.folder / f"{algorithm}.mps"
        measure([self.program, "model", algorithm, instance.path, *instance.reading, *flags,
                 "-o", path])
        return path


def select(bench: Bench, names: list[str]) -> list[str]:
    """The names that match --only, or a --sample of them, in their order."""
    names = [name for name in names if re.search(bench.only, name)]
    count = min(len(names), bench.sample or len(names))
    drawn = set(random.Random(bench.seed).sample(names, count))
    return [name for name in names if name in drawn]


def geometric_mean(values: Iterable[float]) -> float:
    logarithms = [math.log(value) for value in values]
    return math.exp(sum(logarithms) / len(logarithms))


def number(value: float) -> str:
    return f"{value:.3g}" if value < 999 else f"{value:,.0f}"


def shown(seconds: float, solved: bool) -> str:
    return number(seconds) if solved else f"> {number(seconds)}"


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row("---", *["---:"] * (len(columns) - 1))


def row(*cells: object) -> None:
    texts = [number(cell) if isinstance(cell, float) else str(cell) for cell in cells]
    print(f"| {' | '.join(texts)} |", flush=True)


def note(text: str) -> None:
    print(f"\n{text}", flush=True)


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores"
