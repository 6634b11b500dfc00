"""Flags under which the results would be wrong stop the build."""

import subprocess

from tests.support.harness import ROOT, ProgramTest


class BuildTest(ProgramTest):
    def compile(self, flags):
        target = self.folder / "obj/core/util/version.o"
        return subprocess.run(["make", "-s", f"BUILD={self.folder}", f"CFLAGS={flags}", target],
                              cwd=ROOT, capture_output=True, text=True, check=False)

    def test_arithmetic_that_is_not_ieee_is_refused(self):
        self.assertEqual(self.compile("-O3").returncode, 0)
        for flags in "-Ofast", "-ffinite-math-only":
            self.assertIn("needs IEEE arithmetic", self.compile(flags).stderr)

    def test_a_long_double_of_two_doubles_is_refused(self):
        self.assertIn("needs an IEEE long double",
                      self.compile("-U__LDBL_MANT_DIG__ -D__LDBL_MANT_DIG__=106").stderr)
