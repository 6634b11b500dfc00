"""Tables, figures and findings must not suggest what the runs do not show."""

import math
import re
import statistics
from xml.etree import ElementTree

from tests.support.results import ResultsTest, needs

BEST_C = {0: 3.591121476668622, 0.1: 2.560904521932512, 0.3: 1.7638780008901462}


class ConclusionsTest(ResultsTest):
    def add(self, instance, algorithm, objective, *args, family="tree", weights="unit", **columns):
        self.db.add(instance, algorithm, objective, *args, **{"instance_set": family, **columns})
        settings = [f"n={columns.get('n', 10)}", f"weights={weights}"]
        self.db.sql.execute(
            "UPDATE instances SET family = ?, params = ?, settings = ? WHERE name = ?",
            (family, " ".join(settings), "\n".join(settings), str(instance)))

    def sweep_eps(self, fixed_c=None):
        for instance in range(3):
            for eps, best in BEST_C.items():
                c = fixed_c or best
                self.add(instance, "msc-lp", round(1000 + 400 / c),
                         dict(eps=eps, c=c) if fixed_c else dict(eps=eps), c=c,
                         label="fixed" if fixed_c else "best",
                         details=dict(c=c, h=1 + eps, pivots=instance + 10 * eps))

    def picture(self, name, *flags):
        """The words in a figure itself."""
        named = ["--name", name] if flags else []
        self.chordbench("plot", self.db.path, "--format", "svg", *named, *flags)
        root = ElementTree.parse(self.folder / "out" / "plots" / f"{name}.svg").getroot()
        return " ".join(" ".join(root.itertext()).split())

    def report(self):
        self.chordbench("report", self.db.path)
        return re.sub("<[^>]*>", "", (self.folder / "out" / "report.html").read_text())


