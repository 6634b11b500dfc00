"""Every algorithm on every family, to find the slow corners before users do."""

import math
from dataclasses import dataclass

from instances import listed, survey_graphs
from measure import Bench, Timing, heading, note, number, row, select
from peers import yardstick

K = 4  # for the algorithms that need it
WORST_ROWS = 40

# These are to finish every chordal graph within the survey's limit and GIB.
WITH_TARGET = ("msc-lp", "msc-concat", "msc-blocks")
SHARE_OF_T, GIB = 1 / 5, 1024


@dataclass
class Entry:
    words: str
    graph: str
    chordal: bool
    run: Timing

    def badness(self) -> tuple[bool, float, float]:
        """Unfinished runs by their gap, and then the others by their time."""
        return not self.run.finished, 0 if self.run.finished else self.run.gap, self.run.seconds


def run_all(bench: Bench, limit: float) -> list[Entry]:
    commands = [name + (f" --k {K}" if "--k N" in text else "")
                for name, text in listed(bench, "Algorithms").items()]
    makers = survey_graphs(bench)
    pairs = {f"{words} on {graph}": (words, graph) for graph in makers for words in commands}
    chordal: dict[str, bool] = {}
    entries = []
    for words, graph in map(pairs.__getitem__, select(bench, list(pairs))):
        instance = makers[graph]()
        if graph not in chordal:
            chordal[graph] = bench.info(instance)["chordal"].startswith("yes")
        run = Timing([bench.solve_once(words, instance, limit)])
        if run["status"] != "refused":
            entries.append(Entry(words, graph, chordal[graph], run))
    return entries


def survey(bench: Bench) -> None:
    t = yardstick(bench)
    entries = sorted(run_all(bench, SHARE_OF_T * t), key=Entry.badness, reverse=True)
    heading(f"The survey's worst rows of {len(entries)}; T = {number(t)} s, and the limit is T/5",
            "algorithm", "graph", "seconds", "gap left", "MiB")
    for entry in entries if bench.long else entries[:WORST_ROWS]:
        run = entry.run
        row(f"`{entry.words}`", entry.graph, run,
            "" if run.finished or math.isinf(run.gap) else f"{run.gap:.3%}", run.mib)
    heading("The survey by algorithm", "algorithm", "graphs", "runs", "unfinished",
            "slowest of the others", "most MiB", "target")
    for words, chordal in dict.fromkeys((entry.words, entry.chordal) for entry in entries):
        runs = [entry.run for entry in entries if (entry.words, entry.chordal) == (words, chordal)]
        times = [run.seconds for run in runs if run.finished]
        mib = max(run.mib for run in runs)
        verdict = "met" if len(times) == len(runs) and mib <= GIB else "**missed**"
        row(f"`{words}`", "chordal" if chordal else "other", len(runs), len(runs) - len(times),
            max(times, default=""), mib, verdict if chordal and words in WITH_TARGET else "")
    note(f"The target of {', '.join(WITH_TARGET)} is every chordal graph within T/5 and 1 GiB.")
