"""Each format as it is really written, and the inputs that have broken other graph tools."""

import csv
import gzip
import itertools
import shutil
import subprocess
import unittest

from tests.support.harness import DATA, needs_data
from tests.support.reading import ReadingTest

SQUARE = {("a", "b"), ("b", "c"), ("c", "d"), ("a", "d")}


def graphml(body, keys=""):
    return ('<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
            f'{keys}<graph edgedefault="undirected">\n{body}</graph></graphml>\n')


def graph6_edges(line):
    """An independent decoder, for up to 62 vertices."""
    bits = "".join(f"{ord(letter) - 63:06b}" for letter in line[1:])
    pairs = [(u + 1, v + 1) for v in range(ord(line[0]) - 63) for u in range(v)]
    return {pair for pair, bit in zip(pairs, bits) if bit == "1"}


class AwkwardGraphs(ReadingTest):
    def check(self, name, content, **expected):
        facts = self.json("info", self.write(name, content))
        self.assertEqual({key: facts[key] for key in expected}, expected)
        return facts

    def test_no_vertices(self):
        for name, content in ("g.col", "p edge 0 0\n"), ("g.g6", "?\n"), ("g.csv", "start,end\n"):
            self.check(name, content, n=0, m=0, components=0, chordal=True, omega=0)

    def test_one_vertex(self):
        self.check("g", "@\n", n=1, m=0, omega=1, maximal_cliques=1)

    def test_k5_with_a_loop(self):
        edges = "".join(f"e {u} {v}\n" for u, v in itertools.combinations(range(1, 6), 2))
        self.check("g.col", f"p edge 5 11\n{edges}e 3 3\n", m=10, chordal=True, omega=5)
        self.assertEqual(self.read("g.col").warnings, ["g.col:12: dropped 1 self-loop"])

    def test_five_cycle(self):
        facts = self.check("g", "Dhc\n", n=5, m=5, chordal=False)
        self.assertEqual(sorted(facts["hole"]), [1, 2, 3, 4, 5])

    def test_hole_is_in_the_files_labels(self):
        self.assertEqual(sorted(self.check("g", "a b\nb c\nc d\nd a\n")["hole"]), list("abcd"))
        self.assertEqual(sorted(self.check("g", "0 5\n5 7\n7 9\n9 0\n")["hole"]), [0, 5, 7, 9])

    def test_one_edge_in_both_directions(self):
        for declared in 1, 2:
            graph = self.read("g.col", f"p edge 2 {declared}\ne 1 2\ne 2 1\n")
            self.assertEqual((graph.edges, graph.warnings), ({("1", "2")}, []))

    def test_isolated_vertices(self):
        self.check("g.col", "p edge 5 1\ne 2 3\n", n=5, m=1, components=4, maximal_cliques=4)

    def test_graph6_line_ends_and_headers(self):
        for text in ("Dhc\r\nBw\r\n", "Dhc\nBw\n\n", ">>graph6<<Dhc\nBw",
                     ">>sparse6<<:DaY_~\n:BcN\n"):
            graphs = self.json_lines("info", "-", stdin=text)
            self.assertEqual([(graph["n"], graph["m"]) for graph in graphs], [(5, 5), (3, 3)])

    def test_graph6_cut_short(self):
        self.refuse("g.g6", "Bw\nDh", "g.g6:2:", "truncated")
        self.refuse("g.g6", "~?", "g.g6:1:", "truncated")


