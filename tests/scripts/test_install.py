"""make install into a temporary folder, from the build under test."""

import os
import py_compile
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from tests.support.harness import PROGRAM, ROOT, SANITIZED
from tests.support.pages import blocks_of


def run(*command, says="", **environment):
    done = subprocess.run(list(map(str, command)), env={**os.environ, **environment}, text=True,
                          capture_output=True, timeout=300, check=False)
    if done.returncode != 0 or not re.fullmatch(says, done.stderr):
        raise AssertionError(f"{command}: {done.stderr}")
    return done.stdout


def make(*arguments, **options):
    """Builds nothing: other tests are running the same files."""
    build = os.path.relpath(Path(PROGRAM).parent, ROOT)
    run("make", "-s", "-C", ROOT, "--assume-old=all", f"--assume-old={build}/package/place",
        f"BUILD={build}", *arguments, MAKEFLAGS="", **options)


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


@unittest.skipIf(SANITIZED, "the sanitized build is not for installing")
class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.prefix = cls.folder / "my prefix"
        make("install", f"PREFIX={cls.prefix}")

    def flags(self, *options):
        return shlex.split(run("pkg-config", *options, "chordbench",
                               PKG_CONFIG_PATH=str(self.prefix / "lib/pkgconfig")))

    def test_both_libraries_export_exactly_the_names_of_the_header(self):
        header = re.sub(r"(?s)/\*.*?\*/", "", (self.prefix / "include/chordbench.h").read_text())
        declared = set(re.findall(r"\b(cb_\w+)[(\[]", header))
        self.assertIn("cb_solve", declared)
        for scope, name in ("--extern-only", "libchordbench.a"), ("--dynamic", "libchordbench.so"):
            symbols = run("nm", scope, "--defined-only", self.prefix / "lib" / name)
            self.assertEqual(set(re.findall(r"(?m)^\w+ \w (\S+)", symbols)), declared)

    def test_the_example_builds_through_pkg_config(self):
        (example,) = [block for block in blocks_of(ROOT / "docs/library.md") if block.file]
        source, program, graph = (self.folder / name for name in (example.file, "example", "g"))
        source.write_text(example.text)
        graph.write_text("p edge 2 1\nn 1 0.5\nn 2 4\ne 1 2\n")
        static = ["-l:libchordbench.a" if flag == "-lchordbench" else flag
                  for flag in self.flags("--static", "--libs")]
        for libraries, path in (self.flags("--libs"), str(self.prefix / "lib")), (static, ""):
            run("cc", "-std=c11", "-Wall", "-Wextra", "-Wpedantic", source, *self.flags("--cflags"),
                *libraries, "-o", program)
            self.assertEqual(run(program, graph, LD_LIBRARY_PATH=path), "sum 5\n")
            self.assertRegex(run(program, LD_LIBRARY_PATH=path), r"^sum \d+\n$")

    def test_the_python_module_finds_the_installed_library(self):
        script = ("import chordbench as cb; print(cb.solve('msc-lp', {1: [2], 2: []}).objective);"
                  "print(cb.library.find_library())")
        output = run(sys.executable, "-B", "-c", script, CHORDBENCH_LIBRARY="",
                     PYTHONPATH=str(self.prefix / "lib/python3/dist-packages")).splitlines()
        self.assertEqual(output[0], "3")
        self.assertEqual(Path(output[1]).resolve().parent, self.prefix.resolve() / "lib")

    def test_the_man_page_has_every_flag_of_the_help(self):
        page = self.prefix / "share/man/man1/chordbench.1"
        program = self.prefix / "bin/chordbench"
        commands = re.findall(r"(?m)^  (\w+) ", run(program, "--help"))
        helps = run(program, "list") + "".join(run(program, name, "--help") for name in commands)
        flags = set(re.findall(r"(?m)^ +(?:-o, )?(--[\w-]+)", helps))
        self.assertIn("--eps", flags)
        text = page.read_text().replace("\\", "")
        self.assertLessEqual(flags, set(re.findall(r"--[\w-]+", text)))
        if shutil.which("groff"):
            run("groff", "-man", "-ww", "-k", "-z", page)

    def complete(self, line):
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _chordbench; '
                  'echo "${COMPREPLY[@]}"')
        installed = self.prefix / "share/bash-completion/completions/chordbench"
        return run("bash", "-c", script, installed, "chordbench", *line.split(" ")).split()

    def test_completion(self):
        for line, offers in (("so", ["solve"]), ("solve msc-gr", ["msc-greedy"]),
                             ("gen kt", ["ktree"]), ("solve msc-lp g --ep", ["--eps"]),
                             ("solve msc-greedy g --ep", []), ("solve msc-lp ", []),
                             ("solve msc-lp --rounding = r", ["random"]),
                             ("convert g --to gr", ["graphml", "graph6"]), ("run qui", ["quick"])):
            self.assertEqual(self.complete(line), offers, line)

    def test_uninstall_leaves_only_what_others_added(self):
        stage = self.folder / "stage"
        make("install", f"DESTDIR={stage}", "PREFIX=/opt/x")
        self.assertEqual(files_under(stage / "opt/x"), files_under(self.prefix))
        self.assertIn("share/chordbench/suites/quick.ini", files_under(self.prefix))
        self.assertIn("prefix=/opt/x\n", (stage / "opt/x/lib/pkgconfig/chordbench.pc").read_text())
        module = next(stage.rglob("py.typed")).parent
        added = {stage / "opt/x/share/chordbench/suites/mine.ini", module / "mine.py"}
        for path in added:
            path.touch()
        py_compile.compile(module / "__init__.py")
        make("uninstall", f"DESTDIR={stage}", "PREFIX=/opt/x")
        self.assertEqual(files_under(stage), {str(path.relative_to(stage)) for path in added})

    def test_an_edited_suite_outlasts_installing_and_uninstalling(self):
        prefix = self.folder / "edited"
        make("install", f"PREFIX={prefix}")
        suite = prefix / "share/chordbench/suites/quick.ini"
        original = suite.read_text()
        suite.write_text("mine")
        make("install", f"PREFIX={prefix}", says=".*quick.ini has your edits.*\n")
        self.assertEqual(suite.with_name("quick.new.ini").read_text(), original)
        make("uninstall", f"PREFIX={prefix}", says=".*quick.ini.*has your edits.*\n")
        self.assertEqual(files_under(prefix), {"share/chordbench/suites/quick.ini"})
        self.assertEqual(suite.read_text(), "mine")
