"""Databases with chosen numbers in them, for testing what is made from results."""

import csv
import io
import json
import shutil
import sqlite3
import unittest

from tests.support.harness import SANITIZED, ProgramTest

SEED_SPEC = "[instances.a]\nfamily = tree\nn = 2\n[algorithm.a]\nuse = msc-greedy\n"


def needs(program):
    if SANITIZED and program in ("pdflatex", "chromium"):
        return unittest.skip(f"the plain build has the tests with {program}")
    return unittest.skipUnless(shutil.which(program), f"{program} is not installed")


class Database:
    """Rows go straight into the tables; each instance has the optimum or bound 1000."""

    def __init__(self, path):
        self.path = path
        self.sql = sqlite3.connect(path, isolation_level=None)
        self.sql.executescript("PRAGMA synchronous = OFF; DELETE FROM runs; DELETE FROM instances;"
                               "UPDATE launches SET planned = 0")
        self.instances = {}
        self.launch = 1

    def insert(self, table, **row):
        marks = ", ".join("?" * len(row))
        return self.sql.execute(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({marks})",
                                list(row.values())).lastrowid

    def instance(self, name, n):
        if name not in self.instances:
            self.instances[name] = self.insert(
                "instances", key=len(self.instances), name=str(name), family="tree", hash=n, n=n,
                params=f"n={n}", settings=f"n={n}", m=n - 1, omega=2, scale=1)
        return self.instances[name]

    def add(self, instance, algorithm, objective, params=None, n=10, proved=True, **columns):
        params = params or {}
        pairs = [f"{name}={value}" for name, value in params.items()]
        row = dict(
            instance=self.instance(instance, n), launch=self.launch, for_reference=0,
            instance_set="set", label=algorithm, algorithm=algorithm, kind="approximation",
            problem="mkcs" if "k" in params else "msc", params=" ".join(pairs),
            settings="\n".join(pairs), k=params.get("k"), eps=params.get("eps"), c=params.get("c"),
            repeat=0, seed=1, status="ok", objective=objective, in_expectation=0, seconds=1.0,
            details=json.dumps(columns.pop("details", {})))
        self.insert("runs", **{**row, "key": self.sql.total_changes, "for_reference": 1,
                               "objective": 1000 if proved else None, "bound": 1000})
        return self.insert("runs", **{**row, "key": self.sql.total_changes, **columns})

    def move_to(self, cpu):
        self.launch = self.insert("launches", key=self.sql.total_changes, cpu=cpu,
                                  experiment=self.value("SELECT experiment FROM launches"),
                                  started="2000-01-01 00:00:00")

    def section(self, kind, name, /, **keys):
        position = self.sql.total_changes
        for key, value in keys.items():
            self.insert("outputs", experiment="e", kind=kind, name=name, position=position,
                        key=key, value=value)

    def value(self, sql):
        return self.sql.execute(sql).fetchone()[0]


class ResultsTest(ProgramTest):
    """Each test starts with self.db, the empty database out/results.db."""

    def setUp(self):
        super().setUp()
        self.db = self.database("out")

    def database(self, folder):
        self.chordbench("run", self.write("e.ini", SEED_SPEC), "--out", folder, "--no-report")
        database = Database(self.folder / folder / "results.db")
        self.addCleanup(database.sql.close)
        return database

    def table(self, *flags, **options):
        return self.chordbench("table", self.db.path, *flags, **options).stdout

    def rows(self, *flags):
        return list(csv.DictReader(io.StringIO(self.table("--format", "csv", *flags))))

    def column(self, name, *flags):
        return [row[name] for row in self.rows(*flags)]
