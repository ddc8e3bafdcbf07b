from datetime import date, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from circulation.models import Loan
from circulation.services.loans import return_loan
from library.errors import Refusal
from library.models import LibrarySettings, Role
from serials.models import LogEntry, RoutingList, RoutingMember, Stop, Trip
from serials.services import routing, trips
from serials.services.check_in import check_in, undo_check_in
from tests.factories import (
    MONTHLY,
    make_title,
    messages_of,
    open_year,
    patron,
    reloaded,
    route,
    submit,
    subscribe,
)

pytestmark = pytest.mark.usefixtures("db", "today")


@pytest.fixture
def copy():
    made = subscribe(make_title(pattern=MONTHLY))
    open_year()
    return made


def arrive(copy):
    return check_in(copy.items.expected().in_issue_order()[0])


def open_loans():
    loans = Loan.objects.filter(returned_at=None)
    return [(loan.patron.code, timezone.localdate(loan.due_at)) for loan in loans]


def codes(routing_list):
    return [member.patron.code for member in routing_list.members.all()]


def test_an_item_is_lent_to_each_active_list_in_turn(copy):
    route(copy, "X", active=False), route(copy)
    route(copy, "A", "B"), route(copy, "C", days_per_member=5)
    item = arrive(copy)
    assert (item.barcode, open_loans()) == ("SD0000001", [("A", date(2027, 3, 21))])
    assert [stop.pass_on_by.day for stop in Stop.objects.all()] == [18, 21, 26]

    assert "List 4" in trips.return_item(item)
    assert open_loans() == [("C", date(2027, 3, 20))]
    assert return_loan(Loan.objects.get(returned_at=None)) == ["Its routing is finished."]
    assert open_loans() == []
    with pytest.raises(Refusal, match="not out on routing"):
        trips.return_item(item)


def test_a_list_without_loan_serial_gets_a_slip_and_no_loan(copy):
    route(copy, "A", lends=False, days_per_member=0), route(copy, "B")
    item = arrive(copy)
    assert (Stop.objects.count(), open_loans()) == (2, [])
    trips.return_item(item)
    assert open_loans() == [("B", date(2027, 3, 18))]


def test_undoing_the_check_in_undoes_the_loan_and_frees_the_list(copy):
    routing_list = route(copy, "A")
    item = arrive(copy)
    with pytest.raises(Refusal, match="on loan"):
        routing.delete_list(routing_list)
    undo_check_in(item)
    routing.delete_list(routing_list)
    assert (Loan.objects.count(), Trip.objects.count(), RoutingList.objects.count()) == (0, 0, 0)


def test_a_return_that_bounces_does_not_skip_a_list(manager, copy):
    route(copy, "A"), route(copy, "B")
    scan = {"barcode": arrive(copy).barcode.lower()}
    manager.post(reverse("return_from_routing"), scan)
    assert "a moment ago" in messages_of(manager.post(reverse("return_from_routing"), scan))[-1]
    assert open_loans()[0][0] == "B"


def test_a_patron_is_on_one_list_of_a_title(copy):
    route(copy, "A")
    with pytest.raises(Refusal, match="already on a list of this title: Copy 1, List 1"):
        route(subscribe(copy.title), "A")
    assert codes(route(subscribe(make_title("Other")), "A")) == ["A"]


def test_duplicate_leaves_the_members_and_loan_serial_needs_days(manager, copy):
    first = route(copy, "A", budget="B-1")
    url = f"{reverse('add_routing_list', args=[copy.title_id])}?like={first.pk}"
    assert list(submit(manager, url, days_per_member=0).context["form"].errors) == [
        "days_per_member"
    ]
    submit(manager, url)
    twin = RoutingList.objects.last()
    assert (twin.sequence, twin.budget, codes(twin)) == (2, "B-1", [])


def test_reordering_decides_who_comes_first(copy):
    route(copy, "A")
    second = route(copy, "B", "C", "D")
    routing.move_list(second, -1)
    routing.move_member(second.members.last(), -1)
    routing.move_member(second.members.first(), -1)
    arrive(copy)
    assert [stop.patron.code for stop in Stop.objects.all()] == ["B", "D", "C", "A"]


def test_removing_keeps_the_leader_and_replacing_takes_every_place(copy):
    first, other = route(copy, "A", "B"), route(subscribe(make_title("Other")), "B", "C", "A")
    routing.remove_patron(patron("A"), RoutingList.objects.all())
    assert (codes(first), reloaded(first).leader.code) == (["B"], "A")
    routing.remove_patron(patron("B"), RoutingList.objects.all(), successor=patron("C"))
    assert (codes(first), codes(other), reloaded(other).leader.code) == (["C"], ["C"], "C")


def test_remove_user_stays_within_the_managers_sublibraries(log_in, copy):
    route(copy, "A")
    log_in(Role.MANAGER, "LAW").post(f"{reverse('remove_user')}?patron={patron('A').pk}")
    assert RoutingMember.objects.count() == 1


def test_the_readers_page_changes_only_on_a_press_and_ends_with_the_trip(
    client, copy, time_machine
):
    route(copy, "A", "B", note="internal"), route(copy, "C")
    patron("A"), arrive(copy)
    trip = Trip.objects.get()
    url, (first, second, waiting) = reverse("reader", args=[trip.token]), Stop.objects.all()
    page = client.get(url, {"has_it": first.pk}).text
    assert ("Reader B" in page, "internal" in page, reloaded(first).report) == (True, False, "")

    client.post(url, {"has_it": first.pk})
    time_machine.shift(timedelta(4))
    assert reloaded(trip).is_stuck
    client.post(url, {"has_it": second.pk}), client.post(url, {"has_it": waiting.pk})
    assert [stop.report for stop in Stop.objects.all()] == ["passed_on", "has_it", ""]
    assert not reloaded(trip).is_stuck

    trips.end_trip(trip.item)
    assert (client.get(url).status_code, open_loans()) == (404, [])


def test_reader_links_can_be_turned_off(manager, copy):
    route(copy, "A"), arrive(copy)
    url = reverse("reader", args=[Trip.objects.get().token])
    assert url in manager.get(reverse("slips")).text
    LibrarySettings.objects.update(reader_links=False)
    assert (url in manager.get(reverse("slips")).text, manager.get(url).status_code) == (False, 404)


def test_old_history_loses_its_names_but_an_open_trip_does_not(copy, time_machine):
    route(copy, "A")
    trips.return_item(arrive(copy))
    arrive(copy)
    with pytest.raises(CommandError, match="Library settings"):
        call_command("anonymise")
    LibrarySettings.objects.update(history_days=30)
    time_machine.shift(timedelta(31))
    call_command("anonymise")
    assert [bool(each.patron) for each in (*Stop.objects.all(), *Loan.objects.order_by("pk"))] == [
        False,
        True,
    ] * 2
    assert not LogEntry.objects.filter(system_note__contains="Reader").exists()


def test_the_desk_offers_to_return_an_item_that_is_out(manager, copy):
    route(copy, "A")
    page = manager.post(reverse("scan"), {"code": arrive(copy).barcode}, follow=True).text
    assert ("out on routing" in page, reverse("return_from_routing") in page) == (True, True)
