"""Helpers that the benchmarks share: they run the programs under test and the bundled sites."""

import contextlib
import json
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

BIN = Path(__file__).resolve().parents[2] / "build" / "bin"
FORMSQL = str(BIN / "formsql")
TESTBED = str(BIN / "formsql-testbed")

NGINX = """daemon off; master_process off; pid pid; error_log stderr; events {{}}
http {{ access_log off; proxy_cache_path cache keys_zone=all:10m; proxy_temp_path temp;
  client_body_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
  upstream site {{ server {address}; keepalive 4; }}
  server {{ listen 127.0.0.1:{port};
    location / {{ proxy_pass http://site; proxy_http_version 1.1; proxy_set_header Connection ""; {settings} }} }} }}"""


@dataclass
class Sites:
    url: str
    folder: Path

    def command(self, cache: str, *options: str) -> list[str]:
        return [FORMSQL, "query", "--sources", str(self.folder), "--cache", cache, *options]

    def requests(self, statements: list[str], cache: str, *options: str) -> list[int]:
        """Runs the statements in one process, and returns the number of requests that each took."""
        with tempfile.NamedTemporaryFile("r") as stats:
            command = self.command(cache, "--stats", stats.name, *options)
            subprocess.run(command, input=";\n".join(statements), text=True, stdout=subprocess.DEVNULL, check=True)
            return [json.loads(line)["requests"] for line in stats]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextlib.contextmanager
def listening(command: list[str], port: int, folder: Path) -> Iterator["subprocess.Popen[bytes]"]:
    """Runs a server in `folder`, and yields once it accepts connections on loopback."""
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.05)
            yield server
        finally:
            server.kill()


@contextlib.contextmanager
def nginx(address: str, settings: str = "") -> Iterator[int]:
    """Runs nginx as a reverse proxy for `address` (HOST:PORT), and yields the port that it listens on."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "conf").write_text(NGINX.format(port=port, address=address, settings=settings))
        with listening(["/usr/sbin/nginx", "-e", "stderr", "-p", folder, "-c", "conf"], port, Path(folder)):
            yield port


def generated(*options: str) -> list[str]:
    script = subprocess.run([TESTBED, "generate", *options], capture_output=True, text=True, check=True).stdout
    return [line.rstrip(";") for line in script.splitlines()]


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")


@contextlib.contextmanager
def sites(latency: str = "0") -> Iterator[Sites]:
    """Serves the bundled sites. Their rules are cut from their descriptions, since no other cache could use them."""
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
