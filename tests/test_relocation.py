import pytest
from django.urls import reverse

from library.models import Role
from serials.models import HoldingsRecord, Item, LogEntry, Period
from serials.services import holdings
from serials.services.binding import bind
from serials.services.check_in import check_in
from serials.services.items import edit_items, mark
from tests.factories import (
    MONTHLY,
    make_title,
    messages_of,
    open_year,
    reloaded,
    sublibrary,
    submit,
    subscribe,
)

pytestmark = pytest.mark.usefixtures("db", "today")
OLD, NEW, BY_HAND = ("MAIN", "Per 1"), ("LAW", "Per 1"), ("MAIN", "Display")


@pytest.fixture
def period():
    """Nos. 1 and 2 are bound, no. 3 is loose, no. 4 was put on display, and the rest expected."""
    period = subscribe(make_title(pattern=MONTHLY), call_number="Per 1").periods.get()
    arrived = [check_in(item) for item in open_year()[:4]]
    bind(arrived[:2])
    edit_items(arrived[3:], {"call_number": "Display"})
    return period


def place(item):
    return item.sublibrary.code, item.call_number


def issue(month):
    return Item.objects.get(issue_date__month=month, issue__is_volume=False)


def volume():
    return Item.objects.get(issue__is_volume=True)


def url(name, period):
    return reverse(name, args=[period.subscription.title_id, period.pk])


def record_at(period, code):
    title = period.subscription.title
    return HoldingsRecord.objects.create(
        title=title, sublibrary=sublibrary(code), call_number="Per 1"
    )


def on_the_form(client, period, **data):
    return submit(client, url("edit_period", period), sublibrary=sublibrary("LAW").pk, **data)


def by_a_new_period(client, period, **data):
    data |= {"starts_on": "2027-05-01", "sublibrary": sublibrary("LAW").pk}
    return submit(client, url("new_period", period), **data)


def by_bulk_edit(client, period, **data):
    data |= {"change": "sublibrary", "sublibrary": sublibrary("LAW").pk, "apply": ""}
    return client.post(reverse("bulk_edit"), data | {"period": period.pk})


def by_linking(client, period, **data):
    data |= {"period": period.pk, "record": record_at(period, "LAW").pk}
    return client.post(reverse("link_holdings", args=[period.subscription.title_id]), data)


def by_a_new_record(client, period, **data):
    add = reverse("add_holdings", args=[period.subscription.title_id])
    return submit(client, f"{add}?period={period.pk}", sublibrary=sublibrary("LAW").pk, **data)


def by_editing_the_record(client, period, **data):
    holdings.link(period, record := record_at(period, "MAIN"))
    edit = reverse("edit_holdings", args=[record.title_id, record.pk])
    return submit(client, edit, sublibrary=sublibrary("LAW").pk, **data)


every_way = pytest.mark.parametrize(
    "change",
    [
        on_the_form,
        by_a_new_period,
        by_bulk_edit,
        by_linking,
        by_a_new_record,
        by_editing_the_record,
    ],
)


@every_way
def test_the_question_comes_before_anything_is_saved(manager, period, change):
    page = change(manager, period, issues_here="ask")
    rows = [(run.pieces, str(run.origin), moves) for _title, run, moves in page.context["rows"]]
    assert rows == [
        ("1 issue, 1 bound volume", "Main library · Per 1", True),
        ("1 issue", "Main library · Display", False),
    ]
    assert "Law · Per 1" in page.text
    assert list(map(place, Period.objects.all())) == [OLD]
    assert place(issue(6)) == OLD


@every_way
def test_moving_takes_volumes_and_their_parts_but_not_what_stands_elsewhere(
    manager, period, change
):
    response = change(manager, period, issues_here="move")
    assert [place(issue(month)) for month in range(1, 6)] == [NEW, NEW, NEW, BY_HAND, NEW]
    assert place(volume()) == NEW
    assert messages_of(response)[0].endswith(
        "Moved to Law · Per 1: 1 issue, 1 bound volume. Not moved: 1 issue."
    )
    logged = str(LogEntry.objects.get(action="subscription.items_moved"))
    assert logged.startswith("Moved from Main library · Per 1 to Law · Per 1:")


