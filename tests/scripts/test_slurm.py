"""What slurm.sh asks of sbatch and of the program, with a recorder in place of each."""

import os
import subprocess

from tests.support.harness import ROOT, ProgramTest

RECORDER = """#!/bin/sh
printf '%s\\t' "$@" ${SBATCH_ARRAY_INX:+"--array=$SBATCH_ARRAY_INX"} >> calls
echo >> calls
echo 7
"""


class SlurmTest(ProgramTest):
    def calls(self, *arguments, **variables):
        for name in ("sbatch", "chordbench"):
            self.write(name, RECORDER).chmod(0o755)
        log = self.write("calls", "")
        subprocess.run([ROOT / "scripts/slurm.sh", *arguments], cwd=self.folder, check=True,
                       env={"PATH": f"{self.folder}:{os.environ['PATH']}", **variables},
                       stdout=subprocess.DEVNULL)
        return [line.split("\t")[:-1] for line in log.read_text().splitlines()]

    def test_the_merge_job_takes_only_the_options_that_suit_it(self):
        shared = ["--time=5", "-p", "short", "-Alab", "--comment", "two words", "--mem", "4G"]
        own = ["--array=1-50%10", "-a", "1-3", "--exclusive", "-c4", "--dependency=afterok:3",
               "--output", "mine.log", "-J", "mine", "--time-min=2"]
        given = own[:4] + shared + own[4:]
        _, array, merge = self.calls("a.ini", "50", "out", *given, MERGE_OPTIONS="--nice=9",
                                     SBATCH_ARRAY_INX="1-50")
        script = str(ROOT / "scripts/slurm.sh")
        self.assertEqual(array[5:array.index(script)], given)
        self.assertEqual(merge, [
            "--parsable", "--job-name=chordbench-merge", "--dependency=afterany:7",
            f"--output={self.folder}/out/logs/merge.log", *shared, "--nice=9", script, "--merge",
            str(self.folder / "chordbench"), str(self.folder / "out")])

    def test_only_the_merge_job_waits_so_a_failed_shard_cannot_stop_it(self):
        _, array, merge = self.calls("a.ini", "2", "out", "--wait")
        self.assertEqual(("--wait" in array, "--wait" in merge), (False, True))

    def test_the_merge_job_asks_for_memory_in_one_way(self):
        for given in ["--mem-per-cpu=1G"], ["--mem-per-cpu", "1G"]:
            _, array, merge = self.calls("a.ini", "2", "out", *given, MERGE_OPTIONS="--mem=9G")
            self.assertIn(given[-1], array)
            self.assertEqual([word for word in merge if "--mem" in word or word == "1G"],
                             ["--mem=9G"])

    def test_the_jobs_find_their_files_from_another_folder(self):
        spec = self.write("a.ini", "")
        _, array, _ = self.calls("a.ini", "2", "out", "--chdir=/", CHORDBENCH="./chordbench")
        self.assertEqual(array[-4:], [str(self.folder / "chordbench"), str(spec), "2",
                                      str(self.folder / "out")])

    def test_a_shard_uses_the_cpus_of_its_job(self):
        for variables, jobs in (({"SLURM_CPUS_ON_NODE": "2"}, "2"),
                                ({"SLURM_CPUS_ON_NODE": "64"}, None),
                                ({"SLURM_CPUS_ON_NODE": "64", "SLURM_CPUS_PER_TASK": "4"}, "4")):
            self.write("nproc", "#!/bin/sh\necho 64\n").chmod(0o755)
            (call,) = self.calls("--shard", "chordbench", "a.ini", "5", "out",
                                 SLURM_ARRAY_TASK_ID="2", **variables)
            self.assertEqual(call[call.index("--jobs") + 1] if "--jobs" in call else None, jobs)
