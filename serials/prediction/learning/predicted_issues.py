"""This module predicts from a past issue onwards, so that later issues can be compared."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import takewhile

from ..errors import PatternError
from ..issue import Issue
from ..pattern_definition import Definition
from ..predictor import Predictor
from ..starting_point import Start
from .history import History, Seen
from .timetable import Timetable

_LONGEST_GAP = 120
_LONGEST_RANGE = 3000
_ISSUES_TRIED = 60


class Track:
    """Holds the issues predicted from one start, made as they are needed. Issue 0 is the start."""

    def __init__(self, issues: Iterator[Issue], history: History) -> None:
        self._source, self._history = issues, history
        self._issues: list[Issue] = []
        self._keys: list[tuple[str, ...]] = []

    def at(self, place: int) -> Issue | None:
        while len(self._issues) <= place:
            if (issue := next(self._source, None)) is None:
                return None
            self._issues.append(issue)
            self._keys.append(tuple([issue.subfields.get(c, "") for c in self._history.codes]))
        return self._issues[place]

    def after(self, place: int, count: int) -> list[Issue]:
        self.at(place + count)
        return self._issues[place + 1 : place + count + 1]

    def find(self, seen: Seen, after: int) -> int | None:
        """Returns the place after `after` at which exactly this issue is predicted."""
        history = self._history
        by_date = history.timed_by_issue_date and seen.issued
        leeway = history.usual_gap / 2
        end = seen.issued + leeway if by_date else seen.cover.end or date.max.toordinal()
        for place in range(
            after + 1, after + (_LONGEST_RANGE if seen.closes_range else _LONGEST_GAP)
        ):
            issue = self.at(place)
            if issue is None or (day := issue.date.toordinal()) > end:
                break
            if self._keys[place] == seen.key and not (by_date and day < seen.issued - leeway):
                return place
        return None


class Tracks:
    """Starts a pattern from any past issue."""

    def __init__(self, definition: Definition, timetable: Timetable, history: History) -> None:
        self.definition, self.timetable, self.history = definition, timetable, history

    def starting_at(self, index: int) -> Track | None:
        """Predicts from a past issue, placed in its year or volume as later issues suggest."""
        seen, tracks = self.history.issues[index], []
        for day in self._dates(index):
            for resume in self._places(index):
                start = Start(seen.values, date.fromordinal(day) if day else None, {}, resume)
                with suppress(PatternError):
                    tracks.append(Track(Predictor(self.definition, start).issues(), self.history))
        if len(tracks) > 1:
            return max(tracks, key=lambda track: self._reach(track, index))
        return tracks[0] if tracks else None

    def _reach(self, track: Track, index: int) -> int:
        place, following = 0, self.history.issues[index + 1 : index + _ISSUES_TRIED]
        for count, seen in enumerate(following):
            if (found := track.find(seen, place)) is None:
                return count
            place = found
        return len(following)

    def _dates(self, index: int) -> list[int]:
        """Lists the values of $3 to try for a past issue, where 0 leaves the date to the engine."""
        history, seen = self.history, self.history.issues[index]
        if not history.dating.unit:
            return [seen.issued or date.today().toordinal()]
        if history.dating.unit == "day":
            return [0]
        if history.timed_by_issue_date and seen.cover.first <= seen.issued <= seen.cover.end:
            return [seen.issued]
        calendar = self.timetable.calendar(seen.cover.first)
        if calendar.by_month and history.dating.unit != "year":
            return [0]
        if seen.cover.first <= seen.issued <= seen.cover.end:
            return [seen.issued]
        days = [slot[0] for slot in calendar.between(seen.cover.first, seen.cover.end)]
        if len(days) < 2:
            return [0]
        before, after = (self._neighbours(index, way) for way in (-1, 1))
        counted = [days[min(before, len(days) - 1)], days[max(len(days) - 1 - after, 0)]]
        numbered = self.definition.has_volumes and self.definition.levels[1].continuity == "r"
        by_number = numbered and history.dating.unit == "year"
        return list(dict.fromkeys([0] * by_number + counted))

    def _places(self, index: int) -> list[dict[str, str]]:
        """Lists the values of $r to try: how years are named, and a number's place in a volume."""
        name, _sign, value = self.history.dating.resume.partition("=")
        naming = {name: value} if name else {}
        levels, seen = self.definition.levels, self.history.issues[index]
        if len(levels) < 2 or self.definition.changes or levels[1].continuity != "c":
            return [naming]
        size, (first, last) = levels[1].size or 1, seen.spans[levels[1].code]
        places = [
            self._neighbours(index, -1, in_volume=True) + 1 + last - first,
            size - self._neighbours(index, 1, in_volume=True),
        ]
        changed = self.history.issues[-1].numbers[:1] != seen.numbers[:1]
        if index == 0 and (changed or self.history.levels[-1].size):
            places.insert(0, (last - 1) % size + 1)
        code = f"{levels[1].code}.place"
        return [naming | {code: str(place)} for place in dict.fromkeys(places) if place > 0]

    def _neighbours(self, index: int, way: int, in_volume: bool = False) -> int:
        """Counts the issues before (-1) or after (1) this one that share its cover or volume."""
        issues, seen = self.history.issues, self.history.issues[index]
        others = issues[index + 1 :] if way > 0 else issues[:index][::-1]
        if in_volume:
            alike = list(takewhile(lambda other: other.numbers[0] == seen.numbers[0], others))
        else:
            alike = list(takewhile(lambda other: other.cover == seen.cover, others))
        if not alike or len(seen.numbers) <= in_volume:
            return len(alike)
        depth, end = 1 if in_volume else -1, int(way > 0)
        return max(len(alike), way * (alike[-1].numbers[depth][end] - seen.numbers[depth][end]))
