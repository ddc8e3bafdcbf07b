"""This module reads one issue as it is typed from its cover."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from unicodedata import normalize

from ..errors import PatternError
from ..translation import _
from ..written_dates import DateOrder, UnreadableDate, find_date
from .asides import without_asides
from .kinds import unit_of
from .numbers import CoverNumber, read_numbers

LONGEST_COVER = 200


@dataclass(frozen=True)
class Cover:
    """Holds what a cover says, with its numbers top level first and its date as in an 863.

    `unit` is 853 for an issue, 854 for a supplement and 855 for an index, and `name` is what the
    last two are called. `unread` has the words that are no known caption, date or kind.
    """

    numbers: tuple[CoverNumber, ...] = ()
    running: CoverNumber | None = None
    chronology: Mapping[str, str] = field(default_factory=dict)
    unit: str = "853"
    name: str = ""
    unread: tuple[str, ...] = ()


def read_cover(text: str, order: DateOrder | None = None) -> Cover:
    """Returns what a typed cover says, or raises a PatternError that says how to mend it."""
    if len(text) > LONGEST_COVER:
        raise PatternError("cover", _("This is too long. Type one issue a line."))
    tidy = re.sub("[‐-―]", "-", " ".join(normalize("NFC", text).split()))
    line, remarks = without_asides(tidy)
    try:
        dated = find_date(line, order or DateOrder(), needs_year=False)
    except UnreadableDate as error:
        raise PatternError("cover", str(error)) from None
    chronology = {
        code: "/".join(f"{n:02}" for n in dict.fromkeys((figures[0], figures[-1])))
        for code, figures in zip("ijk", (dated.years, dated.months, dated.days), strict=True)
        if figures
    }
    found = read_numbers(dated.rest, chronology.get("i", ""))
    if not (found.numbers or chronology or found.name):
        raise PatternError("cover", _("Give a number or a date, as in Vol. 12 No. 3, March 2026."))
    name, unread = " ".join(found.name), (*found.unread, *remarks)
    return Cover(tuple(found.numbers), found.running, chronology, unit_of(name), name, unread)
