"""A sweep's results as a DataFrame."""

import contextlib
import json
import os
import re
import shutil
import sqlite3
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .errors import Error, InputError, require

APPLICATION_ID = 0x43485244  # "CHRD"
FORMAT_VERSION = 3
LOCK_WAIT_SECONDS = 60  # a running sweep holds its lock only while it commits
EXACT_IN_FLOAT = 1 << 53
# The tables hold one parameter to a line. The view joins them by spaces, which a value may hold.
QUERY = """SELECT run_results.*, runs.settings, instances.settings FROM run_results
           JOIN runs ON runs.id = run JOIN instances ON instances.id = instance_id
           WHERE run_results.counted OR ? ORDER BY run"""

Rows = tuple[list[str], list[tuple[Any, ...]]]  # the names of the columns, and the rows


def number_or_text(text: str) -> int | float | str:
    if re.fullmatch(r"[+-]?\d+", text):
        return int(text)
    return float(text) if re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", text) else text


def parse_settings(text: str | None) -> dict[str, Any]:
    pairs = (line.partition("=") for line in (text or "").split("\n") if line)
    return {name: number_or_text(value) for name, _, value in pairs}


def find_program() -> str:
    """The program of this module's checkout or installation comes before any on the PATH."""
    around = Path(__file__).resolve().parents
    folders = [str(folder / name) for folder in around[:4] for name in ("build", "bin")]
    program = shutil.which(os.environ.get("CHORDBENCH") or "chordbench",
                           path=os.pathsep.join([*folders, *os.get_exec_path()]))
    if program is None:
        raise Error("reading a database of an older format takes the program chordbench; put it on "
                    "the PATH, or name it in CHORDBENCH")
    return program


def fetch_upgraded(database: sqlite3.Connection, path: Path, everything: bool) -> Rows:
    """The program alone has the migrations. Merging a database into its own copy upgrades that."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "results.db"
        with contextlib.closing(sqlite3.connect(copy)) as target:
            database.backup(target)
        done = subprocess.run([find_program(), "merge", copy, path.resolve()],
                              capture_output=True, text=True, errors="replace", check=False)
        with contextlib.closing(sqlite3.connect(copy)) as target:
            if format_version(target) != FORMAT_VERSION:
                raise InputError(f"cannot upgrade a copy of {path}: "
                                 f"{done.stderr.strip() or 'the program is of another release'}")
            return select(target, everything)


def format_version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def select(database: sqlite3.Connection, everything: bool) -> Rows:
    database.text_factory = lambda text: text.decode(errors="replace")
    cursor = database.execute(QUERY, [everything])
    return [column[0] for column in cursor.description[:-2]], cursor.fetchall()


def fetch(path: Path, everything: bool) -> Rows:
    """Reads the rows and closes the database, so that no cursor holds up a sweep."""
    if not path.is_file():
        raise FileNotFoundError(f"there is no database at {path}")
    # Not read-only: after a crash, SQLite must roll back the journal before it can read.
    address = f"{path.resolve().as_uri()}?mode=rw"
    try:
        database = sqlite3.connect(address, timeout=LOCK_WAIT_SECONDS, uri=True)
        with contextlib.closing(database):
            if database.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
                raise InputError(f"{path} is not a chordbench database")
            version = format_version(database)
            if version > FORMAT_VERSION:
                raise InputError(f"{path} has format {version}, and this module reads formats up "
                                 f"to {FORMAT_VERSION}; use a newer chordbench")
            if version < FORMAT_VERSION:
                return fetch_upgraded(database, path, everything)
            return select(database, everything)
    except sqlite3.Error as cause:
        raise InputError(f"cannot read {path}: {cause}") from cause


def add_columns(columns: dict[str, list[Any]], prefix: str,
                rows: Sequence[Mapping[str, Any]]) -> None:
    for name in dict.fromkeys(name for row in rows for name in row):
        columns[f"{prefix}.{name}" if name in columns else name] = [row.get(name) for row in rows]


def load(path: str | os.PathLike[str], *, everything: bool = False) -> Any:
    """The view run_results of a database, or of a results folder, as a pandas DataFrame.

    It has the runs that their experiment still asks for or, with `everything`, all stored runs.
    Each parameter of an algorithm or instance, and each detail, becomes a column. Where its name
    is taken, the column is `param.NAME`, `instance.NAME` or `detail.NAME`.
    """
    pandas = require("pandas", "query the view run_results with sqlite3")
    names, rows = fetch(Path(path) / "results.db" if Path(path).is_dir() else Path(path),
                        everything)
    columns = {name: [row[i] for row in rows] for i, name in enumerate(names)}
    for prefix, i in ("param", -2), ("instance", -1):
        parsed = {text: parse_settings(text) for text in {row[i] for row in rows}}
        add_columns(columns, prefix, [parsed[row[i]] for row in rows])
    add_columns(columns, "detail", [json.loads(text) for text in columns["details"]])

    def series(values: list[Any]) -> Any:
        # Beside a missing value, pandas would round a large integer to a float.
        large = any(type(value) is int and abs(value) > EXACT_IN_FLOAT for value in values)
        empty = all(value is None for value in values)
        return pandas.Series(values, dtype=object if large else float if empty else None)

    return pandas.DataFrame({name: series(values) for name, values in columns.items()})
