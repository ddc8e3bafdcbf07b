from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.text import squash
from serials.models import Item
from serials.services import barcodes, log, trips
from serials.services.locks import changing

# Saving only these leaves most of the item's indexes alone.
_SET_BY_ARRIVAL = ["state", "arrived_on", "arrived_by", "checked_in_at", "barcode", "barcode_key"]


def fresh(item: Item) -> Item:
    """The item as it is now. Call it with the title locked."""
    found = Item.objects.select_related("issue", "period").filter(pk=item.pk).first()
    if not found:
        raise Refusal(_("This item has been deleted or merged meanwhile."))
    return found


def check_in(item: Item, *, on: date | None = None, by: User | None = None, **edits: Any) -> Item:
    """Register an arrival, with any edits from the arrival form, and return the arrived item."""
    today = timezone.localdate()
    if on and on > today:
        raise Refusal(_("The arrival date cannot be in the future."), field="arrived_on")
    with changing(item.title_id):
        item = fresh(item)
        if item.state in Item.ON_SHELF or item.arrived_on:
            raise Refusal(_already_here(item))
        item.state, item.arrived_on, item.arrived_by = Item.State.ARRIVED, on or today, by
        item.checked_in_at = timezone.now()
        for name, value in edits.items():
            setattr(item, name, value)
        lists = trips.waiting_lists(item)
        if lists or (item.period and item.period.print_label):
            barcodes.ensure_barcode(item)
        barcodes.save_with_barcode(item, None if edits else _SET_BY_ARRIVAL)
        log.record("check_in.arrived", item, by)
        if lists:
            trips.start_trip(item, lists, by=by)
    return item


def check_in_together(
    barcodes_of: dict[Item, str], *, on: date | None = None, by: User | None = None
) -> list[Item]:
    """All of these copies arrive, or none does."""
    typed = [squash(barcode) for barcode in barcodes_of.values()]
    for barcode in barcodes_of.values():
        if barcode and typed.count(squash(barcode)) > 1:
            message = _(
                "The barcode %(barcode)s is given to more than one copy. Nothing was saved."
            )
            raise Refusal(message % {"barcode": barcode})
    with changing(*{item.title_id for item in barcodes_of}):
        return [check_in(item, on=on, by=by, barcode=code) for item, code in barcodes_of.items()]


def undo_check_in(item: Item, *, by: User | None = None) -> Item:
    with changing(item.title_id):
        item = fresh(item)
        if item.state not in Item.ON_SHELF:
            raise Refusal(_("%(issue)s is not checked in.") % {"issue": item.issue})
        if item.bound_in_id or item.issue.is_volume:
            raise Refusal(_("%(issue)s is bound. Unbind it first.") % {"issue": item.issue})
        trips.cancel_trips(item)
        item.state, item.arrived_on, item.arrived_by = Item.State.EXPECTED, None, None
        item.save()
        log.record("check_in.undone", item, by)
    return item


def _already_here(item: Item) -> str:
    if not (item.arrived_on and item.arrived_by):
        return _("%(issue)s is already checked in.") % {"issue": item.issue}
    return _("%(issue)s was already checked in on %(date)s by %(name)s.") % {
        "issue": item.issue,
        "date": date_format(item.arrived_on),
        "name": item.arrived_by.username,
    }
