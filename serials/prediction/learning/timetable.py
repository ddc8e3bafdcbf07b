"""This module defines a proposed calendar ($w and $y), and estimates how well it fits."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from math import inf
from typing import NamedTuple

from ..calendar import Calendar, Slot, calendar_for, phase_of
from ..errors import PatternError
from ..frequencies import BY_WEEKS, Rhythm, rhythm_of
from ..regularity import Regularity, read_regularity
from . import penalties
from .history_entries import Pairs


class Point(NamedTuple):
    """Holds an issue's first and last date, and how far the numbers moved since the one before.

    `step` is 0 where the numbers do not tell. `restarts` marks the first number of a volume.
    """

    first: int
    last: int
    step: int
    restarts: bool
    closes_range: bool


@dataclass(frozen=True)
class Timetable:
    """Holds a proposed $w and $y, `guessed` if the issues show a yearly count but no dates.

    `weeks` is a step of three or four weeks, which $w has no code for.
    """

    frequency: str
    rules: tuple[str, ...] = ()
    guessed: bool = False
    weeks: int = 0

    @classmethod
    def every(cls, weeks: int) -> "Timetable":
        return cls(str(BY_WEEKS[weeks].issues_a_year), weeks=weeks)

    @cached_property
    def regularity(self) -> Regularity:
        return read_regularity(self.rules)

    @cached_property
    def rhythm(self) -> Rhythm:
        return rhythm_of(self.frequency, self.regularity, self.weeks)

    @property
    def pairs(self) -> Pairs:
        return [("w", self.frequency), *(("y", rule) for rule in self.rules)]

    @cached_property
    def complexity(self) -> float:
        codes = sum(rule.count(",") + 1 for rule in self.rules)
        # Four weeks look like a month until the fifth week of one shows the difference.
        return penalties.RULE * (codes + 2 * bool(self.weeks))

    @property
    def named_days(self) -> int:
        """Counts the codes that name days or weeks, since enough of them fit any dates."""
        rules = [rule for rule in self.rules if rule[1] in "dw"]
        return sum(not code.isalpha() for rule in rules for code in rule[2:].split(","))

    @cached_property
    def is_plain(self) -> bool:
        """Says whether no rule names a time of the year."""
        return not any(code.is_yearly for code in self.regularity.codes)

    def with_rules(self, *rules: str) -> "Timetable":
        return replace(self, rules=self.rules + rules)

    def calendar(self, anchor: int) -> Calendar:
        """Returns the engine's calendar, in step with an issue on the day `anchor`."""
        rhythm, regularity, day = self.rhythm, self.regularity, date.fromordinal(anchor)
        day_kept = 1 if rhythm.days or regularity.lists_days else day.day
        return calendar_for(rhythm, regularity, day_kept, phase_of(rhythm, regularity, day))

    def slots(self, points: Sequence[Point], anchor: int) -> list[Slot]:
        return self.calendar(anchor).between(points[0].first, points[-1].last)


def misfits(timetables: Iterable[Timetable], points: Sequence[Point]) -> dict[Timetable, float]:
    """Estimates quickly, from dates and number steps alone, what each full replay would cost."""
    rivals = []
    for timetable in timetables:
        with suppress(PatternError):
            anchors = {timetable.calendar(point.first): point.first for point in points[-2:]}
            rivals += [
                (timetable, _costs(timetable.slots(points, anchor), points))
                for anchor in anchors.values()
            ]
    found: dict[Timetable, float] = {}
    totals = penalties.weigh([costs for _timetable, costs in rivals])
    for (timetable, _each), (total, _begins) in zip(rivals, totals, strict=True):
        found[timetable] = min(total + timetable.complexity, found.get(timetable, inf))
    return found


def _costs(slots: list[Slot], points: Sequence[Point]) -> list[float]:
    days, ends = [slot[0] for slot in slots], {slot[0]: slot[1] for slot in slots}
    costs: list[float] = []
    passed = missing = 0
    for point in points:
        missing, missing_before = bisect_left(days, point.first) - passed, missing
        passed = bisect_right(days, point.last)
        if point.first not in ends:
            costs.append(penalties.BREAK if missing > 1 else penalties.SLIP)
        elif point.step and point.step != missing + 1:
            costs.append(penalties.BREAK)
        else:
            cost = 0 if point.closes_range else penalties.gap_cost(missing, missing_before)
            costs.append(cost + penalties.NEAR_MISS * (ends[point.first] != point.last))
    return costs
