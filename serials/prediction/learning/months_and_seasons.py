"""This module dates all past issues alike, for a title that went from months to seasons or back."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ..captions import Caption
from ..month_arithmetic import SEASONS, WINTER, first_month, season_of
from .history_entries import Read, Span, written


def dated_like_last(read: list[Read], captions: Sequence[Caption]) -> list[Read]:
    """Turns months into seasons, or seasons into months, to match the last issue."""
    codes = {caption.unit.replace("season", "month"): caption.code for caption in captions}
    year, month = codes.get("year"), codes.get("month")
    if not (read and year and month):
        return read
    dates = [(spans[year][0], spans[month]) for _entry, spans in read]
    seasonal, opens = dates[-1][1][0] in SEASONS, _winter_opens_year(dates)
    turn = season_of if seasonal else first_month
    alike = []
    for (entry, spans), (number, (first, last)) in zip(read, dates, strict=True):
        if (first in SEASONS) != seasonal:
            if WINTER in (first, turn(first)):
                number += opens - (first < 3) if seasonal else -opens
            turned = {year: (number, number), month: (turn(first), turn(last))}
            values = {**entry.start.values, **{c: written(span) for c, span in turned.items()}}
            entry, spans = replace(entry, start=replace(entry.start, values=values)), spans | turned
        alike.append((entry, spans))
    return alike


def _winter_opens_year(dates: Sequence[tuple[int, Span]]) -> bool:
    """Says whether the last winter issue bears the year of its January, not of its December."""
    opens = False
    for (year_before, (before, _last)), (year, (season, _end)) in pairwise(dates):
        if season == WINTER != before:
            opens = year > year_before or first_month(before) < 3
    return opens
