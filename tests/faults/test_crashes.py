"""SIGKILL in the middle of long work, and PostgreSQL going down under it."""

import json
import subprocess
from datetime import date
from http.client import HTTPException

import pytest
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from serials.services.importing.files import BATCH_RECORDS
from serials.services.opening import TITLES_PER_BATCH
from tests.servers import MANAGE, serving
from tests.smtp_server import MailServer

TITLES = 2 * TITLES_PER_BATCH
ROWS = 2 * BATCH_RECORDS + 10


def check_opening_is_whole_and_completes(library):
    per_title = library.rows("SELECT count(*) FROM serials_item GROUP BY title_id")
    assert (set(per_title), len(per_title) < TITLES) == ({(12,)}, True)
    assert library.count("serials_startingpoint WHERE text LIKE '$a 2 %'") == len(per_title)
    library.run("open_issues", "--until", str(date.today()))
    assert library.count("serials_item") == library.count("serials_issue") == 12 * TITLES


def test_killed_while_the_daily_work_opens_cycles(library):
    library.stage(f"titles({TITLES})")
    with serving(library.env):
        library.wait_for("serials_item")
    check_opening_is_whole_and_completes(library)


def test_killed_while_claiming(library):
    [clerk] = library.stage("titles(3, opened=True, vendors=3)")
    items = [pk for (pk,) in library.rows("SELECT min(id) FROM serials_item GROUP BY title_id")]
    mail = MailServer()
    library.env["SERIALDESK_SMTP_URL"] = f"smtp://127.0.0.1:{mail.port}"
    mail.start()
    try:
        with serving(library.env) as server, pytest.raises((OSError, HTTPException)):
            mail.on_receiving = lambda: len(mail.received) == 2 and server.process.kill()
            clerk.post(server, "/claims/send/", number=1, claim_1=items)
        states = "SELECT state FROM library_letter ORDER BY id"
        assert library.rows(states) == [("sent",), ("sending",), ("waiting",)]
        library.run("send_claims")
    finally:
        mail.stop()
    first_issues = [each["To"] for each in mail.received if "no.1 (" in each.get_content()]
    assert sorted(first_issues) == [f"V{n}@vendor.example" for n in range(3)]
    assert library.count("serials_claim") == library.count(
        "(SELECT DISTINCT item_id FROM serials_claim) AS claimed"
    )


def test_killed_while_importing(library):
    [clerk] = library.stage("pass")
    sheet = library.folder / "list.csv"
    sheet.write_text(
        "Title,Vendor,Frequency\n" + "".join(f"Title {n},Nord,monthly\n" for n in range(ROWS))
    )
    with serving(library.env) as server, sheet.open("rb") as file:
        clerk.ask(
            server,
            "POST",
            "/import/",
            encode_multipart(BOUNDARY, {"files": file}),
            MULTIPART_CONTENT,
        )
        library.wait_for("serials_importjob WHERE state = 'checked'")
        assert library.count("serials_title") == 0
        [(report,)] = library.rows("SELECT CAST(report AS text) FROM serials_importjob")
        [found] = json.loads(report)["sheets"]
        columns = {f"sheet0_column{n}": each["name"] for n, each in enumerate(found["columns"])}
        clerk.post(server, "/import/1/", action="import", sheet0_kind=found["kind"], **columns)
        library.wait_for("serials_title")
    tables = ["serials_title", "serials_subscription", "serials_period", "serials_startingpoint"]
    [part] = set(map(library.count, tables))
    assert 0 < part < ROWS
    library.run("import_files", sheet)
    assert set(map(library.count, tables)) == {ROWS}


def test_postgresql_restarts_under_the_server_and_under_opening(on_postgres):
    library = on_postgres
    [clerk] = library.stage(f"titles({TITLES}); daily_opening_done()")
    command = [*MANAGE, "open_issues", "--until", str(date.today())]
    with serving(library.env) as server:
        assert {clerk.ask(server, "GET", "/titles/") for _ in range(8)} == {200}
        with subprocess.Popen(
            command, env=library.env, stderr=subprocess.PIPE, text=True
        ) as opening:
            library.wait_for("serials_item")
            library.postgres.crash()
            complaint = opening.stderr.read()
        assert ("The database cannot be used" in complaint, "Traceback" in complaint) == (
            True,
            False,
        )
        assert [clerk.ask(server, "GET", path) for path in ("/health/", "/titles/")] == [503, 503]
        library.postgres.start()
        assert {clerk.ask(server, "GET", "/titles/") for _ in range(16)} == {200}
    check_opening_is_whole_and_completes(library)
