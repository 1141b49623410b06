"""Tests the ready sources against the real applications. Usage: run.py [KIND[:TABLE,...]]...

scripts/test-applications installs them and starts this. SEED chooses the data and the statements.
"""

import importlib
import os
import random
import signal
import sys
import tempfile
from pathlib import Path

from checks import Checks
from model import Site
from processes import HERE, Workspace


def passes(kind: str, tables: list[str], seed: int) -> bool:
    starter = importlib.import_module(kind.replace("-", "_"))
    with tempfile.TemporaryDirectory(prefix=f"formsql-{kind}-") as name, Workspace(Path(name)) as workspace:
        site: Site = starter.start(workspace, random.Random(seed))
        visitor = Checks(workspace.folder / "visitor", random.Random(seed), {})
        visitor.check_site(kind, site, tables)
        member = Checks(workspace.folder / "member", random.Random(seed), site.login)
        if site.login and not tables:
            member.check_login(kind, site)
    tally = visitor.tally + member.tally
    print(f"{kind}: {tally['statements']} runs of statements, {tally['operators']} operators, {tally['failures']} failures",
          flush=True)
    return tally["failures"] == 0


def main() -> int:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # An exit stops the servers.
    seed = int(os.environ.get("SEED", "1"))
    kinds = sys.argv[1:] or sorted(path.name for path in (HERE.parents[1] / "frontends/ready/kinds").iterdir())
    outcomes = [passes(kind, tables.split(",") if tables else [], seed)
                for kind, _, tables in (argument.partition(":") for argument in kinds)]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
