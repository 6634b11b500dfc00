"""METIS, Chaco, binary DIMACS and tree decompositions, against writers that are spelt out here."""

import gzip
import itertools
import random

from tests.support.reading import ReadingTest


def seeded_edges(rng, n):
    return {pair for pair in itertools.combinations(range(1, n + 1), 2) if rng.random() < 0.3}


def labelled(edges):
    return {tuple(sorted(map(str, edge))) for edge in edges}


def metis(n, edges, fmt, ncon):
    """Vertex v has the size 9, and the weights 10v, 10v + 1 and so on."""
    sizes, weights, edge_weights = (digit == "1" for digit in fmt.zfill(3))
    lines = ["% a comment", f" {n} {len(edges)} {fmt} {ncon or ''}"]
    for v in range(1, n + 1):
        cells = [9] * sizes + [10 * v + i for i in range(weights * (ncon or 1))]
        for edge in sorted(edge for edge in edges if v in edge):
            cells += [sum(edge) - v] + [sum(edge)] * edge_weights
        lines.append(" ".join(map(str, cells)))
    return "\n".join(lines) + "\n"


def dimacs_binary(n, edges):
    preamble = f"c seeded\np edge {n} {len(edges)}\n"
    rows = [bytearray(v // 8 + 1) for v in range(n)]
    for u, v in edges:
        rows[v - 1][(u - 1) // 8] |= 0x80 >> (u - 1) % 8
    return f"{len(preamble)}\n{preamble}".encode() + b"".join(rows)


class Metis(ReadingTest):
    def test_every_layout_under_any_name(self):
        rng = random.Random(1)
        for fmt, ncon in (("", 0), ("0", 0), ("1", 0), ("10", 0), ("011", 1), ("010", 3),
                          ("100", 0), ("111", 2)):
            edges = seeded_edges(rng, 11)
            text = metis(13, edges, fmt, ncon)
            weights = [str(10 * v if fmt.zfill(3)[1] == "1" else 1) for v in range(1, 14)]
            for name, content in ("g.graph", text), ("g.txt", gzip.compress(text.encode())):
                graph = self.read(name, content)
                self.assertEqual((graph.edges, list(graph.weights.values())),
                                 (labelled(edges), weights), text)

    def test_one_of_several_weights(self):
        self.assertIn("--weight-column", self.read("g", metis(2, {(1, 2)}, "10", 3)).warnings[0])
        self.assertEqual(self.read("g", None, "--weight-column", 3),
                         ({"1": "12", "2": "22"}, {("1", "2")}, []))

    def test_empty_lines_may_be_missing_at_the_end(self):
        self.assertEqual(len(self.read("g.graph", "4 1\n2\n1").weights), 4)

    def test_chaco_continues_a_numbered_line(self):
        graph = self.read("g", "3 2 110\n1 5 2\n1 3\n2 6 1\n3 7 1\n")
        self.assertEqual(graph[:2], ({"1": "5", "2": "6", "3": "7"}, {("1", "2"), ("1", "3")}))

    def test_faults(self):
        for text, cause in (("4 3\n2 3 4\n1\n1\n", "truncated"), ("3 2\n2 3\n1\n2\n", "both its"),
                            ("2 1\n2\n1\n1\n", "found more"), ("2 1\n1\n0\n", "1..2"),
                            ("2 1 12\n", "fmt"), ("2 1 10 2000\n", "limit of 1024"),
                            ("60000000 1\n", "limit of 50000000")):
            self.refuse("g", text, cause, options=["--format", "metis"])


class DimacsBinary(ReadingTest):
    def test_seeded_graphs(self):
        rng = random.Random(1)
        for n in 1, 8, 9, 40:
            for edges in seeded_edges(rng, n), set():
                graph = self.read("g", dimacs_binary(n, edges))
                self.assertEqual((len(graph.weights), *graph[1:]), (n, labelled(edges), []))

    def test_faults(self):
        content = dimacs_binary(9, {(1, 9)})
        self.refuse("g", content[:-1], "truncated")
        self.refuse("g", content + b"\0", "found more")
        self.refuse("g", content[:-1] + b"\1", "past the diagonal")


class TreeDecompositions(ReadingTest):
    def test_each_bag_is_a_clique(self):
        rng = random.Random(1)
        for _ in range(5):
            bags, links, fresh = [[]], [], itertools.count(1)
            for child in range(1, 12):
                parent = rng.randrange(child)
                links.append(f"{child + 1} {parent + 1}")
                bags.append([v for v in bags[parent] if rng.random() < 0.7]
                            + [next(fresh) for _ in range(rng.randrange(3))])
            lines = [f"b {i + 1} " + " ".join(map(str, bag)) for i, bag in enumerate(bags)] + links
            rng.shuffle(lines)
            header = f"c seeded\ns td 12 {max(map(len, bags))} {next(fresh) - 1}\n"
            self.assertEqual(self.read("g", header + "\n".join(lines)).edges, labelled(
                pair for bag in bags for pair in itertools.combinations(bag, 2)))

    def test_faults(self):
        large = " ".join(map(str, range(1, 40001)))
        for text, cause in (("s td 3 2 3\nb 1 1 2\nb 2 2 3\nb 3 1 3\n1 2\n2 3\n", "vertex 1"),
                            ("s td 2 2 2\nb 1 1 2\n", "truncated"),
                            ("s td 2 2 2\nb 1 1\nb 1 2\n", "found two"),
                            ("s td 2 1 2\nb 1 1\nb 2 1\n1 2\n", "no bag holds vertex 2"),
                            (f"s td 1 40000 40000\nb 1 {large}\n", "limit of 500000000")):
            self.refuse("g", text, cause)


class Matrices(ReadingTest):
    def test_labels_in_either_place(self):
        for text in (",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n", "a b c\n0 1 0\n1 0 0\n0 0 0\n",
                     "a b c\na 0 1 0\nb 1 0 0\nc 0 0 0\n", "a;0;1;0\nb;1;0;0\nc;0;0;0\n"):
            self.assertEqual(self.read("g", text), (dict.fromkeys("abc", "1"), {("a", "b")}, []))

    def test_rows_and_columns_must_name_the_same_vertices(self):
        self.refuse("g", ",a,b,c\nx,0,1,0\ny,1,0,0\nz,0,0,0\n", "label of its column",
                    options=["--format", "matrix"])

    def test_limit(self):
        self.refuse("g", "0 " * 20000, "limit of 16383", options=["--format", "matrix"])
