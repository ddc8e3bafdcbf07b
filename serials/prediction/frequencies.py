"""The frequency ($w) and the calendar change ($x)."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from .errors import PatternError
from .month_arithmetic import SEASONS, month_length
from .regularity import Regularity
from .translation import _

IRREGULAR = ("x", "k")


@dataclass(frozen=True)
class Rhythm:
    """A step in days or in months. Neither is set where only $y gives the dates."""

    days: int = 0
    months: int = 0
    twice: bool = False

    @property
    def within_month(self) -> bool:
        return bool(self.days) or self.twice


RHYTHMS = {
    "d": Rhythm(days=1),
    "w": Rhythm(days=7),
    "e": Rhythm(days=14),
    "s": Rhythm(months=1, twice=True),
    "m": Rhythm(months=1),
    "b": Rhythm(months=2),
    "q": Rhythm(months=3),
    "t": Rhythm(months=4),
    "f": Rhythm(months=6),
    "a": Rhythm(months=12),
    "g": Rhythm(months=24),
    "h": Rhythm(months=36),
}
_MOST_IN_A_YEAR = {"m": 12, "s": 24, "e": 26, "w": 53, "d": 366}


def rhythm_of(frequency: str, regularity: Regularity) -> Rhythm:
    if frequency in RHYTHMS:
        return RHYTHMS[frequency]
    if frequency in IRREGULAR:
        return Rhythm()
    if not frequency:
        if regularity.lists_dates:
            return Rhythm()
        raise PatternError("$w", _("Add the frequency, such as m for monthly or q for quarterly."))
    if frequency in ("c", "i", "j"):
        return _rhythm_of_days(frequency, regularity)
    if re.fullmatch("[0-9]{1,3}", frequency) and 0 < int(frequency) <= 366:
        return _rhythm_of_count(int(frequency), regularity)
    message = _(
        "“%(value)s” is not a frequency. Write a code, such as m for monthly, or the number of "
        "issues in a year."
    )
    raise PatternError("$w", message % {"value": frequency})


def _rhythm_of_days(frequency: str, regularity: Regularity) -> Rhythm:
    if regularity.lists_days:
        return Rhythm()
    omits_weekdays = any(
        code.weekday is not None and not (code.week or code.month) for code in regularity.omitted
    )
    if omits_weekdays and frequency != "j":
        return RHYTHMS["d"]
    message = _("This frequency needs the days of publication. Add them, as in pdmo,th or pd01,15.")
    raise PatternError("$y", message)


def _rhythm_of_count(count: int, regularity: Regularity) -> Rhythm:
    """Where $y gives only exceptions, they apply to the slowest rhythm that has enough issues."""
    if regularity.lists_dates:
        return Rhythm()
    codes = [code for code in regularity.codes if not code.year]
    if not codes:
        message = _("A number of issues a year needs their dates. Add them, as in pm03,06,08,12.")
        raise PatternError("$y", message)
    if count <= len(SEASONS) and all(code.season for code in codes):
        return RHYTHMS["q"]
    return next(RHYTHMS[code] for code, most in _MOST_IN_A_YEAR.items() if count <= most)


def read_changes(values: Iterable[str]) -> tuple[tuple[int, int], ...]:
    """$x as (month or season, day) in the order given; the day is 0 where there is none."""
    points = [point.strip() for value in values for point in value.split(",")]
    return tuple(dict.fromkeys(_change(point) for point in points if point))


def _change(point: str) -> tuple[int, int]:
    if re.fullmatch("[0-9]{1,2}", point) and int(point) in (*range(1, 13), *SEASONS):
        return int(point), 0
    if re.fullmatch("[0-9]{4}", point):
        month, day = int(point[:2]), int(point[2:])
        if 1 <= month <= 12 and 1 <= day <= month_length(2000, month):
            return month, day
    message = _(
        "“%(value)s” is not a point in the year. Write a month (01), a season (21) or a month "
        "and day (0901)."
    )
    raise PatternError("$x", message % {"value": point})
