"""Measures `formsql serve` under 64 clients for a minute."""

import re
import subprocess
import time
from pathlib import Path

from common import FORMSQL, free_port, generated, listening, print_heading, print_row, sites

# wrk needs a Lua script to send POSTs.
SCRIPT = """statements = {}
function init()
  for line in io.lines("statements.sql") do table.insert(statements, wrk.format("POST", "/query", nil, line)) end
end
function request() return statements[math.random(#statements)] end"""


def megabytes(process: int) -> int:
    return int(Path(f"/proc/{process}/status").read_text().partition("VmRSS:")[2].split()[0]) // 1000


def main() -> None:
    print_heading("cache size", "answers a second", "median latency", "99th percentile", "errors",
                  "memory after 15, 30, 45 and 60 s")
    for size in ("1GB", "50KB"):
        with sites("5ms") as site:
            (site.folder / "statements.sql").write_text("\n".join(generated("--preset", "sem-sem")))
            (site.folder / "post.lua").write_text(SCRIPT)
            port = free_port()
            command = [FORMSQL, "serve", f"--listen={port}", "--sources=.", "--cache=cache.db", f"--cache-size={size}"]
            load = f"wrk -t1 -c64 -d61s --timeout 30s --latency -s post.lua http://127.0.0.1:{port}".split()
            with listening(command, port, site.folder) as server:
                clients = subprocess.Popen(load, cwd=site.folder, stdout=subprocess.PIPE, text=True)
                memory = []
                for _ in range(4):
                    time.sleep(15)
                    memory.append(str(megabytes(server.pid)))
                report = clients.communicate()[0]
        figures = [re.findall(rf"{label}\s+(\S+)", report)[0] for label in ("Requests/sec:", " 50%", " 99%")]
        errors = sum(map(int, re.findall(r"(?:connect|read|write|timeout|responses:) (\d+)", report)))
        print_row(size, f"{float(figures[0]):,.0f}", *figures[1:], errors, ", ".join(memory))


if __name__ == "__main__":
    main()
