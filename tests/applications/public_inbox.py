"""public-inbox with one list of exactly two full pages of messages."""

import random
from datetime import datetime, timedelta, timezone
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import default
from email.utils import format_datetime
from urllib.parse import quote

from made_up import PEOPLE, moments, phrase, sql_time
from model import Case, Cell, Site
from processes import Workspace, free_port

ADDRESSES = ["r.ostby@example.org", "dara+lists@example.org", "WEN@example.net", "e_tour@mail.example.org", "k@example.org"]


def message_id(number: int) -> str:
    return ["{}", "2023.{}-1-a", "a/b{}", "CA+x={}$y"][number % 4].format(number) + "@example.org"


def in_url(identifier: str) -> str:
    return quote(identifier, safe="!$&'()*+,;=:@")


def mail(number: int, received: datetime, record: dict[str, Cell]) -> str:
    """Each thread has five messages. The sender's clock is days off, so that the two times cannot be mixed up."""
    message = EmailMessage(default.clone(max_line_length=900))
    message["Received"] = "by example.org; " + format_datetime(received.astimezone(timezone(timedelta(hours=-7))))
    message["Date"] = received - timedelta(days=3)
    message["From"] = Address(str(record["author"]), addr_spec=str(record["email"]))
    message["To"] = "harbour@example.org"
    message["Message-ID"] = f"<{message_id(number)}>"
    if record["subject"]:
        message["Subject"] = record["subject"]
    if record["in_reply_to"]:
        message["In-Reply-To"] = f"<{message_id(number - 1)}>"
    message.set_content(record["body"])
    return message.as_string()


def start(workspace: Workspace, rng: random.Random) -> Site:
    port = free_port()
    url = f"http://127.0.0.1:{port}/harbour/"
    messages: list[dict[str, Cell]] = []
    for number, received in enumerate(moments(rng, 400)):
        sender = rng.randrange(len(PEOPLE))
        messages.append({
            "message_id": in_url(message_id(number)), "subject": f"{phrase(rng)} {number}" if number % 50 else None,
            "author": PEOPLE[sender], "email": ADDRESSES[sender], "received": sql_time(received),
            "in_reply_to": in_url(message_id(number - 1)) if number % 5 else None,
            "link": url + in_url(message_id(number)) + "/", "body": phrase(rng) + rng.choice([" anchor", " keel", ""])})
        workspace.write(f"mail/{number:03}", mail(number, received, messages[-1]))

    workspace.run("public-inbox-init", "-V2", "harbour", workspace.folder / "harbour", url, "harbour@example.org")
    workspace.run("perl", "-MPublicInbox::Config", "-MPublicInbox::Eml", "-MPublicInbox::InboxWritable", "-e", """
        my $inbox = PublicInbox::Config->new->lookup_name('harbour');
        $inbox->{-no_fsync} = 1;
        my $importer = PublicInbox::InboxWritable->new($inbox)->importer(0);
        $importer->add(PublicInbox::InboxWritable::eml_from_path($_)) for sort glob 'mail/*';
        $importer->done""")
    workspace.serve(port, "public-inbox-httpd", "-W0", "-l", f"127.0.0.1:{port}")

    def found(search: str, *words: str) -> Case:
        rows = [dict(row, search=search) for row in messages if str(row["body"]).endswith(words)]
        return Case("messages", rows, f"search = '{search}'")

    def thread(number: int) -> Case:
        rows = messages[number - number % 5:][:5]
        return Case("threads", [{"thread_of": message_id(number), **row} for row in rows],
                    f"thread_of = '{message_id(number)}'")

    return Site(
        url + message_id(4) + "/T/#u",
        [Case("messages", [{**row, "search": None} for row in messages]), found("b:anchor", "anchor"),
         found("anchor OR keel", "anchor", "keel"), found("keel AND (keel)", "keel"), found("nowhere", "nowhere"),
         thread(7), thread(22), Case("threads", [], "thread_of = 'none@example.org'")],
        ["SELECT subject FROM messages WHERE received < '1969-01-01' OR received > '2999-01-01'"],
        {"threads": [f"thread_of={message_id(7)}"]})
