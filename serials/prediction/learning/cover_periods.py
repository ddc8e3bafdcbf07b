"""This module works out which days a past issue covers from its chronology."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from ..captions import Caption
from ..month_arithmetic import SEASONS, WINTER, day_in_month, first_month
from .history_entries import Span

Spans = Mapping[str, Span]


class Cover(NamedTuple):
    """Holds, as ordinals, where a cover's first and last date begin, and where the last ends."""

    first: int = 0
    last: int = 0
    end: int = 0


@dataclass(frozen=True)
class Dating:
    """Names the subfields that date an issue, whose year begins `shift` months after January."""

    year: str = ""
    month: str = ""
    day: str = ""
    seasonal: bool = False
    shift: int = 0
    # The engine's own words ($r) for this naming of years.
    resume: str = ""

    @property
    def unit(self) -> str:
        if not (self.year and self.month):
            return "year" if self.year else ""
        return "season" if self.seasonal else "day" if self.day else "month"

    def cover(self, spans: Spans) -> Cover:
        if not self.year:
            return Cover()
        opening = spans[self.year][0] * 12 + self.shift
        if not self.month:
            return Cover(_day(opening, 1), _day(opening, 1), _day(opening + 11, 31))
        first, last = map(first_month, spans[self.month])
        index = opening + (first - 1 - opening) % 12
        final = index + (last - first) % 12
        if self.unit != "day":
            return Cover(_day(index, 1), _day(final, 1), _day(final + 2 * self.seasonal, 31))
        days = _day(index, spans[self.day][0]), _day(final, spans[self.day][1])
        return Cover(days[0], max(days), max(days))


def dating_of(captions: Sequence[Caption], issues: Sequence[Spans]) -> Dating:
    """Chooses the reading of the years that keeps neighbouring `issues` closest in time."""
    codes = {caption.unit.replace("season", "month"): caption.code for caption in captions}
    plain = Dating(codes.get("year", ""), codes.get("month", ""), codes.get("day", ""))
    if not (plain.year and plain.month):
        return plain
    seasonal = issues[-1][plain.month][0] in SEASONS
    readings = _readings(replace(plain, seasonal=seasonal), issues)
    if len(readings) == 1:
        return readings[0]
    return min(readings, key=lambda dating: _distance_travelled(dating, issues))


def _readings(plain: Dating, issues: Sequence[Spans]) -> list[Dating]:
    months = [each[plain.month] for each in issues]
    split = [
        month
        for month, each in zip(months, issues, strict=True)
        if each[plain.year][0] < each[plain.year][1]
        and first_month(month[0]) <= first_month(month[1])
    ]
    in_winter = [month for month in split if month[1] == WINTER]
    if 2 * len(split) > len(issues) and len(in_winter) < len(split):
        turns = dict.fromkeys(first_month(month[0]) for month in months)
        return [replace(plain, shift=turn - 1, resume=f"turn={turn}") for turn in turns]
    if not plain.seasonal:
        return [plain]
    if in_winter:
        return [replace(plain, shift=2, resume="winter=spans")]
    opens = replace(plain, shift=-1, resume="winter=opens")
    joins_spring = any(
        month[0] == WINTER != month[1] and len(set(each[plain.year])) == 1
        for month, each in zip(months, issues, strict=True)
    )
    return [opens] if joins_spring else [replace(plain, shift=2, resume="winter=closes"), opens]


def _distance_travelled(dating: Dating, issues: Sequence[Spans]) -> tuple[int, int]:
    days = [dating.cover(each).first for each in issues]
    steps = [later - earlier for earlier, later in pairwise(days)]
    forwards, backwards = (sum(abs(s) for s in steps if s * way > 0) for way in (1, -1))
    # Steps against the stream count first, or a reading could win by shortening the whole run.
    return min(forwards, backwards), max(map(abs, steps), default=0)


def _day(month: int, day: int) -> int:
    return day_in_month(month, day).toordinal()
