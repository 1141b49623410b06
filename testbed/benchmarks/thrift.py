"""Counts the requests that formsql, other caches and a choice made in hindsight need for the same queries."""

import html
import re
import urllib.request
from collections import defaultdict
from collections.abc import Callable
from urllib.parse import urlencode, urljoin, urlsplit

from common import Sites, generated, nginx, print_heading, print_row, sites

Search = dict[str, str]
Getter = Callable[[str], tuple[str, bool]]  # Returns a URL's text, and whether it was cached.

STATIONS = "LAX DCA BOS PIT SFO CLT ATL DEN MIA ORD SEA YUL".split()
BOUNDS = {"flt": ("flt_from", "flt_to"), "day": ("from", "to")}
BINDING = ("org", "dst", "station")
CACHING = "proxy_cache all; proxy_cache_valid 200 1d; add_header X-Cache $upstream_cache_status;"


def streams() -> dict[str, list[str]]:
    presets = {name: generated("--preset", name) for name in ("uni-uni", "uni-sem", "sem-uni", "sem-sem")}
    panning = generated(
        *"--source weather --num 2:100 --ranges 1 --stream pan --count 400".split(),
        *("--values", "airport=" + ",".join(STATIONS), "--values", "day=2025-01-01..2025-12-31"),
    )
    scattered = [
        f"SELECT * FROM weather WHERE airport = '{station}' AND day BETWEEN '2025-{month}-01' AND '2025-{month}-03'"
        for station in STATIONS
        for month in ("03", "09")
    ]
    return {**presets, "panning": panning, "scattered": scattered}


def search_of(statement: str) -> Search:
    """The fields that a program which submits the form itself would send."""
    value = r"('[^']*'|\d+)"
    search = {}
    for column, op, first, second in re.findall(rf"(\w+) (=|>=|<=|BETWEEN) {value}(?: AND {value})?", statement):
        if op == "=":
            search["station" if column == "airport" else column] = first.strip("'")
        else:
            search[BOUNDS[column][op == "<="]] = first.strip("'")
        if op == "BETWEEN":
            search[BOUNDS[column][1]] = second.strip("'")
    return search


def misses(url: str, search: Search, get: Getter) -> int:
    """Fetches all pages of one search, and returns how many were not cached."""
    is_weather = "station" in search
    page: str | None = url + ("/weather/days?" if is_weather else "/flights/results?") + urlencode(search)
    first, pages, missed = page, 0, 0
    while page:
        text, was_cached = get(page)
        pages, missed = pages + 1, missed + (not was_cached)
        if total := re.match(r'{"count": (\d+)', text):
            page = f"{first}&offset={31 * pages}" if 31 * pages < int(total[1]) else None
        else:
            link = re.search(r'class="more" href="([^"]*)"', text)
            page = urljoin(page, html.unescape(link[1])) if link else None
    return missed


def plain_get(url: str) -> tuple[str, bool]:
    with urllib.request.urlopen(url) as response:
        return response.read().decode(), response.headers.get("X-Cache") == "HIT"


def through_requests_cache(url: str, searches: list[Search]) -> int:
    import requests_cache

    session = requests_cache.CachedSession(backend="memory")

    def get(page: str) -> tuple[str, bool]:
        response = session.get(page)
        return response.text, response.from_cache

    return sum(misses(url, search, get) for search in searches)


def contains(wide: Search, narrow: Search) -> bool:
    def holds(field: str, outer: str, inner: str) -> bool:
        if field.endswith(("from", "to")):
            return outer == inner or (outer.zfill(10) < inner.zfill(10)) == field.endswith("from")
        return outer == inner

    return all(field in narrow and holds(field, value, narrow[field]) for field, value in wide.items())


def hindsight(url: str, searches: list[Search], costs: list[int]) -> int:
    """Sums, for each binding, the cheaper of fetching it whole and of sending each search no earlier one contains."""
    groups = defaultdict(list)
    for search, cost in zip(searches, costs):
        groups[tuple(item for item in search.items() if item[0] in BINDING)].append((search, cost))
    total = 0
    for binding, group in groups.items():
        narrow = sum(cost for i, (query, cost) in enumerate(group) if not any(contains(s, query) for s, _ in group[:i]))
        total += min(narrow, misses(url, dict(binding), plain_get))
    return total


def compare(site: Sites, name: str, statements: list[str]) -> None:
    searches = [search_of(statement) for statement in statements]
    costs = [misses(site.url, search, plain_get) for search in searches]
    with nginx(urlsplit(site.url).netloc, CACHING) as port:
        by_nginx = sum(misses(f"http://127.0.0.1:{port}", search, plain_get) for search in searches)
    narrow, auto = (sum(site.requests(statements, "memory", "--fetch", fetch)) for fetch in ("narrow", "auto"))
    best = hindsight(site.url, searches, costs)
    counts = (len(searches), sum(costs), by_nginx, through_requests_cache(site.url, searches), narrow, auto, best)
    print_row(name, *counts, f"{auto / best:.2f}")


def main() -> None:
    print_heading("stream", "queries", "no cache", "nginx", "requests-cache", "`--fetch narrow`", "`--fetch auto`",
                  "hindsight", "auto ÷ hindsight")
    with sites() as site:
        for name, statements in streams().items():
            compare(site, name, statements)


if __name__ == "__main__":
    main()
