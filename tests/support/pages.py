"""The fenced blocks of the manual. After its language, a fence may have file=NAME, which saves the
block, or needs=PROGRAM, or needs=python:MODULE,MODULE for chordbench's module and those."""

import os
import re
import shutil
import subprocess
import unittest
from collections import namedtuple
from pathlib import Path

from tests.support.harness import PROGRAM, ROOT
from tests.support.python import module_environment, python_with

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
Block = namedtuple("Block", "line language file needs text")
FENCE = re.compile(r"^( *)```(\w*)(?: file=(\S+))?(?: needs=(\S+))?[^\n]*\n(.*?)^ *```",
                   re.MULTILINE | re.DOTALL)


def blocks_of(page):
    text = page.read_text(encoding="utf-8")
    return [Block(text.count("\n", 0, match.start()) + 1, match[2], match[3], match[4],
                  re.sub(f"(?m)^{match[1]}", "", match[5]))
            for match in FENCE.finditer(text)]


def run_page(page, folder):
    """Saves the page's files and runs its sh blocks, up to one whose program is missing."""
    search_path = f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"
    environment = dict(os.environ)
    for block in blocks_of(page):
        if block.needs and block.needs.startswith("python:"):
            python = python_with(*block.needs.removeprefix("python:").split(","))
            environment = module_environment()
            search_path = os.pathsep.join(map(str, (Path(PROGRAM).parent, python.parent,
                                                    os.environ["PATH"])))
        elif block.needs and not shutil.which(block.needs):
            raise unittest.SkipTest(f"{page.name}:{block.line}: {block.needs} is not installed")
        if block.file:
            (folder / block.file).parent.mkdir(parents=True, exist_ok=True)
            (folder / block.file).write_text(block.text, encoding="utf-8")
        elif block.language == "sh":
            done = subprocess.run(
                ["bash", "-euo", "pipefail", "-c", block.text], cwd=folder, input="",
                env={**environment, "PATH": search_path}, capture_output=True, text=True,
                errors="replace", timeout=300, check=False)
            if done.returncode != 0 or "Sanitizer" in done.stderr:
                raise AssertionError(f"{page}:{block.line}: {done.stderr or done.stdout[-2000:]}")
