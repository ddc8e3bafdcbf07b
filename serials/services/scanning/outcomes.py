"""This module decides what comes of a scan. The Desk and the API differ only in how they say it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from library.access import Staff
from library.errors import Refusal
from serials.models import Item, Title
from serials.scans import read_scan
from serials.services import life_cycle
from serials.services.locks import changing
from serials.services.scanning.finding import Finding, find_or_open, titles_for


@dataclass(frozen=True)
class Clerk:
    """A clerk is the user who scans, with what they state about the arrival."""

    staff: Staff
    arrived_on: date | None = None
    edits: Mapping[str, Any] = field(default_factory=dict)

    def check_in(self, item: Item) -> life_cycle.Receipt:
        try:
            return life_cycle.arrive(item, on=self.arrived_on, by=self.staff.user, edits=self.edits)
        except Refusal as refusal:
            # A scan comes from no title's page, so the refusal names the title.
            raise Refusal(f"{item.title}: {refusal}", field=refusal.field) from refusal


@dataclass
class Arrived:
    receipt: life_cycle.Receipt
    # This counts the items opened on the way, because the title's cycle had run out.
    opened: int = 0


@dataclass
class OutOnRouting:
    item: Item


@dataclass
class WhichTitle:
    """The code fits no title, or several."""

    titles: list[Title]


@dataclass
class WhichItem:
    title: Title
    finding: Finding
    opened: int = 0


Outcome = Arrived | OutOnRouting | WhichTitle | WhichItem


def take_code(code: str, clerk: Clerk) -> Outcome:
    """Check in the piece that the code names for sure, or say what must be asked first."""
    if item := Item.objects.allowed(clerk.staff).with_barcode(code).first():
        if item.is_on_shelf and item.trips.filter(ended_on=None).exists():
            return OutOnRouting(item)
        return Arrived(clerk.check_in(item))
    titles = titles_for(code, read_scan(code), clerk.staff)
    return take_for_title(titles[0], code, clerk) if len(titles) == 1 else WhichTitle(titles)


def take_for_title(title: Title, code: str, clerk: Clerk) -> Outcome:
    with changing(title.pk):
        finding, opened = find_or_open(title, read_scan(code), clerk.staff)
        if finding.sure and finding.likeliest:
            return Arrived(clerk.check_in(finding.likeliest), opened)
    return WhichItem(title, finding, opened)
