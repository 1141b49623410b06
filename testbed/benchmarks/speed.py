"""Times whole runs of formsql, each as a ratio to another run timed beside it."""

import http.server
import json
import os
import random
import statistics
import subprocess
import threading
import time
from functools import partial
from pathlib import Path

from common import BIN, Sites, print_heading, print_row, sites

AIRPORTS = ["LAX", "DCA", "BOS", "PIT", "SFO", "CLT"]
PAIRS = [f"org = '{org}' AND dst = '{dst}'" for org in AIRPORTS for dst in AIRPORTS if org != dst]
ROWS = """request = {{ url = "http://127.0.0.1:{port}/{{n}}.csv" }}
results.format = "csv"
column = [{{ name = "id", type = "integer" }}, {{ name = "label" }},
          {{ name = "n", type = "integer", in = "mandatory", out = false, op = {{ "=" = "n" }} }}]"""


def measure(command: list[str], script: Path) -> tuple[float, float]:
    """Runs a command on a script, and returns its seconds and its peak megabytes."""
    with script.open() as statements:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=statements, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def report(case: str, baseline: str, ours: float, other: float, unit: str) -> None:
    measured = " against ".join(f"{float(f'{figure:.3g}'):,g} {unit}" for figure in (ours, other))
    print_row(case, baseline, measured, f"{ours / other:.2f}")


def compare(case: str, baseline: str, first: list[str], second: list[str], script: Path, runs: int) -> None:
    times = [(measure(first, script)[0], measure(second, script)[0]) for _ in range(runs)]
    ours, other = (1000 * statistics.median(column) for column in zip(*times))
    report(case, baseline, ours, other, "ms")


def hits(site: Sites, count: int) -> Path:
    draw = random.Random(1)
    script = site.folder / "hits.sql"
    lines = (f"SELECT * FROM flights WHERE {draw.choice(PAIRS)} AND flt > {draw.randrange(3000)};\n" for _ in range(count))
    script.write_text("".join(lines))
    return script


def local_copy(site: Sites) -> list[str]:
    rows, database = site.folder / "flights.csv", str(site.folder / "local.db")
    rows.write_bytes(subprocess.check_output(site.command("off", "SELECT * FROM flights")))
    table = "CREATE TABLE flights(org TEXT, dst TEXT, airline TEXT, stp INT, aircraft TEXT, flt INT, meal TEXT)"
    steps = [table, f".import --csv --skip 1 {rows} flights", "CREATE INDEX trip ON flights(org, dst)"]
    subprocess.run(["sqlite3", database, *steps], check=True)
    return ["sqlite3", "-csv", "-header", database]


def cached_hits(site: Sites) -> None:
    small, large = str(site.folder / "small.db"), str(site.folder / "large.db")
    trips = [f"SELECT * FROM flights WHERE {pair}" for pair in PAIRS]
    site.requests(trips, small)
    site.requests(trips + [f"SELECT * FROM hotels WHERE airport = '{n}'" for n in range(3409 - len(trips))], large)
    from_small, from_large = site.command(small, "--offline"), site.command(large, "--offline")
    compare("20,000 hits of about 20 rows each", "`sqlite3` on an indexed local copy of the table",
            from_small, local_copy(site), hits(site, 20_000), 5)
    compare("10,000 hits, with 3,409 views cached", "the same, with 30 views",
            from_large, from_small, hits(site, 10_000), 5)
    compare("starting up and answering one hit, with 3,409 views", "the same, with 30 views",
            from_large, from_small, hits(site, 1), 21)


def cold_join(site: Sites, latency: float) -> None:
    """Times a join that takes one request for the days, then one for each binding, four at a time."""
    script = site.folder / "join.sql"
    script.write_text("SELECT count(*) FROM weather w JOIN hotels h ON h.airport = w.day || s.column1,"
                      " (VALUES ('a'), ('b')) s WHERE w.airport = 'LAX' AND w.day <= '2025-01-30'")
    (requests,) = site.requests([script.read_text()], "off")
    seconds, _ = measure(site.command(str(site.folder / "cold.db")), script)
    report(f"an uncached join: {requests} requests of {1000 * latency:g} ms, four at a time", "the network time alone",
           seconds, (1 + (requests - 1) / 4) * latency, "s")


class Files(http.server.SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def large_answers(site: Sites) -> None:
    script = site.folder / "large.sql"
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=str(site.folder))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        (site.folder / "many.toml").write_text(ROWS.format(port=server.server_port))
        runs = []
        for count in (1_000_000, 100_000):
            with (site.folder / f"{count}.csv").open("w") as file:
                file.write("id,label\n")
                file.writelines(f"{n},row {n}\n" for n in range(count))
            script.write_text(f"SELECT * FROM many WHERE n = {count}")
            runs.append(min(measure(site.command(str(site.folder / f"{count}-{i}.db")), script) for i in range(2)))
        server.shutdown()
    report("fetching and printing 1,000,000 rows", "100,000 rows", runs[0][0], runs[1][0], "s")
    report("peak memory for those 1,000,000 rows", "100,000 rows", runs[0][1], runs[1][1], "MB")


def in_process() -> None:
    output = subprocess.check_output([BIN / "formsql-benchmarks", "--benchmark_format=json"])
    times: dict[str, float] = {}
    for run in json.loads(output)["benchmarks"]:
        times[run["name"].partition("/iterations")[0].removesuffix("/20000")] = run["cpu_time"]
    for case, rounds in (("a match among 1,000,000 views, averaged over the first 100 of a process", "/100"),
                         ("the same, averaged over 20,000 matches in one process", "")):
        many, few = (times[f"among_views/{views}{rounds}"] for views in (1_000_000, 1000))
        report(case, "among 1,000 views", many, few, "µs")
    report("a match among 100,000 views that differ only in a range", "among 1,000 such views",
           times["among_ranges/100000"], times["among_ranges/1000"], "µs")
    report("a match with 1,000 rules and 10,000 views", "a target of 1 ms", times["with_rules/10000"], 1000, "µs")
    report("extracting the rows of an HTML table", "only parsing the page, with Gumbo",
           times["extraction"] / 1000, times["gumbo_alone"] / 1000, "ms")


def main() -> None:
    print_heading("case", "baseline", "measured", "ratio")
    with sites() as site:
        cached_hits(site)
        large_answers(site)
    with sites("100ms") as site:
        cold_join(site, 0.1)
    in_process()


if __name__ == "__main__":
    main()
