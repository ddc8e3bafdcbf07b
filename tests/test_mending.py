from datetime import date, timedelta
from urllib.parse import urlencode

import pytest
from django.urls import reverse

from circulation.models import Loan
from circulation.services.holds import place_hold
from library import outbox
from library.models import Role
from serials.models import Issue, Item, LogEntry, Period, Revision, Trip
from serials.services import claims
from serials.services.catching_up import open_all
from serials.services.check_in import check_in
from serials.services.subscriptions import start_period
from tests.factories import (
    MONTHLY,
    make_title,
    messages_of,
    open_year,
    patron,
    reloaded,
    route,
    sublibrary,
    submit,
    subscribe,
)


@pytest.fixture
def items(db, today):
    subscribe(make_title(pattern=MONTHLY))
    return open_year()


def url(name, item, *more):
    return reverse(name, args=[item.title_id, *more])


def numbers(**filters):
    return [item.issue.values["b"] for item in Item.objects.filter(**filters).in_issue_order()]


@pytest.fixture
def wrong(items, today):
    """No. 4 came three weeks ago, was checked in as no. 5, and is out on routing."""
    route(items[0].subscription, "A")
    item = check_in(items[4], on=today - timedelta(21), barcode="B5")
    Trip.objects.update(started_on=item.arrived_on)
    return item


def assert_moved(wrong, right):
    assert (reloaded(right).state, reloaded(right).barcode) == ("arrived", "B5")
    assert reloaded(right).arrived_on == wrong.arrived_on
    assert Loan.objects.open().get().item == Trip.objects.get().item == right
    assert (reloaded(wrong).state, reloaded(wrong).barcode) == ("expected", "")


def test_this_was_really_another_issue(log_in, items, wrong):
    hold = place_hold(items[3], patron())
    response = submit(log_in(Role.CLERK), url("move_arrival", wrong, wrong.pk))
    assert_moved(wrong, items[3])
    assert reloaded(hold).item == items[3]
    assert "v.5:no.5 (2027:May) is expected again." in messages_of(response)[0]
    assert "was really v.5:no.4" in str(LogEntry.objects.first())


def test_renumbering_an_arrival_onto_an_expected_issue_moves_it(manager, items, wrong):
    submit(manager, wrong.get_absolute_url(), **{"issue-b": "4"})
    assert_moved(wrong, items[3])
    assert numbers() == [str(n) for n in range(1, 13)]


def test_a_piece_given_to_another_copy_arrives_there(manager, items, wrong):
    other = subscribe(wrong.title, at="LAW")
    open_all(other)
    submit(manager, wrong.get_absolute_url(), subscription=other.pk)
    assert_moved(wrong, other.items.get(issue=wrong.issue))


def test_undo_asks_before_it_deletes_routing_that_has_happened(manager, wrong):
    asked = manager.post(reverse("undo_check_in"), {"item": wrong.pk}, follow=True)
    assert "This was really…" in asked.text
    assert Loan.objects.open().exists()
    manager.post(reverse("undo_check_in"), {"item": wrong.pk, "anyway": 1})
    assert reloaded(wrong).state == "expected"


@pytest.mark.parametrize(
    ("typed", "kept"), [("2027-02-01", False), ("", True), ("2030-01-01", True)]
)
def test_an_arrival_date_is_corrected_to_a_past_day(manager, wrong, typed, kept):
    submit(manager, wrong.get_absolute_url(), arrived_on=typed)
    assert reloaded(wrong).arrived_on == (wrong.arrived_on if kept else date(2027, 2, 1))


def undo_last(client, item):
    return client.post(url("undo_revision", item), {"revision": Revision.objects.first().pk})


def test_a_merge_is_undone_with_its_claims_and_holds(log_in, items):
    outbox.confirm(claims.claim_item(items[0]))
    hold, before = place_hold(items[0], patron()), list(Item.objects.order_by("pk").values())
    clerk = log_in(Role.CLERK)
    merged = clerk.post(
        url("merge_groups", items[0]), {"ticked": [i.issue_id for i in items[:2]]}, follow=True
    )
    assert "Undo the merge" in merged.text
    undo_last(clerk, items[0])
    assert list(Item.objects.order_by("pk").values()) == before
    assert items[0].claims.count() == 1
    assert reloaded(hold).item == items[0]
    assert not Issue.objects.exclude(merged_into=None)


