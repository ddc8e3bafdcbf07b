import re
from datetime import timedelta

import pytest
from django.contrib import admin
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from library.models import Role
from tests.every_page import SECRET, populate, routes, urls
from tests.factories import PASSWORD, make_title, make_user, subscribe
from tests.servers import environment, manage

pytestmark = pytest.mark.usefixtures("db", "today")

PUBLIC = {"login", "health", "reader", "public_holdings", "public_title"}
OWN_ACCOUNT = {"logout", "change_password", "password_changed"}
# What only a manager may change. The routes' own decorators are checked against this.
MANAGERS_TABLES = re.compile(
    r"serials_(period|subscription|vendor|routinglist|routingmember|schedule|pattern|holdingsrecord|importjob)$"
)
SHARED_TABLES = re.compile(
    r"serials_(title|vendor|pattern|schedule|logentry|covercode)$|library_patron$"
)


def visit(client, url, data=None):
    """The response, and the tables in which it changed rows. Nothing is kept."""
    changed = set()

    def watch(execute, sql, params, many, context):
        result = execute(sql, params, many, context)
        write = re.match(r'(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"', sql)
        if write and (sql.startswith("INSERT") or context["cursor"].rowcount):
            changed.add(write[1])
        return result

    with transaction.atomic(), connection.execute_wrapper(watch):
        response = client.get(url) if data is None else client.post(url, data)
        transaction.set_rollback(True)
    client.cookies.pop("messages", None)
    return response, changed - {"django_session"}


def everything_posted(ids):
    item = ids["item_id"]
    rows = {"item": item, "ticked": item, "period": ids["period_id"], "record": ids["record_id"]}
    return rows | {
        "action": "discard",
        "state": "missing",
        "code": f"{SECRET}x",
        "number": 1,
        "claim_1": item + 3,
        "items": 24,
    }


def test_every_route_needs_a_login_and_names_its_role(client):
    ids = populate()
    for name, view, _names in routes():
        assert name in PUBLIC | OWN_ACCOUNT or hasattr(view, "roles"), name
    for name, url in urls(ids):
        for data in (None, everything_posted(ids)):
            response, changed = visit(client, url, data)
            assert not changed, name
            assert name in PUBLIC or response.url.startswith("/login/"), name


@pytest.mark.parametrize("role", Role)
def test_every_route_as_each_role(log_in, role):
    ids, client = populate(), log_in(role)
    needs = {name: view.roles for name, view, _names in routes() if hasattr(view, "roles")}
    for name, url in urls(ids):
        if name not in needs:
            continue
        page, changed = visit(client, url)
        assert (page.status_code == 403, changed) == (role < needs[name][0], set()), name
        assert page.status_code in (200, 302, 403, 405), name
        if page.get("Content-Type", "").startswith("text/html"):
            assert "script-src" not in page["Content-Security-Policy"]
            assert not re.search(
                r"<script(?![^>]*(src=|application/json))|\son[a-z]+=", page.text
            ), name
        answer, changed = visit(client, url, everything_posted(ids))
        assert (answer.status_code == 403) == (role < needs[name][1]), name
        if role == Role.VIEWER:
            assert changed <= {"library_apitoken"}, name
        if role == Role.CLERK:
            assert not any(map(MANAGERS_TABLES.match, changed)), name


def test_staff_of_another_sublibrary_see_and_change_nothing(log_in):
    ids = populate()
    own = log_in(Role.MANAGER, "LAW")
    assert sum(SECRET in visit(own, url)[0].text for _name, url in urls(ids)) > 15
    client = log_in(Role.MANAGER, "MAIN")
    for name, url in urls(ids):
        if name in PUBLIC | OWN_ACCOUNT:
            continue
        assert SECRET not in visit(client, url)[0].text, name
        response, changed = visit(client, url, everything_posted(ids))
        assert [table for table in changed if not SHARED_TABLES.match(table)] == [], name


@pytest.mark.parametrize("role", Role)
def test_only_administrators_reach_the_admin_site(log_in, role):
    client = log_in(role)
    for model in admin.site._registry:
        url = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        assert client.get(url).status_code == (200 if role == Role.ADMINISTRATOR else 302), url


def test_no_page_grows_by_a_query_a_row(manager):
    ids = populate()

    def queries():
        counts = {}
        for name, url in urls(ids):
            with CaptureQueriesContext(connection) as captured:
                manager.get(url)
            counts[name] = len(captured)
        return counts

    populate(), populate(ids["title"])
    before = queries()
    populate(), populate(ids["title"])
    assert {
        name: (before[name], count) for name, count in queries().items() if count > before[name]
    } == {}


def test_wrong_passwords_lock_one_name_for_a_while(client, time_machine):
    locked, other = make_user(Role.CLERK), make_user(Role.CLERK)

    def attempt(user, password, url="/login/"):
        return Client().post(url, {"username": user.username, "password": password}).status_code

    assert [attempt(locked, "wrong") for _ in range(5)] == [200] * 4 + [429]
    assert [
        attempt(locked, PASSWORD),
        attempt(locked, PASSWORD, "/admin/login/"),
        attempt(other, PASSWORD),
    ] == [429, 429, 302]
    time_machine.shift(timedelta(minutes=11))
    assert attempt(locked, PASSWORD) == 302


def test_an_admin_form_warns_of_someone_elses_change(log_in):
    client, mine = log_in(Role.ADMINISTRATOR), subscribe(make_title()).periods.get().sublibrary
    url = reverse("admin:library_sublibrary_change", args=[mine.pk])
    seen = client.get(url).context["adminform"].form["seen"].value()
    type(mine).objects.update(address="Theirs")
    assert (
        "Someone else has changed this"
        in client.post(url, {"code": "MAIN", "name": "Mine", "seen": seen}).text
    )


def test_the_deployment_check_is_clean_behind_https(tmp_path):
    env = environment(tmp_path, SERIALDESK_HTTPS="1", SERIALDESK_ALLOWED_HOSTS="serials.example")
    result = manage(env, "check", "--deploy", "--fail-level", "WARNING")
    assert (result.returncode, "no issues (0 silenced)" in result.stdout) == (0, True), (
        result.stderr
    )


def test_the_health_check_needs_no_login(client):
    assert client.get("/health/").json() == {"status": "ok"}
