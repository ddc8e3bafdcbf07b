from datetime import date

import pytest
from django.utils import translation

from serials.log_actions import SENTENCES
from serials.models import Item, LogEntry
from serials.services import items as service
from serials.services import routing
from serials.services.prediction import save_pattern
from tests.factories import MONTHLY, make_title, open_year, route, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")


@pytest.fixture
def item():
    subscribe(make_title(pattern=MONTHLY))
    return open_year()[0]


def in_german():
    with translation.override("de"):
        return str(LogEntry.objects.first())


def test_an_entry_is_worded_in_the_readers_language(item):
    service.mark(item, Item.State.NOT_PUBLISHED)
    assert str(LogEntry.objects.first()) == "v.5:no.1 (2027:Jan.): marked “Not published”"
    assert "Nicht erschienen" in in_german()


def test_changed_fields_and_dates_follow_the_readers_language(item):
    service.edit_items([item], {"expected_on": date(2027, 5, 3)})
    assert in_german() == "v.5:no.1 (2027:Jan.): Erwartet am: 15.01.2027 → 03.05.2027"


def test_a_list_is_named_in_the_readers_language(item):
    route(item.subscription, "A")
    assert in_german().startswith("Liste 1, Reader A: ")


def test_an_edit_that_changes_nothing_is_not_logged(item):
    before = LogEntry.objects.count()
    service.edit_items([item], {"note": item.note})
    service.edit_issue([item], item.issue)
    service.mark(item, Item.State.EXPECTED)
    assert LogEntry.objects.count() == before


def test_percent_signs_in_what_staff_typed_stay_text(item):
    service.edit_items([item], {"note": "100 %(x)s %"})
    assert str(LogEntry.objects.first()).endswith("→ 100 %(x)s %")


def test_every_action_has_a_kind():
    assert {action.partition(".")[0] for action in SENTENCES} <= set(LogEntry.Kind.values)


def test_saving_or_moving_to_no_effect_is_not_logged(item):
    routing_list = route(item.subscription, "A")
    before, member = LogEntry.objects.count(), routing_list.members.get()
    routing.move_list(routing_list, -1)
    routing.move_member(member, 1)
    routing.save_member(member)
    save_pattern(item.issue.pattern.starts.get())
    assert LogEntry.objects.count() == before
