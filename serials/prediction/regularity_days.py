"""This module finds the days, as ordinals, that the codes in $y stand for."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from datetime import date

from .month_arithmetic import LAST_YEAR, month_index
from .regularity import Code, Period


def months_covered(first: int, last: int) -> int:
    return month_of(last) - month_of(first) + 1


def month_of(day: int) -> int:
    return month_index(date.fromordinal(day))


def days_of(codes: Iterable[Code], years: Iterable[int]) -> set[int]:
    days: set[int] = set()
    for code in codes:
        periods = [period for year in years for period in code.periods(year)]
        if code.is_day:
            days.update([first for first, _last in periods])
        else:
            days.update(*(range(first, last + 1) for first, last in periods))
    return days


def occurrences(group: tuple[Code, ...], year: int) -> Iterator[list[Period]]:
    """Yields the periods of a combined issue's members, for each time it occurs around `year`."""
    if group[0].year:
        if group[0].year <= year <= group[-1].year <= LAST_YEAR:
            yield [code.periods(code.year)[0] for code in group]
        return
    years = range(year - 1, year + 2)
    leading, *others = ([p for each in years for p in code.periods(each)] for code in group)
    for index, period in enumerate(leading):
        limit = leading[index + 1][0] if index + 1 < len(leading) else period[0] + 365
        run = [period]
        for periods in others:
            following = bisect_right(periods, (run[-1][1], run[-1][1] + 366))
            if following == len(periods) or periods[following][0] >= limit:
                break
            run.append(periods[following])
        else:
            yield run
