"""Tests through other programs: the console and a page of another origin in Chromium, and the extension in pandas.

Usage: clients_test.py, with FORMSQL_BUILD naming the build folder. SCREENSHOTS names a folder for pictures.
"""

import contextlib
import os
import shutil
import sqlite3
import subprocess
import tempfile
import threading
import unittest
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pandas
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

BUILD = Path(os.environ.get("FORMSQL_BUILD", "build")).resolve()
TRIP = "SELECT * FROM flights WHERE org = 'LAX' AND dst = 'DCA'"
MARKUP = "<img src=x onerror=document.title=1>"
QUIET = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync"


class WithSites(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.start("formsql-testbed", "site", "--describe", str(self.folder))

    def start(self, program: str, *arguments: str) -> str:
        """Starts a program, and returns the address on the first line that it prints."""
        process = subprocess.Popen([BUILD / "bin" / program, *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.enterContext(process)
        self.addCleanup(process.kill)
        assert process.stdout
        return "http://" + process.stdout.readline().decode().partition("http://")[2].partition(";")[0].strip()


class Pandas(WithSites):
    def test_parameters_and_a_join_with_a_data_frame(self) -> None:
        database = self.enterContext(contextlib.closing(sqlite3.connect(":memory:")))
        database.enable_load_extension(True)
        database.load_extension(str(BUILD / "lib" / "formsql"))
        database.execute("SELECT formsql_open(?, 'memory')", [str(self.folder)])
        pandas.DataFrame({"code": ["BOS", "SFO"]}).to_sql("trips", database)
        frame = pandas.read_sql("SELECT * FROM hotels JOIN trips ON airport = code WHERE stars = ?", database, params=[5])
        self.assertEqual((set(frame.airport), set(frame.stars)), ({"BOS", "SFO"}, {5}))
        with self.assertRaisesRegex(sqlite3.OperationalError, "airport"):
            database.execute("SELECT * FROM hotels")


class WithBrowser(WithSites):
    def open(self, *options: str) -> str:
        url = self.start("formsql", "serve", "--listen", "0", "--sources", str(self.folder), "--cache", "memory", *options)
        settings = webdriver.ChromeOptions()
        for flag in [*QUIET.split(), "--window-size=1280,900", *(["--no-sandbox"] if os.geteuid() == 0 else [])]:
            settings.add_argument(flag)
        settings.add_experimental_option("prefs", {"download.default_directory": str(self.folder)})
        self.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=settings)
        self.addCleanup(self.browser.quit)
        self.browser.get(url)
        return url


class Console(WithBrowser):
    def until(self, test: Callable[[], object]) -> None:
        WebDriverWait(self.browser, 30, 0.05).until(lambda _: test())

    def texts(self, selector: str) -> list[str]:
        script = "return [...document.querySelectorAll(arguments[0])].filter(e => e.offsetParent).map(e => e.textContent)"
        return list(self.browser.execute_script(script, selector))

    def press(self, selector: str, *keys: str) -> None:
        self.browser.find_element(By.CSS_SELECTOR, selector).send_keys(*keys)

    def run_sql(self, sql: str, *modifiers: str) -> None:
        self.until(lambda: self.texts("#sources summary"))
        self.press("#sql", Keys.CONTROL, "a", Keys.NULL, sql, Keys.CONTROL, *modifiers, Keys.ENTER)
        self.until(lambda: self.texts("#error, #planned"))

    def photograph(self, name: str) -> None:
        if folder := os.environ.get("SCREENSHOTS"):
            self.browser.save_screenshot(f"{folder}/{name}.png")

    def test_a_session_by_keyboard(self) -> None:
        self.open("--fetch", "narrow")
        for stops in range(3):
            self.run_sql(f"{TRIP} AND flt < 2000" + " AND stp = 1" * stops)
        self.assertEqual(self.texts("#sources summary"), ["flights", "hotels", "weather"])
        self.assertIn("required", self.texts("#sources td")[1])
        self.run_sql(TRIP, Keys.SHIFT)
        self.assertIn("remainder", self.texts("#plan")[0])
        self.run_sql(TRIP)
        cached, fetched = (int(bar.split()[1]) for bar in self.texts(".bar span"))
        self.assertEqual(cached + fetched, len(self.texts("#rows tbody tr")))
        self.assertRegex(self.texts(".detail.site")[0], "^missing: .* flt >= 2000$")
        self.until(lambda: self.texts("#savings .site") == ["3 sent"])
        for descending in (False, True):
            self.press("#rows th:nth-child(6) button", Keys.ENTER)
            numbers = [int(text) for text in self.texts("#rows td:nth-child(6)")]
            self.assertEqual(numbers, sorted(numbers, reverse=descending))
        backgrounds = set()
        for _ in range(2):
            self.photograph(self.browser.execute_script("return document.documentElement.dataset.theme"))
            backgrounds.add(self.browser.find_element(By.TAG_NAME, "body").value_of_css_property("background-color"))
            self.press("#theme", Keys.ENTER)
        self.assertEqual(len(backgrounds), 2)
        self.assertEqual(self.browser.get_log("browser"), [])

    def test_text_stays_text_on_the_page_and_in_the_download(self) -> None:
        self.open()
        self.run_sql(f"SELECT '{MARKUP}' AS \"<b>\", '=1+1' AS f, NULL AS n, 9007199254740993 AS big")
        self.assertEqual(self.texts("#rows td"), [MARKUP, "=1+1", "NULL", "9007199254740993"])
        self.assertEqual(self.texts("#rows img, #rows b"), [])
        self.press("#download", Keys.ENTER)
        self.until((self.folder / "formsql.csv").exists)
        self.assertEqual((self.folder / "formsql.csv").read_text("utf-8-sig").splitlines(),
                         ['"<b>","f","n","big"', f'"{MARKUP}","\'=1+1",,9007199254740993'])
        self.run_sql(f'SELECT * FROM "{MARKUP}"')
        self.assertIn(MARKUP, self.texts("#error")[0])

    def test_it_asks_for_the_token(self) -> None:
        self.open("--token", "sesame")
        self.until(lambda: self.texts("#login"))
        self.press("#token", "sesame", Keys.ENTER)
        self.run_sql("SELECT 6 * 7")
        self.assertEqual(self.texts("#rows td"), ["42"])


class PageAndEndpoint(BaseHTTPRequestHandler):
    def answer(self, kind: str, body: bytes) -> None:
        self.wfile.write(f"HTTP/1.0 200 OK\r\nContent-Type: {kind}\r\n\r\n".encode() + body)

    def do_GET(self) -> None:
        self.answer("text/html", b"<title>A client</title>")

    def do_POST(self) -> None:
        self.rfile.read(int(self.headers["Content-Length"]))
        self.answer("application/sparql-results+json", b'{"head": {}, "boolean": true}')


class OtherOrigin(WithBrowser):
    def post(self, url: str, body: str) -> object:
        script = """return fetch(arguments[0], {method: "POST", body: arguments[1], headers: {
            "Content-Type": "application/sparql-query", Authorization: "Bearer sesame"}})
            .then(async reply => [reply.headers.get("Cache-Status"), (await reply.json()).boolean], () => "blocked")"""
        return self.browser.execute_script(script, url, body)

    def test_a_named_origin_reaches_the_proxy_and_nothing_else(self) -> None:
        site = self.enterContext(ThreadingHTTPServer(("127.0.0.1", 0), PageAndEndpoint))
        threading.Thread(target=site.serve_forever, daemon=True).start()
        self.addCleanup(site.shutdown)
        named, other = (f"http://{host}:{site.server_port}" for host in ("localhost", "127.0.0.1"))
        url = self.open("--sparql", other, "--allow-origin", named, "--token", "sesame")
        self.browser.get(named)
        for status in ("formsql; fwd=miss", "formsql; hit"):
            self.assertEqual(self.post(url + "/sparql", "ASK {}"), [status, True])
        self.assertEqual(self.post(url + "/query", "SELECT 1"), "blocked")
        self.browser.get(other)
        self.assertEqual(self.post(url + "/sparql", "ASK {}"), "blocked")


if __name__ == "__main__":
    unittest.main()
