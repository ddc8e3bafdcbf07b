"""Marking an item missing, damaged, not published or withdrawn."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Item, claim_dates
from serials.models.item_status import State
from serials.services import log
from serials.services.life_cycle.arrivals import arrive
from serials.services.life_cycle.handover import share_fate
from serials.services.life_cycle.receipts import (
    Receipt,
    fresh,
    names,
    refuse_if_bound,
    waiting_patrons,
    who_has_it,
)
from serials.services.locks import changing


def mark(item: Item, state: State, *, by: User | None = None) -> Receipt:
    """Give the item this mark; EXPECTED takes any mark off. A damaged piece has arrived."""
    with changing(item.title_id):
        item = fresh(item)
        refuse_if_bound(item)
        if state == State.NOT_PUBLISHED and item.arrived_on:
            raise Refusal(_("%(issue)s has arrived, so it was published.") % {"issue": item.issue})
        if state == State.WITHDRAWN and not item.arrived_on:
            raise Refusal(
                _("%(issue)s has not arrived, so it cannot be withdrawn.") % {"issue": item.issue}
            )
        receipt = Receipt(item)
        if state in Item.ON_SHELF and not item.arrived_on:
            receipt = arrive(item, by=by, routed=False)
            receipt.remarks.insert(0, _("It counts as arrived today."))
            item = receipt.item
        new_state = State.ARRIVED if state == State.EXPECTED and item.arrived_on else state
        if new_state != item.state:
            item.state = new_state
            item.save()
            share_fate(item)
            log.record("item.marked", item, by, state=State(new_state))
        if new_state not in (*Item.ON_SHELF, State.EXPECTED):
            receipt.remarks += _left_open(item)
    return receipt


def close_as_never_published(copies: Sequence[Item], *, by: User | None = None) -> bool:
    """Close the expected items of an issue, unless the vendor has promised one of them."""
    if any(map(claim_dates.promised_arrival, copies)):
        return False
    for item in map(fresh, copies):
        item.state, item.doubt, item.doubted_until = State.NOT_PUBLISHED, "", None
        item.save()
        log.record("item.never_published", item, by)
    return True


def _left_open(item: Item) -> list[str]:
    """A mark can be taken off again, so it ends no loan, trip or hold. Staff are told of them."""
    remarks = who_has_it(item)
    if patrons := waiting_patrons(item):
        message = _("A hold is waiting for it. Tell %(patrons)s, and cancel it on their page.")
        remarks.append(message % {"patrons": names(patrons)})
    return remarks
