"""Check-in for callers that need the item and not the receipt. `life_cycle` has the rules."""

from datetime import date
from typing import Any

from django.contrib.auth.models import User

from serials.models import Item
from serials.services import life_cycle
from serials.services.life_cycle import fresh

__all__ = ["check_in", "check_in_together", "fresh", "undo_check_in"]


def check_in(item: Item, *, on: date | None = None, by: User | None = None, **edits: Any) -> Item:
    return life_cycle.arrive(item, on=on, by=by, edits=edits).item


def check_in_together(
    barcodes_of: dict[Item, str], *, on: date | None = None, by: User | None = None
) -> list[Item]:
    return [receipt.item for receipt in life_cycle.arrive_together(barcodes_of, on=on, by=by)]


def undo_check_in(item: Item, *, by: User | None = None) -> Item:
    return life_cycle.undo_arrival(item, by=by).item
