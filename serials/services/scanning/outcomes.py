"""This module decides what comes of a scan. The Desk and the API differ only in how they say it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from library.access import Staff
from library.errors import Refusal
from serials.models import Item, Title
from serials.scans import read_scan
from serials.services import covers, life_cycle
from serials.services.check_in import receive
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
            return receive(item, on=self.arrived_on, by=self.staff.user, edits=self.edits)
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


@dataclass
class AboutTheCover:
    """The cover leaves open which copy the piece is for, or why its number has come again."""

    plan: covers.Plan


Outcome = Arrived | OutOnRouting | WhichTitle | WhichItem | AboutTheCover


def take_code(code: str, clerk: Clerk) -> Outcome:
    """Check in the piece that the code names for sure, or say what must be asked first."""
    if item := Item.objects.allowed(clerk.staff).with_barcode(code).first():
        if item.is_on_shelf and item.trips.filter(ended_on=None).exists():
            return OutOnRouting(item)
        return Arrived(clerk.check_in(item))
    titles = titles_for(code, read_scan(code), clerk.staff)
    return take_for_title(titles[0], code, clerk) if len(titles) == 1 else WhichTitle(titles)


def is_a_cover(text: str, title: Title, staff: Staff) -> bool:
    """Tell a cover from the next scan or search, which come through the same box."""
    if read_scan(text) or Item.objects.allowed(staff).with_barcode(text).exists():
        return False
    try:
        cover = covers.understood(text)
    except Refusal:
        return False
    # "May" and "Index" may be titles too.
    is_only_words = not (cover.numbers or cover.chronology.get("i"))
    return not (is_only_words and set(titles_for(text, None, staff)) - {title})


def take_cover(
    title: Title, text: str, clerk: Clerk, *, copy_id: int = 0, duplicate: str = ""
) -> Arrived | AboutTheCover:
    done = covers.receive(
        title,
        text,
        clerk.staff,
        copy_id=copy_id,
        duplicate=duplicate,
        on=clerk.arrived_on,
        edits=clerk.edits,
    )
    return AboutTheCover(done) if isinstance(done, covers.Plan) else Arrived(done)


def take_for_title(title: Title, code: str, clerk: Clerk) -> Outcome:
    with changing(title.pk):
        finding, opened = find_or_open(title, read_scan(code), clerk.staff)
        if finding.sure and finding.likeliest:
            return Arrived(clerk.check_in(finding.likeliest), opened)
    return WhichItem(title, finding, opened)
