"""WordPress under a subfolder, on a MariaDB of its own. Its time zone has been changed since half of the posts."""

import getpass
import html
import json
import random
from collections.abc import Mapping
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from made_up import PEOPLE, PHRASES, moments, sql_time
from model import Case, Cell, Record, Site
from processes import HERE, Workspace, free_port

ZONES = [ZoneInfo("America/New_York"), ZoneInfo("Asia/Tokyo")]  # the present one, and the earlier one
WORDS = [text for text in PHRASES if '"' not in text]
PRIVATE_POST, PROTECTED_POST, DRAFT = 900, 13, 901


def shown(text: str) -> str:
    return text.replace("'", "’")


def times(rng: random.Random, column: str, time: datetime) -> dict[str, Cell]:
    return {column: f"{time.astimezone(rng.choice(ZONES)):%Y-%m-%d %H:%M:%S}", column + "_gmt": sql_time(time)}


class Seed:
    """The rows of WordPress's tables, and beside them the rows that formsql must give."""

    def __init__(self, rng: random.Random, url: str) -> None:
        self.rng = rng
        self.url = url
        self.stored: list[tuple[str, Record]] = []
        self.expected: dict[str, list[Record]] = {}

    def store(self, table: str, **row: Cell) -> None:
        self.stored.append((table, row))

    def expect(self, table: str, row: Mapping[str, Cell]) -> None:
        self.expected.setdefault(table, []).append(row)

    def add_post(self, number: int, kind: str, time: datetime, **more: Cell) -> dict[str, Cell]:
        title, text = self.rng.choice(WORDS), self.rng.choice(WORDS)
        slug = f"note-{number}" if number % 9 else f"%e6%b8%af-{number}"
        author, modified = self.rng.randrange(2, 2 + len(PEOPLE)), time + timedelta(hours=self.rng.choice([0, 5, 100]))
        self.stored.append(("posts", {
            "ID": number, "post_type": kind, "post_name": slug, "post_author": author,
            "post_title": html.escape(title, False),
            "post_content": f"<p><em>{html.escape(text, False)}</em></p><p>End</p>", "post_excerpt": "In short",
            **times(self.rng, "post_date", time), **times(self.rng, "post_modified", modified), **more}))
        return {"id": number, "title": shown(title), "slug": slug, "published": sql_time(time),
                "modified": sql_time(modified),
                "author_id": author, "content": shown(text) + " End", "search": None}

    def add_posts(self) -> None:
        for number, time in enumerate(moments(self.rng, 130), 1):
            is_protected = number == PROTECTED_POST
            post = self.add_post(number, "post", time, post_password="x" * is_protected)
            post |= {"sticky": number % 40 == 0, "protected": is_protected, "link": f"{self.url}/?p={number}",
                     "excerpt": "In short"}
            self.expect("posts", post | ({"excerpt": None, "content": None} if is_protected else {}))
        for number, time in enumerate(moments(self.rng, 20), 201):
            parent = self.rng.choice([None, 201, 202]) if number > 202 else None
            self.expect("pages", self.add_post(number, "page", time, post_parent=parent or 0) | {"parent_id": parent})
        self.add_post(PRIVATE_POST, "post", time, post_status="private")
        self.add_post(DRAFT, "post", time, post_status="draft")

    def add_media(self) -> None:
        for number, time in enumerate(moments(self.rng, 20), 301):
            parent = [None, 3, 4, PRIVATE_POST][number % 4]
            post = self.add_post(number, "attachment", time, post_parent=parent or 0, post_status="inherit",
                                 post_mime_type="image/png", guid=f"{self.url}/{number}.png")
            if parent != PRIVATE_POST:
                self.expect("media", {name: post[name] for name in ("id", "title", "published", "author_id")} |
                            {"post_id": parent, "mime_type": "image/png", "alt_text": None,
                             "url": f"{self.url}/{number}.png"})

    def add_terms(self, table: str, taxonomy: str, column: str, first: int) -> None:
        for number, name in enumerate(WORDS[:6], first):
            posts = self.rng.sample(range(1, 131), [60, 25, 9, 3, 1, 0][number - first])
            parent = first if taxonomy == "category" and number % 2 else None
            self.store("terms", term_id=number, name=html.escape(name, False), slug=f"term-{number}")
            self.store("term_taxonomy", term_taxonomy_id=number, term_id=number, taxonomy=taxonomy, description="",
                       parent=parent or 0, count=len(posts))
            self.expect(table, {"id": number, "name": name, "slug": f"term-{number}", "description": None,
                                "posts": len(posts),
                                **({"parent_id": parent} if taxonomy == "category" else {})})
            for post in posts:
                self.store("term_relationships", object_id=post, term_taxonomy_id=number)
                self.expect(f"post_{table}", {"post_id": post, column: number})

    def add_comments(self) -> None:
        """The second of the three pages has only comments that a visitor may not see."""
        for number, time in enumerate(moments(self.rng, 240), 1):
            post = PRIVATE_POST if 90 < number <= 205 else self.rng.choice([1, 2, 3, 40, 201])
            parent, author, text = self.rng.choice([None, None, 1, 2]), self.rng.choice(PEOPLE), self.rng.choice(WORDS)
            user = 2 + PEOPLE.index(author) if number % 3 == 0 else None
            self.store("comments", comment_ID=number, comment_post_ID=post, comment_parent=parent or 0,
                       comment_author=author,
                       comment_content=html.escape(text, False), comment_approved="0" if number == 230 else "1",
                       user_id=user or 0, **times(self.rng, "comment_date", time))
            if number != 230:
                self.expect("comments", {"id": number, "post_id": post, "parent_id": parent, "author_id": user,
                                         "author": author,
                                         "published": sql_time(time), "content": shown(text)})

    def add_users(self) -> None:
        for number, name in enumerate(PEOPLE, 2):
            self.store("users", ID=number, user_login=f"user{number}", user_nicename=f"user-{number}", display_name=name)
            self.expect("users", {"id": number, "name": name, "slug": f"user-{number}", "description": None})


