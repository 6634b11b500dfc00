"""Finding a Python that has some libraries, and letting it import chordbench."""

import os
import subprocess
import sys
import unittest
from pathlib import Path

from tests.support.harness import PROGRAM, ROOT, SANITIZED

HAS_MODULES = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))"
MODULE_FOLDER = ROOT / "scripts" / "python"


def python_with(*modules):
    """Debian's packages are seen only by Debian's Python, which may not be the one running."""
    for python in map(Path, (sys.executable, "/usr/bin/python3")):
        if python.exists() and subprocess.call([python, "-c", HAS_MODULES, *modules]) == 0:
            return python
    raise unittest.SkipTest(f"no Python here has all of {', '.join(modules)}")


def module_environment():
    if SANITIZED:
        raise unittest.SkipTest("Python cannot load the sanitized library")
    return {**os.environ, "PYTHONPATH": str(MODULE_FOLDER), "PYTHONDONTWRITEBYTECODE": "1",
            "CHORDBENCH_LIBRARY": str(Path(PROGRAM).with_name("libchordbench.so.2"))}
