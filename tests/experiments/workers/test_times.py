"""What a run's times cover, where it runs, and its trace."""

import json
import os

from tests.support.commands import CommandTest
from tests.support.sweeps import PATH_OF_3

GRAPH = "[experiment]\nreference = none\n[instances.g]\nfiles = g.col\n"
# Each call uses a known amount of CPU time, however busy the machine is.
BURN = "end = time.process_time() + {}\n    while time.process_time() < end: pass\n    "


class TimesTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("g.col", PATH_OF_3)

    def run_mine(self, command, columns, out="out", more=""):
        self.sweep(f"{GRAPH}[algorithm.mine]\ncommand = {command}\n{more}", "--jobs", 1, out=out)
        return self.query(f"SELECT {columns} FROM run_results ORDER BY run", out=out)

    def test_work_counts_and_waiting_does_not(self):
        for lasting in False, True:
            command = self.command(BURN.format(0.1) + "time.sleep(0.3)", lasting)
            ((seconds, elapsed),) = self.run_mine(command, "seconds, elapsed_seconds", f"{lasting}")
            self.assertGreaterEqual(seconds, 0.099)
            self.assertGreaterEqual(elapsed - seconds, 0.29)

    def test_children_count_whether_or_not_they_are_waited_for(self):
        child = "if os.fork() == 0:\n        " + BURN.format(0.1).replace("\n", "\n    ")
        body = f"r, w = os.pipe()\n    {child}os._exit(0)\n    os.close(w); os.read(r, 1)"
        for i, (lasting, wait) in enumerate([(False, ""), (True, ""), (True, "; os.wait()")]):
            ((seconds,),) = self.run_mine(self.command(body + wait, lasting), "seconds", f"{i}")
            self.assertGreaterEqual(seconds, 0.08)  # the kernel rounds down to two ticks

    def test_the_calls_of_an_oracle_count(self):
        for lasting in False, True:
            command = self.command('answer["x"] = 1\n    ' + BURN.format(0.05) +
                                   'open("calls", "a").write("x")', lasting)
            self.write("calls", "")
            self.sweep(f"{GRAPH}[algorithm.msc-concat]\noracle = {command}\n", out=f"{lasting}")
            (seconds,) = self.column("SELECT seconds FROM run_results", out=f"{lasting}")
            self.assertGreaterEqual(seconds, 0.049 * len((self.folder / "calls").read_text()))
            self.assertGreater(seconds, 0.049)

    def test_a_run_is_pinned_unless_other_runs_hold_the_cores(self):
        allowed = len(os.sched_getaffinity(0))
        body = 'answer["cpus"] = len(os.sched_getaffinity(0))'
        for lasting in False, True:
            rows = self.run_mine(self.command(body, lasting), "json_extract(details, '$.cpus')",
                                 f"{lasting}", "repeats = 2\n")
            self.assertLessEqual({cpus for cpus, in rows}, {1, allowed})

    def test_a_commands_trace_is_put_on_the_runs_clock(self):
        def trace(name, **members):
            self.write("own.sh", f"echo '{json.dumps({'colors': [1, 2, 1], **members})}'")
            ((seconds, stored, message),) = self.run_mine("sh own.sh", "seconds, trace, message",
                                                          name)
            return message or [(round(t / seconds, 4), *rest) for t, *rest in json.loads(stored)]

        self.assertEqual(trace("long", seconds=400, trace=[[100, 5, None], [200, 4, 2.5]]),
                         [(0.25, 5, None), (0.5, 4, 3), (1, 4, 3)])
        self.assertEqual(trace("short", seconds=0, trace=[[0, 5]], bound=4), [(1, 4, 4)])
        self.assertIn('ignored "trace"', trace("boast", trace=[[1, 3]]))

    def test_an_anytime_algorithm_has_a_trace_that_ends_in_its_result(self):
        self.sweep("[experiment]\nreference = none\n[instances.tree-model]\nn = 60\n"
                   "weights = uniform:1:100\n[algorithm.msc-ilp]\n[algorithm.msc-greedy]\n")
        (stored, *result), (none, *_) = self.query(
            "SELECT trace, seconds, objective, bound FROM run_results ORDER BY run")
        self.assertIsNone(none)
        points = json.loads(stored)
        self.assertEqual(points[-1], result)
        self.assertTrue(2 < len(points) <= 64)
        for column, sign in enumerate((1, -1, 1)):
            values = [sign * point[column] for point in points if point[column] is not None]
            self.assertEqual(values, sorted(values))