def serve_database(workspace: Workspace) -> None:
    port = free_port()
    (workspace.folder / "database").mkdir()
    workspace.serve(port, "mariadbd", "--no-defaults", f"--user={getpass.getuser()}",
                    f"--datadir={workspace.folder}/database",
                    f"--socket={workspace.folder}/database/socket", f"--port={port}", "--bind-address=127.0.0.1",
                    "--skip-grant-tables", f"--init-file={workspace.write('create.sql', 'CREATE DATABASE wordpress;')}")
    workspace.environment["DATABASE"] = f"127.0.0.1:{port}"


def start(workspace: Workspace, rng: random.Random) -> Site:
    port = free_port()
    url = workspace.environment["SITE"] = f"http://127.0.0.1:{port}/blog"
    seed = Seed(rng, url)
    seed.add_users()
    seed.add_posts()
    seed.add_media()
    seed.add_comments()
    seed.add_terms("categories", "category", "category_id", 10)
    seed.add_terms("tags", "post_tag", "tag_id", 20)
    serve_database(workspace)
    options = {"timezone_string": ZONES[0].key, "sticky_posts": [40, 80, 120], "permalink_structure": ""}
    password = workspace.run("php", HERE / "wordpress.php", stdin=json.dumps({"options": options, "rows": seed.stored}))
    workspace.serve(port, "php", "-d", "opcache.enable_cli=1", "-S", f"127.0.0.1:{port}", HERE / "wordpress.php")

    def found(table: str, word: str) -> Case:
        rows = [dict(row, search=word) for row in seed.expected[table]
                if not row.get("protected") and word in f"{row['title']} {row['content']}".lower()]
        return Case(table, rows, f"search = '{word}'")

    comments = seed.expected.pop("comments")
    cases = [Case(table, rows) for table, rows in seed.expected.items()]
    return Site(
        url + "/wp-json/wp/v2/posts?per_page=5",
        [*cases, Case("comments", [row for row in comments if row["post_id"] != PRIVATE_POST]),
         found("posts", "buoy"), found("pages", "tide"), found("posts", "nowhere")],
        ["SELECT c.name, count(*) FROM categories c JOIN post_categories p ON p.category_id = c.id GROUP BY 1",
         "SELECT p.slug, u.name FROM pages p JOIN users u ON u.id = p.author_id WHERE p.parent_id = 201 GROUP BY 1",
         "SELECT c.id FROM post_tags t JOIN comments c USING (post_id) WHERE t.tag_id = 21 AND t.post_id <> 13",
         f"SELECT DISTINCT id FROM posts WHERE id IN ({DRAFT}, {PRIVATE_POST}, {', '.join(map(str, range(-3, 900, 2)))})",
         "SELECT DISTINCT id FROM posts WHERE published BETWEEN '0001-01-01' AND '9999-12-31 23:59:59'"],
        login={"T_USER": "admin", "T_PASSWORD": password}, login_cases=[Case("comments", comments)])
