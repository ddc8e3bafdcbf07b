"""Dates in their usual spellings. ValueError gives the mend."""

import re
from calendar import monthrange
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils.translation import gettext as _

from library.text import words

_EARLIEST, _LATEST = 1500, 2199
_EXCEL_EPOCH = date(1899, 12, 30)
_CENTURY_TURNS_AT = 70
_LONGEST = 60
_TIME = re.compile(
    r"(?:T|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[AP]M)? ?(?:Z|UTC|[+-]\d\d:?\d\d)?$", re.I
)
_YEAR_LAST = re.compile(r"(\d\d?) ?([./-]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[./ -]+(\d\d?)(?:[./ -]+(\d\d?))?)?\.?", re.ASCII)
_MONTH_NAMES = (
    "january januar janner,february februar,march marz maerz mrz,april,may mai,june juni,"
    "july juli,august,september sept,october oktober,november,december dezember"
)
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES.split(","), 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_FILLER = re.compile(
    r"of|the|den|st|nd|rd|th|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?"
    r"|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch"
)


@dataclass(frozen=True)
class DateOrder:
    """How a sheet means 01/02/2027, and how it means 01.02.2027: "dmy", "mdy" or not known."""

    slashed: str = ""
    dotted: str = "dmy"
    # The first date that the sheet itself does not settle, and its line.
    ambiguous: str = ""
    line: int = 0


def _without_time(text: str) -> str:
    return _TIME.sub("", " ".join(text[:_LONGEST].split()))


def find_order(cells: Iterable[tuple[int, str]], answer: str = "") -> DateOrder:
    """From (line, text) of all of a sheet's dates. The answer counts where they leave it open."""
    shown: dict[bool, set[str]] = {True: set(), False: set()}
    doubts: dict[bool, tuple[str, int]] = {}
    for line, text in cells:
        if match := _YEAR_LAST.fullmatch(_without_time(text)):
            first, second, is_dotted = int(match[1]), int(match[3]), match[2] == "."
            if 0 < min(first, second) <= 12 < max(first, second) <= 31:
                shown[is_dotted].add("dmy" if first > 12 else "mdy")
            elif 0 < min(first, second) < max(first, second) <= 12:
                doubts.setdefault(is_dotted, (text, line))
    # Dots put the day first, unless the sheet or staff say otherwise.
    evidence = {False: shown[False] or shown[True], True: shown[True] or {answer or "dmy"}}
    orders = {dots: min(each) if len(each) == 1 else "" for dots, each in evidence.items()}
    doubt = next((doubts[dots] for dots in doubts if not orders[dots]), ("", 0))
    return DateOrder(orders[False] or answer, orders[True] or answer, *doubt)


def read_date(text: str, order: DateOrder, *, last: bool = False) -> date:
    """A month or year alone is its first day, or its `last`."""
    try:
        year, month, day = _parts(_without_time(text), order)
        month = (12 if last else 1) if month is None else month
        day = (monthrange(year, month)[1] if last else 1) if day is None else day
        if _EARLIEST <= year <= _LATEST and len(text) <= _LONGEST:
            return date(year, month, day)
    except ValueError:
        pass
    raise ValueError(
        _("Give a date between %(first)s and %(last)s, such as 2027-01-31.")
        % {"first": _EARLIEST, "last": _LATEST}
    )


def _parts(text: str, order: DateOrder) -> tuple[int, int | None, int | None]:
    if serial := re.fullmatch(r"([0-9]{5})(?:[.,][0-9]+)?", text):
        return (_EXCEL_EPOCH + timedelta(int(serial[1]))).timetuple()[:3]
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        said = order.dotted if match[2] == "." else order.slashed
        is_month_first = second > 12 or (first <= 12 and said == "mdy")
        return (_year(match[4]), *((first, second) if is_month_first else (second, first)))
    text = re.sub(r"^(\d{4}|\d{8})[.,]0$", r"\1", text)
    if match := _YEAR_FIRST.fullmatch(text) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        month, day = (int(part) if part else None for part in match.groups()[1:])
        return int(match[1]), month, day
    if match := re.fullmatch(r"(\d\d?)[./-](\d{4})", text):
        return int(match[2]), int(match[1]), None
    return _spelled_out(text)


def _spelled_out(text: str) -> tuple[int, int, int | None]:
    parts = re.findall("[a-z]+|[0-9]+", " ".join(words(text)))
    (name,) = (part for part in parts if part.isalpha() and not _FILLER.fullmatch(part))
    numbers = [part for part in parts if part.isdecimal()]
    # Jan-27 may be a month of 2027 or a day of any year.
    if name not in _MONTHS or (len(numbers) == 1 and len(numbers[0]) != 4):
        raise ValueError(text)
    *day, year = sorted(numbers, key=lambda number: len(number) == 4)
    if len(day) > 1 or len(year) not in (2, 4):
        raise ValueError(text)
    return _year(year), _MONTHS[name], int(day[0][:3]) if day else None


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < _CENTURY_TURNS_AT else 1900)
