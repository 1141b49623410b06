"""Redmine under a subfolder, on SQLite. The server, the administrator and formsql have three different time zones."""

import json
import random
import secrets
import shutil
from datetime import datetime, timedelta

from made_up import PEOPLE, moments, phrase, sql_time
from model import Case, Cell, Record, Site
from processes import HERE, Workspace, free_port

# These come with Redmine's default data.
TRACKERS = {1: "Bug", 2: "Feature", 3: "Support"}
STATUSES = {1: "New", 2: "In Progress", 5: "Closed", 6: "Rejected"}
PRIORITIES = {1: "Low", 2: "Normal", 3: "High"}
ACTIVITIES = {8: "Design", 9: "Development"}

USERS = {number: name if " " in name else name + " Tar" for number, name in enumerate(PEOPLE, 11)}
PROJECTS = {1: "Harbour & docks", 2: "Pier «north»", 3: "Old ferry", 4: "Secret cove"}
SUBPROJECT, CLOSED_PROJECT, PRIVATE_PROJECT = 2, 3, 4
VERSIONS = {1: "1.0", 2: "2.0 β"}
CATEGORY = "Ropes <new>"
FOUNDED = "2023-01-01T00:00:00Z"

Rows = list[dict[str, Cell]]


def stored_time(time: datetime | None) -> str | None:
    """The site keeps a fraction of a second that it does not show."""
    return (time + timedelta(seconds=0.75)).isoformat() if time else None


def named(column: str, names: dict[int, str], number: int | None) -> dict[str, Cell]:
    return {column + "_id": number, column: names[number] if number else None}


def make_issues(rng: random.Random) -> tuple[Rows, Rows]:
    stored: Rows = []
    shown: Rows = []
    for number, created in enumerate(moments(rng, 140), 1):
        project = rng.choice([1, 1, 1, 2, 2, 3, 4]) if number > 3 else 1
        tracker, status, priority, author = (rng.choice(list(names)) for names in (TRACKERS, STATUSES, PRIORITIES, USERS))
        assignee, version = rng.choice([None, *USERS]), rng.choice([None, *VERSIONS]) if project == 1 else None
        updated = created + timedelta(hours=rng.choice([0, 1, 300]))
        closed = updated if status >= 5 else None
        start, due = (str(created.date() + timedelta(days=days)) if rng.random() < 0.8 else None for days in (0, 9))
        both: dict[str, Cell] = {
            "id": number, "subject": phrase(rng), "description": rng.choice([None, "One\r\n  two", phrase(rng)]),
            "done_ratio": rng.randrange(0, 101, 10), "estimated_hours": rng.choice([None, 0.25, 8.0]),
            "start_date": start, "due_date": due, "parent_id": 1 if number in (2, 3) else None}
        category = 1 if project == 1 and number % 2 else None
        stored.append({**both, "project_id": project, "tracker_id": tracker, "status_id": status, "priority_id": priority,
                       "author_id": author, "assigned_to_id": assignee, "fixed_version_id": version, "category_id": category,
                       "is_private": number % 30 == 0, "root_id": number, "lft": 1, "rgt": 2,
                       "created_on": stored_time(created),
                       "updated_on": stored_time(updated), "closed_on": stored_time(closed)})
        shown.append({**both, **named("project", PROJECTS, project), **named("tracker", TRACKERS, tracker),
                      **named("status", STATUSES, status), **named("priority", PRIORITIES, priority),
                      **named("author", USERS, author), **named("assignee", USERS, assignee),
                      **named("version", VERSIONS, version), "closed": status >= 5, "private": number % 30 == 0,
                      "category": category and CATEGORY, "created": sql_time(created), "updated": sql_time(updated),
                      "last_closed": sql_time(closed) if closed else None})
    return stored, shown


def make_time_entries(rng: random.Random) -> tuple[Rows, Rows]:
    stored: Rows = []
    shown: Rows = []
    for number, time in enumerate(moments(rng, 130), 1):
        project, user, activity = (rng.choice(list(names)) for names in (PROJECTS, USERS, ACTIVITIES))
        both: dict[str, Cell] = {"id": number, "issue_id": rng.choice([None, 1, 2, 3]) if project == 1 else None,
                                 "spent_on": str(time.date()), "hours": rng.randrange(1, 40) / 4}
        comment = rng.choice([None, phrase(rng)])
        stored.append({**both, "project_id": project, "user_id": user, "author_id": user, "activity_id": activity,
                       "comments": comment, "tyear": time.year, "tmonth": time.month, "tweek": time.isocalendar().week,
                       "created_on": FOUNDED, "updated_on": FOUNDED})
        shown.append({**both, **named("project", PROJECTS, project), **named("user", USERS, user),
                      "activity": ACTIVITIES[activity], "comment": comment, "created": "2023-01-01 00:00:00"})
    return stored, shown


