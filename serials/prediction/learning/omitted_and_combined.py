"""This module finds the omitted and combined issues that make a plain rhythm fit the past dates."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import pairwise

from ..month_arithmetic import season_of
from .rhythms import BY_MONTH, week_from_end, week_of, weekday_of
from .timetable import Point, Timetable

# A $y chronology definition, and how it names a day.
Naming = tuple[str, Callable[[date], str]]

_MONTH: Naming = "m", lambda day: f"{day.month:02}"
_SEASON: Naming = "s", lambda day: str(season_of(day.month))
_DATE: Naming = "d", lambda day: f"{day.month:02}{day.day:02}"
_WEEKDAY: Naming = "d", weekday_of
_WEEKS: list[Naming] = [
    ("w", lambda day: f"{day.month:02}{week_of(day)}{weekday_of(day)}"),
    ("w", lambda day: f"{day.month:02}{week_from_end(day)}{weekday_of(day)}"),
    ("w", lambda day: f"{day.month:02}{week_of(day)}"),
    ("w", lambda day: f"{day.month:02}{week_from_end(day)}"),
    ("w", lambda day: f"{(day.timetuple().tm_yday + 6) // 7:02}"),
    ("w", lambda day: week_of(day) + weekday_of(day)),
]
_MOSTLY = 0.7
_MOST_OMISSIONS = 12
_NEARLY_TWO_YEARS = 660


def with_exceptions(plain: Timetable, points: Sequence[Point], unit: str) -> Iterator[Timetable]:
    """Yields the rhythm with likely `o` and `c` rules added, if most issues keep to it at all."""
    days = _days_in_step(plain, points)
    on_time = len(set(days).intersection(point.first for point in points))
    most_days = len(points) * (12 if plain.frequency in BY_MONTH else 3)
    if on_time < _MOSTLY * len(points) or len(days) > most_days:
        return
    namings = _namings(plain, unit)
    held = [day for point in points for day in _covered(days, point)]
    omitted = _omissions(_missed(days, points, plain.frequency in BY_MONTH), held, namings)
    for combined in dict.fromkeys(_combinations(days, points, naming) for naming in namings):
        yield plain.with_rules(*combined)
        yield plain.with_rules(*omitted, *combined)


def _days_in_step(plain: Timetable, points: Sequence[Point]) -> list[int]:
    firsts = {point.first for point in points}
    options = ([slot[0] for slot in plain.slots(points, each.first)] for each in points[-2:])
    return max(options, key=lambda days: len(firsts.intersection(days)))


def _namings(plain: Timetable, unit: str) -> list[Naming]:
    """Lists the ways in which $y could name a day, likeliest first, since the first wins a tie."""
    if unit == "season":
        return [_SEASON]
    if plain.frequency in BY_MONTH:
        return [_MONTH]
    if plain.frequency == "d":
        return [_DATE, _MONTH, *_WEEKS, _WEEKDAY]
    by_date = plain.rules[0][2].isdecimal() and plain.rules[0].startswith("pd")
    return [_DATE, _MONTH] if by_date else [*_WEEKS, _DATE, _MONTH]


def _covered(days: list[int], point: Point) -> list[date]:
    inside = days[bisect_left(days, point.first) : bisect_right(days, point.last)]
    return [date.fromordinal(day) for day in inside]


def _missed(days: list[int], points: Sequence[Point], by_month: bool) -> dict[date, float]:
    """Weighs each date that had no issue: 1 if the numbers show that none was lost, or else 0.5."""
    never_came = by_month and points[-1].last - points[0].first >= _NEARLY_TWO_YEARS
    missed: dict[date, float] = {}
    for earlier, later in pairwise(points):
        between = days[bisect_right(days, earlier.last) : bisect_left(days, later.first)]
        certain = later.step == 1 or later.restarts or (never_came and not later.step)
        if not later.closes_range:
            missed |= dict.fromkeys(map(date.fromordinal, between), 1 if certain else 0.5)
    return missed


def _omissions(missed: dict[date, float], held: list[date], namings: list[Naming]) -> list[str]:
    """Returns `o` rules, greedily taking codes that cover most missed dates and few issues."""
    if not missed:
        return []
    named: dict[tuple[str, str], set[date]] = defaultdict(set)
    for kind, name in namings:
        issues = Counter(map(name, held))
        groups: dict[str, set[date]] = defaultdict(set)
        for day in missed:
            groups[name(day)].add(day)
        named |= {(kind, c): days for c, days in groups.items() if len(days) > 2 * issues[c]}
    left, chosen = dict(missed), defaultdict(list)
    for _round in range(_MOST_OMISSIONS):
        support = {code: sum(left.get(day, 0) for day in days) for code, days in named.items()}
        best = max(support, key=support.__getitem__, default=None)
        if best is None or support[best] < 1:
            break
        chosen[best[0]].append(best[1])
        left = {day: weight for day, weight in left.items() if day not in named[best]}
    return [f"o{kind}" + ",".join(sorted(codes)) for kind, codes in chosen.items()]


def _combinations(days: list[int], points: Sequence[Point], naming: Naming) -> tuple[str, ...]:
    """Returns a `c` rule for the dates that more often come joined than alone."""
    if all(point.first == point.last for point in points):
        return ()
    kind, name = naming
    groups = [tuple(dict.fromkeys(map(name, _covered(days, point)))) for point in points]
    counts = Counter(reversed(groups))
    taken: set[str] = set()
    joined = []
    for group, _count in counts.most_common():
        if taken.isdisjoint(group):
            taken.update(group)
            joined += ["/".join(group)] * (len(group) > 1)
    return (f"c{kind}" + ",".join(sorted(joined)),) if joined else ()
