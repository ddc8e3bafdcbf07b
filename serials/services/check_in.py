"""Check-in as a whole: the item arrives, and the title's prediction follows."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Item, Revision
from serials.services import following, life_cycle, revisions
from serials.services.life_cycle import Receipt, fresh
from serials.services.locks import changing

__all__ = [
    "check_in",
    "check_in_together",
    "fresh",
    "receive",
    "receive_together",
    "take_back",
    "undo_check_in",
]


def receive(
    item: Item,
    *,
    on: date | None = None,
    by: User | None = None,
    edits: Mapping[str, Any] | None = None,
) -> Receipt:
    with changing(item.title_id):
        receipt = life_cycle.arrive(item, on=on, by=by, edits=edits)
        following.after_arrival(receipt, by=by)
    return receipt


def receive_together(
    barcodes_of: Mapping[Item, str], *, on: date | None = None, by: User | None = None
) -> list[Receipt]:
    """All of these copies arrive, or none does."""
    with changing(*{item.title_id for item in barcodes_of}):
        receipts = life_cycle.arrive_together(barcodes_of, on=on, by=by)
        for receipt in {each.item.issue_id: each for each in receipts}.values():
            following.after_arrival(receipt, by=by)
    return receipts


def take_back(item: Item, *, by: User | None = None) -> Receipt:
    """Undo a check-in, with the issue that it added or changed and the pattern that it taught."""
    with changing(item.title_id):
        caused = list(Revision.objects.filter(arrival=item.pk))
        undone = [_try_to_undo(each, by) for each in caused if not each.prepared_arrival]
        receipt = life_cycle.undo_arrival(item, by=by)
        undone += [_try_to_undo(each, by) for each in caused if each.prepared_arrival]
        if not all(undone):
            receipt.remarks.append(
                _(
                    "What it changed in the issues or the pattern stays, as later work depends on it."
                )
            )
        following.after_undoing(item)
    return receipt


def _try_to_undo(revision: Revision, by: User | None) -> bool:
    try:
        revisions.undo(revision, by=by)
    except Refusal:
        Revision.objects.filter(pk=revision.pk).update(arrival=None)
        return False
    return True


def check_in(item: Item, *, on: date | None = None, by: User | None = None, **edits: Any) -> Item:
    return receive(item, on=on, by=by, edits=edits).item


def check_in_together(
    barcodes_of: dict[Item, str], *, on: date | None = None, by: User | None = None
) -> list[Item]:
    return [receipt.item for receipt in receive_together(barcodes_of, on=on, by=by)]


def undo_check_in(item: Item, *, by: User | None = None) -> Item:
    return take_back(item, by=by).item
