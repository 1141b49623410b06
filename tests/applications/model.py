"""What a starter tells the checks: where its application runs, and which rows each table must have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

Cell = None | int | float | str
Record = Mapping[str, Cell]


@dataclass
class Case:
    """The rows of a table that `where` selects. It gives the values that the table cannot be asked without.

    A column that the records lack is not compared, since the application chooses its values.
    """

    table: str
    records: Sequence[Record]
    where: str = "1"


@dataclass
class Site:
    url: str  # As a person might paste it.
    cases: list[Case]
    statements: list[str] = field(default_factory=list)  # Further ones, over the tables' short names.
    examples: dict[str, list[str]] = field(default_factory=dict)  # For each table, COLUMN=VALUE for `check`.

    login: dict[str, str] = field(default_factory=dict)  # The variables that the common file's login reads.
    login_url: str | None = None  # Another server, if the first one has no login.
    login_cases: list[Case] = field(default_factory=list)
