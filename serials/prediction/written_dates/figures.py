"""This module reads years, and decides which figure of 01/02/2027 is the day."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..translation import _

EARLIEST_YEAR, LATEST_YEAR = 1500, 2199
YEAR = r"(?:1[5-9]|2[01])\d\d"
YEAR_LAST = re.compile(rf"(?<![\d/.-])(\d\d?) ?([-./]) ?(\d\d?) ?\2 ?({YEAR}|\d\d)(?!\d)")

_WHOLE_YEAR = re.compile(rf"(?<!\d){YEAR}(?!\d)")
_CENTURY_TURNS_AT = 70


class UnreadableDate(ValueError):
    """A text cannot be read as one certain date, and the message says how to mend it."""


@dataclass(frozen=True)
class DateOrder:
    """Says how a file means 01/02/2027 and 01.02.2027: "dmy", "mdy", or "" if it is not known."""

    slashed: str = ""
    dotted: str = "dmy"
    # The first date that the file itself does not settle, and its line.
    ambiguous: str = ""
    line: int = 0

    def month_and_day(self, first: int, mark: str, second: int) -> tuple[int, int]:
        """Puts the two figures around `mark` in order, and refuses to guess."""
        order = _order_shown(first, second) or (self.dotted if mark == "." else self.slashed)
        if not order and _is_ambiguous(first, second):
            raise UnreadableDate(
                _("Day and month could be either way round. Write the month as a word.")
            )
        return (first, second) if order == "mdy" else (second, first)


def find_order(cells: Iterable[tuple[int, str]], answer: str = "") -> DateOrder:
    """Works out a file's order from the (line, text) of its dates, or else from staff's answer."""
    shown: dict[bool, set[str]] = {True: set(), False: set()}
    doubts: dict[bool, tuple[str, int]] = {}
    for line, text in cells:
        if found := YEAR_LAST.search(" ".join(text.split())):
            first, second, is_dotted = int(found[1]), int(found[3]), found[2] == "."
            if order := _order_shown(first, second):
                shown[is_dotted].add(order)
            elif _is_ambiguous(first, second):
                doubts.setdefault(is_dotted, (text, line))
    # Dots put the day first, unless the file or staff say otherwise.
    evidence = {False: shown[False] or shown[True], True: shown[True] or {answer or "dmy"}}
    orders = {dots: min(each) if len(each) == 1 else "" for dots, each in evidence.items()}
    doubt = next((doubts[dots] for dots in doubts if not orders[dots]), ("", 0))
    return DateOrder(orders[False] or answer, orders[True] or answer, *doubt)


def years_in(text: str) -> list[int]:
    """Returns each year from 1500 to 2199 that the text gives in four digits."""
    return [int(year) for year in _WHOLE_YEAR.findall(text)]


def with_century(digits: str) -> int:
    """Returns the year that the digits name. Two digits run from 1970 to 2069."""
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < _CENTURY_TURNS_AT else 1900)


def _order_shown(first: int, second: int) -> str:
    if 0 < min(first, second) <= 12 < max(first, second) <= 31:
        return "dmy" if first > 12 else "mdy"
    return ""


def _is_ambiguous(first: int, second: int) -> bool:
    return 0 < min(first, second) < max(first, second) <= 12
