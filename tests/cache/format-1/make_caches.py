"""Makes the caches in this folder with a formsql that writes format 1. Usage: make_caches.py PATH/TO/formsql"""

import contextlib
import hashlib
import http.server
import json
import os
import pathlib
import socket
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
import urllib.parse
import urllib.request

import rdflib

FOLDER = pathlib.Path(__file__).resolve().parent
PAGE_SIZE = 2

# Each field of the two forms stands for a condition on its values.
CONDITIONS = {
    "genre": "genre = ?",
    "title_has": "instr(lower(title), lower(?))",
    "from": "published >= ?",
    "to": "published <= ?",
    "dearer_than": "price > ?",
    "line": "line = ?",
    "name_starts": "instr(name, ?) = 1",
}

SPARQL_QUERIES = [
    "SELECT ?place ?height { ?place :height ?height }",
    "SELECT ?place ?name { ?place :name ?name }",
    "SELECT ?place ?day { ?place :height ?height OPTIONAL { ?place :founded ?day } } ORDER BY ?place",
    "ASK { :oslo :founded ?day }",
]


def search(table, fields):
    """Returns one page of the rows of site.sql that the fields select."""
    offset = int(fields.pop("offset", ["0"])[0])
    where = " AND ".join("(" + " OR ".join([CONDITIONS[name]] * len(values)) + ")" for name, values in fields.items())
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.executescript((FOLDER / "site.sql").read_text())
        database.row_factory = sqlite3.Row
        rows = [dict(row) for row in database.execute(f"SELECT * FROM {table} WHERE {where}", sum(fields.values(), []))]
    return json.dumps({"total": len(rows), "rows": rows[offset:offset + PAGE_SIZE]}).encode()


class Site(http.server.BaseHTTPRequestHandler):
    """formsql reaches this server as its HTTP proxy, so that no port enters the identity of a view."""

    def do_GET(self):
        url = urllib.parse.urlsplit(self.path)
        self.answer(search(url.path[1:], urllib.parse.parse_qs(url.query)), "application/json")

    def do_POST(self):
        fields = urllib.parse.parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        results = rdflib.Graph().parse(FOLDER / "graph.ttl").query(fields["query"][0])
        self.answer(results.serialize(format="json"), "application/sparql-results+json")

    def answer(self, body, content_type):
        self.send_response(200)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("ETag", f'"{hashlib.sha256(body).hexdigest()[:8]}"')
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serving(command):
    """Runs a server on a free port of loopback, which replaces {port} in `command`, and yields the port."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    words = [str(word).replace("{port}", str(port)) for word in command]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL) as process:
        try:
            while True:
                assert process.poll() is None, f"{command[0]} did not start"
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield port
        finally:
            process.terminate()


def fill(formsql, cache):
    """Stores the views, and checks that they answer hits.sql."""
    query = [formsql, "query", "--sources", FOLDER / "sources", "--cache", cache, "--fetch", "narrow", "--file"]
    subprocess.run([*query, FOLDER / "fill.sql"], check=True, stdout=subprocess.DEVNULL)
    subprocess.run([*query, FOLDER / "hits.sql", "--offline"], check=True, stdout=subprocess.DEVNULL)


def fill_through_proxy(formsql, cache):
    with serving([formsql, "serve", "--sources", FOLDER / "sources", "--cache", cache, "--listen", "127.0.0.1:{port}",
                  "--sparql", "http://format-1.invalid/sparql", "--sparql-ttl", "2m"]) as port:
        for query in SPARQL_QUERIES:
            form = urllib.parse.urlencode({"query": "PREFIX : <http://example.org/> " + query})
            urllib.request.urlopen(f"http://127.0.0.1:{port}/sparql", form.encode()).close()


def read_reply(stream):
    """Reads one reply in Redis's protocol."""
    kind, line = stream.read(1), stream.readline().rstrip()
    if kind == b"*":
        return [read_reply(stream) for _ in range(int(line))]
    return stream.read(int(line) + 2)[:-2] if kind == b"$" else line


def restoring_commands(port):
    """Yields commands that make every key again, except those that expire, which are locks and leases."""
    with socket.create_connection(("127.0.0.1", port)) as connection, connection.makefile("rb") as stream:
        def call(command):
            connection.sendall(command + b"\r\n")
            return read_reply(stream)

        def pairs(command):
            words = call(command)
            return sorted(zip(words[::2], words[1::2]))

        for key in sorted(key for key in call(b"KEYS *") if call(b"PTTL " + key) == b"-1"):
            kind = call(b"TYPE " + key)
            if kind == b"hash":
                yield from ([b"HSET", key, name, value] for name, value in pairs(b"HGETALL " + key))
            elif kind == b"zset":
                yield from ([b"ZADD", key, score, member] for member, score in pairs(b"ZRANGE %s 0 -1 WITHSCORES" % key))
            elif kind == b"set":
                yield from ([b"SADD", key, member] for member in sorted(call(b"SMEMBERS " + key)))
            else:
                assert kind == b"list", kind
                yield from ([b"RPUSH", key, item] for item in call(b"LRANGE %s 0 -1" % key))


def main(formsql):
    site = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Site)
    threading.Thread(target=site.serve_forever, daemon=True).start()
    os.environ.update(http_proxy=f"http://127.0.0.1:{site.server_port}", no_proxy="127.0.0.1")
    with tempfile.TemporaryDirectory() as scratch:
        for name, fill_cache in (("file.db", fill), ("sparql.db", fill_through_proxy)):
            cache = pathlib.Path(scratch, name)
            fill_cache(formsql, cache)
            assert not cache.with_suffix(".db-wal").exists(), "the file alone does not hold the cache"
            (FOLDER / name).write_bytes(cache.read_bytes())
        with serving(["redis-server", "--bind", "127.0.0.1", "--port", "{port}", "--save", "", "--dir", scratch]) as port:
            fill(formsql, f"redis://127.0.0.1:{port}")
            lines = [",".join(urllib.parse.quote(word, safe=":{}") for word in command) + "\n"
                     for command in restoring_commands(port)]
            (FOLDER / "redis.txt").write_text("".join(lines))
    (FOLDER / "made-at.txt").write_text(f"{int(time.time()) + 1}\n")


if __name__ == "__main__":
    main(sys.argv[1])
