"""Workers that split one stream of queries, through one Redis."""

import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from common import Sites, free_port, generated, listening, print_heading, print_row, sites
from thrift import streams


class Redis:
    def __init__(self, port: int) -> None:
        self.port, self.url = port, f"redis://127.0.0.1:{port}"

    def call(self, *command: str) -> str:
        return subprocess.check_output(["redis-cli", "-p", str(self.port), *command], text=True)

    def scripts(self) -> tuple[int, int]:
        """How many it has run, and in how many microseconds."""
        calls, microseconds = re.findall(r"cmdstat_evalsha:calls=(\d+),usec=(\d+)", self.call("INFO", "commandstats"))[0]
        return int(calls), int(microseconds)


def total_requests(site: Sites, redis: Redis, statements: list[str], workers: int, fetch: str) -> int:
    redis.call("FLUSHALL")
    with ThreadPoolExecutor(workers) as pool:
        shares = pool.map(lambda own: site.requests(statements[own::workers], redis.url, "--fetch", fetch), range(workers))
        return sum(map(sum, shares))


def cost_of(site: Sites, redis: Redis, before: list[str], measured: list[str], options: list[str]) -> list[str]:
    """For each statement of `measured`: the difference between runs with and without them."""
    runs = []
    for statements in (before, before + measured):
        redis.call("FLUSHALL")
        redis.call("CONFIG", "RESETSTAT")
        start = time.perf_counter()
        site.requests(statements, redis.url, *options)
        runs.append((*redis.scripts(), 1e6 * (time.perf_counter() - start)))
    calls, inside, whole = ((more - less) / len(measured) for less, more in zip(*runs))
    return [f"{calls:.1f}", f"{inside:.0f} µs", f"{whole:.0f} µs"]


def main() -> None:
    port = free_port()
    redis, server = Redis(port), ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with sites("5ms") as site, sites() as quick, listening(server, port, site.folder):
        print_heading("stream", "fetch", "1 worker", "4 workers", "8 workers", "8 over 1")
        for name, statements in streams().items():
            for fetch in ("auto", "narrow") if name in ("sem-sem", "panning") else ("auto",):
                alone = total_requests(site, redis, statements, 1, fetch)
                runs = [sorted(total_requests(site, redis, statements, size, fetch) for _ in range(3)) for size in (4, 8)]
                spreads = (f"{middle} ({least} to {most})" for least, middle, most in runs)
                print_row(name, fetch, alone, *spreads, f"{runs[1][1] / alone:.2f}")
        print()
        print_heading("statement", "round trips", "Redis's time", "whole time")
        warm = generated("--preset", "sem-sem")
        print_row("a warm hit", *cost_of(quick, redis, 2 * warm, 5 * warm, []))
        days = [f"SELECT * FROM weather WHERE airport = '{airport}' AND day BETWEEN '2025-{month:02}-01' AND '2025-{month:02}-20'"
                for airport in "LAX DCA BOS PIT SFO CLT ATL DEN MIA ORD SEA YUL".split() for month in range(1, 13)]
        print_row("a miss of 20 rows, in a full cache", *cost_of(quick, redis, days[:24], days[24:], ["--fetch=narrow", "--cache-size=20KB"]))


if __name__ == "__main__":
    main()
