"""msc-ilp against other solvers, each on two models, and quoted against the best of them."""

import sys
from dataclasses import dataclass

import few_colors
import peers
from instances import public_files, survey_graphs
from measure import (Bench, Instance, Timing, geometric_mean, heading, note, number, row, select,
                     shown)

FEW, PLAIN = "few colours", "plain"

# The targets hold where the best peer takes from LEAST_SECONDS to T.
LEAST_SECONDS, MOST_RATIO, MOST_CHORDAL_MEAN = 0.2, 1 / 2, 1 / 50

# No peer gets a plain model with more entries; it would take most of T to write and read.
MOST_ENTRIES = 5_000_000


@dataclass
class Race:
    instance: Instance
    chordal: bool
    ours: Timing
    best: float  # the seconds of the fastest peer that found the optimum, or the limit
    winner: str = ""

    @property
    def ratio(self) -> float:
        return self.ours.seconds / self.best

    def run(self, peer: str, model: str, answer: peers.Answer) -> None:
        if answer.optimum is None:
            return
        optimum = round(answer.optimum)
        if model == FEW and optimum > self.ours["objective"]:
            return  # the limit on the colours has cut off the optimum
        if not self.ours["bound"] <= optimum <= self.ours["objective"]:
            sys.exit(f"{self.instance.name}: {peer} found {optimum}, not {self.ours.results}")
        if answer.seconds < self.best:
            self.best, self.winner = answer.seconds, f"{peer}, {model}"


def race_on(bench: Bench, instance: Instance, t: float) -> Race:
    """The peers are told how many colours our solution has. Each is stopped once it is slower
    than the best so far."""
    info = bench.info(instance)
    race = Race(instance, info["chordal"].startswith("yes"), bench.solve("msc-ilp", instance, t), t)
    few, plain_entries = few_colors.write_model(bench, instance, race.ours["color_count"])
    models = {FEW: few}
    if plain_entries <= MOST_ENTRIES:
        models[PLAIN] = bench.export("msc-ilp", instance)
    for model, path in models.items():
        for peer, solve in peers.PEERS.items():
            if race.best >= LEAST_SECONDS:
                race.run(peer, model, solve(path, race.best))
    return race


def summarize(races: list[Race], what: str) -> None:
    ratios = [race.ratio for race in races]
    if ratios:
        note(f"On the {len(ratios)} {what}, the geometric mean is {number(geometric_mean(ratios))},"
             f" from {number(min(ratios))} to {number(max(ratios))}.")


def ilp(bench: Bench) -> None:
    t = peers.yardstick(bench)
    makers = survey_graphs(bench)
    files = {instance.name: instance for instance in public_files()}
    races = [race_on(bench, files.get(name) or makers[name](), t)
             for name in select(bench, [*makers, *files])]
    heading(f"msc-ilp against the best of {', '.join(peers.PEERS)}, worst first; T = {number(t)} s",
            "graph", "chordal", "best peer", "its seconds", "msc-ilp", "ratio")
    for race in sorted(races, key=lambda race: (not race.winner, -race.ratio)):
        row(race.instance.name, "yes" if race.chordal else "no", race.winner or "none",
            shown(race.best, bool(race.winner)), race.ours, race.ratio if race.winner else "")
    counted = [race for race in races if race.winner and race.best >= LEAST_SECONDS]
    summarize(counted, f"graphs on which a peer took from {LEAST_SECONDS} s to T")
    summarize([race for race in counted if race.chordal], "chordal ones")
    missed = sum(race.ratio > MOST_RATIO or not race.ours.finished for race in counted)
    note(f"The targets are a ratio of at most {MOST_RATIO} on each, which {missed} miss, and a "
         f"mean of at most {MOST_CHORDAL_MEAN} on the chordal ones. A model with few colours "
         f"proves nothing about the others, and counts only if it has the true optimum.")
