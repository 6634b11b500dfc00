"""Tables fit their width and keep every number; and the keys that change how they look."""

import re
import statistics
import subprocess

from tests.support.results import ResultsTest, needs

HOSTILE = r"\input{x} $\write18{y}$ 100% #1 a_b ^^5c ~ & } 日本 " + "W" * 70


class Style(ResultsTest):
    def setUp(self):
        super().setUp()
        for n, greedy, lp in (10, 1010, 1050), (20, 1090, 1030):
            self.db.add(n, "msc-greedy", greedy, n=n, seconds=4.51e-5)
            self.db.add(n, "msc-lp", lp, n=n, seconds=0.0123)

    def markdown(self, *flags):
        return self.table("--format", "markdown", *flags)

    def bold(self, *flags):
        return re.findall(r"\*\*([\d.]+)\*\*", self.markdown("--bold", "--values", "mean", *flags))

    def test_bold_compares_algorithms_under_the_same_conditions(self):
        for rows, columns in ("n, algorithm", "none"), ("algorithm, n", "none"), \
                             ("algorithm", "n"), ("n", "algorithm"):
            self.assertEqual(self.bold("--rows", rows, "--columns", columns), ["1.0100", "1.0300"])

    def test_bold_knows_that_mkcs_maximises_and_passes_over_failures(self):
        self.db.add(10, "mkcs-coverage", 900, dict(k=2))
        self.db.add(10, "mkcs-round", 800, dict(k=2))
        self.db.add(10, "msc-concat", 1000)
        self.db.add(20, "msc-concat", None, n=20, status="crash")
        self.assertEqual(self.bold("--rows", "algorithm"), ["1.0400", "0.9000"])
        self.assertRegex(self.markdown("--sort", "mean"), r"(?s)\(MSC\).*Greedy.*\(MkCS\).*0\.8")

    def test_sorting(self):
        for order, first in ("mean", "1.0100"), ("-mean", "1.0900"), ("-n, mean", "1.0300"):
            text = self.markdown("--rows", "n, algorithm", "--values", "mean", "--sort", order)
            self.assertEqual(re.search(r"1\.\d{4}", text)[0], first)
        for name in "g10", "Zed", "g9", "alpha":
            self.db.add(name, "mine", 1000, kind="external")
        text = self.markdown("--rows", "instance", "--filter", "kind = external")
        self.assertRegex(text, r"(?s)alpha.*g9.*g10.*Zed")

    def test_what_is_constant_is_in_the_caption_and_times_have_a_unit(self):
        text = self.table("--rows", "family, algorithm")
        self.assertIn("on 2 graphs (tree)", text)
        self.assertNotRegex(text, "solved|failed|family  ")
        self.assertRegex(text, r"(?s)time \(ms\).* 0\.0451\n.* 12\.3\n")
        self.assertIn("0.0000451", self.table("--time-unit", "s"))

    def test_dropping_hides_no_bound_and_no_failure(self):
        self.db.add("b", "msc-lp", 1100, proved=False)
        self.db.add("c", "msc-lp", None, status="timeout")
        text = self.markdown("--values", "mean, worst", "--drop",
                             "reference, solved, failed, worst", "--headings", 'mean = "A, $\\mu$"')
        self.assertRegex(text, r"^\| algorithm \| A, μ \| graphs \|\n")
        for fact in "to a bound for 1 of", "6 runs failed (1 timeout)", "†":
            self.assertIn(fact, text)

    def test_standard_deviation(self):
        self.assertAlmostEqual(float(self.column("sd_ratio", "--values", "sd")[0]),
                               statistics.stdev([1.01, 1.09]))

    def test_rules(self):
        for rules, counts in ("space", (1, 1)), ("on", (2, 0)), ("off", (1, 0)):
            text = self.table("--rows", "n, algorithm", "--rules", rules, "--format", "latex")
            self.assertEqual((text.count("\\midrule"), text.count("\\addlinespace")), counts)

    def test_the_extension_gives_the_format(self):
        for name, flags, start in [("t.tex", [], "% Needs"), ("t.CSV", [], "algorithm,"),
                                   ("t.md", [], "| algorithm"), ("t.dat", [], "Ratio to"),
                                   ("t.tex", ["--format", "text"], "Ratio to")]:
            self.table("-o", name, *flags)
            self.assertTrue((self.folder / name).read_text().startswith(start), name)

    def test_mistakes_name_their_cause(self):
        for flag, value, message in [("--sort", "maen", "its columns are algorithm, mean, ci"),
                                     ("--headings", "mean", "as in mean = Average"),
                                     ("--width", "3pt", "width must be"),
                                     ("--drop", "mean,ci,worst,guarantee,time", "no values")]:
            done = self.chordbench("table", self.db.path, flag, value, status=2)
            self.assertIn(message, done.stderr)


class Fit(ResultsTest):
    WIDE = "--rows", "algorithm", "--columns", "n"
    LONG = "--rows", "n, algorithm"

    def setUp(self):
        super().setUp()
        self.ratios = []
        for n in range(10, 26):
            for index, name in enumerate(["msc-greedy", "msc-lp", "mine", HOSTILE]):
                self.db.add(f"{HOSTILE}{n}", name, 1100 + 4 * n + index, n=n)
                self.ratios.append(f"{1.1 + (4 * n + index) / 1000:.4f}")
        self.db.section("names", "", mine=r"$\frac{\sqrt{k}}{x_i'}$ $\def\x{}$ " + HOSTILE)

    def test_text_fits_and_keeps_every_number(self):
        for shape in self.WIDE, self.LONG, ("--kind", "worst"):
            for width, flags in (80, []), (40, ["--width", 40]):
                text = self.table(*shape, *flags)
                self.assertLessEqual(max(map(len, text.splitlines())), width)
                for ratio in self.ratios[-4:] if "worst" in shape else self.ratios:
                    self.assertIn(ratio, text)

    @needs("pdflatex")
    def test_latex_fits_its_line_and_its_page_whatever_the_names(self):
        for preamble, width in (("[twocolumn]{article}", "229pt"),
                                # A column that suggests Times, in a wider font.
                                ("[twocolumn]{article}\\textwidth=490pt", "240pt")):
            body = ""
            for index, shape in enumerate([self.WIDE, self.LONG, ("--kind", "worst")]):
                self.table(*shape, "--bold", "--width", width, "-o", f"t{index}.tex")
                body += "\\input{t%d}\n" % index
            self.assertGreater((self.folder / "t1.tex").read_text().count("\\toprule"), 1)
            self.write("p.tex", f"\\documentclass{preamble}\\usepackage{{booktabs}}\n"
                       "\\begin{document}\n" + body + "\\end{document}\n")
            done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "p.tex"], text=True,
                                  cwd=self.folder, capture_output=True, errors="replace")
            self.assertEqual(done.returncode, 0, done.stdout)
            self.assertNotIn("Overfull", done.stdout)
