"""Prometheus under a subfolder, with two days of samples, rules, a target that is up and one that is down."""

import json
import random
import sys
from datetime import datetime, timezone
from pathlib import Path

from conditions import literal
from made_up import PHRASES, sql_time
from model import Case, Cell, Site
from processes import Workspace, free_port, get, wait_until

START = 1_677_628_800  # 2023-03-01 00:00:00 UTC
END = START + 2 * 86400
LOOKBACK = 300  # An expression sees the last sample of so many seconds.

Labels = dict[str, str]
Series = tuple[Labels, list[tuple[float, float | None]]]


def as_json(value: object) -> str:
    return json.dumps(value, sort_keys=True, ensure_ascii=False, separators=(",", ":"))


def shown_time(seconds: float) -> str:
    return sql_time(datetime.fromtimestamp(seconds, timezone.utc)) + (".250" if seconds % 1 else "")


def made_up_series(rng: random.Random) -> list[Series]:
    """Samples lie on no full minute, so that the answers do not depend on how the lookback treats its far end."""
    series: list[Series] = []
    for number, job in enumerate([*PHRASES[:9], 'a",b="c', "two\nlines"]):
        labels = {"__name__": "depth_metres" if number % 3 else "wind_knots", "job": job, "buoy": f"b{number}"}
        if number % 4:
            labels["instance"] = f"host{number % 4}:80"
        times = sorted({START + 60 * rng.randrange(240) + 7.25 for _ in range(40)} |
                       {START + 3600 * rng.randrange(1, 48) - 100.0 for _ in range(12)})
        series.append((labels, [(time, None if rng.random() < 0.1 else rng.randrange(-400, 400) / 8) for time in times]))
    return series


def seed(workspace: Workspace, series: list[Series]) -> None:
    lines = []
    for labels, samples in sorted(series, key=lambda one: one[0]["__name__"]):
        others = ",".join(f"{name}={as_json(value)}" for name, value in labels.items() if name != "__name__")
        lines += [f"{labels['__name__']}{{{others}}} {'NaN' if value is None else value} {time}\n" for time,
                  value in samples]
    workspace.run("promtool", "tsdb", "create-blocks-from", "openmetrics", "--max-block-duration=100h",
                  workspace.write("samples.txt", "".join(lines) + "# EOF\n"), "data")


def configure(workspace: Workspace, up: int, down: int) -> Path:
    workspace.write("exporter/metrics", '# HELP tide_metres Height, "above" datum.\n# TYPE tide_metres gauge\n'
                                        "tide_metres 2.5\n# TYPE ships_total counter\nships_total 7\n")
    workspace.serve(up, sys.executable, "-m", "http.server", "--bind", "127.0.0.1", "--directory", "exporter", str(up))
    rules = [{"alert": "HighTide", "expr": "tide_metres > 2", "annotations": {"note": "l'été"}},
             {"alert": "LongTide", "expr": "tide_metres > 1", "for": "1d"},
             {"record": "tide:double", "expr": "tide_metres * 2"}]
    workspace.write("rules.yml", as_json({"groups": [{"name": "harbour", "rules": rules}]}))
    jobs = [{"job_name": name, "static_configs": [{"targets": [f"127.0.0.1:{port}"]}]}
            for name, port in (("gauge", up), ("lost", down))]
    return workspace.write("prometheus.yml", as_json({"global": {"scrape_interval": "2s", "evaluation_interval": "2s"},
                                                      "rule_files": ["rules.yml"], "scrape_configs": jobs}))


def serve(workspace: Workspace, *options: str) -> str:
    port = free_port()
    workspace.serve(port, "prometheus", f"--web.listen-address=127.0.0.1:{port}", "--storage.tsdb.retention.time=100y",
                    f"--web.external-url=http://127.0.0.1:{port}/watch/", *options)
    return f"http://127.0.0.1:{port}/watch"


def label_cells(labels: Labels) -> dict[str, Cell]:
    return {"name": labels["__name__"], "job": labels["job"], "instance": labels.get("instance"), "labels": as_json(labels)}


