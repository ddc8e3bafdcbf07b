"""This module proposes the few calendars that are worth testing against the past issues."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from statistics import median

from ..frequencies import BY_MONTHS
from ..month_arithmetic import WINTER, day_in_month
from ..regularity_days import month_of
from . import penalties
from .guessed_calendars import from_counts, from_hints
from .history import History, Seen
from .history_entries import Pairs
from .omitted_and_combined import with_exceptions
from .rhythms import BY_YEAR, rhythms_of_days
from .timetable import Point, Timetable, misfits

_KEPT = 4
_PLAIN_KEPT = 2
_RECENT_ISSUES = (4, 12)
_RECENT_DAYS = (380, 1100)
_LONGEST_LOOK_BACK = 40 * 365


def timetables_for(history: History, hints: Pairs) -> list[Timetable]:
    found = list(from_hints(history, hints))
    if len(history.issues) > 1:
        for unit, dates in _views(history):
            found += _best(_points(history, dates), unit)
        found += from_counts(history, hints)
    if history.dating.seasonal and history.dating.shift < 0:
        found = [_opening_with_winter(each) for each in found]
    return list(dict.fromkeys(found))


def _views(history: History) -> Iterator[tuple[str, list[tuple[int, int]]]]:
    """Yields each way to date the issues: by the cover, and by $3 where that says more."""
    unit, issues = history.dating.unit, history.issues
    if unit in ("day", "month", "season"):
        yield unit, [issue.cover[:2] for issue in issues]
    if (history.timed_by_issue_date or unit == "month") and _day_may_follow_a_rule(history):
        yield "day", [(issue.issued, _last_issued(issue)) for issue in issues]
    if history.timed_by_issue_date or (unit == "day" and history.usual_gap > 24):
        days = [issue.issued if unit != "day" else issue.cover.first for issue in issues]
        yield "month", [(_first_of_month(day),) * 2 for day in days]


def _day_may_follow_a_rule(history: History) -> bool:
    """Says whether $3 could show more than the month of an issue and a usual day in it."""
    if not (history.timed_by_issue_date or history.issued_within_cover):
        return False
    days = [
        date.fromordinal(each.issued)
        for each in history.issues[-max(_RECENT_ISSUES) :]
        if each.issued
    ]
    if any(a != b and a.replace(day=1) == b.replace(day=1) for a, b in pairwise(days)):
        return True
    weekdays = Counter(day.weekday() for day in days)
    dates = {(day.month, day.day) for day in days}
    repeats = 2 * max(weekdays.values()) > len(days) or 4 * len(dates) < 3 * len(days)
    return repeats and not history.keeps_day


def _last_issued(issue: Seen) -> int:
    """Returns the last day that an issue dated by $3 covers, which is later if it is combined."""
    if issue.cover.last <= issue.issued or not issue.issued:
        return issue.issued
    return day_in_month(month_of(issue.cover.last), 31).toordinal()


def _first_of_month(day: int) -> int:
    return day and date.fromordinal(day).replace(day=1).toordinal()


def _points(history: History, dates: list[tuple[int, int]]) -> list[Point]:
    """Returns the dated issues, without those that are out of line with their neighbours."""
    dated = [(issue, days) for issue, days in zip(history.issues, dates, strict=True) if days[0]]
    firsts = [days[0] for _issue, days in dated]
    runs_on = len(history.levels) == 1 or (
        bool(history.levels) and history.continues(len(history.levels) - 1)
    )
    points: list[Point] = []
    previous = None
    for index, (issue, (first, last)) in enumerate(dated):
        if _is_out_of_line(firsts, index):
            continue
        step, restarts = _step(previous, issue, bool(runs_on)) if previous else (0, False)
        points.append(Point(first, last, step, restarts, issue.closes_range))
        previous = issue
    return [point for point in points if abs(points[-1].first - point.first) < _LONGEST_LOOK_BACK]


def _is_out_of_line(days: list[int], index: int) -> bool:
    around = days[max(index - 1, 0) : index + 2]
    if len(around) == 3:
        return around[0] <= around[2] and around[1] != median(around)
    if len(days) < 4:
        return False
    if index == 0:
        return days[0] > days[2]
    return not 0 <= days[-1] - days[-2] <= max(days[-2] - days[-4], 360)


def _step(earlier: Seen, later: Seen, runs_on: bool) -> tuple[int, bool]:
    if not later.numbers:
        return 0, False
    step = later.numbers[-1][0] - earlier.numbers[-1][1]
    if step > 0 and (runs_on or later.numbers[:-1] == earlier.numbers[:-1]):
        return step, False
    return 0, later.numbers[-1][0] == 1


def _best(points: list[Point], unit: str) -> list[Timetable]:
    if len(points) < 2:
        return []
    proposed = dict.fromkeys(
        timetable for window in _windows(points) for timetable in _proposals(window, unit)
    )
    costs = misfits(proposed, points)
    ranked = sorted(costs, key=costs.__getitem__)
    # The estimate is too kind to exceptions, since it does not ask how often they were seen.
    kept = ranked[:_KEPT] + [each for each in ranked if each.is_plain][:_PLAIN_KEPT]
    close = [each for each in kept if costs[each] <= costs[ranked[0]] + penalties.CLOSE]
    # The estimate cannot see that 01/02, 03/04 and so on is a plain rhythm.
    months = month_of(points[-1].last) - month_of(points[-1].first) + (3 if unit == "season" else 1)
    filled = BY_MONTHS.get(months) if 1 < months <= 12 else None
    if filled and points[-1].last > points[-1].first:
        close.append(Timetable(filled))
    return [_tidied(each) for each in close]


def _windows(points: list[Point]) -> list[list[Point]]:
    sizes = {sum(p.first > points[-1].first - days for p in points) for days in _RECENT_DAYS}
    sizes = {min(max(size, 2), len(points)) for size in (*sizes, *_RECENT_ISSUES)}
    return [points[-size:] for size in sorted(sizes, reverse=True)]


def _proposals(points: Sequence[Point], unit: str) -> Iterator[Timetable]:
    if unit == "day":
        rhythms = list(rhythms_of_days([date.fromordinal(point.first) for point in points]))
    else:
        rhythms = [
            Timetable(code)
            for months, code in BY_MONTHS.items()
            if unit != "season" or months % 3 == 0
        ]
    for plain in rhythms:
        yield plain
        if plain.frequency not in BY_YEAR and not plain.frequency.isdecimal():
            yield from with_exceptions(plain, points, unit)


def _tidied(timetable: Timetable) -> Timetable:
    """Rewrites a monthly that omits half the year or more as a list of the months that it has."""
    rules = timetable.rules
    if timetable.frequency != "m" or len(rules) != 1 or not rules[0].startswith("om"):
        return timetable
    months = [f"{month:02}" for month in range(1, 13) if f"{month:02}" not in rules[0].split(",")]
    months = [month for month in months if month != rules[0][2:4]]
    if len(months) > 6:
        return timetable
    return Timetable(str(len(months)), ("pm" + ",".join(months),))


def _opening_with_winter(timetable: Timetable) -> Timetable:
    """Lists winter first in a quarterly's $y, so that any later start is read the same way."""
    if timetable.frequency != "q" or any(rule[0] == "p" for rule in timetable.rules):
        return timetable
    omitted = ",".join(rule[2:] for rule in timetable.rules if rule.startswith("os"))
    seasons = [str(each) for each in (WINTER, 21, 22, 23) if str(each) not in omitted]
    others = (rule for rule in timetable.rules if not rule.startswith("os"))
    return Timetable("q", ("ps" + ",".join(seasons), *others), timetable.guessed)
