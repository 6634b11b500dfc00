"""Bad input exits with 2, and says where it is, what was found and what was expected."""

import gzip
import resource
import unittest

from tests.support.harness import SANITIZED
from tests.support.reading import ReadingTest

MATRIX = "%%MatrixMarket matrix coordinate pattern symmetric\n"
GRAPHML = "<graphml>\n<graph>\n<node id='a'/>\n"

# A file, the line at fault, and what the message must hold.
FAULTS = [
    ("p edge 3 1\ne 1 4\n", 2, "expected a vertex in 1..3, found '4'"),
    ("p edge 3 1\ne 0 1\n", 2, "found '0'"),
    ("p edge 3 1\ne 1 99999999999999999999\n", 2, "1..3"),
    ("p edge 3 2\ne 1 2\ne 2", 3, "found nothing"),
    ("p edge 30 9\ne 1 2\ne 2 3", 3, "truncated"),
    ("e 1 2\np edge 3 1\n", 1, "'p edge VERTICES EDGES' first"),
    ("p edge 3 0\np edge 3 0\n", 2, "second"),
    ("p edge three 0\n", 1, "found 'three'"),
    ("p edge 3 0\nq 1\n", 2, "found 'q'"),
    ("p edge 3 0\nn 1 -2\n", 2, "non-negative weight, found '-2'"),
    ("p edge 3 0\nn 1 nan\n", 2, "found 'nan'"),
    ("p edge 3 0\nn 1 1e999\n", 2, "found '1e999'"),
    ("p edge 3 0\nn 1 2\nn 1 3\n", 3, "before, 2"),
    (f"p edge 3 0\nn 1 {2**62}\nn 2 {2**62}\n", 3, "overflow"),
    ("p edge 4000000000 1\n", 1, "limit of 50000000"),
    ("p edge 3 4000000000\n", 1, "limit of 500000000"),
    (":~~~~~~~~\n", 1, "limit of 50000000"),
    ("Bw\nBww\n", 2, "too long"),
    ("&B?o\n", 1, "directed"),
    (MATRIX + "3 3 2\n2 1\n", 3, "truncated"),
    (MATRIX + "3 4 1\n2 1\n", 2, "square"),
    (MATRIX + "3 3 1\n4 1\n", 3, "found '4'"),
    (GRAPHML, 4, "truncated"),
    (GRAPHML + "<node id='a'/></graph></graphml>", 4, "found 'a'"),
    (GRAPHML + "<edge source='a' target='b'/>\n</graph></graphml>", 4, "found 'b'"),
    ("<?xml version='1.0'?>\n<!DOCTYPE g [<!ENTITY a 'b'>]><graphml/>", 2, "DOCTYPE"),
    ("start,end\n0,1\n5,3\n", 3, "not before its start '5', found '3'"),
    ("start,end\n0,inf\n", 2, "found 'inf'"),
    ("start,end\n0,1\n9:00,10:00\n", 3, "found '9:00'"),
    ("start,end\n2025-02-29,2025-03-01\n", 2, "found '2025-02-29'"),
    ("start,end\n0,5,2,5\n", 2, "found 4"),
    ("start,end,weight\n0,1,-1\n", 2, "found '-1'"),
    ("start,end,note\n0,1,a\n0,1", 3, "truncated"),
    ('start,end,note\n0,1,"a\n0,1,b\n', 2, "closing quote"),
    ("id,start,ende\na,0,1\n", 1, "--end-column"),
    ("start,end,end\n0,1,2\n", 1, "found two"),
    ("chr1\t0\t5\nchr1\t9\t5\n", 2, "found '5'"),
    ("; log\n1 0 0 5 1\n2 0 0\n", 3, "truncated"),
    ("1 2\n3", 2, "truncated"),
    ("this is not a graph\n", 1, "found 'not'"),
    ("1 2\n3 \0\n", 2, "binary"),
]


def small_address_space():
    resource.setrlimit(resource.RLIMIT_AS, (512 << 20, 512 << 20))


class BadInput(ReadingTest):
    def test_faults_name_their_line(self):
        for text, line, phrase in FAULTS:
            with self.subTest(text):
                self.refuse("g", text, f"g:{line}: ", phrase)

    def test_files_that_hold_no_text(self):
        packed = gzip.compress(b"p edge 2 1\ne 1 2\n")
        self.refuse("g.csv", "", "empty")
        self.refuse("g", packed[:-4], "truncated")
        self.refuse("g", packed[:-8] + bytes(8), "damaged")
        self.refuse("g", "a b\n".encode("utf-16")[:-1], "truncated character",
                    options=["--encoding", "UTF-16"])
        self.refuse("g", b"PK\3\4", "workbook")
        self.refuse("g", "graph [\n node [\n", "GML")
        for path in "missing.col", ".":
            self.assertIn(f"{path}: ", self.chordbench("info", path, status=2).stderr)

    def test_weight_files_must_fit_the_graph(self):
        for weights, phrase in (("1\n2\n", "found 2"), ("1\n2\n3\n4\n", "w:4:"),
                                ("1 5\n7 5\n", "'7'")):
            self.write("w", weights)
            self.refuse("g", "p edge 3 0\n", phrase, options=["--weights-file", "w"])

    @unittest.skipIf(SANITIZED, "ASan needs its address space")
    def test_limits_come_before_the_memory(self):
        comments = gzip.compress((b"c" + b" " * 65534 + b"\n") * 64)
        for content, phrase in (("p edge 4000000000 1\n", "vertices"),
                                ("start,end\n" + "0,1\n" * 1000000, "499999500000 pairs"),
                                (gzip.compress(b"x" * (1 << 22)) * 256, "line is longer"),
                                (comments * 256, "decompressed size")):
            done = self.chordbench("info", self.write("g", content), status=2,
                                   preexec_fn=small_address_space)
            self.assertIn(phrase, done.stderr)
            self.assertIn("limit", done.stderr)
