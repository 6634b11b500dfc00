"""The Python module, with the standard library alone."""

import copy
import ctypes
import os
import subprocess
import sys
import warnings
from decimal import Decimal, localcontext

from tests.support.harness import ROOT, ProgramTest
from tests.support.python import MODULE_FOLDER, module_environment, python_with

sys.path.insert(0, str(MODULE_FOLDER))
import chordbench  # noqa: E402
from chordbench import Graph, library  # noqa: E402

TRIANGLE = [("a", (1, 2)), ((1, 2), 3.5), (3.5, "a")]


class ModuleTest(ProgramTest):
    def setUp(self):
        super().setUp()
        os.environ.update(module_environment())


class Solving(ModuleTest):
    def test_every_algorithm_agrees_with_the_program(self):
        graphs = {}
        for family in "interval", "tree", "line":
            self.chordbench("gen", family, "--n", 25, "--weights", "uniform:1:100", "--seed", 7,
                            "-o", f"{family}.col")
            graphs[family] = chordbench.generate(family, n=25, weights="uniform:1:100", seed=7,
                                                 networkx=False)
        self.assertIn("msc-lp", chordbench.algorithms())
        for name in chordbench.algorithms():
            family = {"msc-bipartite": "tree", "msc-planar": "tree", "msc-line": "line"}.get(
                name, "interval")
            k = {"k": 3} if name.startswith("mkcs") or "k-color" in name else {}
            printed = self.json("solve", name, f"{family}.col", "--threads", 1,
                                *["--k", 3] * len(k))
            result = chordbench.solve(name, graphs[family], **k)
            for field in "status", "objective", "bound", "lp_value", "guarantee":
                self.assertEqual(getattr(result, field), printed[field], f"{name} {field}")
            self.assertEqual(result.colors and list(result.colors.values()), printed["colors"])

    def test_colours_are_keyed_by_the_callers_nodes(self):
        graph = Graph(TRIANGLE, {"alone": 2, 3.5: 10, "a": 5})
        result = chordbench.solve("msc-ilp", graph)
        self.assertEqual(result.colors, {"alone": 1, 3.5: 1, "a": 2, (1, 2): 3})
        self.assertEqual((result.status, result.objective, result.bound), ("optimal", 25, 25))
        self.assertEqual(chordbench.verify(graph, result.colors), 25)
        self.assertEqual(chordbench.verify(graph, {"a": 1}, k=1), 5)
        self.assertEqual(chordbench.solve("msc-ilp", graph, weight=None).objective, 7)
        self.assertEqual(chordbench.solve("msc-ilp", {}).objective, 0)

    def test_weights_are_exact_or_refused(self):
        def objective(*weights, **options):
            graph = Graph([(0, 1)], dict(enumerate(weights)))
            return chordbench.solve("msc-ilp", graph, **options).objective

        self.assertEqual(objective(0.1, 0.7), 0.9)
        self.assertEqual(objective(Decimal("2.50"), 100.0), 105)
        self.assertEqual(objective(2**60 + 1, 1), 2**60 + 3)
        self.assertEqual(objective(1 / 3, 1000.005, weight_decimals=2), 1000.67)
        with self.assertRaisesRegex(chordbench.InputError, "weight_decimals=N"):
            objective(1 / 3, 1e6)
        for bad in -1, -0.5, float("nan"), float("inf"), None, "heavy":
            with self.assertRaisesRegex(ValueError, "node 1 has the weight"):
                objective(1, bad)

    def test_the_callers_decimal_context_rounds_no_weight(self):
        graph = Graph([(0, 1)], {0: 123456.789, 1: Decimal("0.0012345")})
        with localcontext() as context:
            context.prec = 4
            self.assertEqual(chordbench.solve("msc-ilp", graph).objective, 123456.791469)

    def test_copies_of_a_graph_keep_its_weights(self):
        graph = Graph([(0, 1), (1, 2)], {0: 10, 1: 50, 2: 10})
        for twin in graph.copy(), copy.copy(graph), copy.deepcopy(graph), graph | {}, {} | graph:
            self.assertEqual(chordbench.solve("msc-ilp", twin).objective, 90)
        twin = graph.copy()
        twin.weights[1] = 1
        twin[0].add(2)
        self.assertEqual((graph.weights[1], graph[0]), (50, {1}))

    def test_colours_that_name_no_node_are_taken_only_in_one_certain_order(self):
        graph = Graph([(2, 0), (0, 1)])
        for colors in [1, 2, 1], {1, 2, 3}, {0: 2, 1: 1, 2: 1}.values():
            self.assertRaisesRegex(chordbench.InputError, "give a dict", chordbench.verify, graph,
                                   colors)
        self.assertEqual(chordbench.verify(Graph(["ba", "ac"]), [1, 2, 1]), 4)

    def test_errors_are_exceptions_that_name_their_cause(self):
        square = Graph(zip("wxyz", "xyzw"))
        for error, message, action in (
                (chordbench.NotChordalError, r"cycle [w-z]\W+[w-z]",
                 lambda: chordbench.solve("msc-lp", square)),
                (chordbench.CheckError, r"\b[wx]\b.*\b[wx]\b",
                 lambda: chordbench.verify(square, dict(w=1, x=1, y=2, z=3))),
                (chordbench.InputError, "msc-lp", lambda: chordbench.solve("msc-pl", {})),
                (chordbench.InputError, "eps must", lambda: chordbench.solve("msc-lp", {}, eps=2)),
                (chordbench.InputError, "'k' is required", lambda: chordbench.solve("mkcs-dp", {})),
                (chordbench.InputError, "seed", lambda: chordbench.solve("msc-lp", {}, seed=-1)),
                (chordbench.InputError, "neighbour 2", lambda: chordbench.verify({1: [2]}, [1])),
                (chordbench.InputError, "not a node", lambda: chordbench.verify(square, {1: 1})),
                (chordbench.InputError, "interval", lambda: chordbench.generate(
                    "intervall", n=3, networkx=False)),
                (chordbench.InputError, "'size'", lambda: chordbench.solve(
                    "msc-ilp", square, weight="size")),
                (TypeError, "chordbench.read", lambda: chordbench.solve("msc-lp", "g.col"))):
            with self.assertRaisesRegex(error, message):
                action()

    def test_a_loop_is_a_warning(self):
        with self.assertWarnsRegex(UserWarning, "loops"):
            self.assertEqual(chordbench.solve("msc-lp", {1: [1, 2], 2: []}).objective, 3)

    def test_a_function_as_the_oracle_yields_claims(self):
        graph = chordbench.generate("interval", n=20, networkx=False)
        result = chordbench.solve(
            "msc-concat", graph, oracle_rho=1,
            oracle=lambda part, k: chordbench.solve("mkcs-ilp", part, k=k).colors)
        self.assertEqual(result.objective, chordbench.verify(graph, result.colors))
        self.assertIsNone(result.guarantee)
        self.assertAlmostEqual(result.details["claimed_guarantee"], 1.7956, places=3)
        with self.assertRaises(ZeroDivisionError):
            chordbench.solve("msc-concat", graph, oracle=lambda part, k: 1 / 0)

    def test_ctrl_c_stops_a_solve(self):
        """No machine proves this colouring optimal, so only the interrupt can end the run."""
        script = ("import chordbench, os, signal, threading\n"
                  "graph = chordbench.generate('gnp', n=200, p=0.5, networkx=False)\n"
                  "threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()\n"
                  "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
                  "try: chordbench.solve('msc-ilp', graph)\n"
                  "except KeyboardInterrupt: print(chordbench.solve('msc-ilp', {1: []}).objective)")
        output = subprocess.check_output([sys.executable, "-c", script], timeout=200)
        self.assertEqual(output, b"1\n")

    def test_read_keeps_labels_and_passes_on_warnings(self):
        jobs = self.write("jobs.csv", "name,start,end,size\nä,0,2,0.5\nb,1,3,4\nc,5,6,1\n")
        with self.assertWarnsRegex(UserWarning, "size"):
            chordbench.read(jobs, networkx=False)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            graph = chordbench.read(jobs, networkx=False, weight_column="size")
        self.assertEqual(graph, {"ä": {"b"}, "b": {"ä"}, "c": set()})
        self.assertEqual(graph.weights, {"ä": 0.5, "b": 4, "c": 1})

    def test_the_structs_match_the_header(self):
        structs = {"cb_error": library.CError, "cb_graph": library.CGraph,
                   "cb_value": library.CValue, "cb_params": library.CParams,
                   "cb_detail": library.CDetail, "cb_result": library.CResult,
                   "cb_claims": library.CClaims,
                   "cb_oracle_request": library.COracleRequest}
        checks = [f"sizeof({name}) == {ctypes.sizeof(struct)}" for name, struct in structs.items()]
        structs["cb_family"] = library.CFamily
        checks += [f"offsetof({name}, {field}) == {getattr(struct, field).offset}"
                   for name, struct in structs.items() for field, _ in struct._fields_]
        source = "".join(f'_Static_assert({check}, "{check}");\n' for check in checks)
        subprocess.run(["cc", "-fsyntax-only", "-include", ROOT / "core/chordbench.h", "-xc", "-"],
                       input=source, text=True, check=True)


