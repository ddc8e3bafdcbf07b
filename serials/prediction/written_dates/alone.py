"""This module reads a text that holds nothing but a date, such as a cell or a form field."""

import re
from datetime import date

from ..month_arithmetic import SEASONS, day_in_month, first_month, month_index
from ..translation import _
from .figures import EARLIEST_YEAR, LATEST_YEAR, DateOrder, UnreadableDate, years_in
from .in_text import WrittenDate, find_date, goes_with_dates

_LONGEST = 60
_TIME = re.compile(
    r"(?:T|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[AP]M)? ?(?:Z|UTC|[+-]\d\d:?\d\d)?$", re.I
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[./ -]+(\d\d?)(?:[./ -]+(\d\d?))?)?\.?")
_ORDINAL_ENDINGS = ("st", "nd", "rd", "th")
_NO_ORDER = DateOrder()


def read_period(text: str, order: DateOrder = _NO_ORDER) -> tuple[date, date]:
    """Returns the first and last day of the day, month, season or year that `text` names.

    A time of day is ignored. It raises a ValueError whose message says how to mend the text.
    """
    try:
        if len(text) <= _LONGEST:
            return _period(_written(_TIME.sub("", " ".join(text.split())), order))
    except ValueError:
        pass
    raise _no_date()


def read_day(text: str, order: DateOrder = _NO_ORDER) -> date:
    """Returns the one day that `text` names, and raises a ValueError for anything else."""
    first, last = read_period(text, order)
    if first != last:
        raise _no_date()
    return first


def _written(text: str, order: DateOrder) -> WrittenDate:
    """Reads a bare figure as the month or day, where on a cover it would be the issue's number."""
    if figures := _YEAR_FIRST.fullmatch(text):
        year, month, day = ([int(part)] if part else [] for part in figures.groups())
        return WrittenDate(year, _only_months(month), day)
    if not years_in(text) and re.search(r"[^\W\d_]", text) and len(re.findall(r"\d+", text)) == 2:
        # Beside a month's name, two short figures are the day and the year, whatever joins them.
        text = re.sub(r"[-/.,]", " ", text)
    found = find_date(text, order)
    words = re.findall(r"[^\W\d_]+", found.rest)
    if not all(goes_with_dates(word) or word.lower() in _ORDINAL_ENDINGS for word in words):
        raise ValueError(text)
    bare = [int(figure) for figure in re.findall(r"\d+", found.rest)]
    if not bare:
        return found
    if len(bare) > 1 or found.days or len(found.months) > 1:
        raise ValueError(text)
    if found.months:
        return WrittenDate(found.years, found.months, bare)
    return WrittenDate(found.years, _only_months(bare))


def _only_months(figures: list[int]) -> list[int]:
    """Refuses 2026/21, whose 21 would otherwise pass for MARC's code for spring."""
    if not all(1 <= figure <= 12 for figure in figures):
        raise ValueError(figures)
    return figures


def _period(written: WrittenDate) -> tuple[date, date]:
    years, months, days = written.years, written.months or [1, 12], written.days
    seasonal = months[0] in SEASONS
    if not years or not EARLIEST_YEAR <= years[0] <= LATEST_YEAR or (seasonal and days):
        raise ValueError(written)
    first = date(years[0], first_month(months[0]), min(days[0], 99) if days else 1)
    final_month = month_index(first) + (first_month(months[-1]) - first.month) % 12
    last = day_in_month(final_month + 2 * seasonal, days[-1] if days else 31)
    # Winter 2027 may open or close its year, and 2026/27 may begin in any month.
    if last.year != years[-1] or last < first:
        raise ValueError(written)
    return first, last


def _no_date() -> UnreadableDate:
    message = _("Give a date between %(first)s and %(last)s, such as 2027-01-31.")
    return UnreadableDate(message % {"first": EARLIEST_YEAR, "last": LATEST_YEAR})
