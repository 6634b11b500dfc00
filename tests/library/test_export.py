"""Models for other solvers are whole, or are not written."""

import os
import re
import resource
import shutil
import signal
import subprocess
import unittest

from tests.support.harness import ProgramTest


def disk_of(size):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    return limit


class Export(ProgramTest):
    def setUp(self):
        super().setUp()
        self.chordbench("gen", "chordal", "--n", 30, "--weights", "uniform:1:9", "-o", "g.col")

    def test_a_failed_last_write_keeps_the_older_file(self):
        for *command, name in (("model", "msc-ilp", "g.col", "m.lp"),
                               ("model", "mkcs-ilp", "g.col", "--k", 2, "m.mps"),
                               ("convert", "g.col", "h.graphml"),
                               ("gen", "tree", "--n", 50, "t.col")):
            self.chordbench(*command, "-o", name)
            good, files = (self.folder / name).read_bytes(), set(os.listdir(self.folder))
            for size in 0, len(good) // 2, len(good) - 6, len(good) - 1:
                done = self.chordbench(*command, "-o", name, status=1, preexec_fn=disk_of(size))
                self.assertIn("File too large", done.stderr)
                self.assertEqual((self.folder / name).read_bytes(), good)
                self.assertEqual(set(os.listdir(self.folder)), files)

    def test_a_full_device_is_an_error(self):
        done = self.chordbench("model", "msc-ilp", "g.col", "-o", "/dev/full", status=1)
        self.assertIn("No space left", done.stderr)

    def test_mps_says_that_it_is_free_format(self):
        self.chordbench("model", "mkcs-ilp", "g.col", "--k", 2, "-o", "m.mps")
        self.assertRegex((self.folder / "m.mps").read_text(), r"(?m)^NAME +chordbench FREE$")

    def test_an_empty_column_has_no_comment(self):
        self.write_sparse_graph()
        self.chordbench("model", "mkcs-ilp", "sparse.col", "--k", 4, "-o", "m.mps")
        self.assertRegex((self.folder / "m.mps").read_text(), r"(?m)^ x_\d+ R\d+ 0 *$")

    def write_sparse_graph(self):
        """Some of its vertices have no weight, and are in no large clique."""
        self.chordbench("gen", "interval", "--n", 100, "--length", 2, "--weights", "uniform:0:10",
                        "-o", "sparse.col")

    @unittest.skipUnless(shutil.which("cbc"), "CBC (coinor-cbc) is not installed")
    def test_cbc_finds_the_same_optimum(self):
        self.write_sparse_graph()
        for words in (("mkcs-ilp", "g.col", "--k", 2), ("msc-ilp", "g.col"),
                      ("mkcs-ilp", "sparse.col", "--k", 4)):
            expected = self.json("solve", *words)["objective"]
            for name in "m.mps", "m.lp":
                self.chordbench("model", *words, "-o", name)
                log = subprocess.run(["cbc", name, "solve"], cwd=self.folder, text=True,
                                     capture_output=True, check=True).stdout
                self.assertEqual(abs(float(re.search(r"Objective value: +(\S+)", log)[1])),
                                 expected)