class Serving(ModuleTest):
    def solve(self, function, *flags, status=0):
        self.write("g.col", "p edge 3 2\nn 2 2.5\ne 1 2\ne 2 3\n")
        self.write("mine.py", f"import chordbench\n{function}\nchordbench.serve(f, networkx=False)")
        return self.chordbench("solve", "--command", f"'{sys.executable}' mine.py", "g.col",
                               *flags, status=status)

    def test_the_function_gets_what_it_names(self):
        output = self.solve(
            "def f(graph, k, seed, alpha, tag: str, quick=False):\n"
            "    print('stray', end='')\n"
            "    assert graph == {0: {1}, 1: {0, 2}, 2: {1}} and graph.weights[1] == 2.5\n"
            "    assert (k, seed, alpha, tag, quick) == (1, 9, 0.5, '007', True)\n"
            "    return {'colors': {1: 1}, 'steps': 41}",
            "--k", 1, "--seed", 9, "--alpha", ".5", "--tag", "007", "--quick", "on",
            "--json").stdout
        self.assertIn('"objective": 2.5', output)
        self.assertIn('"steps": 41', output)

    def test_mistakes_are_named(self):
        for body, message in (("{3: 1}", "3 has a colour, but is not a node"),
                              ("None", "expected a whole number"), ("[1, 2]", "2 colours for 3"),
                              ("1 / 0", "ZeroDivisionError")):
            self.assertIn(message, self.solve(f"def f(graph): return {body}", status=1).stderr)


class WithLibraries(ModuleTest):
    def test_networkx_and_pandas(self):
        self.write("mine.sh", "echo 1 1\n")
        self.write("sweep.ini", "[instances.ktree]\nn = 8\nk = 2\nweights = uniform:1:9\n"
                   "[algorithm.msc-lp]\nc = 2, 2.5\n[algorithm.mine]\ncommand = sh mine.sh\n"
                   "k = 1\nnote = two words=1\nseconds = 5\n")
        self.chordbench("run", "sweep.ini", "--out", "out ?#", "--no-report")
        self.write("two.ini", "[instances.tree]\nn = 5, 6\n[algorithm.msc-greedy]\n")
        self.chordbench("run", "two.ini", "--out", "fewer", "--no-report")
        self.write("two.ini", "[instances.tree]\nn = 6\n[algorithm.msc-greedy]\n")
        self.chordbench("run", "two.ini", "--out", "fewer", "--no-report")
        script = ROOT / "tests/python/with_libraries.py"
        done = subprocess.run([python_with("networkx", "pandas"), script], cwd=self.folder,
                              capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
