"""This module proposes the plain rhythms, without exceptions, that some dates might follow."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from ..frequencies import BY_MONTHS, BY_WEEKS, code_for_count
from ..month_arithmetic import month_length
from ..regularity import WEEKDAYS
from .timetable import Timetable

BY_MONTH = tuple(BY_MONTHS.values())
BY_YEAR = tuple(code for months, code in BY_MONTHS.items() if months >= 12)
_LAST_WEEK = 99
_MOST_FIXED_DATES = 36


def week_of(day: date) -> str:
    return f"{(day.day + 6) // 7:02}"


def week_from_end(day: date) -> str:
    """Returns 99, 98 or 97 for a month's last three weeks, or else the week from its start."""
    weeks_left = (month_length(day.year, day.month) - day.day) // 7
    return str(_LAST_WEEK - weeks_left) if weeks_left < 3 else week_of(day)


def weekday_of(day: date) -> str:
    return WEEKDAYS[day.weekday()]


def rhythms_of_days(days: Sequence[date]) -> Iterator[Timetable]:
    yield from _weekly(days)
    yield from _monthly("pd", days, _days_of_month)
    yield from _monthly("pw", days, _weekdays_of_month)
    yield from _yearly(days)


def _weekly(days: Sequence[date]) -> Iterator[Timetable]:
    counts = Counter(map(weekday_of, days))
    usual = [name for name in WEEKDAYS if 3 * counts[name] > max(counts.values())]
    listed = ("pd" + ",".join(usual),)
    if (code := code_for_count(52 * len(usual))).isalpha():
        yield Timetable(code, listed)
    if len(usual) == 1:
        yield Timetable("e", listed)
        yield from map(Timetable.every, BY_WEEKS)
    elif len(usual) < len(WEEKDAYS):
        yield Timetable("d", ("od" + ",".join(name for name in WEEKDAYS if name not in usual),))
    yield Timetable("d")


def _monthly(
    rule: str, days: Sequence[date], codes_of: Callable[[date], list[str]]
) -> Iterator[Timetable]:
    """Yields calendars of up to four days a month, taking first the code that covers most days."""
    left = [codes_of(day) for day in days]
    chosen: list[str] = []
    while left and len(chosen) < 4:
        code, count = Counter(code for codes in left for code in codes).most_common(1)[0]
        if chosen and count < 2 < len(days) - 2:
            return
        chosen.append(code)
        left = [codes for codes in left if code not in codes]
        if 2 * len(left) > len(days):
            continue
        times = len(chosen)
        frequencies = BY_MONTH if times == 1 else [code_for_count(12 * times)]
        yield from (Timetable(each, (rule + ",".join(sorted(chosen)),)) for each in frequencies)


def _days_of_month(day: date) -> list[str]:
    """Lists the days of the month that a date may stand for, such as 28-31 for 28 February."""
    is_last = day.day == month_length(day.year, day.month)
    return [f"{number:02}" for number in range(day.day, 32 if is_last else day.day + 1)]


def _weekdays_of_month(day: date) -> list[str]:
    weeks = dict.fromkeys([week_of(day), week_from_end(day)])
    return [week + weekday_of(day) for week in weeks if week != "05"]


def _yearly(days: Sequence[date]) -> Iterator[Timetable]:
    """Yields calendars of dates that keep no rhythm but come round every year."""
    for rule, codes in (
        ("pd", [f"{day:%m%d}" for day in days]),
        ("pw", [f"{day:%m}{week_of(day)}{weekday_of(day)}" for day in days]),
    ):
        repeated = sorted(code for code, count in Counter(codes).items() if count > 1)
        if len(days) / 4 < len(repeated) <= _MOST_FIXED_DATES:
            yield Timetable(str(len(repeated)), (rule + ",".join(repeated),))