def make_journals(rng: random.Random) -> tuple[Rows, Rows]:
    stored: Rows = []
    shown: Rows = []
    for number, time in enumerate(moments(rng, 16), 1):
        issue, user, notes = 1 + number % 2, rng.choice(list(USERS)), phrase(rng)
        stored.append({"id": number, "journalized_type": "Issue", "journalized_id": issue, "user_id": user, "notes": notes,
                       "created_on": stored_time(time)})
        shown.append({"id": number, "issue_id": issue, **named("user", USERS, user), "created": sql_time(time),
                      "private": False, "notes": notes})
    return stored, shown


def fixed_rows(key: str) -> dict[str, Rows]:
    times = {"created_on": FOUNDED, "updated_on": FOUNDED}
    return {
        "User": [{"id": number, "type": "User", "login": f"user{number}", "firstname": name.split(" ", 1)[0],
                  "lastname": name.split(" ", 1)[1], **times} for number, name in USERS.items()],
        "Project": [{"id": number, "name": name, "identifier": f"p{number}", "parent_id": 1
                     if number == SUBPROJECT else None,
                     "status": 5 if number == CLOSED_PROJECT else 1, "is_public": number != PRIVATE_PROJECT, **times}
                    for number, name in PROJECTS.items()],
        "Version": [{"id": number, "project_id": 1, "name": name, "sharing": "system",
                     "effective_date": f"2023-0{number}-28",
                     **times} for number, name in VERSIONS.items()],
        "IssueCategory": [{"id": 1, "project_id": 1, "name": CATEGORY}],
        "Token": [{"user_id": 1, "action": "api", "value": key, **times}]}


def serve(workspace: Workspace, port: int, rows: dict[str, Rows]) -> None:
    """Debian's Redmine keeps its settings, logs and data in an instance below its own folder, so a copy is run."""
    shutil.copytree("/usr/share/redmine", workspace.folder / "redmine",
                    ignore=shutil.ignore_patterns("instances", "database.yml", "public"))
    database = json.dumps({"production": {"adapter": "sqlite3", "database": str(workspace.folder / "redmine.db")}})
    workspace.write("redmine/instances/default/config/database.yml", database)
    workspace.write("redmine/instances/default/config/secret_key.txt", secrets.token_hex())
    workspace.write("redmine/Gemfile.local",
                    "gem 'webrick'\ngem 'sqlite3' unless dependencies.any? { _1.name == 'sqlite3' }\n")
    workspace.write("seed.json", json.dumps(rows))
    workspace.environment |= {"TZ": "Europe/Berlin", "ADMIN_ZONE": "Hawaii", "RAILS_RELATIVE_URL_ROOT": "/tracker"}
    workspace.serve(port, "ruby", HERE / "redmine.rb", str(port))


def start(workspace: Workspace, rng: random.Random) -> Site:
    port, key = free_port(), secrets.token_hex(20)
    (stored_issues, issues), (stored_entries, entries) = make_issues(rng), make_time_entries(rng)
    stored_journals, journals = make_journals(rng)
    rows = fixed_rows(key)
    serve(workspace, port, rows | {"Issue": stored_issues, "TimeEntry": stored_entries, "Journal": stored_journals})

    def public(records: Rows) -> list[Record]:
        return [record for record in records if record["project_id"] != PRIVATE_PROJECT and not record.get("private")]

    projects = [dict({name: row[name] for name in ("id", "name", "identifier", "parent_id", "status")},
                     public=True, created="2023-01-01 00:00:00") for row in rows["Project"] if row["is_public"]]
    versions: Rows = [{"id": row["id"], "project_id": 1, "name": row["name"], "status": "open",
                       "due_date": row["effective_date"]}
                      for row in rows["Version"]]
    return Site(
        f"http://127.0.0.1:{port}/tracker/projects/p1/issues?set_filter=1",
        [Case("issues", public(issues)), Case("time_entries", public(entries)), Case("projects", projects),
         Case("versions", versions, "project_id = 1"), Case("versions", [], "project_id IN (2, 99)"),
         Case("journals", journals, "issue_id IN (1, 2, 3, 9999)")],
        ["SELECT p.name, count(*) FROM projects p JOIN issues i ON i.project_id = p.id WHERE NOT i.closed GROUP BY 1",
         "SELECT i.subject, j.notes FROM issues i JOIN journals j ON j.issue_id = i.id WHERE i.id < 4",
         "SELECT id FROM issues WHERE closed AND status_id IN (1, 5) AND project_id IN (1, 4, 99)",
         "SELECT id FROM issues WHERE created BETWEEN '0001-01-01' AND '9999-12-31 23:59:59' AND due_date <= '9999-12-31'"],
        login={"T_KEY": key}, login_cases=[Case("issues", issues), Case("time_entries", entries)])
