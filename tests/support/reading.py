"""Seeing what the program makes of a file."""

import re
import shlex
from collections import namedtuple
from xml.etree import ElementTree

from tests.support.harness import ProgramTest

# `weights` maps each label to its weight as text, in vertex order; each edge is a sorted pair.
Graph = namedtuple("Graph", "weights edges warnings")


def parse_graphml(content):
    root = ElementTree.fromstring(content)
    weights = {node.get("id"): node.findtext("{*}data", "1")
               for node in root.iterfind(".//{*}node")}
    edges = {tuple(sorted((edge.get("source"), edge.get("target"))))
             for edge in root.iterfind(".//{*}edge")}
    return weights, edges


class ReadingTest(ProgramTest):
    def read(self, name, content=None, *options):
        """Writes the file, unless `content` is None, and reads it back through `convert`."""
        if content is not None:
            self.write(name, content)
        done = self.chordbench("convert", name, "--to", "graphml", *options)
        weights, edges = parse_graphml(done.stdout.encode())
        warnings = [line.removeprefix("chordbench: warning: ") for line in done.stderr.splitlines()]
        return Graph(weights, edges, warnings)

    def refuse(self, name, content, *phrases, options=()):
        self.write(name, content)
        message = self.chordbench("info", name, *options, status=2).stderr
        for phrase in phrases:
            self.assertIn(phrase, message)
        return message

    def ask(self, name, content, cause, suggestions, options=()):
        """The refusal names the cause, and suggests just these flags: each with its n and m."""
        message = self.refuse(name, content, cause, options=options)
        found = re.findall(r"n = (\d+) and m = (\d+) \((.*?)\)", message)
        self.assertEqual({flags: (int(n), int(m)) for n, m, flags in found}, suggestions, message)
        for flags, size in suggestions.items():
            facts = self.json("info", name, *options, *shlex.split(flags))
            self.assertEqual((facts["n"], facts["m"]), size, flags)
