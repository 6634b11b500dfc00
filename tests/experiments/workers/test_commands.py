"""Commands in a sweep: lasting ones, their claims, and all the ways in which they go wrong."""

import json
import signal

from tests.support.commands import CommandTest
from tests.support.harness import PROGRAM
from tests.support.sweeps import PATH_OF_3, is_alive, wait_until

DB = "out/results.db"
# A clique of n vertices has the optimum n (n + 1) / 2, which first fit finds.
CLIQUES = "[instances.cliques]\nfiles = k*.col\n"


class CliquesTest(CommandTest):
    def cliques(self, *sizes):
        for n in sizes:
            edges = [f"e {u} {v}\n" for v in range(1, n + 1) for u in range(1, v)]
            self.write(f"k{n:02}.col", f"p edge {n} {len(edges)}\n" + "".join(edges))

    def run_mine(self, command, settings="", more="", out="out", status=0):
        return self.sweep(f"[experiment]\nreference = none\n{settings}\n{CLIQUES}"
                          f"[algorithm.mine]\ncommand = {command}\n{more}",
                          "--jobs", 1, out=out, status=status)

    def mine(self, columns, out="out"):
        return self.query(f"SELECT {columns} FROM run_results WHERE label = 'mine' ORDER BY run",
                          out=out)


