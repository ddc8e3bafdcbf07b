"""This module finds past volumes' size, their start, and the numbers they join or skip."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from math import prod

from ..calendar import Calendar
from ..captions import ENUMERATION
from ..month_arithmetic import season_of
from .history import History, Seen
from .history_entries import Pairs

# A month, and the day in it or 0.
Change = tuple[int, int]

RECENT_VOLUMES = 4
_YEAR = 365
_LONGEST_GAP = 12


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
            sizes += self._sizes_seen()[:1] * joins
        else:
            sizes = self._sizes_seen() + [self.caption.size or 0]
            if not any(sizes):
                highest = 0 if self.continuous else self._number(self.history.issues[-1])[1]
                sizes = [max(year.pieces // self.parts, highest, 1)]
        return [size for size in dict.fromkeys(sizes) if 0 < size < 10_000]

    def _sizes_seen(self) -> list[int]:
        """Returns the size of the last whole volume, the usual size and the largest."""
        ends = [self._number(group[-1])[1] for group in self.groups[:-1]]
        if self.continuous and ends:
            opening = self._number(self.groups[0][0])[0] - 1
            ends = [later - earlier for earlier, later in pairwise([opening, *ends])]
        elif self.groups[-1][-1].closes_range:
            ends.append(self._number(self.groups[-1][-1])[1])
        recent = ends[::-1][:RECENT_VOLUMES]
        return [Counter(recent).most_common(1)[0][0], recent[0], max(recent)] if recent else []

    def changes(self, hints: Pairs) -> list[str]:
        """Lists the values of $x to try: as given, as usual, as in the last year, and none."""
        given = ",".join(value for code, value in hints if code == "x")
        openings = self._openings()
        found = [given] * bool(given)
        if openings:
            latest = [change for day, change in openings if day > openings[-1][0] - _YEAR + 10]
            counts = Counter(change for _day, change in reversed(openings))
            usual = [change for change, n in counts.items() if 2 * n > max(counts.values())]
            found += [self._written(each, list(counts)) for each in (usual, latest)]
        is_open = not openings and self.history.issues[-1].when and not self.caption.size
        if is_open or self.history.dating.unit == "year":
            found.append(self._written([(self.history.dating.shift % 12 + 1, 0)], []))
        return list(dict.fromkeys([*found, ""]))

    def _written(self, changes: Sequence[Change], every: Sequence[Change]) -> str:
        """Writes changes as $x, at the earliest day seen, since a weekday's date wanders."""
        points = set()
        for month, day in changes:
            near = [d for m, d in every if m == month and 0 <= day - d < 7]
            points.add((month, min(near, default=day)))
        if self.history.dating.seasonal:
            return ",".join(self._seasons([month for month, _day in sorted(points)]))
        return ",".join(f"{m:02}{d:02}" if d else f"{m:02}" for m, d in sorted(points))

    def _seasons(self, months: list[int]) -> list[str]:
        """Writes months as season codes, but a lone winter as 12 unless winter opens the year."""
        codes = [str(season_of(month)) for month in months]
        return ["12"] if codes == ["24"] and self.history.dating.shift >= 0 else codes

    def _openings(self) -> list[tuple[int, Change]]:
        """Finds when each recent volume began, going by the others if a gap leaves a choice."""
        choices = [each for each in self._possible_openings() if each]
        counts = Counter(change for each in choices for _day, change in each)
        return [
            max(each, key=lambda opening: (counts[opening[1]], not opening[1][1], opening[0]))
            for each in choices
        ]

    def _possible_openings(self) -> Iterator[list[tuple[int, Change]]]:
        latest = sorted(issue.when for issue in self.history.issues[-3:])[-2:][0]
        if not latest:
            return
        days = [slot[0] for slot in self.calendar.between(latest - 5 * _YEAR, latest + _YEAR)]
        for before, group in zip([None, *self.groups], self.groups, strict=False):
            place = bisect_left(days, self._day_of(group[0]))
            indexes = (place - unseen * self.parts for unseen in self._unseen(before, group[0]))
            yield [
                (days[index], _change_between(days[index - 1], days[index]))
                for index in indexes
                if 0 < index <= place < len(days)
            ]

    def _unseen(self, volume_before: list[Seen] | None, first: Seen) -> Sequence[int]:
        """Lists how many numbers of its volume may have come before the first one seen."""
        number = self._number(first)[0]
        if not self.continuous:
            return [number - 1]
        if not volume_before:
            return []
        return range(min(max(number - self._number(volume_before[-1])[1], 1), _LONGEST_GAP))

    def _day_of(self, issue: Seen) -> int:
        history, by_month = self.history, self.calendar.by_month
        by_issue_date = history.timed_by_issue_date or (
            history.issued_within_cover and not by_month
        )
        day = (issue.issued if by_issue_date else 0) or issue.when
        return date.fromordinal(day).replace(day=1).toordinal() if by_month and day else day

    def number_rules(self, hints: Pairs) -> list[tuple[str, ...]]:
        """Lists the `e` rules to try: none, as given, and the usual joined or skipped numbers."""
        given = tuple(value for code, value in hints if code == "y" and value[1:2] == "e")
        if self.continuous or self.caption.code not in ENUMERATION:
            return list(dict.fromkeys([(), given]))
        level = ENUMERATION.index(self.caption.code) + 1
        volumes = [sorted(set(map(self._number, g))) for g in self.groups[-RECENT_VOLUMES:]]
        spans = Counter(span for volume in volumes for span in volume)
        joined = [
            f"{first}/{last}"
            for (first, last), count in sorted(spans.items())
            if first < last and count > max(spans[first, first], spans[last, last])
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


def _change_between(last_of_old: int, first_of_new: int) -> Change:
    day = date.fromordinal(first_of_new)
    return day.month, (0 if first_of_new - day.day >= last_of_old else day.day)