def test_a_merge_whose_issue_has_arrived_since_is_not_undone(manager, items):
    manager.post(url("merge_groups", items[0]), {"ticked": [i.issue_id for i in items[:2]]})
    check_in(items[1])
    assert "later work" in messages_of(undo_last(manager, items[0]))[-1]
    assert numbers(state="arrived") == ["1/2"]


def test_a_deleted_issue_is_brought_back_from_the_log_into_its_period(manager, items):
    outbox.confirm(claims.claim_item(items[7]))
    manager.post(url("delete_items", items[0]), {"ticked": [items[7].pk]})
    later = Period.objects.get()
    later.pk, later._state.adding, later.starts_on = None, True, date(2027, 7, 1)
    start_period(items[0].subscription, later)
    assert "Bring back a deleted issue" in manager.get(url("check_in", items[0])).text
    assert "Bring back" in manager.get(url("log", items[0]), {"deleted": ""}).text
    undo_last(manager, items[0])
    assert reloaded(items[7]).period == later
    assert reloaded(items[7]).claims.count() == 1


def test_a_clerk_does_not_bring_back_what_a_manager_deleted(log_in, items):
    log_in(Role.MANAGER).post(url("delete_items", items[0]), {"item": items[7].pk})
    assert undo_last(log_in(Role.CLERK), items[0]).status_code == 403
    assert "8" not in numbers()


@pytest.fixture(params=["check_in", "groups"])
def ticked(request, items):
    key = "pk" if request.param == "check_in" else "issue_id"
    return {"rows": request.param, "ticked": [getattr(item, key) for item in items[1:3]]}


def test_ticked_rows_are_marked_together(manager, items, ticked):
    manager.post(url("mark_items", items[0]), ticked | {"state": "missing"})
    assert numbers(state="missing") == ["2", "3"]


def test_one_row_that_cannot_be_marked_saves_none(manager, items, ticked):
    check_in(items[2])
    manager.post(url("mark_items", items[0]), ticked | {"state": "not_published"})
    assert numbers(state="not_published") == []


def test_ticked_rows_are_edited_and_moved_together(manager, items, ticked):
    shown = manager.post(url("edit_ticked", items[0]), ticked | {"action": "edit"})
    chosen = {"item": [item.pk for item in shown.context["items"]], "apply": ""}
    manager.post(url("edit_ticked", items[0]), chosen | {"change": "note", "note": "Wet"})
    law = {"action": "move", "change": "sublibrary", "sublibrary": sublibrary("LAW").pk}
    manager.post(url("edit_ticked", items[0]), chosen | law)
    assert numbers(note="Wet", sublibrary__code="LAW") == ["2", "3"]


def test_ticked_rows_are_deleted_together_and_come_back_together(manager, items, ticked):
    manager.post(url("delete_items", items[0]), ticked)
    assert len(numbers()) == 10
    manager.post(
        url("undo_revision", items[0]), {"revision": [r.pk for r in Revision.objects.all()]}
    )
    assert len(numbers()) == 12


@pytest.mark.parametrize(
    "name",
    [
        "mark_items",
        "edit_ticked",
        "delete_items",
        "merge_groups",
        "discard_list",
        "accept_suggestions",
    ],
)
def test_with_nothing_ticked_a_button_asks_for_a_tick(manager, items, name):
    address = (
        reverse(name) if name in ("discard_list", "accept_suggestions") else url(name, items[0])
    )
    assert messages_of(manager.post(address, {"state": "missing"}))[0].startswith("Tick at least")


@pytest.mark.parametrize(("answer", "first"), [({}, "5"), ({"correct_volumes": "on"}, "6")])
def test_correcting_a_patterns_volume_adds_no_second_first_issue(manager, items, answer, first):
    check_in(items[0])
    editor = url("edit_pattern", items[0], items[0].issue.pattern_id)
    start = "$a 6 $b 1 $i 2027 $j 01 $3 20270105"
    address = f"{editor}?{urlencode({'text': MONTHLY, 'start': start})}"
    submit(manager, address, expected_items="replace", **answer)
    volumes = [item.issue.volume for item in Item.objects.in_issue_order()]
    assert numbers() == [str(n) for n in range(1, 13)]
    assert volumes == [first] + ["6"] * 11


def test_a_correction_that_misses_the_open_year_says_so(manager, items):
    editor = url("edit_pattern", items[0], items[0].issue.pattern_id)
    start = "$a 7 $b 1 $i 2028 $j 01 $3 20280105"
    saved = submit(manager, f"{editor}?{urlencode({'text': MONTHLY, 'start': start})}")
    assert "such as v.5:no.4 (2027:Apr.), stay as they are" in messages_of(saved)[-1]
