"""Runs the applications' programs in a temporary folder, and their servers on loopback."""

import contextlib
import os
import signal
import socket
import subprocess
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).resolve().parent
PATIENCE = 120  # seconds


def free_port() -> int:
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return int(listener.getsockname()[1])


def get(url: str) -> str:
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=PATIENCE) as response:
        return str(response.read().decode())


def wait_until(is_ready: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with contextlib.suppress(OSError):
            if is_ready():
                return
        time.sleep(0.2)
    raise RuntimeError(f"waited in vain for {what}")


class Workspace(contextlib.ExitStack):
    """A folder, and the servers that run in it until the workspace is closed."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder = folder
        self.environment = {"PATH": os.environ["PATH"] + ":/usr/sbin", "HOME": str(folder), "LC_ALL": "C.UTF-8", "TZ": "UTC"}

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def run(self, *command: str | Path, stdin: str = "") -> str:
        done = subprocess.run(command, cwd=self.folder, env=self.environment, input=stdin, capture_output=True,
                              encoding="utf-8")
        if done.returncode != 0:
            raise RuntimeError(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        return done.stdout

    def serve(self, port: int, *command: str | Path) -> None:
        """Starts a server, and waits until it listens on `port`."""
        log = self.folder / f"server-{port}.log"
        server = subprocess.Popen(command, cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL,
                                  stdout=self.enter_context(log.open("w")), stderr=subprocess.STDOUT, start_new_session=True)
        self.callback(stop, server)

        def listens() -> bool:
            if server.poll() is not None:
                raise RuntimeError(f"{command[0]} ended:\n{log.read_text()[-2000:]}")
            socket.create_connection(("127.0.0.1", port)).close()
            return True

        wait_until(listens, f"{command[0]} to listen")


def stop(server: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(server.pid, signal.SIGKILL)
    server.wait()