class FaultsTest(CliquesTest):
    # What happens on the clique of that size, its status, and a part of its message.
    FAULTS = {
        3: ('answer["bound"] = 7', "invalid", "claimed bound is 7, but a solution has 6"),
        5: ('return "Segmentation \\x00 fault"', "invalid", "expected"),
        7: ('answer["colors"][0] = 2', "invalid", "colour"),
        9: ('sys.stdout.write("{"); sys.exit("out of luck")', "crash", "status 1: out of luck"),
        11: ("os.abort()", "crash", "signal 6"),
        13: ('answer = {"error": "no \\u03c9"}', "error", "it gave up: no ω"),
        14: ('return json.dumps(answer)[:-1] + ", oops"', "invalid", "expected one JSON object"),
        15: ('answer["colors"].pop()', "invalid", "expected 15 colours"),
    }

    def test_each_fault_is_one_row_and_the_next_graph_is_solved(self):
        self.cliques(*range(2, 17))
        body = "\n    ".join(f"if n == {n}: {fault[0]}" for n, fault in self.FAULTS.items())
        for lasting in False, True:
            out = f"out{lasting}"
            self.run_mine(self.command(body, lasting), out=out, status=1)
            rows = self.mine("n, status, message, objective", out)
            self.assertEqual(len(rows), 15)
            for n, status, message, objective in rows:
                _, expected, cause = self.FAULTS.get(n, (None, "ok", ""))
                self.assertEqual(status, expected, (lasting, n, message))
                self.assertIn(cause, message or "")
                self.assertEqual(objective, n * (n + 1) // 2 if status == "ok" else None)
        self.assertFalse(any(map(is_alive, self.started())))

    def test_limits_end_a_lasting_command_and_it_starts_again(self):
        self.cliques(2, 3, 4, 5, 6)
        command = self.command(
            'if n == 3: hog = b"x" * (300 << 20); time.sleep(600)\n'
            '    while n == 5: os.write(1, b"spam " * 100000)')
        self.run_mine(command, "memory_limit = 200", status=1)
        self.assertEqual([status for status, in self.mine("status")],
                         ["ok", "memory", "ok", "invalid", "ok"])

    def test_a_hang_is_a_timeout_and_a_late_answer_is_kept(self):
        """In sh, which starts within the limit on any machine."""
        self.cliques(2, 3, 4)
        self.write("own.sh", """
            answer() { echo "chordbench answer $id {\\"colors\\": [$(seq -s, "$n")]}"; }
            echo chordbench lasting files
            while read -r id seed k limit graph; do
                n=$(head -n 1 "$graph" | cut -d ' ' -f 3)
                if [ "$n" = 2 ]; then setsid sleep 600 & echo $! > starts; wait; fi
                if [ "$n" = 3 ]; then trap answer TERM; sleep 600 & wait; else answer; fi
            done
            """)
        self.run_mine("sh own.sh", "time_limit = 2")
        self.assertEqual(self.mine("status, objective"),
                         [("timeout", None), ("timeout", 6), ("ok", 10)])
        self.assertIn('no line "chordbench answer ID', self.mine("message")[0][0])
        self.assertFalse(is_alive(*self.started()))

    def test_a_solver_behind_a_shell_gets_the_grace_period(self):
        self.cliques(2)
        self.write("own.sh", "sh solver.sh; exit\n")
        self.write("solver.sh", "trap 'sleep 0.1; echo 1 1; echo 2 2' TERM; sleep 600 & wait\n")
        self.run_mine("sh own.sh", "time_limit = 1")
        self.assertEqual(self.mine("status, objective"), [("timeout", 3)])

    def test_nothing_outlives_a_killed_runner(self):
        self.cliques(2, 3)
        command = self.command(
            'if n == 3: subprocess.run(["sh", "-c", "echo $$ >> starts; exec sleep 600"],'
            ' start_new_session=True)')
        self.write("sweep.ini", f"{CLIQUES}[algorithm.mine]\ncommand = {command}\n")
        self.write("starts", "")
        runner = self.start_sweep("--jobs", 1)
        wait_until(lambda: len(self.started()) == 3)
        self.end(runner, signal.SIGKILL)
        wait_until(lambda: not any(map(is_alive, self.started())))


class LastingTest(CliquesTest):
    def test_one_process_serves_every_graph_and_k_among_other_runs(self):
        self.cliques(2, 3, 4)
        noise = ('print(request); print("chordbench answer", request["id"] - 1, "{}");'
                 ' print("50%", end=""); answer["seen"] = request["params"]["mode"]')
        self.run_mine(self.command(noise), more="k = 1, 2\nmode = a, b\n[algorithm.msc-greedy]\n")
        rows = self.mine("status, k, objective, params, details")
        self.assertEqual(len(rows), 12)
        for status, k, objective, params, details in rows:
            self.assertEqual((status, objective), ("ok", k))
            self.assertEqual(json.loads(details), {"seen": params[-1], "lasting": 1})
        self.assertEqual(len(self.started()), 4)  # each mode: once to greet, and once to last
        table = self.chordbench("table", DB, "--metric", "seconds").stdout
        self.assertIn("but not starting it", " ".join(table.split()))

    def test_one_that_quits_between_graphs_is_started_again(self):
        self.cliques(2, 3, 4)
        self.run_mine(self.command('if request["id"] == 2: sys.exit()'))
        self.assertEqual(self.mine("status"), [("ok",)] * 3)

    def test_an_edited_script_takes_over(self):
        self.cliques(2, 3, 4, 5, 6)
        self.run_mine(self.command(
            'answer["edition"] = 1 + 0\n    if n == 3: text = open("mine.py").read();'
            ' open("mine.py", "w").write(text.replace("1 + " + "0", "2"))'))
        rows = self.mine("json_extract(details, '$.edition'), fingerprint")
        self.assertEqual([edition for edition, _ in rows], [1, 1, 2, 2, 2])
        self.assertEqual([edition for edition, known in rows if known == rows[-1][1]], [2, 2, 2])

    def test_each_run_has_its_own_peak(self):
        self.cliques(2, 3)
        self.run_mine(self.command('if n == 2: hog = b"x" * (80 << 20)'))
        (large, spent), (small, _) = self.mine("peak_kb, cpu_seconds")
        self.assertGreater(large - small, 60 << 10)
        self.assertGreater(spent, 0)

    def test_one_that_does_not_greet_gets_only_its_arguments(self):
        self.cliques(2)
        self.write("own.sh", 'echo "$# $2 $3 $(wc -c)" >> seen; echo 1 1; echo 2 2\n')
        self.run_mine("sh own.sh", more="lasting = on\n")
        self.assertEqual((self.folder / "seen").read_text(), "3 --lasting on 0\n")
        self.assertEqual(self.mine("status, objective"), [("ok", 3)])


class ClaimsTest(CliquesTest):
    SPEC = ("[experiment]\nreference = none\n{}\n[instances.g]\nfiles = g.col\n"
            "[algorithm.mine]\ncommand = sh own.sh\n[algorithm.{}]\n")

    def claim(self, answer, trust="", other="msc-greedy", status=0):
        """On a path of three vertices, whose optimum is 4."""
        self.write("g.col", PATH_OF_3)
        self.write("own.sh", f"echo '{json.dumps(answer)}'\n")
        return self.sweep(self.SPEC.format(trust, other), "--redo", "mine", status=status)

    def test_claims_stay_apart_from_what_is_proved_and_measured(self):
        self.claim({"colors": [1, 2, 1], "bound": 3.2, "guarantee": 2, "seconds": 500,
                    "status": "optimal", "moves": 7, "counters": {"rule": "a", "c": 9}})
        self.assertEqual(
            self.mine("status, bound, guarantee, reference, c, seconds < 400, claimed_bound,"
                      " claimed_guarantee, claimed_seconds, trusted, details"),
            [("ok", None, None, None, None, 1, 4, 2, 500, 0, '{"moves":7,"rule":"a","c":9}')])
        for metric, value in ("claimed_seconds", "500"), ("detail.moves", "7"):
            self.assertIn(value, self.chordbench("table", DB, "--metric", metric).stdout)
        table = self.chordbench("table", DB, "--metric", "claimed_seconds").stdout
        self.assertIn("A claimed time is a command's own figure", table)
        self.chordbench("merge", "copy/results.db", DB)
        self.assertEqual(self.rows("copy"), self.rows())

    def test_trust_makes_a_reference_that_is_marked_and_can_be_withdrawn(self):
        self.claim({"colors": [1, 2, 1], "bound": 4}, "trust = mine")
        self.assertEqual(self.mine("status, bound, reference, reference_kind, ratio, trusted"),
                         [("ok", None, 4, "claimed", 1, 1)])
        self.assertIn("claimed", self.chordbench("table", DB).stdout)
        self.assertEqual(self.column("SELECT algorithm FROM reference_sources"), ["mine"])
        self.assertIn("0 to do", self.sweep(self.SPEC.format("", "msc-greedy")).stderr)
        self.assertEqual(self.mine("reference, trusted"), [(None, 0)])
        self.sweep(self.SPEC.format("trust = mine", "msc-ilp"))
        self.assertEqual(self.mine("reference_kind"), [("optimum",)])
        self.assertIn("did you mean 'mine'", self.claim({}, "trust = mien", status=2).stderr)

    def test_another_runs_solution_refutes_a_claim_and_nothing_is_lost(self):
        for lie, said in ({"bound": 5}, "claimed bound 5"), ({"guarantee": 1.1}, "guarantee 1.1"):
            done = self.claim({"colors": [2, 1, 2], **lie}, "trust = mine", "msc-ilp", status=1)
            self.assertRegex(done.stderr, f"FALSE CLAIM: run 1 .*{said}, but run 2 reached 4")
            self.assertEqual(self.mine("status, objective, reference, reference_kind"),
                             [("ok", 5, 4, "optimum")])

    def test_the_output_of_solve_is_an_answer(self):
        self.write("g.col", PATH_OF_3 + "n 1 0.25\n")
        names = ["msc-ilp", "msc-lp", "bound-lp-msc"]
        self.sweep("[instances.g]\nfiles = g.col\n[algorithm.mine]\n"
                   f"command = '{PROGRAM}' solve {{name}} --json\nname = {', '.join(names)}\n")
        for name, row in zip(names, self.mine("status, objective, claimed_bound, bound, message")):
            own = self.json("solve", name, "g.col")
            self.assertEqual(row, ("ok", own["objective"], own["bound"], None, None))


class OracleTest(CliquesTest):
    def oracle(self, command, *options, more="", status=0):
        return self.sweep(f"{CLIQUES}[algorithm.msc-concat]\noracle = mkcs-dp, {command}\n"
                          f"oracle_rho = 0.75\n{more}", "--jobs", 1, *options, status=status)

    def test_its_guarantee_is_a_claim_and_its_script_is_a_version(self):
        self.cliques(4, 5)
        command = self.command()
        self.oracle(command)
        stated = self.json("theory", "--rho", 0.75)["ratio"]
        rows = self.query("SELECT guarantee NOT NULL, claimed_guarantee, fingerprint NOT NULL,"
                          " version, objective FROM run_results ORDER BY run")
        self.assertEqual(rows, [(1, None, 0, None, 10), (0, stated, 1, None, 10),
                                (1, None, 0, None, 15), (0, stated, 1, None, 15)])
        self.assertEqual(len(self.started()), 2)
        self.assertIn("--allow-command", self.chordbench("replay", DB, 2, status=2).stderr)
        self.chordbench("replay", DB, 2, "--allow-command")
        self.command("pass  # edited")
        self.assertIn("2 stored runs came from msc-concat with another version of the command",
                      self.oracle(command).stderr)

    def test_its_faults_are_rows(self):
        self.cliques(3, 4, 5, 6)
        body = ('if n == 3: answer["colors"] = [0] * n\n'
                '    if n == 4: answer["colors"] = [1, 2, 3, 4]\n'
                '    if n == 5: sys.exit("out of luck")')
        for lasting in False, True:
            self.oracle(self.command(body, lasting), "--redo", "msc-concat", status=1,
                        more="c = 3\nrounding = derandomized\n")
            rows = self.query("SELECT status, message FROM run_results WHERE fingerprint NOT NULL"
                              " ORDER BY n LIMIT 3")
            self.assertEqual([status for status, _ in rows], ["invalid", "invalid", "crash"])
            for (_, message), cause in zip(rows, ["stated rho = 0.75", "colour", "out of luck"]):
                self.assertRegex(message, f"^the oracle, on a subgraph .*{cause}")
