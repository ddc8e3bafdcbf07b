"""This module replays a pattern along the past issues, and notes where the two disagree."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ..issue import Issue
from . import penalties
from .history import Seen
from .predicted_issues import Track, Tracks

_LONGEST_PAUSE_IN_GAPS = 2.2
_LONGEST_PAUSE_IN_DAYS = 45
_MOST_NUMBERS_JUMPED = 2
_SETTLED = 3
_AHEAD = 6
_ASTRAY, _ASTRAY_AMONG = 3, 6
_ALWAYS_TRIED = 6


class Step(NamedTuple):
    """Holds one predicted step that led to the past issue at index `leads_to`."""

    leads_to: int
    day: int
    days: int
    combined: bool
    after_combined: bool


@dataclass
class Replay:
    """Holds a cost and a verdict for each past issue, and the issues that would come next.

    `otherwise` is the next issue if the last one given is taken the other way: as meant when it was
    judged a slip, and the reverse.
    """

    costs: list[float] = field(default_factory=list)
    explained: list[bool] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    missing: int = 0
    ahead: list[Issue] = field(default_factory=list)
    otherwise: Issue | None = None
    ends_in_slip: bool = False

    @property
    def following(self) -> Issue | None:
        return self.ahead[0] if self.ahead else None


class Replayer:
    def __init__(self, tracks: Tracks) -> None:
        self.tracks, self.history = tracks, tracks.history
        self.result = Replay()
        self.track: Track | None = None
        self.place = self.matched = self.last_gap = self.started_at = 0

    def replay(self) -> Replay:
        issues, costs = self.history.issues, self.result.costs
        while (index := len(costs)) < len(issues):
            if not (self.track and self._follows(self.track, index, issues[index])):
                self._pass_over_if_astray(len(issues) - index)
                self._restart(len(costs))
        if self._garbled_end_is_next():
            self.place += 1
            self.result.ends_in_slip = True
        self.result.ahead = self.track.after(self.place, _AHEAD) if self.track else []
        return self.result

    def _garbled_end_is_next(self) -> bool:
        values = self.history.garbled_end
        expected = self.track.at(self.place + 1) if self.track else None
        if not values or not expected:
            return False
        alike = [
            values.get(code, "").lstrip("0") == expected.subfields.get(code, "").lstrip("0")
            for code in self.history.codes
        ]
        return any(alike) and alike.count(False) == 1

    def _note(self, cost: float, explained: bool) -> None:
        self.result.costs.append(cost)
        self.result.explained.append(explained)

    def _pass_over_if_astray(self, left: int) -> None:
        """Writes off some older issues under a pattern that keeps breaking, to save time."""
        breaks = self.result.costs[-_ASTRAY_AMONG:].count(penalties.BREAK)
        if breaks >= _ASTRAY and left > _ALWAYS_TRIED:
            for _issue in range((left - _ALWAYS_TRIED) // 2):
                self._note(penalties.BREAK, False)

    def _restart(self, index: int) -> None:
        self.track = self.tracks.starting_at(index)
        self.place = self.matched = self.last_gap = 0
        self.started_at = index
        start = self.track.at(0) if self.track else None
        if start and (step := self._step(start, start)).combined:
            self.result.steps.append(step)
        self._note(penalties.BREAK if index else 0, len(self.history.issues) == 1)

    def _follows(self, track: Track, index: int, seen: Seen) -> bool:
        if (place := track.find(seen, self.place)) is not None:
            self._match(track, place, seen)
        elif (place := self._near(track, seen)) is not None:
            self.place = place
            self._note(penalties.NEAR_MISS, False)
        elif index + 1 == len(self.history.issues):
            return self._ends_in_slip(track, index, seen)
        elif (place := track.find(self.history.issues[index + 1], self.place)) is not None:
            self.place = min(self.place + 1, place - 1)
            self._note(penalties.SLIP, False)
        else:
            return False
        return True

    def _match(self, track: Track, place: int, seen: Seen) -> None:
        missing = 0 if seen.closes_range else place - self.place - 1
        cost = penalties.gap_cost(missing, self.last_gap)
        issue = track.at(place)
        if issue and seen.issued and seen.issued != issue.date.toordinal():
            cost += penalties.OTHER_DAY * self._day_matters(issue)
        if self.result.explained[-1] or self.started_at + 1 == len(self.result.costs):
            self._note_steps(track, place)
        self._note(cost, True)
        self.result.explained[self.started_at] = True
        self.result.missing += missing
        self.place, self.last_gap, self.matched = place, missing, self.matched + 1

    def _note_steps(self, track: Track, place: int) -> None:
        passed = track.after(self.place - 1, place - self.place + 1)
        self.result.steps += [self._step(before, issue) for before, issue in pairwise(passed)]

    def _step(self, before: Issue, issue: Issue) -> Step:
        code = self.history.dating.day or self.history.dating.month
        return Step(
            leads_to=len(self.result.costs),
            day=issue.date.toordinal(),
            days=(issue.date - before.date).days,
            combined="/" in issue.subfields.get(code, ""),
            after_combined="/" in before.subfields.get(code, ""),
        )

    def _day_matters(self, issue: Issue) -> bool:
        """Says whether a wrong day counts against the calendar, or the usual $3 will mend it."""
        history = self.history
        if history.timed_by_issue_date:
            return True
        if history.dating.unit != "month" or not history.issued_within_cover:
            return False
        return issue.date.day != 1 or not history.keeps_day

    def _near(self, track: Track, seen: Seen) -> int | None:
        """Finds the place of an issue that came a little early or late, or as a double number."""
        if not seen.numbers or not seen.when or self.history.timed_by_issue_date:
            return None
        width = seen.numbers[-1][1] - seen.numbers[-1][0]
        numbers = {code: seen.values[code].split("/")[-1] for code in self.history.number_codes}
        leeway = self.history.usual_gap / 2
        for place in range(self.place + 1, self.place + min(width, 3) + 4):
            issue = track.at(place)
            if issue and all(issue.subfields.get(c) == v for c, v in numbers.items()):
                early = issue.date.toordinal() - seen.cover.last
                is_near = -leeway < early < leeway * (1 + 2 * width)
                return place if is_near and (width or self.history.dating.unit == "day") else None
        return None

    def _ends_in_slip(self, track: Track, index: int, seen: Seen) -> bool:
        """Judges by its look whether the last issue was mistyped, as no later one shows it."""
        expected = track.at(self.place + 1)
        if expected is None or self.matched < _SETTLED:
            return False
        wrong = [c for c in self.history.codes if expected.subfields.get(c) != seen.values[c]]
        if len(wrong) == 1 and not self._could_be_meant(wrong[0], seen, expected):
            self.place += 1
        elif not 0 < seen.when < self.history.issues[index - 1].when:
            self.result.otherwise = track.at(self.place + 2) if len(wrong) == 1 else None
            return False
        as_meant = self.tracks.starting_at(index)
        self.result.otherwise = as_meant.at(1) if as_meant else None
        self.result.ends_in_slip = True
        self._note(penalties.SLIP, False)
        return True

    def _could_be_meant(self, code: str, seen: Seen, expected: Issue) -> bool:
        """Says whether an unexpected value looks like a pause, a double issue or an extra one."""
        history, (first, last) = self.history, seen.spans[code]
        if first < last:
            return True
        if code in history.number_codes:
            if seen.opens_series:
                return True
            jump = first - history.issues[-2].spans[code][1]
            if any(level.code == code for level in history.levels[:-1]):
                return jump in (0, 1) and seen.numbers > history.issues[-2].numbers
            return 0 < jump <= 1 + _MOST_NUMBERS_JUMPED
        if history.dating.unit == "year":
            return 0 <= seen.when - history.issues[-2].when <= 2 * 366
        longest = max(_LONGEST_PAUSE_IN_GAPS * history.usual_gap, _LONGEST_PAUSE_IN_DAYS)
        if code == history.dating.year and history.usual_gap < 300:
            return False
        return seen.when > history.issues[-2].when and (
            seen.when - expected.date.toordinal() <= longest
        )
