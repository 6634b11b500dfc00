"""Random renumberings of each graph."""

import csv
from xml.etree import ElementTree

from tests.support.sweeps import SweepTest

DB = "out/results.db"
JOBS = "name,start,end,weight\na,0,3,1.5\nb,2,5,2\nc,4,6,0.75\nd,5,9,4\ne,8,9,7\n"
PATH_OF_4 = "p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n"
SPEC = """[instances.tree-model]
n = 12
weights = uniform:1:9
count = 2
renumberings = {0}
[instances.file]
files = jobs.csv
renumberings = {0}
[instances.printed]
command = cat two.g6
renumberings = {0}
[algorithm.msc-greedy]
[algorithm.msc-ilp]
"""


class NumberingTest(SweepTest):
    def setUp(self):
        super().setUp()
        self.write("jobs.csv", JOBS)
        self.write("two.g6", "Ch\nEq_?\n")

    def test_each_source_gives_the_same_graphs_in_other_orders(self):
        self.sweep(SPEC.format(0), out="plain")
        self.sweep(SPEC.format(3))
        optima = ("SELECT graph, n, m, omega, objective FROM run_results"
                  " WHERE algorithm = 'msc-ilp' ORDER BY run")
        self.assertEqual(self.query(optima),
                         [row for row in self.query(optima, out="plain") for _ in range(3)])
        self.assertEqual(self.query("SELECT DISTINCT instance, numbering FROM run_results"
                                    " WHERE family = 'file' ORDER BY 2"),
                         [(f"jobs.csv numbering {i}", i) for i in (1, 2, 3)])
        self.assertIn("30 already done; 10 to do", self.sweep(SPEC.format(4)).stderr)
        for shard in (1, 2):
            self.sweep(None, "--shard", f"{shard}/2", out=f"s{shard}")
        self.chordbench("merge", "all/results.db", "s1/results.db", "s2/results.db")
        ids = ("run", "instance_id")
        self.assertCountEqual(self.rows("all", without=ids), self.rows(without=ids))

    def test_replay_and_export_give_the_renumbered_graph(self):
        self.sweep(SPEC.format(3))
        orders = set()
        for run, objective, family in self.query("SELECT run, objective, family FROM run_results"
                                                 " WHERE algorithm = 'msc-greedy'"):
            self.chordbench("replay", DB, run)
            graph, solution = self.chordbench("export", DB, run).stdout.split()
            self.assertEqual(self.json("solve", "msc-greedy", graph)["objective"], objective)
            # Labels and weights have followed, so the solution is one of the original file too.
            checked = self.chordbench("verify", "jobs.csv" if family == "file" else graph, solution)
            self.assertEqual(float(checked.stdout.split()[-1]), objective)
            if family == "file":
                nodes = ElementTree.parse(self.folder / graph).findall(".//{*}node")
                orders.add("".join(node.get("id") for node in nodes))
        self.assertGreater(len(orders), 1)

    def test_ties_show_and_count_as_one_instance(self):
        self.write("g.col", PATH_OF_4)
        self.sweep("[instances.g]\nfiles = g.col\nrenumberings = 20\n"
                   "[algorithm.msc-greedy]\nties = order\n"
                   "[algorithm.echo]\ncommand = sh -c 'cat $0 >> seen; seq 4 | sed \"s/.*/& &/\"'")
        self.assertEqual(set(self.column("SELECT objective FROM run_results"
                                         " WHERE algorithm = 'msc-greedy'")), {6, 7})
        self.assertGreater(len(set((self.folder / "seen").read_text().split("p edge"))), 5)
        text = self.chordbench("table", DB, "--format", "csv").stdout
        self.assertEqual({row["instances"] for row in csv.DictReader(text.splitlines())}, {"1"})
