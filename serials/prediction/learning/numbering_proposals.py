"""This module proposes how the numbers might advance ($u, $v, $x and $y e) under one calendar."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from ..calendar import Calendar
from . import penalties
from .history import History
from .history_entries import Pairs
from .volume_changes import VolumeChanges
from .volumes import RECENT_VOLUMES, Volumes

_NO_CALENDAR_CHANGE = 0.05


@dataclass(frozen=True)
class Counting:
    """Holds one proposed numbering: `levels` has $u and $v by caption code, and `changes` is $x."""

    levels: dict[str, tuple[str, str]] = field(default_factory=dict)
    changes: str = ""
    rules: tuple[str, ...] = ()
    # Whether $x is less likely to go on holding than the size of the past volumes.
    unlikely_changes: bool = False

    @property
    def complexity(self) -> float:
        rules = sum(rule.count(",") + 1 for rule in self.rules)
        changes = penalties.VOLUME_DATES_UNLIKELY * self.unlikely_changes
        return 2 * penalties.RULE * rules + (changes if self.changes else _NO_CALENDAR_CHANGE)


def countings_for(history: History, calendar: Calendar, hints: Pairs) -> Iterator[Counting]:
    levels, year = history.levels, calendar.year_count
    if not levels:
        yield Counting(_alternatives(history))
        return
    if len(levels) == 1:
        yield Counting(_alternatives(history) | _running_on(history))
        if year.dates > year.pieces:
            yield Counting(_alternatives(history) | {levels[0].code: (str(year.dates), "c")})
    depth = min(len(levels) - 1, 1)
    for continuous in _continuities(history, year.dates):
        volumes = Volumes(history, calendar, depth, continuous)
        fixed = _alternatives(history) | volumes.lower
        turns = VolumeChanges(volumes)
        for changes, rules in product(turns.proposed(hints), volumes.number_rules(hints)):
            for size in volumes.sizes(changes):
                counted = {levels[depth].code: (str(size), "c" if continuous else "r")}
                yield Counting(fixed | counted, changes, rules, turns.is_unlikely(changes))


def _running_on(history: History) -> dict[str, tuple[str, str]]:
    only = history.levels[0]
    return {only.code: ("", "c" if only.continuity else "")}


def _continuities(history: History, in_a_year: int) -> list[bool]:
    levels, issues = history.levels, history.issues
    if len(levels) == 1:
        restarted = any(b.numbers < a.numbers for a, b in pairwise(issues))
        return [False] * (restarted or levels[0].continuity == "r" or levels[0].code != "a")
    if (seen := history.continues(1)) is not None:
        # A number mistyped at the end of a volume looks like a restart.
        never_low = min(issue.numbers[1][0] for issue in issues) > in_a_year
        return [True, False] if never_low and not seen else [seen]
    if levels[1].continuity in ("c", "r"):
        return [levels[1].continuity == "c"]
    return [issues[-1].numbers[1][0] > max(levels[1].size or 0, 2 * in_a_year, 12)]


def _alternatives(history: History) -> dict[str, tuple[str, str]]:
    """Returns $u and $v for $h, if the issues show that it counts as a level under $g."""
    spans = [issue.spans for issue in history.issues if {"g", "h"} <= issue.spans.keys()]
    turns = [(a["h"][1], b["h"][0]) for a, b in pairwise(spans) if b["g"] > a["g"]]
    if not turns or all(before == after for before, after in turns):
        return {}
    if turns[-1][1] < turns[-1][0]:
        return {"h": (str(max(before for before, _after in turns[-RECENT_VOLUMES:])), "r")}
    return {"h": (str(max(Counter(each["g"] for each in spans).values())), "c")}
