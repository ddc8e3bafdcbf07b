"""The services themselves refuse a change that would reach into another sublibrary."""

import ast
from datetime import date
from pathlib import Path

import pytest

from library.errors import Refusal
from library.models import LibrarySettings, Role
from serials.models import HoldingsRecord, Issue, Item, Period
from serials.services import restart
from serials.services.forecasts import forecasts_of
from serials.services.items import add_items
from serials.services.locks import changing
from serials.services.merging import merge
from serials.services.titles import delete_title
from tests.factories import MONTHLY, make_title, make_user, open_year, sublibrary, subscribe


@pytest.fixture
def limited(db, today):
    return make_user(Role.MANAGER, "MAIN")


@pytest.fixture
def shared(db):
    title = make_title(pattern=MONTHLY)
    subscribe(title)
    subscribe(title, at="LAW")
    open_year()
    return title


def test_merging(limited, shared):
    with pytest.raises(Refusal, match="sublibraries that you cannot work in"):
        merge(list(shared.issues.all()[:2]), by=limited)


def test_replacing_expected_items(limited, shared):
    [forecast] = forecasts_of(shared, LibrarySettings.current())
    with pytest.raises(Refusal, match="cannot work in"), changing(shared.pk):
        restart.replace_expected(forecast, date(2027, 1, 1), by=limited)


def test_deleting_a_title(limited):
    record = HoldingsRecord.objects.create(title=make_title(), sublibrary=sublibrary("LAW"))
    with pytest.raises(Refusal, match="Another sublibrary"):
        delete_title(record.title, by=limited)


def test_adding_an_item_on_a_date_when_the_copy_went_elsewhere(limited):
    copy = subscribe(make_title(), at="LAW", ends_on=date(2027, 1, 31))
    moved = copy.periods.get()
    moved.pk, moved.sequence, moved.sublibrary = None, 2, sublibrary()
    moved.starts_on, moved.ends_on = date(2027, 2, 1), None
    Period.objects.bulk_create([moved])
    issue = Issue(title=copy.title, values={"a": "1"}, date=date(2027, 1, 5), predicted=False)
    with pytest.raises(Refusal, match="another sublibrary"):
        add_items(issue, [copy], by=limited)
    assert not Item.objects.exists()


def test_no_view_writes_to_the_database():
    root = Path(__file__).parent.parent
    views = [*root.glob("*/views/**/*.py"), *root.glob("*/*views.py"), *root.glob("*/api/*.py")]
    writing = {"save", "create", "get_or_create", "update_or_create", "bulk_create", "bulk_update"}
    writes = [
        f"{path.name}:{call.lineno}"
        for path in views
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute)
        # A service's own delete takes what it deletes.
        if call.func.attr in writing or (call.func.attr in ("delete", "update") and not call.args)
    ]
    assert len(views) > 40
    assert writes == []
