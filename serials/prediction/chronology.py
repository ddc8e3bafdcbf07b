"""This module turns cover dates into chronology values ($i-$l), and those values into dates."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta

from .errors import PatternError, start_error
from .month_arithmetic import (
    SEASONS,
    WINTER,
    day_in_month,
    first_month,
    month_index,
    month_length,
    season_of,
)
from .month_names import month_or_season
from .pattern_definition import Definition
from .starting_point import Start
from .translation import _
from .written_dates import years_in

TWO_DIGITS = tuple(f"{number:02}" for number in range(100))
WINTERS = ("closes", "opens", "spans")
_FIRST_PART = re.compile(r"[0-9]{1,2}(?![0-9])|[^\W\d_]+")


@dataclass(frozen=True)
class Naming:
    """Holds the rules by which a cover date gets its year, month or season.

    `winter` is empty unless issues are named by season. A year such as 2026/2027 has a `span` of 1
    and begins in the month `turn`. Every issue covers `extra_months` more than its first.
    """

    winter: str = ""
    span: int = 0
    turn: int = 1
    extra_months: int = 0

    @property
    def shift(self) -> int:
        """Gives how many months after January the named year begins."""
        if self.span or not self.winter:
            return self.turn - 1
        return -1 if self.winter == "opens" else 2

    def year_of(self, day: date) -> int:
        return (month_index(day) - self.shift) // 12

    def values(self, first: date, last: date, has_month: bool) -> dict[str, str]:
        """Returns the year, month, season, week and day of an issue from `first` to `last`."""
        if self.extra_months:
            last = max(last, day_in_month(month_index(first) + self.extra_months, first.day))
        last_year = self.year_of(last if has_month or last.year - first.year > 0 else first)
        last_year += self.span or (self.winter == "spans" and season_of(last.month) == WINTER)
        months = [season_of(day.month) if self.winter else day.month for day in (first, last)]
        weeks = [
            ((day.day if has_month else day.timetuple().tm_yday) + 6) // 7 for day in (first, last)
        ]
        month = _pair(*months)
        return {
            "year": _pair(self.year_of(first), last_year),
            "month": month,
            "season": month,
            "week": _pair(*weeks),
            "day": _pair(first.day, last.day),
        }


@dataclass(frozen=True)
class CoverPeriod:
    """Holds the days that the starting issue's chronology names, and its smallest unit."""

    first: date
    last: date
    unit: str


def naming_of(definition: Definition, start: Start, issues_before: int) -> Naming:
    """Works out how dates are named, from a start that has `issues_before` it in its volume."""
    year, month = definition.caption_of("year"), definition.caption_of("month", "season")
    years = start.years(year) if year else (0, 0)
    months = start.months(month) if month else (0, 0)
    first, last = map(first_month, months)
    winter = _winter(definition, start, years, months) if months[0] in SEASONS else ""
    winter = start.resumed_word("winter", winter, WINTERS) if winter else ""
    span = years[1] - years[0]
    wraps = last < first or (winter == "spans" and months[1] == WINTER)
    if year in definition.levels or wraps or _joins_years(definition, years):
        span = 0
    span = start.resumed_number("span", span or int(definition.regularity.split_year), 0, 99)
    turn = _turn(definition, start, first, issues_before) if span else 1
    covered = (last - first) % 12 + (3 if winter else 1)
    fills_step = covered == definition.rhythm.months and not definition.regularity.combined
    extra_months = (last - first) % 12 if fills_step else 0
    return Naming(
        winter,
        span,
        start.resumed_number("turn", turn, 1, 12),
        start.resumed_number("months", extra_months, 0, 11),
    )


def _joins_years(definition: Definition, years: tuple[int, int]) -> bool:
    return any((g[0].year, g[-1].year) == years for g in definition.regularity.combined)


def _winter(
    definition: Definition, start: Start, years: tuple[int, int], seasons: tuple[int, int]
) -> str:
    if seasons[1] == WINTER and years[1] == years[0] + 1 and not definition.regularity.split_year:
        return "spans"
    if definition.regularity.opens_with_winter or definition.changes[:1] == ((WINTER, 0),):
        return "opens"
    if seasons[0] == WINTER and years[0] == years[1]:
        months_into_year = month_index(start.issue_date) - years[0] * 12 if start.issue_date else 12
        if seasons[1] != WINTER or -3 <= months_into_year < 3:
            return "opens"
    return "closes"


def _turn(definition: Definition, start: Start, month: int, issues_before: int) -> int:
    if definition.changes:
        return first_month(definition.changes[0][0])
    month = month or (start.issue_date.month if start.issue_date else 0)
    if not month:
        return 1
    rhythm = definition.rhythm
    months_before = issues_before * (rhythm.months or rhythm.days / 30.5) / (1 + rhythm.twice)
    return (month - 1 - int(months_before)) % 12 + 1


def cover_period(definition: Definition, start: Start, naming: Naming) -> CoverPeriod | None:
    """Returns the days that the starting issue covers, or None if the pattern has no chronology."""
    year, month = definition.caption_of("year"), definition.caption_of("month", "season")
    if not year and not month:
        return None
    if year:
        first, last = start.years(year)
        opening = first * 12 + naming.shift
    elif start.issue_date:
        opening = month_index(start.issue_date) - 6
    else:
        raise no_date()
    if not month:
        years = 1 if naming.span or year in definition.levels else last - first + 1
        period = _months(opening, opening + 12 * min(years, 3) - 1, "year")
    else:
        first, last = map(first_month, start.months(month))
        index = opening + (first - 1 - opening) % 12
        end = index + (last - first) % 12 + (2 if naming.winter else 0)
        period = _months(index, end, "season" if naming.winter else "month")
    return _narrowed(period, definition, start)


def _narrowed(period: CoverPeriod, definition: Definition, start: Start) -> CoverPeriod:
    day, week = definition.caption_of("day"), definition.caption_of("week")
    if day and period.unit == "month":
        days = start.numbers(day, 31)
        if days[0] > month_length(period.first.year, period.first.month):
            raise start.refusal(day, _("“%(value)s” is not in the calendar. Correct the date."))
        first = period.first.replace(day=days[0])
        return CoverPeriod(
            first, max(first, day_in_month(month_index(period.last), days[1])), "day"
        )
    if week and period.unit != "season":
        weeks = start.numbers(week, 5 if period.unit == "month" else 53)
        first = min(period.first + timedelta(7 * weeks[0] - 7), period.last)
        last = min(first + timedelta(7 * max(weeks[1] - weeks[0], 0) + 6), period.last)
        return replace(period, first=first, last=last, unit="week")
    return period


def earliest_date(values: Mapping[str, str]) -> date | None:
    """Returns the first day that $i, $j and $k name, or None if they give no year."""
    if not (years := years_in(values.get("i", ""))):
        return None
    month, day = (_FIRST_PART.match(values.get(code, "")) for code in "jk")
    code = (int(month[0]) if month[0].isdecimal() else month_or_season(month[0])) if month else None
    if code is None or code not in (*range(1, 13), *SEASONS):
        return date(years[0], 1, 1)
    first = date(years[0], first_month(code), 1)
    with suppress(ValueError):
        return first.replace(day=int(day[0])) if day else first
    return first


def no_date() -> PatternError:
    return start_error("3", _("Add the date of the first issue, as in 20270115."))


def _months(first: int, last: int, unit: str) -> CoverPeriod:
    return CoverPeriod(day_in_month(first, 1), day_in_month(last, 31), unit)


def _pair(first: int, last: int) -> str:
    return f"{first:02}" if first == last else f"{first:02}/{last:02}"
