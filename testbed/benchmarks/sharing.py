"""Measures workers that split one stream of queries and share a cache in Redis."""

import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from common import Sites, free_port, generated, listening, print_heading, print_row, sites
from thrift import STATIONS, streams


class Redis:
    def __init__(self, port: int) -> None:
        self.port, self.url = port, f"redis://127.0.0.1:{port}"

    def call(self, *command: str) -> str:
        return subprocess.check_output(["redis-cli", "-p", str(self.port), *command], text=True)

    def scripts(self) -> tuple[int, int]:
        """Returns how many scripts Redis has run, and the microseconds that they took."""
        calls, microseconds = re.findall(r"cmdstat_evalsha:calls=(\d+),usec=(\d+)", self.call("INFO", "commandstats"))[0]
        return int(calls), int(microseconds)


def total_requests(site: Sites, redis: Redis, statements: list[str], workers: int, fetch: str) -> int:
    redis.call("FLUSHALL")
    shares = [statements[worker::workers] for worker in range(workers)]
    with ThreadPoolExecutor(workers) as pool:
        return sum(pool.map(lambda share: sum(site.requests(share, redis.url, "--fetch", fetch)), shares))


def cost_of(site: Sites, redis: Redis, before: list[str], measured: list[str], options: list[str]) -> list[str]:
    """Returns the mean cost of a statement of `measured`, from the difference between runs with and without them."""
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
        print_heading("stream", "`--fetch`", "1 worker", "4 workers", "8 workers", "8 workers ÷ 1 worker")
        for name, statements in streams().items():
            for fetch in ("auto", "narrow") if name in ("sem-sem", "panning") else ("auto",):
                alone = total_requests(site, redis, statements, 1, fetch)
                runs = [sorted(total_requests(site, redis, statements, size, fetch) for _ in range(3)) for size in (4, 8)]
                spreads = (f"{middle} ({low} to {high})" for low, middle, high in runs)
                print_row(name, fetch, alone, *spreads, f"{runs[1][1] / alone:.2f}")
        print()
        print_heading("statement", "round trips to Redis", "time inside Redis", "total time")
        warm = generated("--preset", "sem-sem")
        print_row("a warm hit", *cost_of(quick, redis, 2 * warm, 5 * warm, []))
        month = "SELECT * FROM weather WHERE airport = '{0}' AND day BETWEEN '2025-{1:02}-01' AND '2025-{1:02}-20'"
        cold = [month.format(station, number) for station in STATIONS for number in range(1, 13)]
        for cache, size in (("roomy", "1GB"), ("full", "20KB")):
            costs = cost_of(quick, redis, cold[:24], cold[24:], ["--fetch=narrow", f"--cache-size={size}"])
            print_row(f"a miss of 20 rows, in a {cache} cache", *costs)


if __name__ == "__main__":
    main()