def history_cases(series: list[Series]) -> list[Case]:
    depths = [one for one in series if one[0]["__name__"] == "depth_metres"]

    def evaluated(times: range) -> list[dict[str, Cell]]:
        return [{"query": "depth_metres", **label_cells(labels), "time": shown_time(time), "value": seen[-1]}
                for labels, samples in depths for time in times
                if (seen := [value for sampled, value in samples if time - LOOKBACK < sampled <= time])]

    def between(low: int, high: int) -> str:
        return f"query = 'depth_metres' AND time BETWEEN '{shown_time(low)}' AND '{shown_time(high)}'"

    at = shown_time(START + 7200)
    stored = [{"query": "depth_metres[1h]", "at": at, **label_cells(labels), "time": shown_time(time), "value": value}
              for labels, samples in depths for time, value in samples if START + 3600 < time <= START + 7200]
    return [
        Case("minutely", evaluated(range(START + 60, START + 7201, 60)), between(START + 17, START + 7231)),
        Case("hourly", evaluated(range(START + 3600, END, 3600)), between(START + 1234, END - 1)),
        Case("instant", [{**row, "at": at} for row in evaluated(range(START + 7200, START + 7201))],
             f"query = 'depth_metres' AND at = '{at}'"),
        Case("instant", [], "query = 'nothing'"),
        Case("samples", stored, f"query = 'depth_metres[1h]' AND at = '{at}'"),
        *(Case("series", [label_cells(labels) for labels, _ in series if labels["__name__"] == name],
               f"name = {literal(name)}")
          for name in ("depth_metres", "wind_knots", 'x"} or {a="'))]


def live_cases(up: int, down: int) -> list[Case]:
    names = ("ALERTS ALERTS_FOR_STATE depth_metres wind_knots tide_metres tide:double ships_total up "
             "scrape_duration_seconds scrape_samples_post_metric_relabeling scrape_samples_scraped scrape_series_added")
    return [
        Case("metrics", [{"name": name} for name in names.split()]),
        Case("metadata", [{"name": "tide_metres", "type": "gauge", "unit": None, "help": 'Height, "above" datum.'},
                          {"name": "ships_total", "type": "counter", "unit": None, "help": None}]),
        Case("targets", [{"job": job, "instance": f"127.0.0.1:{port}", "url": f"http://127.0.0.1:{port}/metrics",
                          "health": health}
                         for job, port, health in (("gauge", up, "up"), ("lost", down, "down"))]),
        Case("alerts", [{"name": "HighTide", "state": "firing", "value": 2.5, "annotations": as_json({"note": "l'été"})},
                        {"name": "LongTide", "state": "pending", "value": 2.5, "annotations": "{}"}]),
        Case("rules", [{"group_name": "harbour", "name": name, "type": kind, "query": query, "state": state, "health": "ok"}
                       for name, kind, query, state in (("HighTide", "alerting", "tide_metres > 2", "firing"),
                                                        ("LongTide", "alerting", "tide_metres > 1", "pending"),
                                                        ("tide:double", "recording", "tide_metres * 2", None))])]


def start(workspace: Workspace, rng: random.Random) -> Site:
    series = made_up_series(rng)
    seed(workspace, series)
    up, down = free_port(), free_port()
    url = serve(workspace, f"--config.file={configure(workspace, up, down)}", "--storage.tsdb.path=data")
    wait_until(lambda: "tide:double" in get(url + "/api/v1/label/__name__/values")
               and "LongTide" in get(url + "/api/v1/alerts") and '"unknown"' not in get(url + "/api/v1/targets"),
               "the first scrapes")

    password = "tide & time"
    hashed = workspace.run("php", "-r", "echo password_hash($argv[1], PASSWORD_BCRYPT, ['cost' => 4]);", password)
    locked = serve(workspace, f"--config.file={workspace.write('empty.yml', '{}')}", "--storage.tsdb.path=empty",
                   f"--web.config.file={workspace.write('web.yml', as_json({'basic_auth_users': {'kit': hashed}}))}")
    day = ["query=depth_metres", f"time={shown_time(START + 7200)}"]
    return Site(url + "/graph?g0.expr=up", history_cases(series) + live_cases(up, down),
                ["SELECT s.job, count(*) FROM metrics m JOIN series s USING (name) WHERE m.name GLOB '*_knots' GROUP BY 1"],
                {"minutely": day, "hourly": day, "series": ["name=depth_metres"]},
                {"T_USER": "kit", "T_PASSWORD": password}, locked,
                [Case("instant", [{"query": "vector(1.5)", "value": 1.5}], "query = 'vector(1.5)'")])
