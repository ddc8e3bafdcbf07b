"""This module saves, orders and deletes routing lists and their members."""

from collections.abc import Sequence
from typing import TypeVar

from django.contrib.auth.models import User
from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Patron
from serials.models import RoutingList, RoutingMember, Stop
from serials.services import log
from serials.services.locks import changing

# Aleph has two digits for a list's number and for a member's priority.
MOST_LISTS = MOST_MEMBERS = 99
Row = TypeVar("Row", RoutingList, RoutingMember)


def _log(action: str, routing_list: RoutingList, by: User | None, **data: object) -> None:
    log.record(action, routing_list.subscription.current_period, by, subject=routing_list, **data)


def save_list(
    routing_list: RoutingList,
    *,
    with_leader: bool = False,
    changes: str = "",
    by: User | None = None,
) -> None:
    subscription = routing_list.subscription
    with changing(subscription.title_id):
        before = RoutingList.objects.filter(pk=routing_list.pk or 0).first()
        if not before:
            taken = set(subscription.routing_lists.values_list("sequence", flat=True))
            if len(taken) >= MOST_LISTS:
                raise Refusal(
                    _("A subscription can have at most %(most)s lists.") % {"most": MOST_LISTS}
                )
            routing_list.sequence = min(set(range(1, MOST_LISTS + 1)) - taken)
            routing_list.position = (
                subscription.routing_lists.aggregate(last=Max("position"))["last"] or 0
            ) + 1
        routing_list.save()
        if before:
            made, period = log.changes_between(before, routing_list), subscription.current_period
            log.record_changes(
                "routing.list_changed", period, by, made, changes, subject=routing_list
            )
        else:
            _log("routing.list_added", routing_list, by)
        if with_leader and not routing_list.members.filter(patron=routing_list.leader).exists():
            save_member(RoutingMember(routing_list=routing_list, patron=routing_list.leader), by=by)


def delete_list(routing_list: RoutingList, *, by: User | None = None) -> None:
    with changing(routing_list.subscription.title_id):
        if lent := routing_list.trips.filter(ended_on=None, loan__isnull=False).first():
            message = _("%(item)s is on loan to this list, so the list cannot be deleted.")
            raise Refusal(message % {"item": lent.item.issue})
        _log("routing.list_deleted", routing_list, by)
        routing_list.stops.filter(sent_on=None).delete()
        routing_list.delete()


def save_member(member: RoutingMember, *, by: User | None = None) -> None:
    routing_list = member.routing_list
    member.title_id = routing_list.subscription.title_id
    with changing(member.title_id):
        listed = RoutingMember.objects.filter(title=member.title_id, patron=member.patron)
        if other := listed.exclude(pk=member.pk).first():
            message = _("%(patron)s is already on a list of this title: %(copy)s, %(list)s.")
            where = {"copy": other.routing_list.subscription, "list": other.routing_list}
            raise Refusal(message % {"patron": member.patron.name, **where}, field="patron")
        action = "routing.member_changed" if member.pk else "routing.member_added"
        if member.pk:
            if not log.changes_between(RoutingMember.objects.get(pk=member.pk), member):
                return
            member.save()
        else:
            members = [*routing_list.members.all(), member]
            if len(members) > MOST_MEMBERS:
                raise Refusal(
                    _("A list can have at most %(most)s members.") % {"most": MOST_MEMBERS}
                )
            _number(members, "priority")
        _log(action, routing_list, by, patron=member.patron.name)


def remove_member(member: RoutingMember, *, by: User | None = None) -> None:
    with changing(member.title_id):
        _log("routing.member_removed", member.routing_list, by, patron=member.patron.name)
        _coming_stops(member).filter(sent_on=None).delete()
        member.delete()


def _coming_stops(member: RoutingMember) -> QuerySet[Stop]:
    return member.routing_list.stops.filter(patron=member.patron, trip__ended_on=None, report="")


def move_list(routing_list: RoutingList, step: int, *, by: User | None = None) -> None:
    with changing(routing_list.subscription.title_id):
        if _move(
            list(routing_list.subscription.routing_lists.all()), routing_list, step, "position"
        ):
            _log("routing.list_moved", routing_list, by)


def move_member(member: RoutingMember, step: int, *, by: User | None = None) -> None:
    with changing(member.title_id):
        if _move(list(member.routing_list.members.all()), member, step, "priority"):
            _log("routing.member_moved", member.routing_list, by, patron=member.patron.name)


def _move(rows: list[Row], row: Row, step: int, field: str) -> bool:
    """Move the row by this many places, and say whether there was anywhere to go."""
    place = rows.index(row)
    rows.insert(max(place + step, 0), rows.pop(place))
    _number(rows, field)
    return rows.index(row) != place


def _number(rows: Sequence[Row], field: str) -> None:
    for number, row in enumerate(rows, 1):
        if not row.pk or getattr(row, field) != number:
            setattr(row, field, number)
            row.save()


def remove_patron(
    patron: Patron,
    lists: QuerySet[RoutingList],
    *,
    successor: Patron | None = None,
    by: User | None = None,
) -> None:
    """Take a patron off these lists. A successor takes their places, as leader too."""
    members = RoutingMember.objects.filter(routing_list__in=lists, patron=patron)
    led = lists.filter(leader=patron)
    titles = {
        *members.values_list("title", flat=True),
        *led.values_list("subscription__title", flat=True),
    }
    with changing(*titles):
        for member in members:
            if (
                not successor
                or RoutingMember.objects.filter(title=member.title_id, patron=successor).exists()
            ):
                remove_member(member, by=by)
                continue
            _coming_stops(member).update(patron=successor)
            member.patron = successor
            save_member(member, by=by)
        if successor:
            for routing_list in led:
                routing_list.leader = successor
                save_list(routing_list, by=by)
