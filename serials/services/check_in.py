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
    "undo_what_it_caused",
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
        others = Item.objects.filter(issue__items=item.pk, extra_copy=False).exclude(pk=item.pk)
        heir = others.exclude(arrived_on=None).first()
        # What the issue taught stands for as long as any copy of it is here.
        taught = Revision.objects.filter(arrival=item.pk, prepared_arrival=False)
        if heir:
            taught.update(arrival=heir)
        undone = [_try_to_undo(each, None, by) for each in taught]
        receipt = life_cycle.undo_arrival(item, by=by)
        undone += [
            _try_to_undo(each, heir, by) for each in Revision.objects.filter(arrival=item.pk)
        ]
        if not all(undone):
            receipt.remarks.append(
                _(
                    "What it changed in the issues or the pattern stays, "
                    "as later work depends on it."
                )
            )
        following.after_undoing(item)
    return receipt


def undo_what_it_caused(item: Item, *, by: User | None = None) -> None:
    """For an arrival that has been moved to another item."""
    for revision in list(Revision.objects.filter(arrival=item.pk)):
        _try_to_undo(revision, None, by)


def _try_to_undo(revision: Revision, heir: Item | None, by: User | None) -> bool:
    """If it cannot be undone now, it may be when the heir's check-in is."""
    try:
        revisions.undo(revision, by=by)
    except Refusal:
        Revision.objects.filter(pk=revision.pk).update(arrival=heir)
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
