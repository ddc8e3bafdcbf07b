from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection
from django.urls import reverse

from library.access import Staff
from library.models import Role
from serials.models import Title
from serials.services.scanning import titles_for
from tests.factories import make_title, make_user, subscribe, vendor

pytestmark = pytest.mark.usefixtures("titles")


@pytest.fixture
def titles(db):
    make_title("Tidewater", publisher="Tidewater Press")
    make_title("Anchors", publisher="Tidewater Press")
    make_title("Buoys", publisher="Éditions Müller")
    subscribe(make_title("Cargo"), at="LAW", vendor=vendor("TW", name="Tidewater Agency"))


def found(client, query):
    return [row["title"] for row in client.get(reverse("titles"), {"q": query}).context["rows"]]


def test_titles_come_before_those_of_a_publisher_or_vendor(manager):
    assert found(manager, "tidewater") == ["Tidewater", "Anchors", "Cargo"]


def test_the_vendor_that_matched_is_named(manager):
    assert "Tidewater Agency" in manager.get(reverse("titles"), {"q": "tidewater"}).text


@pytest.mark.parametrize("query", ["editions", "MUELLER", "müll edit"])
def test_a_publisher_is_found_however_it_is_typed(manager, query):
    opened = manager.get(reverse("titles"), {"q": query}).url
    assert opened == Title.objects.get(title="Buoys").get_absolute_url()


def test_another_sublibrarys_vendor_is_not_searched(log_in):
    assert found(log_in(Role.VIEWER, "MAIN"), "tidewater") == ["Tidewater", "Anchors"]


def test_the_desk_takes_only_the_title():
    (title,) = titles_for("tidewater", None, Staff(make_user(Role.CLERK)))
    assert title.title == "Tidewater"


def test_the_migration_makes_stored_publishers_searchable(manager):
    Title.objects.update(publisher_text="")
    migration = import_module("serials.migrations.0012_publisher_search")
    migration.fill_and_index(apps, connection.schema_editor())
    assert found(manager, "tidewater press") == ["Anchors", "Tidewater"]


def test_publishers_are_read_from_an_index_on_sqlite():
    plan = Title.objects.filter(publisher_text__contains=" tide").values("pk").explain()
    assert ("title_for_publisher_search" in plan) == (connection.vendor == "sqlite")
