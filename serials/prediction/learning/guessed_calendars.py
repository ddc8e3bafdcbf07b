"""This module guesses calendars from a count or a hint, for issues that do not show their dates."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import accumulate, pairwise

from ..frequencies import BY_ISSUES_A_YEAR, IRREGULAR, RHYTHMS
from ..month_arithmetic import month_index
from ..pattern_note import read_note
from ..regularity import WEEKDAYS
from .history import History
from .history_entries import Pairs
from .rhythms import BY_YEAR
from .timetable import Timetable

# A rhythm in days gives one issue more in some years.
_SAME_RHYTHM = {count + 1: count for count, code in BY_ISSUES_A_YEAR.items() if RHYTHMS[code].days}
_DAYS_APART = {"c": (0, 3), "i": (0, 2, 4)}
_MOST_LISTED_DATES = 60


def from_hints(history: History, hints: Pairs) -> Iterator[Timetable]:
    """Yields the calendar that the given $w and $y describe, with likely days if it needs some."""
    frequency = dict(hints).get("w", "").lower()
    rules = tuple(value for code, value in hints if code == "y" and value[1:2] not in ("e", ""))
    last = history.issues[-1]
    day = date.fromordinal(last.issued or last.when or date.today().toordinal())
    if frequency in IRREGULAR:
        return
    if frequency.isdecimal() and (weeks := read_note(hints).weeks):
        yield Timetable.every(weeks).with_rules(*rules)
        return
    if rules:
        yield Timetable(frequency, rules)
    if frequency in _DAYS_APART:
        weekdays = sorted((day.weekday() + apart) % 7 for apart in _DAYS_APART[frequency])
        yield Timetable(frequency, ("pd" + ",".join(WEEKDAYS[each] for each in weekdays),), True)
    elif frequency == "j":
        first = (min(day.day, 30) - 1) % 10 + 1
        yield Timetable("j", (f"pd{first:02},{first + 10},{first + 20}",), True)
    elif frequency == "s" and history.dating.unit == "day":
        first = min(day.day if day.day < 15 else day.day - 14, 15)
        yield Timetable("s", (f"pd{first:02},{max(first + 14, day.day)}",))
    elif frequency.isdecimal() and len(frequency) < 4:
        yield from _spread(int(frequency), day.month)
    elif frequency:
        yield Timetable(frequency)


def from_counts(history: History, hints: Pairs) -> Iterator[Timetable]:
    unit = history.dating.unit
    if any(caption.unit == "week" for caption in history.captions):
        yield from (Timetable("w"), Timetable("e"))
    elif unit == "month":
        yield from _within_months(history)
    elif unit == "year" and not history.timed_by_issue_date:
        for count in _yearly_counts(history):
            yield from _spread(count, 1)
        if len({issue.when for issue in history.issues[-3:]}) == len(history.issues[-3:]):
            yield from map(Timetable, BY_YEAR)


def _within_months(history: History) -> Iterator[Timetable]:
    """Yields calendars for a title that has several issues named for the same month."""
    months = Counter(month_index(date.fromordinal(each.when)) for each in history.issues[-30:])
    most = max(months.values())
    if most in (2, 3):
        yield Timetable("s", guessed=True)
        yield from _without_months(history, Timetable("s", guessed=True))
    if most == 3:
        yield from (Timetable("e", guessed=True), Timetable("j", ("pd01,11,21",), True))
    if most > 3:
        yield from (Timetable("w", (f"pd{weekday}",), True) for weekday in WEEKDAYS)


def _without_months(history: History, plain: Timetable) -> Iterator[Timetable]:
    seen = {date.fromordinal(issue.when).month for issue in history.issues}
    if len(seen) < 12 and history.issues[-1].when - history.issues[0].when > 365:
        yield plain.with_rules("om" + ",".join(f"{m:02}" for m in range(1, 13) if m not in seen))


def _yearly_counts(history: History) -> list[int]:
    """Returns likely counts of issues a year, going by the numbers so that lost ones count."""
    issues, places = history.issues, _places(history)
    firsts: dict[int, int] = {}
    lasts: dict[int, int] = {}
    for issue, place in zip(issues, places, strict=True):
        year = date.fromordinal(issue.when).year
        firsts.setdefault(year, place)
        lasts[year] = place
    whole = [
        round((ends[later] - ends[earlier]) / (later - earlier))
        for ends in (firsts, lasts)
        for earlier, later in list(pairwise(sorted(ends)))[-4:]
    ]
    held = [lasts[year] - firsts[year] + 1 for year in sorted(lasts)][-3:]
    stated = [level.size for level in history.levels[-1:] if level.size]
    counts = [*stated, *(count for count, _n in Counter(whole).most_common(2)), *held[-2:-1]]
    if not whole and not stated:
        highest = issues[-1].numbers[-1][1] if len(history.levels) > 1 else 0
        least = max(*held, highest if highest <= 52 else 0)
        return [next((count for count in BY_ISSUES_A_YEAR if count >= least), 0)]
    numbers = [issue.numbers[-1][1] for issue in issues[-60:] if issue.numbers]
    highest_before_restart = [max(numbers)] if numbers != sorted(numbers) else []
    return list(dict.fromkeys([*counts, *highest_before_restart, max(held)]))


def _places(history: History) -> list[int]:
    """Returns each issue's position in the whole run."""
    if not history.levels:
        return list(range(len(history.issues)))
    numbers = [issue.numbers for issue in history.issues]
    size = max(each[-1][1] for each in numbers[-60:])
    restarts = len(history.levels) > 1 and not history.continues(len(history.levels) - 1)
    steps = []
    for earlier, later in pairwise(numbers):
        step = later[-1][1] - earlier[-1][1]
        volumes = max(later[-2][0] - earlier[-2][0], 0) if restarts else 0
        steps.append(step + size * (volumes or step < 0))
    return list(accumulate(steps, initial=0))


def _spread(count: int, month: int) -> Iterator[Timetable]:
    """Yields a calendar of `count` evenly spaced issues a year, with one of them in `month`."""
    count = _SAME_RHYTHM.get(count, count)
    if count in BY_ISSUES_A_YEAR:
        yield Timetable(BY_ISSUES_A_YEAR[count], guessed=count > 1)
    elif 0 < count < 12:
        months = sorted((month - 1 + index * 12 // count) % 12 + 1 for index in range(count))
        yield Timetable(str(count), ("pm" + ",".join(f"{each:02}" for each in months),), True)
    elif 0 < count <= _MOST_LISTED_DATES:
        days = (date(2001, 1, 1) + timedelta(index * 365 // count) for index in range(count))
        yield Timetable(str(count), ("pd" + ",".join(f"{day:%m%d}" for day in days),), True)
