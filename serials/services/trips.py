"""Sending an arrived item round its routing lists, and taking it back."""

from datetime import date, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.models import Loan
from circulation.services.calendar import calendar_of
from circulation.services.loans import lend, return_loan
from library.errors import Refusal
from serials.models import Item, LogEntry, RoutingList, RoutingMember, Stop, Trip
from serials.scans import BOUNCE
from serials.services import log
from serials.services.locks import changing, require_lock

# For a list that sets no days per member.
USUAL_LEG = timedelta(days=30)
Lists = dict[RoutingList, list[RoutingMember]]


def waiting_lists(item: Item, besides: Any = ()) -> Lists:
    """The item's active lists in order, with their members. Empty ones do not appear."""
    if item.extra_copy or not item.subscription_id:
        return {}
    members = (
        RoutingMember.objects.filter(
            routing_list__subscription=item.subscription_id, routing_list__active=True
        )
        .exclude(routing_list__in=besides)
        .select_related("routing_list__leader")
        .order_by("routing_list__position", "routing_list__sequence", "priority", "pk")
    )
    lists: Lists = {}
    for member in members:
        lists.setdefault(member.routing_list, []).append(member)
    return lists


def start_trip(item: Item, lists: Lists, *, by: User | None) -> Trip:
    require_lock(item.title_id)
    trip = Trip(item=item)
    _next_leg(trip, lists, by)
    return trip


def _next_leg(trip: Trip, lists: Lists, by: User | None) -> None:
    item, today = trip.item, timezone.localdate()
    first = next(iter(lists))
    trip.leg, trip.routing_list, trip.loan = trip.leg + 1, first, None
    stops = _planned_stops(trip, lists, today)
    trip.stuck_after = _leg_end([stop for stop in stops if stop.leg == trip.leg])
    if first.lends:
        trip.loan = lend(item, first.leader, by=by, days=(trip.stuck_after - today).days)
    trip.save()
    Stop.objects.bulk_create(stops)
    log.record("routing.lent" if first.lends else "routing.routed", item, by, list=first)


def _planned_stops(trip: Trip, lists: Lists, today: date) -> list[Stop]:
    """Count each reader's days from the open day on which the reader before passes it on."""
    calendar, day, stops = calendar_of(trip.item.sublibrary_id), today, []
    for leg, (routing_list, members) in enumerate(lists.items(), trip.leg):
        for member in members:
            if days := routing_list.days_per_member:
                day = calendar.next_open_day(day + timedelta(days))
            stops.append(
                Stop(
                    trip=trip,
                    leg=leg,
                    routing_list=routing_list,
                    patron_id=member.patron_id,
                    sent_on=today if leg == trip.leg else None,
                    pass_on_by=day if days else None,
                )
            )
    return stops


def _leg_end(stops: list[Stop]) -> date:
    return stops[-1].pass_on_by or (stops[-1].sent_on or timezone.localdate()) + USUAL_LEG


def _open_trip(item: Item) -> Trip:
    if trip := Trip.objects.filter(item=item, ended_on=None).first():
        return trip
    raise Refusal(_("%(item)s is not out on routing.") % {"item": item})


def refuse_a_second_return(item: Item) -> None:
    """A scanner's bounce would take the item from the next list before that had seen it."""
    if item.trips.filter(ended_on=None, returned_at__gt=timezone.now() - BOUNCE).exists():
        raise Refusal(_("%(item)s was returned a moment ago.") % {"item": item})


def return_item(item: Item, *, by: User | None = None) -> str:
    """Take the item back from its list, and say where it goes now."""
    with changing(item.title_id):
        trip = _open_trip(item)
        if trip.loan and not trip.loan.returned_at:
            return " ".join(return_loan(trip.loan, by=by))
        return _come_back(trip, by)


def on_loan_returned(loan: Loan, by: User | None, **kwargs: Any) -> str:
    with changing(loan.item.title_id):
        trip = Trip.objects.filter(loan=loan, ended_on=None).first()
        return _come_back(trip, by) if trip else ""


def _come_back(trip: Trip, by: User | None) -> str:
    trip.returned_at = timezone.now()
    # The lists may have changed since the slip was printed.
    trip.stops.filter(leg__gt=trip.leg).delete()
    visited = trip.stops.exclude(routing_list=None).values("routing_list")
    lists = waiting_lists(trip.item, besides=visited) if trip.item.is_on_shelf else {}
    if lists:
        _next_leg(trip, lists, by)
        return _("It goes on to %(list)s.") % {"list": trip.routing_list}
    _end(trip, "routing.back", by)
    return _("Its routing is finished.")


def end_trip(item: Item, *, by: User | None = None) -> None:
    """Stop routing the item, passing over the lists that still wait."""
    with changing(item.title_id):
        trip = _open_trip(item)
        _end(trip, "routing.stopped", by)
        if trip.loan and not trip.loan.returned_at:
            return_loan(trip.loan, by=by)


def _end(trip: Trip, action: str, by: User | None) -> None:
    trip.ended_on = timezone.localdate()
    trip.save()
    log.record(action, trip.item, by)


def report(stop: Stop, what: Stop.Report) -> None:
    """A reader's word, from the page behind the slip's QR code."""
    with changing(stop.trip.item.title_id):
        trip = Trip.objects.filter(pk=stop.trip_id, ended_on=None, leg=stop.leg).first()
        if not trip or trip.stops.filter(pk=stop.pk, report=what).exists():
            return
        trip.stops.filter(report=Stop.Report.HAS_IT).update(report=Stop.Report.PASSED_ON)
        trip.stops.filter(pk=stop.pk).update(report=what, reported_at=timezone.now())
        own_date = stop.pass_on_by if what == Stop.Report.HAS_IT else None
        trip.stuck_after = own_date or _leg_end(trip.stops_of_leg)
        trip.save()
        log.record("routing.reported", trip.item, None, patron=stop, report=what)


def anonymise(before: date) -> int:
    """Take readers' names off trips that ended before this day, and out of the log."""
    stops = Stop.objects.filter(trip__ended_on__lt=before).exclude(patron=None).update(patron=None)
    old = Q(kind=LogEntry.Kind.ROUTING, at__date__lt=before)
    LogEntry.objects.filter(old).exclude(system_note="").update(
        system_note="", action="", data=None
    )
    return stops
