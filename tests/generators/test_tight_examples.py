"""The families of tight examples, against the formulas of docs/worst-cases.md."""

import math
import re
import unittest

from tests.support.harness import ROOT, SANITIZED, ProgramTest

C = 3.591121476668622
BASE_WEIGHT = 1000


def layer_sums(parts, growth, depth):
    """The colour sums of greedy and of the interleaved colouring."""
    greedy = interleaved = later = 0
    for j in range(depth, -1, -1):
        twins = math.floor(growth ** (depth - j) + 0.5)
        weight = (parts - 1) ** (depth - j) * (BASE_WEIGHT + j) * parts ** j
        rounds = twins if j > 0 else parts * twins
        own = rounds * (rounds + 1) // 2
        greedy += weight * (later * rounds + own)
        interleaved += weight * (twins * (parts * twins + 1) if j > 0 else 2 * own)
        later += rounds
    return greedy, interleaved // 2


def level_sum(weights, h, n):
    """Algorithm 1 on a clique at the offset h, if each vertex is in the middle of its block."""
    total = used = done = 0
    while done < len(weights):
        size = min(n, math.floor(h))
        total += sum(weights[done:size]) * (used + (size + 1) / 2)
        used, done, h = used + size, size, h * C
    return total


def offsets(largest):
    """One offset, with its chance, from each range in which no block size changes."""
    cuts = sorted({math.log(k, C) % 1 for k in range(1, largest + 1)}) + [1]
    return [(C ** ((a + b) / 2), b - a) for a, b in zip(cuts, cuts[1:])]


def schedule_sum(weights, h, wide, level):
    """A schedule that gives a block's vertices their mean colour, or orders them by weight."""
    total = used = done = 0
    while done < len(weights):
        size = math.floor(h)
        block = weights[done:size]
        total += sum(w * (used + ((len(block) + 1) / 2 if level else i))
                     for i, w in enumerate(block, 1))
        used, done, h = used + (size if wide else size - done), size, h * C
    return total


def least_sum(weights):
    return sum(i * w for i, w in enumerate(weights, 1))


class TightExamplesTest(ProgramTest):
    def generate(self, request):
        self.chordbench("gen", *request.split(), "-o", "g.col")

    def solve(self, request):
        return self.json("solve", *request.split(), "g.col")

    def optimum(self, request="msc-ilp"):
        result = self.solve(request)
        self.assertEqual(result["status"], "optimal")
        return result["objective"]

    def clique(self, size):
        """The weights of the first clique, heaviest first."""
        lines = (line.split() for line in (self.folder / "g.col").read_text().splitlines())
        weights = {int(line[1]): int(line[2]) for line in lines if line[0] == "n"}
        return sorted((weights.get(v, 1) for v in range(1, size + 1)), reverse=True)

    def test_greedy_pays_its_formula_in_every_numbering(self):
        for shape, parts, growth, depth, n in [("tree", 2, 1.6, 5, 138), ("line", 2, 1.6, 4, 66),
                                               ("tree", 3, 1.6, 3, 66)]:
            with self.subTest(shape=shape, parts=parts):
                greedy, interleaved = layer_sums(parts, growth, depth)
                self.write("e.ini", f"[instances.layers]\nn = {n}\nparts = {parts}\n"
                           f"shape = {shape}\nrenumberings = 10\n[algorithm.msc-greedy]\n"
                           "[experiment]\nreference = none\n")
                self.chordbench("run", "e.ini", "--out", shape + str(parts), "--no-report")
                table = self.chordbench("table", f"{shape}{parts}/results.db", "--rows", "n",
                                        "--metric", "objective", "--values", "best,worst",
                                        "--format", "csv").stdout
                self.assertEqual([float(x) for x in table.splitlines()[1].split(",")[:3]],
                                 [n, greedy, greedy])
                if shape == "tree":
                    self.generate(f"layers --n {n} --parts {parts}")
                    self.assertLessEqual(self.optimum(), interleaved)

    def test_the_formula_for_greedy_tends_to_its_limit(self):
        for parts, depth in [(2, 1500), (5, 4000)]:
            growth = math.sqrt(parts / (parts - 1))
            greedy, interleaved = layer_sums(parts, growth, depth)
            self.assertAlmostEqual(greedy / interleaved, (1 + 1 / growth) ** 2, delta=0.03)

    def test_the_line_is_an_interval_graph(self):
        self.generate("layers --n 300 --shape line")
        self.assertEqual(self.solve("mkcs-flow --k 1")["status"], "optimal")

    def test_coverage_meets_its_guarantee_at_each_k(self):
        for k, n in [(2, 4), (3, 15), (4, 88), (5, 785)]:
            self.generate(f"layers --n {n} --parts {k} --growth 1")
            ratio = self.solve(f"mkcs-coverage --k {k}")["objective"] / self.optimum(
                f"mkcs-ilp --k {k}")
            self.assertAlmostEqual(ratio, 1 - (1 - 1 / k) ** k, delta=0.001)

    def test_random_rounding_has_its_formula(self):
        self.generate("cliques --n 160 --copies 4 --plateau 1")
        weights = self.clique(40)
        self.assertEqual(self.optimum(), 4 * least_sum(weights))
        expected = sum(4 * chance * level_sum(weights, h, 160) for h, chance in offsets(160))
        self.assertAlmostEqual(
            self.solve("msc-lp --rounding random")["expected_objective"] / expected, 1, delta=1e-9)

    def test_the_formula_for_random_rounding_tends_to_the_guarantee(self):
        size, steps = 20000, 50
        mean = sum(level_sum([1] * size, C ** ((i + 0.5) / steps), 4 * size)
                   for i in range(steps)) / steps
        self.assertAlmostEqual(mean / least_sum([1] * size), (C + 1) / (2 * math.log(C)),
                               delta=0.002)

    def test_the_schedules_have_their_formulas(self):
        self.generate("cliques --n 768")
        weights = self.clique(96)
        self.assertEqual(self.optimum(), 8 * least_sum(weights))

        def formula(wide, level):
            return min(8 * schedule_sum(weights, h, wide, level) for h, _ in offsets(96))

        self.assertEqual(self.solve("msc-lp")["objective"], 8 * least_sum(weights))
        self.assertAlmostEqual(self.solve("msc-lp --empty-colors keep")["objective"]
                               / formula(wide=True, level=False), 1.005, delta=0.005)
        # Eight copies leave the classes a little uneven, which ordering them turns to account.
        for algorithm, wide in [("msc-lp --literal", True),
                                ("msc-blocks --coloring first-fit", False)]:
            self.assertAlmostEqual(self.solve(algorithm)["objective"] / formula(wide, level=True),
                                   0.96, delta=0.04)

    def test_the_formulas_for_the_schedules_tend_to_their_limits(self):
        size, start = 13000, 1000
        weights = [max(0, (start / max(i, start)) ** 2 - C ** -2) for i in range(1, size + 1)]
        for wide, level, limit in [(True, True, (C * C + 1) / (2 * C * math.log(C))),
                                   (False, True, (C * C - 1) / (2 * C * math.log(C))),
                                   (True, False, 1 + 1 / (C * math.log(C)))]:
            for h in (1, 1.5, 2.5):
                self.assertAlmostEqual(schedule_sum(weights, h, wide, level) / least_sum(weights),
                                       limit, delta=0.005)

    def test_given_weights_replace_their_own(self):
        self.generate("cliques --n 13 --copies 3 --weights unit")
        self.assertEqual(self.optimum(), 3 * (1 + 2 + 3 + 4))

    def test_impossible_requests_name_their_cause(self):
        for request, cause in [("cliques --n 7", "at least the number of copies, 8"),
                               ("layers --n 4 --parts 5", "at least the number of parts, 5"),
                               ("layers --n 50 --parts 3 --shape line", "needs parts = 2"),
                               ("cliques --n 1000000", "limit of 500000000 edges"),
                               ("layers --n 5000000 --growth 1000", "limit of 500000000 edges")]:
            with self.subTest(request):
                self.assertIn(cause, self.chordbench("gen", *request.split(), status=2).stderr)


