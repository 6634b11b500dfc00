"""chordbench gen, and the tree model against its published figures and its definition."""

import csv
import itertools
import math
import random
import shlex
import statistics
import unittest

from tests.support.harness import DATA, SANITIZED, ProgramTest, needs_data


def connecting_subtree(parent, rng, mean=1.5):
    n = len(parent)
    chances = [mean ** count / math.factorial(count) for count in range(n)]
    terminals = rng.sample(range(n), max(1, rng.choices(range(n), chances)[0]))
    paths = []
    for node in terminals:
        paths.append({node})
        while node:
            node = parent[node]
            paths[-1].add(node)
    common = set.intersection(*paths)
    return set.union(*paths) - common | {max(common)}


def pruned_subtree(parent, rng, f=0.6, s=0.5):
    n = len(parent)
    deleted = set(rng.sample(range(1, n), round(f * (n - 1))))
    component = [{0}]
    for node in range(1, n):
        component.append(set() if node in deleted else component[parent[node]])
        component[node].add(node)
    components = [component[top] for top in [0, *sorted(deleted)]]
    sizes = sorted({len(nodes) for nodes in components})
    size = rng.choice(sizes[int(s * len(sizes)):])
    return rng.choice([nodes for nodes in components if len(nodes) == size])


class GenTest(ProgramTest):
    def facts(self, *arguments):
        return self.json("info", "-", stdin=self.chordbench("gen", *arguments).stdout)

    def test_the_first_line_repeats_the_graph(self):
        text = self.chordbench("gen", "interval", "--n", 30, "--lengths", "pareto", "--weights",
                               "uniform:2:9", "--seed", 5).stdout
        self.chordbench(*shlex.split(text.splitlines()[0])[2:], "-o", "again.col")
        self.assertEqual((self.folder / "again.col").read_text(), text)
        self.assertEqual(text.count("\nn "), 30)

    def test_bad_requests_name_their_cause_and_write_nothing(self):
        for request, cause in [
            ("chordel --n 5", "did you mean 'chordal'"),
            ("tree", "'n' is required"),
            ("tree --n 5 --weights uniform:9:2", "LO <= HI"),
            ("tree --n 5 --weights log-uniform:0:9", "1 <= LO <= HI"),
            ("tree --n 5 --weights uniform:-1:2", "0 <= LO"),
            ("tree --n 5 --weights uniform:1:2:3", "LO <= HI"),
            ("tree --n 5 --weights degre", "did you mean 'degree'"),
            ("tree --n 5 --weights unit:3", "no limits"),
            ("tree --n 5 --weights uniform:4000000000000000000:4000000000000000000", "overflow"),
            ("split --n 5 --clique 6", "at most n"),
            ("split --n 9 --min-degree 3 --max-degree 2", "at most max_degree"),
            ("hardness --n 7", "even"),
            ("ktree --n 1e6 --k 1000", "limit of 500000000 edges"),
            ("split --n 1e5 --clique 1e5", "limit of 500000000 edges"),
            ("tree-model --n 1e5 --size 2e4", "limit of 500000000 edges"),
            ("tree-model --n 1e6 --method pruned --f 0.5", "raise f"),
        ]:
            with self.subTest(request):
                done = self.chordbench("gen", *request.split(), "-o", "graph.col", status=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_parameter_of_another_method_is_refused(self):
        done = self.chordbench("gen", "tree-model", "--n", 9, "--lambda", 2, status=2)
        self.assertIn("--method connecting", done.stderr)
        self.assertEqual(self.chordbench("gen", "tree-model", "--n", 9, "--size", 2).stderr, "")

    def test_subtrees_match_their_definitions(self):
        n, rng = 40, random.Random(1)
        for draw, flags in [(connecting_subtree, "--method connecting --lambda 1.5"),
                            (pruned_subtree, "--method pruned --f 0.6 --s 0.5")]:
            expected = []
            for _ in range(100):
                parent = [0] + [rng.randrange(node) for node in range(1, n)]
                subtrees = [draw(parent, rng) for _ in range(n)]
                expected.append(sum(bool(a & b) for a, b in itertools.combinations(subtrees, 2)))
            found = []
            for seed in range(50):
                done = self.chordbench(*f"gen tree-model --n {n} {flags} --seed {seed}".split())
                found.append(done.stdout.count("\ne "))
            error = statistics.stdev(expected) * math.sqrt(1 / 100 + 1 / 50)
            self.assertAlmostEqual(statistics.mean(found), statistics.mean(expected),
                                   delta=3 * error, msg=flags)

    @needs_data
    @unittest.skipIf(SANITIZED, "seven million edges take too long here")
    def test_growing_subtrees_match_the_published_table(self):
        with open(DATA / "generator-table.csv", newline="") as table:
            rows = [row for row in csv.DictReader(table) if row["n"] == "1000"]
        self.assertEqual(len(rows), 4)
        for row in rows:
            graphs = [self.facts("tree-model", "--n", 1000, "--size", row["avg_subtree_k"],
                                 "--seed", seed) for seed in range(1, 11)]
            for field, column, tolerance in [("m", "edges", 0.15),
                                             ("maximal_cliques", "maximal_cliques", 0.06)]:
                ratio = statistics.mean(graph[field] for graph in graphs) / float(row[column])
                self.assertAlmostEqual(ratio, 1, delta=tolerance, msg=f"{column} of {row}")


if __name__ == "__main__":
    unittest.main()
