"""Parts of the benchmark at a tiny scale, with T given so that they need no peer."""

import os
import subprocess
import sys
import unittest

from tests.support.harness import PROGRAM, ROOT, SANITIZED, ProgramTest


@unittest.skipUnless(os.path.exists("/usr/bin/time"), "GNU time is not installed")
@unittest.skipIf(SANITIZED, "the scripts are the same in both builds")
class BenchTest(ProgramTest):
    def test_the_survey_runs_what_accepts_a_graph_and_reports_what_is_unfinished(self):
        output = subprocess.check_output(
            [sys.executable, "-B", ROOT / "scripts/bench/bench.py", PROGRAM, "survey",
             "--only=(msc-lp|mkcs-flow --k 4) on (glued cliques of 4|interval,.* unit|gnp)",
             "--scale=0.1", "--yardstick=1000"], text=True)
        self.assertRegex(output, r"\| `msc-lp` \| chordal \| 4 \| 0 \| .* \| met \|")
        self.assertRegex(output, r"\| `mkcs-flow --k 4` \| chordal \| 2 \| 0 \|")
        output = subprocess.check_output(
            [sys.executable, "-B", ROOT / "scripts/bench/bench.py", PROGRAM, "survey",
             "--only=^msc-lp on ktree --k 16, n = 2000, weights degree", "--yardstick=0.1"],
            text=True)
        self.assertRegex(output, r"\| `msc-lp` \| chordal \| 1 \| 1 \| .* \| \*\*missed\*\* \|")

    def test_a_result_that_is_not_the_known_one_misses_its_target(self):
        self.write("minimalloc-D.csv", "id,lower,upper,size\n0,0,2,5\n1,1,3,7\n")
        output = subprocess.check_output(
            [sys.executable, "-B", ROOT / "scripts/bench/bench.py", PROGRAM, "wide",
             "--scale=0.001", "--yardstick=1000"],
            env=os.environ | {"CHORDBENCH_WIDE": str(self.folder)}, text=True)
        missed = [line.split(" | ")[:2] for line in output.splitlines()
                  if line.endswith("**missed** |")]
        self.assertEqual([command for graph, command in missed if graph == "| minimalloc-D"],
                         ["`msc-lp`", "`bound-lp-msc`", "`mkcs-ilp --k 8`", "`mkcs-ilp --k 16`",
                          "`mkcs-ilp --k 64`", "`bound-mkcs-sum`"])
        self.assertRegex(output, r"\| cliques \| `msc-concat` \| 840 \| .* \| met \|")
