"""Checking an item in, and taking that back."""

from collections.abc import Mapping
from copy import copy
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.plain_text import squash
from serials.models import Item, claim_dates
from serials.models.item_status import State
from serials.services import barcodes, log, revisions, trips
from serials.services.life_cycle.handover import share_fate
from serials.services.life_cycle.receipts import (
    Receipt,
    fresh,
    refuse_if_bound,
    waiting_patrons,
    who_has_it,
)
from serials.services.locks import changing

# Saving only these leaves most of the item's indexes alone.
_SET_BY_ARRIVAL = ["state", "arrived_on", "arrived_by", "checked_in_at", "barcode", "barcode_key"]


def arrive(
    item: Item,
    *,
    on: date | None = None,
    by: User | None = None,
    edits: Mapping[str, Any] | None = None,
    routed: bool = True,
) -> Receipt:
    """The piece is in hand. It arrives, or is found again if it went missing from the shelf."""
    today = timezone.localdate()
    if on and on > today:
        raise Refusal(_("The arrival date cannot be in the future."), field="arrived_on")
    with changing(item.title_id):
        item = fresh(item)
        if item.state in (*Item.ON_SHELF, State.WITHDRAWN):
            raise Refusal(_why_it_cannot_arrive(item))
        refuse_if_bound(item)
        receipt = Receipt(item, _what_it_was(item), found_again=bool(item.arrived_on))
        if not (item.is_expected or receipt.found_again):
            _take_the_mark_off(item)
        before, item.state = copy(item), State.ARRIVED
        for name, value in (edits or {}).items():
            setattr(item, name, value)
        lists = {} if receipt.found_again else trips.waiting_lists(item)
        if not receipt.found_again:
            item.arrived_on, item.arrived_by, item.checked_in_at = on or today, by, timezone.now()
        if (lists and routed) or (item.period and item.period.print_label):
            barcodes.ensure_barcode(item)
        barcodes.save_with_barcode(item, None if edits else _SET_BY_ARRIVAL)
        log.record("check_in.found" if receipt.found_again else "check_in.arrived", item, by)
        if edited := (edits or {}).keys() - {"barcode"}:
            log.record_changes("item.changed", item, by, log.changes_between(before, item, edited))
        if receipt.found_again:
            share_fate(item)
            receipt.remarks += who_has_it(item)
        if lists and routed:
            trips.start_trip(item, lists, by=by)
        receipt.routed, receipt.may_be_routed = bool(lists) and routed, bool(lists) and not routed
        _mention_hold(receipt)
    return receipt


def _take_the_mark_off(item: Item) -> None:
    """Undoing the check-in puts the mark back, or else the item would be claimed again."""
    with revisions.recording(item.title_id, item.issue.date, item.issue.date) as revision:
        revision.arrival, revision.prepared_arrival = item, True
        Item.objects.filter(pk=item.pk).update(state=State.EXPECTED)


def _why_it_cannot_arrive(item: Item) -> str:
    if item.state == State.WITHDRAWN:
        message = _("%(issue)s was withdrawn. To keep it, open it and take the mark off.")
        return message % {"issue": item.issue}
    if not (item.arrived_on and item.arrived_by):
        return _("%(issue)s is already checked in.") % {"issue": item.issue}
    return _("%(issue)s was already checked in on %(date)s by %(name)s.") % {
        "issue": item.issue,
        "date": date_format(item.arrived_on),
        "name": item.arrived_by.username,
    }


def _what_it_was(item: Item) -> list[str]:
    if item.is_expected:
        return (
            []
            if item.is_owed or not item.issue.predicted
            else [_("It was not owed: its subscription does not cover it.")]
        )
    message = _("It was marked “%(state)s”, and the mark is taken off.")
    return [message % {"state": item.get_state_display()}]


def _mention_hold(receipt: Receipt) -> None:
    if patrons := waiting_patrons(receipt.item):
        receipt.held_for = patrons[0]
        message = (
            _("%(patron)s has a hold on it, and gets it after routing.")
            if receipt.routed
            else _("Put it aside: %(patron)s has a hold on it.")
        )
        receipt.remarks.append(message % {"patron": patrons[0]})


def arrive_together(
    barcodes_of: Mapping[Item, str], *, on: date | None = None, by: User | None = None
) -> list[Receipt]:
    """All of these copies arrive, or none does."""
    typed = [squash(barcode) for barcode in barcodes_of.values()]
    for barcode in barcodes_of.values():
        if barcode and typed.count(squash(barcode)) > 1:
            message = _(
                "The barcode %(barcode)s is given to more than one copy. Nothing was saved."
            )
            raise Refusal(message % {"barcode": barcode})
    with changing(*{item.title_id for item in barcodes_of}):
        return [
            arrive(item, on=on, by=by, edits={"barcode": code})
            for item, code in barcodes_of.items()
        ]


def route(item: Item, *, by: User | None = None) -> Receipt:
    """Send an item round its routing lists, where its arrival did not."""
    with changing(item.title_id):
        item = fresh(item)
        if not item.is_on_shelf or Item.objects.filter(pk=item.pk).out().exists():
            raise Refusal(
                _("%(issue)s is not on the shelf as a loose issue.") % {"issue": item.issue}
            )
        if not (lists := trips.waiting_lists(item)):
            raise Refusal(_("%(issue)s has no routing list to go to.") % {"issue": item.issue})
        barcodes.ensure_barcode(item)
        barcodes.save_with_barcode(item, _SET_BY_ARRIVAL)
        trips.start_trip(item, lists, by=by)
    return Receipt(item, routed=True)


def undo_arrival(item: Item, *, by: User | None = None) -> Receipt:
    """The check-in never happened, and so neither did the routing that followed from it."""
    with changing(item.title_id):
        item = fresh(item)
        if item.state not in Item.ON_SHELF:
            raise Refusal(_("%(issue)s is not checked in.") % {"issue": item.issue})
        if item.bound_in_id or item.issue.is_volume:
            raise Refusal(_("%(issue)s is bound. Unbind it first.") % {"issue": item.issue})
        if item.loans.open().filter(for_routing=False).exists():
            raise Refusal(_("%(item)s is on loan. Return it first.") % {"item": item})
        was_routed = bool(item.trips.all().delete()[0])
        item.loans.filter(for_routing=True).delete()
        item.state, item.arrived_on, item.arrived_by = State.EXPECTED, None, None
        item.checked_in_at, item.next_claim_on = None, claim_dates.end_of_interval(item)
        item.save()
        log.record("check_in.undone", item, by)
    return Receipt(item, routed=was_routed)
