"""This module finds past volumes' size, and the numbers that they join or skip."""

from collections import Counter
from functools import cached_property
from itertools import pairwise
from math import ceil, prod

from ..calendar import Calendar
from ..captions import ENUMERATION
from .history import History, Seen
from .history_entries import Pairs

RECENT_VOLUMES = 4
_LONGEST_JUMP = 3


class Volumes:
    """Groups the past issues into volumes. `depth` is the level that counts within a volume."""

    def __init__(self, history: History, calendar: Calendar, depth: int, continuous: bool) -> None:
        self.history, self.calendar = history, calendar
        self.depth, self.continuous = depth, continuous
        self.caption = history.levels[depth]
        self.groups = self._grouped()
        self.lower = {
            level.code: self._lower_level(index)
            for index, level in enumerate(history.levels)
            if index > 1
        }
        self.parts = prod(int(size or 1) for size, _continuity in self.lower.values())

    def _grouped(self) -> list[list[Seen]]:
        groups = [[self.history.issues[0]]]
        for earlier, later in pairwise(self.history.steady):
            before, after = earlier.numbers[0], later.numbers[0]
            if before != after if self.depth else after < before:
                groups.append([])
            groups[-1].append(later)
        return [group for group in groups if not self._is_stray(group, groups)]

    def _is_stray(self, group: list[Seen], groups: list[list[Seen]]) -> bool:
        """Says whether a volume is only a slip: one issue, whose volume number adjoins no other."""
        if not self.depth or len(group) > 1 or len(groups) < 3:
            return False
        volume = group[0].numbers[0][0]
        return not any(abs(other[0].numbers[0][0] - volume) == 1 for other in groups) and any(
            len(other) > 2 for other in groups
        )

    def _lower_level(self, depth: int) -> tuple[str, str]:
        issues, level = self.history.issues[-60:], self.history.levels[depth]
        parts = Counter(issue.numbers[:depth] for issue in issues)
        continues = self.history.continues(depth)
        if continues or (continues is None and level.continuity == "c"):
            most = max(parts.values())
            return ("" if most == 1 else str(most)), "c"
        highest = {issue.numbers[:depth]: issue.numbers[depth][1] for issue in issues}
        usual = Counter(list(highest.values())[:-1]).most_common(1)
        return str(max(usual[0][0] if usual else level.size or max(highest.values()), 1)), "r"

    def _number(self, issue: Seen) -> tuple[int, int]:
        return issue.numbers[self.depth]

    def sizes(self, changes: str) -> list[int]:
        """Lists the values of $u to try. Under $x they only number combined issues."""
        year = self.calendar.year_count
        if changes:
            volumes = (changes.count(",") + 1) * self.parts
            joins = any(first < last for first, last in map(self._number, self.history.issues))
            counts = [year.dates, year.pieces] if joins else [year.pieces]
            sizes = [max(round(count / volumes), 1) for count in counts]
            sizes += self.sizes_seen[:1] * joins
        else:
            sizes = self._sizes_by_count()
        return [size for size in dict.fromkeys(sizes) if 0 < size < 10_000]

    def _sizes_by_count(self) -> list[int]:
        """Lists the sizes seen or stated, and a larger one if the open volume has outgrown them."""
        known = [size for size in (*self.sizes_seen, self.caption.size) if size]
        held = self._held()
        if not known:
            return [self._size_unseen(held)]
        roomy = [size for size in known if size >= held]
        return roomy if known[0] >= held else [self._round_size(held), *roomy]

    def _held(self) -> int:
        """Counts the numbers of the open volume, without a last one that leaps like a slip."""
        numbers = [self._number(issue) for issue in self.groups[-1]]
        if len(numbers) > 1 and numbers[-1][0] - numbers[-2][1] > _LONGEST_JUMP:
            numbers.pop()
        return numbers[-1][1] - (numbers[0][0] - 1 if self.continuous else 0)

    @property
    def _in_a_year(self) -> int:
        return max(self.calendar.year_count.pieces // self.parts, 1)

    def _round_size(self, least: int) -> int:
        """Returns the first size from `least` on that fills a quarter, a half or whole years."""
        year = self._in_a_year
        shares = (year // part for part in (4, 2) if year % part == 0)
        return next((size for size in shares if size >= least), year * ceil(least / year))

    def _size_unseen(self, held: int) -> int:
        """Guesses the size of a volume that was never seen to end.

        Numbers that restart are given a year. If they run on, nothing shows that the volume ends at
        all, so it gets whole years enough to last at least as long again.
        """
        year = self._in_a_year
        if not self.continuous and held <= year:
            return year
        return year * max(ceil(2 * held / year), 2)

    @cached_property
    def sizes_seen(self) -> list[int]:
        """Lists the usual size of the latest whole volumes, then the others that they had."""
        ends = [self._number(group[-1])[1] for group in self.groups[:-1]]
        if self.continuous and ends:
            opening = self._number(self.groups[0][0])[0] - 1
            first, *ends = (later - earlier for earlier, later in pairwise([opening, *ends]))
            # The first volume may have begun before the issues that are known.
            ends = ends or [first, max(first, min(self._round_size(first), self._in_a_year))]
        elif self.groups[-1][-1].closes_range:
            ends.append(self._number(self.groups[-1][-1])[1])
        recent = ends[::-1][:RECENT_VOLUMES]
        if not recent:
            return []
        return [Counter(recent).most_common(1)[0][0], *recent]

    def number_rules(self, hints: Pairs) -> list[tuple[str, ...]]:
        """Lists the `e` rules to try: none, as given, and the usual joined or skipped numbers."""
        given = tuple(value for code, value in hints if code == "y" and value[1:2] == "e")
        if self.continuous or self.caption.code not in ENUMERATION:
            return list(dict.fromkeys([(), given]))
        level = ENUMERATION.index(self.caption.code) + 1
        volumes = [sorted(set(map(self._number, g))) for g in self.groups[-RECENT_VOLUMES:]]
        spans = Counter(span for volume in volumes for span in volume)
        # A double number that has only just come is not yet a habit.
        latest = self._number(self.groups[-1][-1])[0]
        joined = [
            f"{first}/{last}"
            for (first, last), count in sorted(spans.items())
            if first < last and count > max(spans[first, first], spans[last, last], first == latest)
        ]
        combined = (f"ce{level}" + ",".join(joined),) if joined else ()
        skipped = ",".join(map(str, _passed_over(volumes)))
        omitted = (*combined, f"oe{level}{skipped}") if skipped else ()
        return list(dict.fromkeys([(), given, combined, omitted]))


def _passed_over(volumes: list[list[tuple[int, int]]]) -> list[int]:
    """Returns the numbers that no volume has, although two or more volumes went past them."""
    passed = Counter(
        number
        for volume in volumes
        for earlier, later in pairwise(volume)
        if later[0] - earlier[1] < 5
        for number in range(earlier[1] + 1, later[0])
    )
    spans = [span for volume in volumes for span in volume]
    return sorted(
        number
        for number, count in passed.items()
        if count > 1 and not any(first <= number <= last for first, last in spans)
    )
