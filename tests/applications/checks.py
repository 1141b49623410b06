"""Runs `formsql add` for a site, and compares the answers of its tables with SQLite's on the seeded rows."""

import json
import os
import random
import re
import sqlite3
import subprocess
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from conditions import Conditions
from model import Case, Cell, Site
from processes import HERE

FORMSQL = Path(os.environ.get("FORMSQL_BUILD", HERE.parents[1] / "build")) / "bin" / "formsql"
PREFIX = "t"
COLD = ("--cache", "off", "--fetch", "narrow")
RANDOM_STATEMENTS = 12  # for each case
TRIES_OF_AN_OPERATOR = 12

Rows = Counter[tuple[Cell, ...]]


def oracle_of(cases: list[Case]) -> sqlite3.Connection:
    """A table has the rows of all its cases, with the affinities that formsql gives to such values."""
    oracle = sqlite3.connect(":memory:")
    for case in cases:
        if not case.records:
            continue
        columns = []
        for name in case.records[0]:
            types = {type(record[name]) for record in case.records}
            columns.append(f'"{name}" ' + ("REAL" if float in types else "INTEGER" if types & {int, bool} else "TEXT"))
        oracle.execute(f"CREATE TABLE IF NOT EXISTS {PREFIX}_{case.table} ({', '.join(columns)})")
        oracle.executemany(f"INSERT INTO {PREFIX}_{case.table} VALUES ({', '.join(':' + name for name in case.records[0])})",
                           [dict(record) for record in case.records])
    return oracle


def select(case: Case, condition: str = "1") -> str:
    columns = ", ".join(f'"{name}"' for name in case.records[0]) if case.records else "*"
    return f"SELECT {columns} FROM {PREFIX}_{case.table} WHERE {case.where} AND {condition}"


