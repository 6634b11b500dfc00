"""The commands and the Python calls, at a usual size and at ten times that."""

import sys
from pathlib import Path

from instances import generated
from measure import Bench, Usage, Words, heading, measure, note, row

MODULE = Path(__file__).resolve().parents[1] / "python"
RUNS_PER_COUNT = 20  # four sizes, five settings

SWEEP = """
[instances.tiny]
family = chordal
n = 6, 8, 10, 12
weights = uniform:1:100
count = {count}

[algorithm.greedy]
use = msc-greedy

[algorithm.coverage]
use = mkcs-coverage
k = 2, 3

[algorithm.dp]
use = mkcs-dp
k = 2, 3
"""


def at_size(bench: Bench, factor: int) -> dict[str, Usage]:
    """The labels give the smaller size."""
    def chordbench(*words: object) -> Words:
        return [bench.program, *words]

    def python(statement: str) -> Words:
        return ["env", f"PYTHONPATH={MODULE}", sys.executable, "-B", "-c",
                f"import chordbench; {statement}"]

    def sweep(runs: int) -> Path:
        path = bench.folder / f"sweep-{runs}.ini"
        path.write_text(SWEEP.format(count=max(1, bench.size(factor * runs) // RUNS_PER_COUNT)))
        return path

    out, graph = bench.folder / f"out-{factor}", generated(bench, "subtrees", factor * 10_000).path
    commands = {
        "`solve msc-greedy`, n = 10,000": chordbench("solve", "msc-greedy", graph),
        "`run`, 2,000 runs": chordbench("run", sweep(2000), "--out", out, "--no-report"),
        "`table` of those": chordbench("table", out),
        "`plot` of those": chordbench("plot", out),
        "`plot` with a series for each instance": chordbench(
            "plot", out, "--x", "k", "--series", "instance", "--filter", "n = 12",
            "-o", bench.folder / "series.svg"),
        "`report` of those": chordbench("report", out),
        "`compare` of those": chordbench("compare", out, out),
        "`run --dry-run`, 10⁶ runs": chordbench(
            "run", sweep(1_000_000), "--out", bench.folder / "dry", "--dry-run"),
        "`hunt`, 2,000 evaluations": chordbench(
            "hunt", "msc-greedy", "--n", 12, "--evaluations", bench.size(factor * 2000),
            "--jobs", 1, "--out", bench.folder / f"hunt-{factor}"),
        "Python: `load` of the runs": python(f"chordbench.load({str(out)!r})"),
        "Python: `read` and `solve`, n = 10,000": python(
            f"chordbench.solve('msc-greedy', chordbench.read({str(graph)!r}))"),
    }
    return {label: measure(command) for label, command in commands.items()}


def commands(bench: Bench) -> None:
    usual, large = at_size(bench, 1), at_size(bench, 10)
    heading("The commands, worst growth first", "command", "seconds", "at ten times the size",
            "time ×", "MiB there")
    for label in sorted(usual, key=lambda label: usual[label].seconds / large[label].seconds):
        row(label, usual[label].seconds, large[label].seconds,
            large[label].seconds / usual[label].seconds, large[label].peak_kb // 1024)
    note("Each is a whole process with its children, so Python's rows include its start.")