@pytest.mark.parametrize("change", [on_the_form, by_bulk_edit, by_linking, by_a_new_record])
def test_going_back_saves_nothing(manager, period, change):
    change(manager, period, issues_here="back")
    assert place(reloaded(period)) == OLD


def test_leaving_them_is_said_too(manager, period):
    response = on_the_form(manager, period, issues_here="leave")
    assert [place(issue(3)), place(issue(5))] == [OLD, NEW]
    assert messages_of(response) == ["Subscription saved. Not moved: 2 issues, 1 bound volume."]


def test_another_change_asks_nothing(manager, period):
    response = submit(manager, url("edit_period", period), note="Thin", issues_here="ask")
    assert messages_of(response) == ["Subscription saved."]


def test_a_moved_item_is_found_by_its_new_call_number(manager, period):
    submit(manager, url("edit_period", period), call_number="Z 9", issues_here="move")
    assert issue(3).call_number_key == "z9"


def test_a_lost_issue_is_not_moved(manager, period):
    mark(issue(3), Item.State.MISSING)
    on_the_form(manager, period, issues_here="move")
    assert place(issue(3)) == OLD


def test_an_earlier_period_does_not_move_the_issues_of_a_later_one(manager, period):
    submit(manager, url("new_period", period), starts_on="2027-03-01")
    on_the_form(manager, period, issues_here="move")
    assert [place(volume()), place(issue(3))] == [NEW, OLD]


def test_another_sublibrarys_items_stay_and_their_place_is_not_named(log_in, period):
    edit_items([issue(3)], {"sublibrary": sublibrary("MED")})
    client = log_in(Role.MANAGER, "MAIN", "LAW")
    page = on_the_form(client, period, issues_here="ask")
    assert "you do not work in that sublibrary: 1 issue." in page.text
    assert "Med ·" not in page.text
    on_the_form(client, period, issues_here="move")
    assert [place(volume()), place(issue(3))] == [NEW, ("MED", "Per 1")]


def test_a_record_moves_its_items_that_have_no_subscription(manager, period):
    record = record_at(period, "MAIN")
    Item.objects.filter(pk=issue(3).pk).update(subscription=None, period=None, holdings=record)
    edit = reverse("edit_holdings", args=[record.title_id, record.pk])
    submit(manager, edit, call_number="K 2", issues_here="move")
    assert [place(issue(3)), place(volume())] == [("MAIN", "K 2"), OLD]


def test_link_says_what_the_location_will_be(manager, period):
    page = manager.get(reverse("holdings", args=[record_at(period, "LAW").title_id]))
    assert "changes its location from Main library · Per 1 to Law · Per 1." in page.text


def locked(form):
    return [name for name, field in form.fields.items() if field.disabled]


def test_what_the_record_sets_is_locked_and_ignored(manager, period):
    holdings.link(period, record_at(period, "LAW"))
    form = manager.get(url("edit_period", period)).context["form"]
    assert locked(form) == ["sublibrary", "collection", "call_number", "call_number_type"]
    submit(manager, url("edit_period", period), sublibrary="", call_number="?NONE", note="Saved")
    assert reloaded(period).note == "Saved"
    assert place(reloaded(period)) == NEW


def test_a_temporary_location_can_be_typed(manager, period):
    holdings.link(period, record_at(period, "LAW"))
    submit(manager, url("edit_period", period), temporary_location="on", call_number="Hall")
    assert place(reloaded(period)) == ("LAW", "Hall")


def test_a_record_without_a_sublibrary_leaves_that_to_be_typed(manager, period):
    holdings.link(period, HoldingsRecord.objects.create(title=period.subscription.title))
    assert "sublibrary" not in locked(manager.get(url("edit_period", period)).context["form"])
