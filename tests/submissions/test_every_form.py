import re
from contextlib import contextmanager

import pytest
from django.contrib import admin
from django.db import connection, transaction
from django.urls import reverse

from library.models import Role
from serialdesk.submissions import keys, middleware
from serialdesk.submissions.sent import is_secret
from tests.every_page import populate, urls
from tests.submissions.pages import Form, forms_of, main_form
from tests.test_security import everything_posted


@contextmanager
def writes():
    tables = set()

    def watch(execute, sql, params, many, context):
        result = execute(sql, params, many, context)
        write = re.match(r'(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"', sql)
        if write and (sql.startswith("INSERT") or context["cursor"].rowcount):
            tables.add(write[1])
        return result

    with connection.execute_wrapper(watch):
        yield tables
    tables -= {"django_session", "library_submission"}


def send_twice(client, form, address, values):
    """The tables that each sending wrote to, and whether the first led on. Nothing is kept."""
    with transaction.atomic():
        with writes() as first:
            is_saved = form.send(client, address, **values).status_code == 302 and bool(first)
        with writes() as second:
            if is_saved:
                form.send(client, address, **values)
        transaction.set_rollback(True)
    client.cookies.pop("messages", None)
    return is_saved, second


def walk(client, addresses):
    """Press each kind of button on these pages twice. Returns the faults, and what saved."""
    faults, saved, pressed = set(), set(), set()
    for url in addresses:
        for form in forms_of(client.get(url)):
            if keys.FIELD not in form.values:
                faults.add(f"no key: {url}")
            faults |= {f"stored: {name}" for name in form.passwords if not is_secret(name)}
            for address, button in form.buttons:
                kind = (address, *button, button.get("action"), *form.values.get("action", []))
                if kind in pressed or address.startswith(("/login/", "/logout/", "/admin/logout/")):
                    continue
                pressed.add(kind)
                typed = {name: "X1" for name in form.required if not any(form.values.get(name, []))}
                is_saved, again = send_twice(client, form, address, typed | button)
                saved |= {address} if is_saved else set()
                faults |= {f"done twice: {address}"} if again else set()
    return faults, saved


@pytest.fixture
def administrator(log_in):
    return log_in(Role.ADMINISTRATOR)


def test_no_form_of_any_page_saves_twice(administrator):
    faults, saved = walk(administrator, dict(urls(populate())).values())
    assert faults == set()
    assert len(saved) > 30


def test_no_form_of_the_admin_site_saves_twice(administrator):
    names = [
        f"admin:{each._meta.app_label}_{each._meta.model_name}" for each in admin.site._registry
    ]
    faults, saved = walk(administrator, [reverse(f"{name}_add") for name in names])
    assert faults == set()
    assert len(saved) > 3


def test_no_route_saves_twice_whichever_form_leads_to_it(administrator):
    ids = populate()
    key = main_form(administrator.get("/titles/add/")).values[keys.FIELD]
    values = everything_posted(ids) | {keys.FIELD: key}
    results = {
        name: send_twice(administrator, Form("/", url), url, values)
        for name, url in urls(ids)
        if name != "logout"
    }
    assert [name for name, (_saved, again) in results.items() if again] == []
    assert sum(is_saved for is_saved, _again in results.values()) > 10


def test_the_walk_finds_a_route_that_is_left_out(administrator, monkeypatch):
    monkeypatch.setattr(middleware, "_RUN_EACH_TIME", {"add_title"})
    faults, _saved = walk(administrator, ["/titles/add/", "/vendors/"])
    assert faults == {"done twice: /titles/add/?form-sent"}


def test_the_walk_finds_a_form_without_a_key(administrator, monkeypatch):
    monkeypatch.setattr(keys, "stamp", lambda html, *_rest: html)
    faults, _saved = walk(administrator, ["/titles/add/"])
    assert faults == {"no key: /titles/add/", "done twice: /titles/add/"}
