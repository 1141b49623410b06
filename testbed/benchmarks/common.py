"""The programs under test, and the bundled sites."""

import contextlib
import json
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

BIN = Path(__file__).resolve().parents[2] / "build" / "bin"
FORMSQL = str(BIN / "formsql")
TESTBED = str(BIN / "formsql-testbed")


@dataclass
class Sites:
    url: str
    folder: Path

    def command(self, cache: str, *options: str) -> list[str]:
        return [FORMSQL, "query", "--sources", str(self.folder), "--cache", cache, *options]

    def requests(self, statements: list[str], cache: str, *options: str) -> list[int]:
        """What each statement takes, in one process."""
        stats = self.folder / "stats.jsonl"
        stats.unlink(missing_ok=True)
        command = self.command(cache, "--stats", str(stats), *options)
        subprocess.run(command, input=";\n".join(statements), text=True, stdout=subprocess.DEVNULL, check=True)
        return [json.loads(line)["requests"] for line in stats.read_text().splitlines()]


@contextlib.contextmanager
def sites(latency: str = "0") -> Iterator[Sites]:
    """Their descriptions lose their rules, which no other cache could use."""
    with tempfile.TemporaryDirectory() as folder:
        command = [TESTBED, "site", "--latency", latency, "--describe", folder]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                assert server.stdout
                url = server.stdout.readline().strip().partition("=")[2]
                for description in Path(folder).glob("*.toml"):
                    description.write_text(description.read_text().partition("[[find]]")[0])
                yield Sites(url, Path(folder))
            finally:
                server.terminate()