class Tables(ConclusionsTest):
    def test_a_derived_setting_is_shown_and_measurements_are_not(self):
        self.sweep_eps()
        for flags in [], ["--rows", "eps"]:
            rows = self.rows(*flags)
            self.assertEqual([round(float(row["c"]), 9) for row in rows],
                             [round(c, 9) for c in BEST_C.values()])
            self.assertFalse({"h", "pivots"} & set(rows[0]))
        self.assertRegex(self.table("--rows", "eps"), r"0\.3 +1\.764 ")
        self.assertRegex(self.table("--rows", "n", "--columns", "eps"),
                         r"3\.591 .* 2\.561 .* 1\.764")
        self.assertIn("2.561", self.table("--kind", "pairs"))

    def test_a_fixed_setting_adds_nothing(self):
        self.sweep_eps(fixed_c=3)
        self.assertNotIn("c", self.rows("--rows", "eps")[0])
        self.assertNotIn("changing", self.table())

    def test_a_parameter_behind_the_rows_is_shown(self):
        self.sweep_eps()
        self.assertEqual(self.column("eps", "--rows", "c"), ["0.3", "0.1", "0"])
        for label, oracle in ("x", "mkcs-dp"), ("y", "mkcs-ilp"):
            self.add(0, "msc-concat", 1000, dict(oracle=oracle), label=label)
        self.assertEqual(self.column("oracle", "--rows", "label", "--filter", "label = x|y"),
                         ["mkcs-dp", "mkcs-ilp"])

    def test_details_of_unknown_names_are_found(self):
        for instance, n, route in (0, 10, "flow"), (1, 10, "flow"), (2, 20, "flow"), (3, 20, "lp"):
            for eps in 0, 0.5:
                self.add(instance, "msc-lp", 1000, dict(eps=eps), n=n,
                         details=dict(route=route, step=1 + eps))
        self.assertEqual(self.column("route", "--rows", "n", "--pool", "eps"),
                         ["flow", "flow 50%, lp 50%"])
        self.assertEqual(self.column("step", "--rows", "eps"), ["1", "1.5"])

    def test_rows_over_other_families_say_so(self):
        self.add("a", "msc-greedy", 1000, family="interval")
        self.add("b", "msc-greedy", 1000)
        self.add("a", "msc-concat", 1000, family="interval")
        self.assertEqual(self.column("family", "--rows", "algorithm"),
                         ["interval", "interval, tree"])

    def test_an_algorithm_that_skipped_the_large_instances_says_so(self):
        for n in 10, 20:
            self.add(n, "msc-greedy", 1000, n=n)
        self.add(10, "msc-lp", 1000)
        self.assertEqual(self.column("n", "--rows", "instance_set, algorithm"), ["10, 20", "10"])

    def test_a_familys_parameter_that_moves_with_n_is_shown(self):
        for n, density in (10, 0.2), (20, 0.7):
            self.add(n, "msc-greedy", 1000, n=n, family="chordal",
                     weights=f"unit\ndensity={density}")
        self.assertEqual(self.column("density", "--rows", "n"), ["0.2", "0.7"])
        self.assertIn("Pooled over 2 values of density (0.2, 0.7).", self.table())

    def test_the_worst_run_has_its_own_guarantee(self):
        self.add("a", "msc-lp", 1400, dict(eps=0), guarantee=1.8)
        self.add("a", "msc-lp", 1100, dict(eps=0.3), guarantee=3.6, in_expectation=1)
        (row,) = self.rows("--kind", "worst", "--pool", "params")
        self.assertEqual((row["worst_ratio"], row["guarantee"], row["in_expectation"]),
                         ("1.4", "1.8", "0"))

    def test_a_stored_guarantee_from_the_edge_of_its_range_is_none(self):
        self.add("a", "msc-lp", 1100, dict(eps=0.2, c=5), guarantee=6.7e15)
        self.add("a", "msc-lp", 1100, dict(eps=0.2, c=4.99), guarantee=745.3)
        self.assertEqual(self.column("guarantee"), ["745.3", ""])

    def test_a_commands_time_has_a_note(self):
        self.add("a", "msc-greedy", 1000)
        self.assertNotIn("starting it", self.table())
        self.add("a", "mine", 1000, kind="external")
        for flags in [], ["--kind", "pairs", "--metric", "seconds"]:
            self.assertIn("includes starting it", " ".join(self.table(*flags).split()))
        self.assertNotIn("starting it", self.table("--values", "mean"))

    def test_a_short_cold_time_has_a_note(self):
        self.add("a", "msc-greedy", 1000, seconds=1e-5, timings=50)
        self.assertNotIn("cold", self.table())
        self.add("b", "msc-greedy", 1000, seconds=1e-5)
        self.assertIn("one cold run", self.table())

    def test_versions_are_never_averaged(self):
        self.add("a", "msc-greedy", 1400, revision=1)
        self.add("b", "msc-greedy", 1000, revision=2)
        for flags in [], ["--rows", "n"], ["--pool", "algorithm"], ["--filter", "baseline = on"]:
            self.assertEqual(self.column("mean_ratio", *flags), ["1.4", "1"])
        self.assertEqual(self.column("algorithm"),
                         ["msc-greedy (revision 1)", "msc-greedy (revision 2)"])


class Intervals(ConclusionsTest):
    def half_width(self):
        (row,) = self.rows("--rows", "algorithm")
        return (float(row["ci_high"]) - float(row["ci_low"])) / 2

    def test_differences_between_cells_are_not_chance(self):
        for n, base in (10, 1000), (20, 1500):
            for offset in 0, 10, 20:
                self.add(f"{n}-{offset}", "msc-lp", base + offset, n=n)
        self.assertAlmostEqual(self.half_width(), 2.7764451052 * math.sqrt(6 * 0.01 ** 2) / 6)

    def test_cells_of_one_instance_are_one_sample(self):
        ratios = [1.0, 1.1, 1.5]
        for n, ratio in enumerate(ratios):
            self.add(n, "msc-lp", round(1000 * ratio), n=n + 5)
        self.assertAlmostEqual(self.half_width(),
                               4.3026527299 * statistics.stdev(ratios) / math.sqrt(3))

    def test_renumberings_are_not_instances(self):
        spec = ("[instances.a]\nfamily = chordal\nn = 30\ncount = 3\nrenumberings = 6\n"
                "[algorithm.msc-greedy]\nties = order\n[algorithm.msc-ilp]\n")
        self.chordbench("run", self.write("r.ini", spec), "--out", "r", "--no-report")
        self.db.path = self.folder / "r" / "results.db"
        greedy = "--filter", "algorithm = msc-greedy"
        ratios = {}
        for row in self.rows("--rows", "graph, numbering", *greedy):
            ratios.setdefault(row["graph"], []).append(float(row["mean_ratio"]))
        means = [statistics.mean(each) for each in ratios.values()]
        (row,) = self.rows(*greedy)
        self.assertEqual((row["instances"], row["runs"]), ("3", "18"))
        self.assertEqual(float(row["worst_ratio"]), max(map(max, ratios.values())))
        self.assertGreater(float(row["worst_ratio"]), max(means))
        self.assertAlmostEqual(float(row["ci_high"]) - float(row["mean_ratio"]),
                               4.3026527299 * statistics.stdev(means) / math.sqrt(3))
        for pair in self.rows("--kind", "pairs"):
            self.assertEqual(sum(int(pair[name]) for name in ("wins", "ties", "losses")), 3)


