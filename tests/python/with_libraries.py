"""Run by test_module.py, beside its sweep, under a Python that has networkx and pandas."""

import sqlite3
import unittest
import warnings
from pathlib import Path

import chordbench
import networkx
import numpy
import pandas

TESTS = Path(__file__).parents[1]


class Networkx(unittest.TestCase):
    def test_generate_makes_a_networkx_graph(self):
        graph = chordbench.generate("tree-model", n=30, weights="uniform:1:100")
        plain = chordbench.generate("tree-model", n=30, weights="uniform:1:100", networkx=False)
        self.assertTrue(networkx.is_chordal(graph))
        self.assertEqual({v: set(graph[v]) for v in graph}, plain)
        self.assertEqual(dict(graph.nodes(data="weight")), plain.weights)

    def test_every_kind_of_graph_is_solved(self):
        for kind in networkx.Graph, networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph:
            graph = kind([("b", "a"), ("b", "a"), ("c", "b"), ("d", "c")])
            graph.add_node("a", size=numpy.float64(0.5))
            graph.add_node("b", size=numpy.int64(7))
            result = chordbench.solve("msc-ilp", graph, weight="size")
            self.assertEqual((result.colors, result.objective), (dict(a=2, b=1, c=2, d=1), 11))
            view = graph.subgraph("abd")
            self.assertEqual(chordbench.solve("msc-ilp", view).objective, 4)

    def test_weights_are_never_dropped_in_silence(self):
        graph = networkx.path_graph(3)
        networkx.set_node_attributes(graph, {0: 10, 1: 50, 2: 10}, "Weight")
        for options in {}, {"weight": "wieght"}:
            with self.assertRaisesRegex(chordbench.InputError, "they have .'Weight'."):
                chordbench.solve("msc-ilp", graph, **options)
        self.assertEqual(chordbench.solve("msc-ilp", graph, weight="Weight").objective, 90)
        for kind in networkx.Graph, networkx.MultiDiGraph:
            graph = kind([(0, 1), (1, 2, {"weight": 7})])
            with self.assertWarnsRegex(UserWarning, "edges") as caught:
                chordbench.solve("msc-ilp", graph)
            self.assertEqual(caught.filename, __file__)
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                self.assertEqual(chordbench.solve("msc-ilp", graph, weight=None).objective, 4)


class Pandas(unittest.TestCase):
    def test_a_series_is_read_by_node(self):
        graph = chordbench.Graph([(0, 1), (1, 2)], pandas.Series({0: 10, 1: 50, 2: 11}))
        self.assertEqual(chordbench.verify(graph, pandas.Series({1: 1, 2: 2, 0: 3})), 102)
        with self.assertRaisesRegex(chordbench.InputError, "two colours"):
            chordbench.verify(graph, pandas.Series([1, 2, 1, 3], index=[0, 1, 2, 2]))

    def test_only_the_runs_that_the_experiment_asks_for_are_loaded(self):
        self.assertEqual(list(chordbench.load("fewer").n), [6])
        everything = chordbench.load("fewer", everything=True)
        self.assertEqual(everything[["n", "counted"]].values.tolist(), [[5, 0], [6, 1]])

    def test_parameters_and_details_are_columns(self):
        frame = chordbench.load("out ?#")
        paper, mine = frame[frame.algorithm == "msc-lp"], frame[frame.algorithm == "mine"]
        self.assertEqual(list(paper.c), [2, 2.5])
        self.assertEqual(list(paper.rounding), ["derandomized"] * 2)
        self.assertEqual(list(paper.rho), [1, 1])
        self.assertEqual(set(frame["instance.k"]), {2})
        self.assertEqual(mine[["k", "note", "param.seconds", "weights"]].values.tolist(),
                         [[1, "two words=1", 5, "uniform:1:9"]])

    def test_a_database_of_any_older_format_has_todays_columns_and_stays_as_it_is(self):
        today = [column[0] for column in sqlite3.connect("fewer/results.db").execute(
            "SELECT * FROM run_results").description]
        for version in 1, 2:
            path = Path(f"old-{version}.db")
            with sqlite3.connect(path) as old:
                old.executescript((TESTS / f"results/store/format_{version}.sql").read_text())
                runs = old.execute("SELECT run, seed FROM run_results ORDER BY run").fetchall()
            before, frame = path.read_bytes(), chordbench.load(path, everything=True)
            self.assertEqual(list(zip(frame.run, frame.seed, strict=True)), runs)
            self.assertEqual(list(frame.columns[:len(today)]), today)
            self.assertEqual(path.read_bytes(), before)

    def test_a_newer_format_is_refused(self):
        Path("new.db").write_bytes(Path("fewer/results.db").read_bytes())
        sqlite3.connect("new.db").execute("PRAGMA user_version = 9")
        self.assertRaisesRegex(chordbench.InputError, "format 9", chordbench.load, "new.db")

    def test_other_files_are_refused(self):
        self.assertRaisesRegex(chordbench.InputError, "sweep.ini", chordbench.load, "sweep.ini")
        self.assertRaises(FileNotFoundError, chordbench.load, "none.db")
        self.assertFalse(Path("none.db").exists())


unittest.main()
