"""MediaWiki on SQLite, with its scripts under /w, and a second server that shows the same wiki only to its users."""

import json
import random
import secrets
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path

from conditions import literal
from made_up import PEOPLE, moments, phrase, sql_time
from model import Case, Cell, Site
from processes import HERE, Workspace, free_port

SCRIPTS = Path("/usr/share/mediawiki")
TITLES = ["Tide", "Tide & wind", "Tides/2023", "Östra hamnen", "L'été (film)", "50% off", "C++", "東の港", 'The "north" pier',
          "Buoy: a history", "Talk:Tide", "Talk:C++", "User:Kit", "Category:Small boats",
          *(f"Berth {number}" for number in range(24))]
NAMESPACES = {"Talk": 1, "User": 2, "Category": 14}
CATEGORY = "Boats & ships"
REGISTERED = "2023-01-02 03:04:05"

# The hook lowers the limit of every list, so that a little data fills several pages.
SETTINGS = """
$wgServer = WebRequest::detectServer();
$wgHooks['APIGetAllowedParams'][] = function (ApiBase $module, array &$parameters): void {
    if (!isset($parameters['limit'])) return;
    $parameters['limit'][ApiBase::PARAM_MAX] = $parameters['limit'][ApiBase::PARAM_MAX2] = 12;
};
$wgRCMaxAge = 100 * 365 * 86400;
$wgLocaltimezone = 'Asia/Tokyo';
$wgJobRunRate = 0;
$wgCacheDirectory = __DIR__ . '/cache';
$wgUploadDirectory = __DIR__ . '/images';
$wgGroupPermissions['*']['read'] = !getenv('PRIVATE');
"""


@dataclass
class Event:
    """An edit, or with no text a deletion."""

    time: str
    user: str
    title: str
    comment: str
    text: str | None = None
    minor: bool = False


def namespace_of(title: str) -> int:
    return NAMESPACES.get(title.split(":")[0], 0)


def made_up_events(rng: random.Random) -> tuple[list[Event], list[Event]]:
    """The edits of pages that stay, and then the making and deleting of others."""
    edits: list[Event] = []
    for number, time in enumerate(moments(rng, 130)):
        title = TITLES[number] if number < len(TITLES) else rng.choice([*TITLES, *30 * ["Tide & wind"]])
        text = f"{phrase(rng)}\n\n  edit {number} {rng.choice(['anchor', 'keel'])}"
        if title.endswith("7"):
            text = f"#REDIRECT [[Tide]] {number}"
        elif number % 3 or namespace_of(title):
            text += f" [[Category:{CATEGORY}]]"
        edits.append(Event(sql_time(time), rng.choice(PEOPLE), title, phrase(rng), text,
                           number >= len(TITLES) and number % 4 == 0))
    others = [Event(sql_time(time), rng.choice(PEOPLE), f"Wreck {number // 2}", phrase(rng), None if number % 2 else "sunk")
              for number, time in enumerate(moments(rng, 24))]
    return edits, others


def install(workspace: Workspace, password: str, events: list[Event]) -> None:
    (workspace.folder / "root").mkdir()
    (workspace.folder / "root" / "w").symlink_to(SCRIPTS)
    settings = workspace.folder / "LocalSettings.php"
    workspace.environment["MW_CONFIG_FILE"] = str(settings)
    workspace.run("php", SCRIPTS / "maintenance/install.php", "--dbtype=sqlite", f"--dbpath={workspace.folder}/data",
                  f"--confpath={workspace.folder}", "--scriptpath=/w", "--server=http://127.0.0.1", f"--pass={password}",
                  "--skins=Vector", "Harbour", "Admin")
    settings.write_text(settings.read_text() + SETTINGS)
    workspace.run("php", HERE / "mediawiki.php", stdin=json.dumps(
        {"users": [[name, REGISTERED] for name in PEOPLE], "events": [asdict(event) for event in events]}))
    workspace.run("php", SCRIPTS / "maintenance/runJobs.php", "--quiet")


def serve(workspace: Workspace) -> str:
    port = free_port()
    workspace.serve(port, "php", "-d", "opcache.enable_cli=1", "-S", f"127.0.0.1:{port}", "-t", "root")
    return f"http://127.0.0.1:{port}"