class Winners(ConclusionsTest):
    def contest(self, *lost):
        """Greedy wins everywhere but on the `lost` pairs of a family and weights."""
        for family in "chordal", "interval", "tree":
            for weights in "unit", "pareto", "uniform:1:9":
                name = f"{family} {weights}"
                self.add(name, "msc-greedy", 1050, family=family, weights=weights)
                self.add(name, "msc-lp", 1040 if (family, weights) in lost else 1100,
                         family=family, weights=weights)
        return self.column("reversed_on", "--kind", "pairs")

    def test_a_clear_winner_has_no_remark(self):
        self.assertEqual(self.contest(), [""])
        self.assertNotIn("reversed", self.report().lower())

    def test_one_family_with_one_kind_of_weights(self):
        self.assertEqual(self.contest(("interval", "unit")), ["interval with unit weights"])
        self.assertIn("reversed on: interval with unit weights.", self.report())

    def test_a_whole_family_or_kind_is_named_once(self):
        lost = ("tree", "unit"), ("tree", "pareto"), ("chordal", "unit")
        self.assertEqual(self.contest(*lost), ["tree; unit weights"])

    def test_more_wins_with_a_worse_mean(self):
        for instance, objective in enumerate([1049, 1049, 1400]):
            self.add(instance, "msc-greedy", objective)
            self.add(instance, "msc-lp", 1050)
        self.assertEqual(self.column("reversed_on", "--kind", "pairs"), ["the overall mean"])


@needs("gnuplot")
class Figures(ConclusionsTest):
    def test_the_default_figure_says_which_curve_moves_c(self):
        self.sweep_eps()
        self.sweep_eps(fixed_c=3)
        words = self.picture("ratio-eps")
        self.assertIn("Along ε, c also changes from 3.591 to 1.764 for LP rounding.", words)
        self.assertIn("LP rounding (c = 3)", words)
        self.assertNotIn("c also", self.picture("f", "--x", "eps", "--filter", "label = fixed"))

    def test_every_kind_says_it(self):
        self.sweep_eps()
        for flags in (["heatmap", "--x", "n", "--y", "eps"], ["shares", "--x", "eps"]):
            self.assertIn("Along ε, c also changes", self.picture("f", "--kind", *flags))
        for kind in "distribution", "profile", "cactus", "scatter":
            self.assertIn("also differ in c: 3.591 for", self.picture("f", "--kind", kind))

    def test_a_figure_named_after_a_family_holds_no_other(self):
        for family, sizes in dict(interval=(10, 20), tree=(10, 20), split=(5, 6)).items():
            for n in sizes:
                self.add(f"{family}{n}", "msc-greedy", 1100 if family == "interval" else 1300,
                         family=family, n=n)
        self.assertNotIn("Pooled", self.picture("ratio-n-interval"))
        data = (self.folder / "out" / "plots" / "ratio-n-interval.dat").read_text()
        data = data.split("\n\n\n")[0]
        self.assertEqual(re.findall(r"^\d+\t(\S+)", data, re.M), ["1.1", "1.1"])
        words = self.picture("f", "--x", "n")
        self.assertIn("Pooled over 2 families (interval, tree).", words)
        self.assertIn("Along n, the family also changes", words)

    def test_shares_keep_versions_apart(self):
        for revision in 1, 2:
            self.add(revision, "msc-greedy", 1000, revision=revision)
        self.chordbench("plot", self.db.path, "--name", "f", "--kind", "shares", "--format", "svg")
        self.assertIn("Of revision 2.", (self.folder / "out" / "plots" / "f-2.svg").read_text())

    def test_a_commands_time_has_a_note(self):
        self.add("a", "mine", 1000, kind="external")
        self.assertIn("includes starting it", self.picture("f", "--y", "seconds"))