class Checks:
    def __init__(self, folder: Path, rng: random.Random, variables: dict[str, str]) -> None:
        self.folder = folder
        self.rng = rng
        self.environment = {**os.environ, **variables, "no_proxy": "*", "FORMSQL_SOURCES": str(folder / "sources"),
                            "FORMSQL_CACHE": str(folder / "cache.db")}
        self.tally: Counter[str] = Counter()

    def fail(self, what: str, detail: str) -> None:
        self.tally["failures"] += 1
        print(f"FAILS {what}\n      {detail.strip()[:1200]}", flush=True)

    def formsql(self, *arguments: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([FORMSQL, *arguments], env=self.environment, capture_output=True, encoding="utf-8")

    def add(self, kind: str, url: str, logs_in: bool) -> str:
        """Adds the site, edits its common file as a user would, and returns the statement that `add` suggests."""
        done = self.formsql("add", kind, url, "--prefix", PREFIX)
        if done.returncode != 0 or done.stderr:
            raise RuntimeError(f"formsql add {kind} {url}: {done.stderr}")
        common = self.folder / "sources" / "common" / f"{PREFIX}.toml"
        settings, _, login = common.read_text().rpartition("\n\n")
        settings = re.sub(r"(?m)^rate = .*", 'rate = "unlimited"', settings)
        common.write_text(settings + "\n\n" + (re.sub(r"(?m)^# ", "", login) if logs_in else login))
        return done.stdout.split('"')[-2]

    def compare(self, statement: str, expected: Rows, *options: str) -> list[str]:
        """Returns the trace of the requests."""
        self.tally["statements"] += 1
        done = self.formsql("query", "--format", "jsonl", "--trace", *options, statement)
        trace = [line for line in done.stderr.splitlines() if re.match(r"\w+: (GET|POST) \S+ -> ", line)]
        messages = [line for line in done.stderr.splitlines() if line not in trace]
        rows = Counter(tuple(json.loads(line).values()) for line in done.stdout.split("\n") if line)
        if done.returncode != 0 or messages:
            self.fail(f"{statement} {' '.join(options)}", "\n".join(messages))
        elif rows != expected:
            self.fail(f"{statement} {' '.join(options)}",
                      f"{rows.total()} rows for {expected.total()}; missing {list(expected - rows)[:2]}; "
                      f"extra {list(rows - expected)[:2]}; sent {trace[:2]}")
        return trace

    def cold_and_cached(self, statement: str, expected: Rows) -> None:
        """The cache keeps what earlier statements fetched, so the second run may need only a remainder."""
        self.compare(statement, expected, *COLD)
        self.compare(statement, expected)
        self.compare(statement, expected, "--offline")

    def operators(self, table: str) -> Iterator[tuple[str, str, bool]]:
        """Each column with each of its operators, and whether a case must give its value."""
        description = tomllib.loads((self.folder / "sources" / f"{PREFIX}_{table}.toml").read_text())
        for column in description["column"]:
            for operator in column.get("op", {}):
                yield column["name"], operator, column.get("in") == "mandatory" or not column.get("out", True)

    def prove_operator(self, case: Case, column: str, operator: str) -> None:
        """The site must return every row that satisfies a condition, and for some value fewer than all rows."""
        oracle = oracle_of([case])
        conditions = Conditions(self.rng, case.records)
        stats = self.folder / "stats.jsonl"

        def fetched_bytes(statement: str) -> int:
            self.compare(statement, Counter(oracle.execute(statement)), *COLD, "--stats", str(stats))
            return int(json.loads(stats.read_text().splitlines()[-1])["bytes"])

        # A strict bound also serves the inclusive condition, and the other way round.
        forms = {"<": ["<=", "<"], "<=": ["<=", "<"], ">=": [">=", ">"], "in": ["=", "in"]}.get(operator, [operator] * 2)
        whole = fetched_bytes(select(case))
        least = whole
        for attempt in range(TRIES_OF_AN_OPERATOR):
            if attempt >= 4 and least < whole:
                break
            condition = conditions.on(column, forms[attempt % 2], exact=attempt not in (2, 3))
            least = min(least, fetched_bytes(select(case, condition)) or whole)
        self.tally["operators"] += 1
        if least == whole:
            self.fail(f"{case.table}.{column} {operator}", "no condition made the site's answer smaller")

    def check_case(self, case: Case, is_first: bool) -> None:
        if not case.records:
            self.cold_and_cached(select(case), Counter())
            return
        oracle = oracle_of([case])
        operators = list(self.operators(case.table))
        given = {column for column, operator, is_given in operators if is_given and operator == "="}
        for column, operator, _ in operators if is_first else []:
            if column not in given:
                self.prove_operator(case, column, operator)
        # The columns that the site filters by are drawn more often.
        columns = [name for name in [*case.records[0], *2 * [column for column, _, _ in operators]] if name not in given]
        for _ in range(RANDOM_STATEMENTS if is_first else RANDOM_STATEMENTS // 3):
            statement = select(case, Conditions(self.rng, case.records).tree(columns))
            self.cold_and_cached(statement, Counter(oracle.execute(statement)))
        self.cold_and_cached(select(case), Counter(oracle.execute(select(case))))

    def check_cases(self, cases: list[Case]) -> None:
        for index, case in enumerate(cases):
            self.check_case(case, all(earlier.table != case.table for earlier in cases[:index]))

    def check_site(self, kind: str, site: Site, only: list[str]) -> None:
        suggested = self.add(kind, site.url, logs_in=False)
        if (done := self.formsql("query", "--cache", "off", suggested)).returncode != 0:
            self.fail(suggested, done.stderr)
        tables = [path.stem.removeprefix(PREFIX + "_") for path in sorted((self.folder / "sources").glob("*.toml"))]
        for table in only or tables:
            if all(case.table != table for case in site.cases):
                self.fail(table, "no case is about this table")
            examples = [f"--example={example}" for example in site.examples.get(table, [])]
            if (done := self.formsql("check", "--cache", "off", f"{PREFIX}_{table}", *examples)).returncode != 0:
                self.fail(f"formsql check {table}", re.sub(r"(?m)^  ok .*\n", "", done.stdout) + done.stderr)
        self.check_cases([case for case in site.cases if case.table in (only or tables)])
        oracle = oracle_of(site.cases)
        for statement in [] if only else site.statements:
            statement = re.sub(rf"\b(FROM|JOIN) ({'|'.join(tables)})\b", rf"\1 {PREFIX}_\2", statement)
            self.cold_and_cached(statement, Counter(oracle.execute(statement)))

    def check_login(self, kind: str, site: Site) -> None:
        self.add(kind, site.login_url or site.url, logs_in=True)
        self.check_cases(site.login_cases)
