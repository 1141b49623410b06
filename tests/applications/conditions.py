"""Writes SQL conditions whose values lie on, and just beside, the values that a table has."""

import random
import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from model import Cell, Record

COMPARISONS = ["=", "<", "<=", ">", ">="]

# No row has these. A site must not be sent them in a way that it refuses, or reads as syntax.
STRANGE_TEXTS = ['a"b', "it's", "a|b", "x) OR (y", "Talk:a", "-1", "a\\", "%", "{}", "a,b", "*"]


def literal(value: Cell) -> str:
    if value is None:
        return "NULL"
    return "'" + value.replace("'", "''") + "'" if isinstance(value, str) else repr(value)


def beside(rng: random.Random, value: Cell) -> Cell:
    if not isinstance(value, str):
        return None if value is None else rng.choice([value - 1, value + 1, value + 1, 0, -3, 10 ** 7])
    if re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        return str(date.fromisoformat(value) + timedelta(days=rng.choice([-1, 1])))
    if re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?", value):
        moved = datetime.fromisoformat(value) + timedelta(seconds=rng.choice([-3600, -1, 1, 3600]))
        return rng.choice([str(moved), str(moved), value[:10], value[:19] + ".5"])
    return rng.choice([value.lower(), value.upper(), value[:-1], rng.choice(STRANGE_TEXTS)])


class Conditions:
    def __init__(self, rng: random.Random, records: Sequence[Record]) -> None:
        self.rng = rng
        self.records = records

    def value(self, column: str, exact: bool) -> Cell:
        # Each distinct value is as likely as any other, so that one common value cannot take all the tries.
        values = dict.fromkeys(record[column] for record in self.records if record[column] is not None)
        value = self.rng.choice(list(values) or [None])
        return value if exact else beside(self.rng, value)

    def on(self, column: str, operator: str, exact: bool = True) -> str:
        """A condition that a description's `operator` would serve. With `exact`, some row has its value."""
        value = self.value(column, exact)
        if operator == "in":
            return f'"{column}" IN ({literal(value)}, {literal(self.value(column, exact))})'
        if operator in COMPARISONS:
            return f'"{column}" {operator} {literal(value)}'
        text = str(value)
        if operator == "prefix":
            start = re.sub(r"[*?[]", r"[\g<0>]", text[:self.rng.randint(1, 8)])
            return f'"{column}" GLOB {literal(start + "*")}'
        at = self.rng.randrange(max(len(text), 1))
        part = re.sub(r"[%_!]", r"!\g<0>", text[at:at + self.rng.randint(1, 9)])
        return f'"{column}" LIKE {literal(f"%{part}%")} ESCAPE \'!\''

    def leaf(self, columns: Sequence[str]) -> str:
        column = self.rng.choice(columns)
        operator = self.rng.choice([*COMPARISONS, "=", "in", "between", "null", "prefix", "contains"])
        if operator == "null":
            return f'"{column}" IS NULL'
        if operator == "between":
            return f"{self.on(column, '>=', self.rng.random() < 0.6)} AND {self.on(column, '<=', self.rng.random() < 0.6)}"
        return self.on(column, operator, self.rng.random() < 0.6)

    def tree(self, columns: Sequence[str], depth: int = 2) -> str:
        shape = self.rng.choice(["{}", "{}", "{} AND {}", "{} AND {}", "{} OR {}", "NOT {}"]) if depth else "{}"
        if shape == "{}":
            return f"({self.leaf(columns)})"
        return "(" + shape.format(self.tree(columns, depth - 1), self.tree(columns, depth - 1)) + ")"
