"""Correcting a check-in, however long ago: which item it was for, and on which day."""

from copy import copy
from datetime import date

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.models import Loan
from library.errors import Refusal
from serials.models import Item, Trip, claim_dates
from serials.services import log
from serials.services.life_cycle.receipts import Receipt, fresh, refuse_if_bound, waiting_patrons
from serials.services.locks import changing

# What belongs to the piece in hand, and not to the issue that it was taken for.
_OF_THE_PIECE = ("arrived_on", "arrived_by_id", "checked_in_at", "barcode", "note", "media_type")
_OF_ITS_PLACE = ("collection_id", "item_status_id", "call_number", "call_number_type")


def move_arrival(wrong: Item, right: Item, *, by: User | None = None) -> Receipt:
    """The piece was really this other item. It keeps its barcode, loans and trips.

    Claims and holds stay with their issues, and the item that it was taken for is expected again.
    """
    with changing(wrong.title_id):
        wrong, right = fresh(wrong), fresh(right)
        refuse_if_bound(wrong)
        if not wrong.arrived_on or wrong.issue.is_volume:
            raise Refusal(_("%(issue)s is not checked in.") % {"issue": wrong.issue})
        if right.arrived_on or right.title_id != wrong.title_id:
            raise Refusal(_("%(issue)s is already checked in.") % {"issue": right.issue})
        stays_put = wrong.subscription_id == right.subscription_id
        for name in (*_OF_THE_PIECE, *(_OF_ITS_PLACE if stays_put else ())):
            own, other = getattr(wrong, name), getattr(right, name)
            setattr(wrong, name, other)
            setattr(right, name, own)
        right.state, wrong.state = wrong.state, Item.State.EXPECTED
        wrong.next_claim_on = claim_dates.end_of_interval(wrong)
        Item.objects.filter(pk=right.pk).update(barcode_key="")
        wrong.save()
        right.save()
        Loan.objects.filter(item=wrong).update(item=right)
        Trip.objects.filter(item=wrong).update(item=right)
        log.record("check_in.moved", wrong, by, issue=right.issue, copy=right.subscription)
        receipt = Receipt(right, routed=right.trips.filter(ended_on=None).exists())
        if patrons := waiting_patrons(right):
            receipt.held_for = patrons[0]
            receipt.remarks.append(_("%(patron)s has a hold on it.") % {"patron": patrons[0]})
    return receipt


def redate_arrival(item: Item, day: date, *, by: User | None = None) -> None:
    if day > timezone.localdate():
        raise Refusal(_("The arrival date cannot be in the future."), field="arrived_on")
    with changing(item.title_id):
        item = fresh(item)
        if not item.arrived_on:
            raise Refusal(_("%(issue)s is not checked in.") % {"issue": item.issue})
        before, item.arrived_on = copy(item), day
        item.save(update_fields=["arrived_on"])
        log.record_changes("item.changed", item, by, log.changes_between(before, item))


def has_travelled(item: Item) -> bool:
    """Say whether undoing the check-in would delete routing that has really happened."""
    today = timezone.localdate()
    return any(
        trip.started_on < today or trip.returned_at or trip.stops.exclude(report="").exists()
        for trip in item.trips.all()
    )