class Dialects(ReadingTest):
    def test_dimacs(self):
        graph = self.read("g", "My graph\nc note\nP EDGES 3 7\t\nv 1 0\nN 2 2.5\nf 1 1 2\n"
                               "E\t1  2 9\ne 2 3 # last\n")
        self.assertEqual(graph.weights, {"1": "0", "2": "2.5", "3": "1"})
        self.assertEqual(graph.edges, {("1", "2"), ("2", "3")})
        self.assertEqual(len(graph.warnings), 2)
        self.assertIn("g:3: the header declares 7 edges, but the file lists 2", graph.warnings)

    def test_pace_and_matrix_market(self):
        banner = "%%MatrixMarket matrix "
        for text in ("c x\np tw 3 2\n1 2\n2 3\n",
                     banner + "coordinate pattern symmetric\n% x\n3 3 2\n2 1\n3 2\n",
                     banner + "coordinate real general\n3 3 4\n1 2 .5\n2 1 .5\n3 2 -1e3\n1 3 0\n",
                     banner + "array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n"):
            self.assertEqual(self.read("g", text).edges, {("1", "2"), ("2", "3")})

    def test_edge_lists(self):
        for text in ("a b\nb c\nc d\nd a", "# x\na\tb\nb c # y\n\nc d\nd a\n",
                     "a b {}\nb c {'weight': 3, 'x': 1}\nc d {}\nd a {}\n", "a,b\nb,c\nc,d\nd,a\n",
                     "a b 0,5\nb c 1,5\nc d 2,5\nd a 3,5\n",
                     "Roads,2025\nsource,target\na,b\nb,c\nc,d\nd,a\n",
                     'Roads\nKind;Target;Source\nx;a;b\nx;"b";c\nx;c;d\nx;d;a\n'):
            self.assertEqual(self.read("g", text).edges, SQUARE, text)

    def test_edge_list_labels(self):
        self.assertEqual(self.read("g", "New York\tBoston\n").edges, {("Boston", "New York")})
        self.assertEqual(list(self.read("g", "2 10\n2 0\n-1 0\n").weights), ["-1", "0", "2", "10"])
        self.assertEqual(list(self.read("g", "source target\nsource a\n").weights),
                         ["source", "target", "a"])
        self.assertEqual(self.read("g", "(0, 0) (0, 1) {}\n").edges, {("(0, 0)", "(0, 1)")})
        self.assertEqual(self.read("g", "p q 3\ne p 4\n").edges, {("p", "q"), ("e", "p")})

    def test_a_label_that_looks_like_an_interval_header(self):
        graph = self.read("g.csv", 'source,target\na,"x;start;end;y"\n')
        self.assertEqual(graph.edges, {("a", "x;start;end;y")})

    def test_the_first_row_is_what_the_flag_says(self):
        self.refuse("g", "who whom\n1 2\n2 3\n", "not a known", options=["--format", "edgelist"])
        for header, edges in ("yes", 2), ("no", 3):
            graph = self.read("g", None, "--format", "edgelist", "--header", header)
            self.assertEqual(len(graph.edges), edges)

    def test_graphml_with_a_key_for_each_type(self):
        keys = ('<key id="d0" for="node" attr.name="weight" attr.type="long"><default>7</default>'
                '</key><key id="d1" for="node" attr.name="weight" attr.type="double"/>')
        graph = self.read("g", graphml(
            '<edge source="a&amp;b" target="z"/><node id="z"><data key="d1">0.25</data></node>'
            '<node id="a&amp;b"><data key="d0">3</data></node><node id="m"/>', keys))
        self.assertEqual(list(graph.weights.items()), [("z", "0.25"), ("a&b", "3"), ("m", "7")])
        self.assertEqual(graph.edges, {("a&b", "z")})

    def test_graphml_with_serial_ids_takes_the_names(self):
        graph = self.read("g", graphml(
            '<node id="n0"><data key="v_name">x</data></node>'
            '<node id="n1"><data key="v_name">y</data></node><edge source="n0" target="n1"/>',
            '<key id="v_name" for="node" attr.name="name"/>'))
        self.assertEqual(graph.edges, {("x", "y")})

    def test_weight_files(self):
        self.write("g", "a b\nb c\n")
        for text in ("5\r\n2.5\r\n0\r\n", "5 2.5 0\n", "c 0\nb 2.5\na 5\n", "5\n2,5\n0\n",
                     "Weight;Vertex\n5;a\n2,5;b\n0;c\n", "n a 5\nn b 2.5\nn c 0\n"):
            graph = self.read("g", None, "--weights-file", self.write("w", text))
            self.assertEqual(graph.weights, {"a": "5", "b": "2.5", "c": "0"}, text)

    def test_weights_are_exact_or_rounded_on_request(self):
        text = "p edge 2 0\nn 1 0.30000000000000004\nn 2 1234.565\n"
        self.refuse("g", text, "g:3:", "--weight-decimals")
        self.assertEqual(self.read("g", text, "--weight-decimals", 2).weights,
                         {"1": "0.3", "2": "1234.57"})
        self.assertEqual(self.read("g", "p edge 1 0\nn 1 9007199254740993\n").weights,
                         {"1": "9007199254740993"})

    def test_content_outweighs_the_name_and_the_option_both(self):
        self.assertEqual(len(self.read("g.csv", "p edge 3 1\ne 1 2\n").weights), 3)
        self.assertEqual(len(self.read("g.g6", "a\nb\n", "--format", "edgelist").weights), 2)


