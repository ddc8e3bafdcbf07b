"""This module finds the regular frequency nearest to the pace of issues that keep no pattern."""

from itertools import pairwise
from math import log
from statistics import median_high

from ..frequencies import BY_WEEKS, RHYTHMS, Rhythm
from .history import History, Seen
from .timetable import Timetable

_RECENT = 9
_MONTH = 365.25 / 12
_MOST_LOST = 3
_WEEKS_LIKE_A_MONTH = 4
# A cover cannot show a step that is not a multiple of so many months.
_MONTHS_ON_COVER = {"month": 1, "season": 3, "year": 12}


def usual_timetable(history: History) -> Timetable | None:
    """Returns the plain calendar nearest to the recent median gap, if two issues have a date."""
    unit = "" if history.timed_by_issue_date else history.dating.unit
    dated = [(issue, issue.when if unit else issue.issued) for issue in history.issues]
    gaps = [
        (day - before) / _issues_apart(earlier, later)
        for (earlier, before), (later, day) in pairwise([each for each in dated if each[1]])
        if day >= before
    ][-_RECENT:]
    if not gaps:
        return None
    # Issues of one date tell nothing of the pace, and the higher median errs late.
    gap = median_high([gap for gap in gaps if gap] or [_MONTH])
    step = _MONTHS_ON_COVER.get(unit)
    plain = [*map(Timetable, RHYTHMS), *map(Timetable.every, BY_WEEKS)]
    if step:
        plain = [each for each in plain if each.rhythm.months % step == 0]
        plain = [each for each in plain if not each.rhythm.within_month]
    # Scattered days cannot tell four weeks from a month, which is commoner and errs late.
    plain = [each for each in plain if each.weeks != _WEEKS_LIKE_A_MONTH]
    return min(plain, key=lambda each: abs(log(_days(each.rhythm) / gap)))


def _issues_apart(earlier: Seen, later: Seen) -> int:
    """Counts the steps between two issues, which is more than one if some were lost."""
    if not later.numbers or later.numbers[:-1] != earlier.numbers[:-1]:
        return 1
    apart = later.numbers[-1][0] - earlier.numbers[-1][1]
    return apart if 0 < apart <= 1 + _MOST_LOST else 1


def _days(rhythm: Rhythm) -> float:
    return rhythm.days or rhythm.months * _MONTH / (1 + rhythm.twice)
