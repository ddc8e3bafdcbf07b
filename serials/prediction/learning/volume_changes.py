"""This module proposes the points in the year at which a new volume begins ($x)."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from itertools import pairwise

from ..calendar_change import read_changes
from ..month_arithmetic import day_in_month, first_month, season_of
from .history import Seen
from .history_entries import Pairs
from .volumes import Volumes

# A month, and the day in it or 0.
Change = tuple[int, int]

_YEAR = 365
_LONGEST_GAP = 12


class VolumeChanges:
    """Finds when the past volumes began, and judges whether those dates come round every year."""

    def __init__(self, volumes: Volumes) -> None:
        self.volumes, self.history, self.calendar = volumes, volumes.history, volumes.calendar

    def proposed(self, hints: Pairs) -> list[str]:
        """Lists the values of $x to try: as given, as usual, as in the last year, and none."""
        given = ",".join(value for code, value in hints if code == "x")
        openings = self._openings
        found = [given] * bool(given)
        if openings:
            latest = [change for day, change in openings if day > openings[-1][0] - _YEAR + 10]
            counts = Counter(change for _day, change in reversed(openings))
            usual = [change for change, n in counts.items() if 2 * n > max(counts.values())]
            for each in (usual, latest):
                written = self._written(each, list(counts))
                if self._is_even(written) or all(map(self._came_again, each)):
                    found.append(written)
        if self.history.dating.unit == "year" or self.history.levels[0].unit == "year":
            found.append(self._written([(self.history.dating.shift % 12 + 1, 0)], []))
        return list(dict.fromkeys([*found, ""]))

    def is_unlikely(self, changes: str) -> bool:
        """Says whether $x would give other sizes than the volumes had, and is not yearly."""
        sizes, seen = self._sizes_under(changes), self.volumes.sizes_seen
        if not sizes or not seen or changes in ("01", "21", "24"):
            return False
        if len(sizes) == 1 and self._openings and self._came_again(self._openings[-1][1]):
            return False
        leeway = not self.calendar.by_month and not re.search(r"\d{4}", changes)
        return any(abs(size - seen[0] * self.volumes.parts) > leeway for size in sizes)

    def _is_even(self, changes: str) -> bool:
        """Says whether $x divides the year into volumes of about one size."""
        sizes = self._sizes_under(changes)
        return max(sizes) - min(sizes) <= (not self.calendar.by_month) + min(sizes) // 5

    def _sizes_under(self, changes: str) -> list[int]:
        """Counts the issues in each volume of the last year under this $x."""
        year = date.fromordinal(self.history.issues[-1].when or date.today().toordinal()).year
        points = sorted((first_month(code), day or 1) for code, day in read_changes([changes]))
        days = [
            day_in_month(each * 12 + month - 1, day).toordinal()
            for each in (year - 1, year)
            for month, day in points
        ][: len(points) + 1]
        return [len(self.calendar.between(first, end - 1)) for first, end in pairwise(days)]

    def _came_again(self, change: Change) -> bool:
        month, day = change
        years = {
            date.fromordinal(opened).year
            for opened, other in self._openings
            if other[0] == month and abs(other[1] - day) < 7
        }
        return len(years) > 1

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

    @cached_property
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
        for before, group in zip([None, *self.volumes.groups], self.volumes.groups, strict=False):
            place = bisect_left(days, self._day_of(group[0]))
            indexes = (
                place - unseen * self.volumes.parts for unseen in self._unseen(before, group[0])
            )
            yield [
                (days[index], _change_between(days[index - 1], days[index]))
                for index in indexes
                if 0 < index <= place < len(days)
            ]

    def _unseen(self, volume_before: list[Seen] | None, first: Seen) -> Sequence[int]:
        """Lists how many numbers of its volume may have come before the first one seen."""
        depth = self.volumes.depth
        number = first.numbers[depth][0]
        if not self.volumes.continuous:
            return [number - 1]
        if not volume_before:
            return []
        return range(min(max(number - volume_before[-1].numbers[depth][1], 1), _LONGEST_GAP))

    def _day_of(self, issue: Seen) -> int:
        history, by_month = self.history, self.calendar.by_month
        by_issue_date = history.timed_by_issue_date or (
            history.issued_within_cover and not by_month
        )
        day = (issue.issued if by_issue_date else 0) or issue.when
        return date.fromordinal(day).replace(day=1).toordinal() if by_month and day else day


def _change_between(last_of_old: int, first_of_new: int) -> Change:
    day = date.fromordinal(first_of_new)
    return day.month, (0 if first_of_new - day.day >= last_of_old else day.day)