class HowPeopleSave(ReadingTest):
    TEXTS = ("id,start,end,weight\nZoë,0,5,1.5\n€uro,3,8,2\n", "Zoë €uro\n",
             "c Zoë\np edge 2 1\nn 1 0.5\ne 1 2\n",
             graphml('<node id="Zoë"/><node id="€"/><edge source="Zoë" target="€"/>'))

    def test_line_ends_gzip_and_named_encodings(self):
        for text in self.TEXTS:
            clean = self.read("g", text)
            self.assertEqual(len(clean.edges), 1)
            raw = text.encode()
            for content in (text.encode("utf-8-sig"), raw.replace(b"\n", b"\r"), raw.rstrip(),
                            raw.replace(b"\n", b"\r\n\r\n"), text.replace("ë", "e\u0308").encode(),
                            gzip.compress(raw[:9]) + gzip.compress(raw[9:])):
                self.assertEqual(self.read("g", content), clean, content)
            for encoding in "UTF-16", "UTF-32BE", "CP1252":
                self.assertEqual(self.read("g", text.encode(encoding), "--encoding", encoding),
                                 clean, encoding)

    def test_other_bytes_need_the_flag_unless_they_are_in_a_comment(self):
        table, edges, dimacs, xml = self.TEXTS
        for content in (table.encode("cp1252"), edges.encode("cp1252"), xml.encode("cp1252"),
                        table.encode("utf-16"), dimacs.encode("utf-16-le")):
            self.refuse("g", content, "--encoding")
        for content in dimacs.encode("cp1252"), b"# \xff\0\xfe\n1 2\n":
            self.assertEqual(self.read("g", content).edges, {("1", "2")})

    def test_xml_declares_its_own_encoding(self):
        for encoding in "ISO-8859-1", "UTF-16":
            text = graphml('<node id="Zoë"/>').replace("?>", f' encoding="{encoding}"?>')
            self.assertEqual(list(self.read("g", text.encode(encoding)).weights), ["Zoë"])

    def test_characters_and_line_ends_across_buffers(self):
        text = "".join(f"😀{v} 😀{v + 1}\r\n" for v in range(30000)) + "x y z\r\n"
        for encoding in "utf-8", "utf-16":
            self.refuse("g", gzip.compress(text.encode(encoding)), "g:30001:", "'z'",
                        options=["--encoding", encoding])


@unittest.skipUnless(shutil.which("nauty-copyg"), "nauty is not installed")
class AgainstNauty(ReadingTest):
    def test_both_encodings_match_byte_for_byte(self):
        def nauty(*command, stdin=""):
            return subprocess.run(command, input=stdin, capture_output=True, text=True,
                                  check=True).stdout

        dense = "".join(nauty("nauty-geng", "-q", str(n)) for n in range(1, 7))
        dense += "".join(nauty("nauty-genrang", "-qg", "-S1", "-P1/12", str(n), "40")
                         for n in (8, 16, 63, 100))
        sparse = nauty("nauty-copyg", "-qs", stdin=dense)
        self.assertEqual(self.chordbench("convert", "-", "--to", "s6", stdin=dense).stdout, sparse)
        self.assertEqual(self.chordbench("convert", "-", "--to", "g6", stdin=sparse).stdout, dense)


@needs_data
class PublicInstances(ReadingTest):
    def test_every_file_loads_with_its_known_figures(self):
        with open(DATA / "chordal-optima.csv", newline="") as table:
            known = {DATA / row["file"]: row for row in csv.DictReader(table)}
        for path in sorted(DATA.glob("*/*")):
            weights = ["--weights-file", path] if path.suffix == ".w" else []
            facts = self.json_lines("info", path.with_suffix("") if weights else path, *weights)[0]
            row = known.pop(path, {})
            for key in {"n", "m", "omega"} & row.keys():
                self.assertEqual(facts[key], int(row[key]), path)
        self.assertEqual(known, {})

    def test_a_binary_benchmark(self):
        path = next(DATA.parent.glob("*/DSJC125.1.col.b"), None)
        if not path:
            self.skipTest("DSJC125.1.col.b is not here")
        facts = self.json("info", path)
        self.assertEqual((facts["n"], facts["m"]), (125, 736))

    def test_a_weight_file_matches_the_weighted_file(self):
        stem = DATA / "dialects" / "p06"
        self.assertEqual(self.read(f"{stem}.col", None, "--weights-file", f"{stem}.col.w"),
                         self.read(f"{stem}.wcol"))

    def test_all_graphs_on_seven_vertices(self):
        path = DATA / "dialects" / "graph7.g6"
        graphs = self.json_lines("info", path)
        self.assertEqual((len(graphs), sum(graph["chordal"] for graph in graphs)), (1044, 393))
        for line, graph in zip(path.read_text().split(), graphs):
            if not graph["chordal"]:
                hole = graph["hole"]
                cycle = {tuple(sorted(pair)) for pair in zip(hole, hole[1:] + hole[:1])}
                self.assertGreaterEqual(len(set(hole)), max(4, len(hole)))
                self.assertEqual({edge for edge in graph6_edges(line) if {*edge} <= {*hole}}, cycle)
