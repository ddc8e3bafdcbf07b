"""This module counts in months and seasons. A month index counts from January of year 0."""

from calendar import isleap
from datetime import date

SPRING, SUMMER, AUTUMN, WINTER = SEASONS = (21, 22, 23, 24)
# The margins leave room to look at the years on either side of an issue.
FIRST_YEAR, LAST_YEAR = 1000, 9996

_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def month_length(year: int, month: int) -> int:
    return 29 if month == 2 and isleap(year) else _MONTH_LENGTHS[month - 1]


def month_index(day: date) -> int:
    return day.year * 12 + day.month - 1


def day_in_month(index: int, day: int) -> date:
    """Returns the given day of a month, or its last day if the month is shorter."""
    year, month = divmod(index, 12)
    return date(year, month + 1, day if day <= 28 else min(day, month_length(year, month + 1)))


def new_year(year: int) -> int:
    return date(year, 1, 1).toordinal()


def season_of(month: int) -> int:
    return SPRING + (month - 3) % 12 // 3


def first_month(month_or_season: int) -> int:
    return (month_or_season - SPRING + 1) * 3 if month_or_season in SEASONS else month_or_season


def compact(day: date) -> str:
    return day.isoformat().replace("-", "")
