"""Results change only together with a revision. As a program, this refreshes the pins."""

import functools
import json
import re
import subprocess
import sys
import unittest
import zlib
from pathlib import Path

from tests.support.harness import PROGRAM

PINS = Path(__file__).with_name("revisions.json")
GRAPHS = ("tree-model --n 24 --weights uniform:1:100", "interval --n 20 --weights uniform:1:9",
          "tree-model --n 16 --seed 2")
CLASSES = {"msc-bipartite": "bipartite", "msc-line": "line", "msc-planar": "planar"}
PINNED = ("status", "objective", "bound", "colors")


def output_of(*arguments, stdin=""):
    return subprocess.run([PROGRAM, *arguments], input=stdin, capture_output=True, text=True,
                          timeout=300, check=False).stdout


def digest(name, takes_k, graph):
    line = output_of("solve", name, "-", "--json", "--threads", "1", *["--k", "2"] * takes_k,
                     stdin=graph)
    if not line:
        return "refused"
    result = json.loads(line)
    pinned = [result[field] for field in PINNED] + [round(result["guarantee"] or 0, 6)]
    return f"{zlib.crc32(json.dumps(pinned).encode()):08x}"


@functools.cache
def generated(words):
    return output_of("gen", *words.split())


def graphs(name):
    own = [f"{CLASSES[name]} {words.split(' ', 1)[1]}" for words in GRAPHS if name in CLASSES]
    return map(generated, own or GRAPHS)


def measure():
    rows = re.findall(r"\n  (\S+): .*\n    revision: (\d+)\n((?:    .*\n)*)", output_of("list"))
    return {name: {"revision": int(revision),
                   "results": [digest(name, "    --k N" in text, graph) for graph in graphs(name)]}
            for name, revision, text in rows}


def refresh(release):
    pins, lines = json.loads(PINS.read_text()), []
    for name, now in measure().items():
        old = pins.get(name, {"released": 0})
        if now["revision"] <= old["released"] and now["results"] != old["results"]:
            sys.exit(f"{name} has new results: raise the revision in its row")
        now["released"] = now["revision"] if release else old["released"]
        lines.append(f'"{name}": {json.dumps(now)}')
    PINS.write_text("{\n" + ",\n".join(lines) + "\n}\n")


class RevisionsTest(unittest.TestCase):
    def test_results_are_those_of_the_pinned_revision(self):
        pins = {name: {"revision": pin["revision"], "results": pin["results"]}
                for name, pin in json.loads(PINS.read_text()).items()}
        self.maxDiff = None
        self.assertEqual(measure(), pins, "raise the revision, then run make pin-revisions")


if __name__ == "__main__":
    refresh("--release" in sys.argv)