def revisions_of(edits: list[Event]) -> list[dict[str, Cell]]:
    """The installer has made page 1 and revision 1."""
    latest: dict[str, int] = {}
    revisions: list[dict[str, Cell]] = []
    for number, edit in enumerate(edits, 2):
        revisions.append({"id": number, "parent_id": latest.get(edit.title), "page_id": TITLES.index(edit.title) + 2,
                          "namespace": namespace_of(edit.title), "title": edit.title, "time": edit.time, "user": edit.user,
                          "minor": edit.minor, "size": len(str(edit.text).encode()), "comment": edit.comment})
        latest[edit.title] = number
    return revisions


def only(names: str, rows: list[dict[str, Cell]], **more: Cell) -> list[dict[str, Cell]]:
    return [{name: row[name] for name in names.split()} | more for row in rows]


def page_cases(edits: list[Event]) -> list[Case]:
    pages = list({edit.title: {**row, "id": row["page_id"], "revision_id": row["id"], "length": row["size"],
                               "text": edit.text,
                               "redirect": str(edit.text).startswith("#"), "content_model": "wikitext",
                               "type": "subcat" if row["namespace"] == 14 else "page"}
                  for edit, row in zip(edits, revisions_of(edits))}.values())
    articles = [page for page in pages if page["namespace"] == 0]
    columns = "id title redirect length revision_id content_model"
    titles = ", ".join(map(literal, [*TITLES[:12], "No such page", "tide", "a[b", "Special:Version"]))
    return [
        Case("articles", only(columns, articles), "id <> 1"),
        Case("pages", only(columns + " namespace", pages), "namespace IN (0, 1, 2, 10, 14) AND id <> 1"),
        Case("texts", only("page_id title revision_id time text", pages), f"title IN ({titles})"),
        Case("category_members", only("page_id namespace title type",
                                      [page for page in pages if CATEGORY in str(page["text"])],
                                      category=CATEGORY), f"category = '{CATEGORY}'"),
        Case("category_members", [], "category = 'None'"),
        Case("search", only("page_id title size time", [page for page in articles if "anchor" in str(page["text"])],
                            query="anchor"), "query = 'anchor'"),
        Case("search", [], "query = 'nowhere'")]


def event_cases(edits: list[Event], others: list[Event]) -> list[Case]:
    revisions = revisions_of(edits)
    changes = [{**row, "revision_id": row["id"], "new": row["parent_id"] is None} for row in revisions]
    log: list[dict[str, Cell]] = [
        {"time": event.time, "type": action, "action": action, "namespace": namespace_of(event.title), "title": event.title,
         "user": event.user, "comment": event.comment}
        for event in edits[:len(TITLES)] + others for action in ["create" if event.text else "delete"]]
    counts = Counter(event.user for event in edits + others if event.text)
    return [
        Case("revisions", revisions, "id <> 1"),
        Case("history", only("id parent_id page_id title time user minor size comment", revisions),
             "title IN ('Tide & wind', 'Talk:C++', 'No such page')"),
        Case("changes", only("time page_id namespace title revision_id user new minor size comment", changes, bot=False),
             "page_id <> 1"),
        Case("log", log, "title <> 'Main Page'"),
        Case("users", [{"name": name, "edits": counts[name], "registered": REGISTERED} for name in PEOPLE],
             f"registered = '{REGISTERED}'")]


def start(workspace: Workspace, rng: random.Random) -> Site:
    edits, others = made_up_events(rng)
    password = secrets.token_hex()
    install(workspace, password, edits + others)
    url = serve(workspace)
    workspace.environment["PRIVATE"] = "1"
    pages = page_cases(edits)
    return Site(
        url + "/wiki/Tide_%26_wind#History", pages + event_cases(edits, others),
        ["SELECT t.title, t.text FROM category_members c JOIN texts t USING (title) "
         f"WHERE c.category = '{CATEGORY}' AND c.namespace > 0",
         "SELECT id FROM revisions WHERE time BETWEEN '0001-01-01' AND '9999-12-31 23:59:59' AND id > 1",
         "SELECT title FROM articles WHERE title GLOB 'Buoy: *' OR title GLOB 'Talk:*' OR title GLOB 'Berth 1*'"],
        {"category_members": [f"category={CATEGORY}"], "search": ["query=anchor"], "history": ["title=Tide & wind"]},
        {"T_USER": "Admin", "T_PASSWORD": password}, serve(workspace), pages[:1])