def price_bound(sizes, totals, prices, parts):
    """A bound on the optimum of a tree of cliques. The lists are by depth, from the leaves."""
    bound = sum(total * price for total, price in zip(totals, prices))
    for color in range(1, math.ceil(max(prices))):
        gain = 0
        for size, total, price in zip(sizes, totals, prices):
            gain += max(0, total * (price - color) / size - gain / parts)
        bound -= gain
    return bound


class Nested(ProgramTest):
    def test_the_table_of_gaps(self):
        page = (ROOT / "docs" / "worst-cases.md").read_text()
        rows = re.findall(r"(?m)^\| (\d+) \|.*\| (\d+) \| (\d+) \| (1\.\d+) \|$", page)
        self.assertLessEqual({"1.2176", "1.2629", "1.2944"}, {gap for *_, gap in rows})
        for n, optimum, relaxed, gap in rows[:4 if SANITIZED else 5]:
            self.chordbench("gen", "nested", "--n", int(n) + 1, "-o", "g.col")
            exact = self.json("solve", "msc-ilp", "g.col")
            self.assertEqual((exact["status"], exact["objective"], len(exact["colors"])),
                             ("optimal", int(optimum), int(n)))
            for name in "bound-lp-msc", "bound-mkcs-sum":
                self.assertEqual(self.json("solve", name, "g.col")["bound"], int(relaxed))
            self.assertEqual(int(optimum) * 10**4 // int(relaxed), round(float(gap) * 10**4))
        self.assertIn("at least 12", self.chordbench("gen", "nested", "--n", 11, status=2).stderr)

    def test_prices_prove_the_widest_gap(self):
        text = self.chordbench("gen", "nested", "--n", 10**6).stdout
        sizes = 1, 2, 4, 8, 16, 32, 64, 144, 400
        weights = {line.split()[1]: int(line.split()[2]) for line in text.splitlines()
                   if line.startswith("n ")}
        firsts = [1 + sum(sizes[depth + 1:]) for depth in range(9)]  # on the way to the first leaf
        totals = [weights.get(str(first), 1) * size * 2 ** (8 - depth)
                  for depth, (size, first) in enumerate(zip(sizes, firsts))]
        self.assertIn("p edge 2480 ", text)
        bound = price_bound(sizes, totals, (3, 6, 11, 20, 37, 71, 121, 250, 550), 2)
        self.assertEqual(self.json("solve", "bound-mkcs-sum", "-", stdin=text)["bound"], 621832)
        self.assertTrue(1.3675 * 621832 < bound <= 850398, bound)

    def test_each_further_depth_adds_the_limit(self):
        most = max(math.exp(-t) * (t - 1 + math.exp(-t)) for t in (i / 1000 for i in range(5000)))
        self.assertAlmostEqual(1 / (4 * most), 1.5441, delta=5e-5)
        parts, bounds = 40, []
        for depth in 110, 140:
            sizes = [10 * (1 - 1 / parts) ** -j for j in range(depth)]
            bounds.append(price_bound(sizes, [1 / s for s in sizes],
                                      [s / (2 * most) for s in sizes], parts))
        self.assertAlmostEqual((bounds[1] - bounds[0]) / 30, 1.5441, delta=0.02)


if __name__ == "__main__":
    unittest.main()
