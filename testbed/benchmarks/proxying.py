"""Compares the SPARQL proxy with bare Virtuoso and with a cache keyed by the query's text."""

import contextlib
import http.client
import json
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlencode

import shop
from common import FORMSQL, free_port, listening, nginx, print_heading, print_row

MIXES = 40
HEADERS = {"Accept": "application/sparql-results+json", "Content-Type": "application/x-www-form-urlencoded"}


class Client:
    """A SPARQL client on one keep-alive connection. It sums its time and counts the queries that reach the store."""

    def __init__(self, port: int) -> None:
        self.port, self.connection = port, http.client.HTTPConnection("127.0.0.1", port)
        self.seconds, self.forwarded, self.status = 0.0, 0, ""

    def send(self, kind: str, text: str, **more: str) -> bytes:
        form, start = urlencode({kind: shop.PREFIX + text, **more}).encode(), time.perf_counter()
        self.connection.request("POST", "/sparql", form, HEADERS)
        response = self.connection.getresponse()
        body = response.read()
        self.seconds += time.perf_counter() - start
        if response.status != 200:
            raise RuntimeError(f"{text}: {body!r}")
        self.status = response.headers.get("Cache-Status", "fwd")
        self.forwarded += kind == "query" and "fwd" in self.status
        return body


class TextCache(Client):
    """A cache keyed by text, inside the client so that it costs no time. Every update empties it."""

    def __init__(self, port: int) -> None:
        super().__init__(port)
        self.answers: dict[str, bytes] = {}

    def send(self, kind: str, text: str, **more: str) -> bytes:
        if kind == "update":
            self.answers.clear()
        if text not in self.answers:
            self.answers[text] = super().send(kind, text)
        return self.answers[text]


def rows(body: bytes) -> list[list[tuple[str, str]]]:
    bindings = json.loads(body)["results"]["bindings"]
    return sorted(sorted((name, term["value"]) for name, term in row.items()) for row in bindings)


@contextlib.contextmanager
def virtuoso(folder: Path) -> Iterator[int]:
    sql, web = free_port(), free_port()
    (folder / "virtuoso.ini").write_text(
        f"[Database]\nDatabaseFile = virtuoso.db\n[Parameters]\nServerPort = 127.0.0.1:{sql}\nDisableUnixSocket = 1\n"
        f"CaseMode = 2\nDirsAllowed = .\nNumberOfBuffers = 20000\n[HTTPServer]\nServerPort = 127.0.0.1:{web}\n"
        "ServerThreads = 10\nMaxKeepAlives = 10\nKeepAliveTimeout = 600\n")
    (folder / "shop.ttl").write_text("\n".join(shop.turtle()))
    setup = "EXEC=GRANT SPARQL_UPDATE TO \"SPARQL\"; TTLP(file_to_string_output('shop.ttl'), '', 'http://example.org/shop')"
    with listening(["virtuoso-t", "+foreground"], web, folder):
        while subprocess.run(["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", setup], stdout=subprocess.DEVNULL).returncode:
            time.sleep(0.2)
        yield web


@contextlib.contextmanager
def proxy(store: int, *options: str) -> Iterator[Client]:
    port = free_port()
    command = [FORMSQL, "serve", f"--listen={port}", "--cache=cache.db", f"--sparql=http://127.0.0.1:{store}/sparql"]
    with tempfile.TemporaryDirectory() as folder, listening([*command, *options], port, Path(folder)):
        yield Client(port)


def replay(client: Client, store: int, requests: list[tuple[str, str]]) -> list[object]:
    Client(store).send("update", "DELETE WHERE { GRAPH :added { ?s ?p ?o } }")
    bodies = [(kind, client.send(kind, text)) for kind, text in requests]
    return [rows(body) for kind, body in bodies if kind == "query"]


def compare(store: int, shape: float, update_every: int) -> None:
    requests = list(shop.mixes(MIXES, shape, update_every))
    bare, text = Client(store), TextCache(store)
    truth = replay(bare, store, requests)
    replay(text, store, requests)
    with proxy(store) as ours:
        if replay(ours, store, requests) != truth:
            raise RuntimeError("the proxy's answers are not the store's")
    print_row(shape or "even", {0: "none", 1: "each mix"}.get(update_every, f"each {update_every}th"), text.forwarded,
              ours.forwarded, f"{1 - ours.forwarded / bare.forwarded:.0%}",
              *(f"{bare.seconds / own.seconds:.2f}" for own in (text, ours)))


def cost_of_a_miss(store: int, name: str, ours: Client) -> None:
    """Measures the time that a miss adds. Each query is sent directly and through `ours`, in alternating order."""
    draw, bare, times = random.Random(3), Client(store), []
    for turn in range(1000):
        text, before = shop.query(draw, 0), (bare.seconds, ours.seconds)
        for client in (bare, ours) if turn % 2 else (ours, bare):
            client.send("query", text)
        if "fwd" in ours.status:
            times.append((bare.seconds - before[0], ours.seconds - before[1]))
    alone, added = (1000 * statistics.median(own) for own in ([a for a, _ in times], [b - a for a, b in times]))
    print_row(name, len(times), f"{alone:.2f} ms", f"{added:.2f} ms")


def provenance(store: int) -> None:
    """Measures answers from provenance, on a template that no mix has. `timeout` keeps them out of the cache."""
    unseen = "SELECT ?offer ?label {{ ?offer :product ?p . ?p :label ?label ; a :type{} }}"
    draw, bare, shares = random.Random(4), Client(store), []
    with proxy(store) as ours:
        replay(ours, store, list(shop.mixes(MIXES, 0.3, 0)))
        for _ in range(200):
            text = unseen.format(shop.rank(draw, 0.3, shop.TYPES))
            found, truth = rows(ours.send("query", text, incomplete="true", timeout="0")), rows(bare.send("query", text))
            if any(row not in truth for row in found):
                raise RuntimeError("an incomplete answer has a false row")
            if "provenance" in ours.status:
                shares.append(len(found) / len(truth))
    print(f"\nProvenance answers {len(shares)} of 200 unseen queries, with {statistics.mean(shares):.0%} of their rows.")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, virtuoso(Path(folder)) as store:
        print_heading("Pareto shape", "updates", "queries sent: text cache", "queries sent: proxy", "proxy's hit ratio",
                      "speed-up: text cache", "speed-up: proxy")
        for shape, update_every in ((0, 0), (0.3, 0), (0.3, 10), (0.3, 1), (1, 0), (1, 1), (2, 0), (2, 1)):
            compare(store, shape, update_every)
        print()
        print_heading("queries go through", "misses among 1,000 queries", "median time of the store alone",
                      "median time added")
        for name, cache in (("the proxy", "cache.db"), ("the proxy, with `--cache off`", "off")):
            with proxy(store, f"--cache={cache}") as ours:
                cost_of_a_miss(store, name, ours)
        with nginx(f"127.0.0.1:{store}") as port:
            cost_of_a_miss(store, "nginx, with no cache", Client(port))
        provenance(store)


if __name__ == "__main__":
    main()
