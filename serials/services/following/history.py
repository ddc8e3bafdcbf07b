"""What has arrived of a title, and the pattern that it shows."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Min
from django.utils import timezone

from serials.designation import Designation, passed_over, settled_size
from serials.models import Issue, Item, Pattern, Title, Unit
from serials.prediction import (
    Candidate,
    PatternError,
    learn_pattern,
    read_subfields,
    write_subfields,
)
from serials.services import issues
from serials.services.following.slips import lowest_numbers, without_slips
from serials.services.prediction import schedule_as_pattern
from serials.services.suggestions import stated_frequency

MOST_LEARNED_FROM = 60
_ISSUES_TRIED = (MOST_LEARNED_FROM, 6, 2)
# After this many arrivals, they say more of the rhythm than the catalogue does.
_ENOUGH_ARRIVALS = 3
_LONG_PAST, _LONG_PAST_FOR_A_YEAR = timedelta(days=400), timedelta(days=3 * 366)


def is_long_past(designation: Designation) -> bool:
    """Say whether the cover is too old to be that of a title's current issue."""
    limit = _LONG_PAST if "j" in designation.values else _LONG_PAST_FOR_A_YEAR
    return (designation.cover_date or date.max) < timezone.localdate() - limit


@dataclass
class History:
    title: Title
    # The latest issues of the main run that arrived, for any copy, in their order.
    issues: list[Issue]

    @classmethod
    def of(cls, title: Title) -> "History":
        """Leave out slips, and back issues: those that were added after a later one had come."""
        arrived = (
            title.issues.filter(unit=Unit.MAIN, is_volume=False, items__arrived_on__isnull=False)
            .annotate(came=Min("items__arrived_on"))
            .order_by("-era", "-sort_key", "-pk")
        )[:MOST_LEARNED_FROM]
        kept: list[Issue] = []
        earliest = (date.max, 0)
        for issue in arrived:
            came = (issue.came, issue.pk)
            is_dated_or_numbered = bool(issue.designation.numbers)
            if is_dated_or_numbered and (issue.predicted or came < earliest):
                kept.append(issue)
                earliest = min(earliest, came)
        return cls(title, without_slips(kept[::-1], {each.pk: each.came for each in arrived}))

    @property
    def latest(self) -> Issue:
        return self.issues[-1]

    @cached_property
    def designations(self) -> list[Designation]:
        """A cover typed without its date counts as dated like the one before, by its own day."""
        found: list[Designation] = []
        for each in map(_dated, self.issues):
            if found and "j" in found[-1].values and "j" not in each.values and each.date:
                dates = found[-1].moved_to(each.date).values
                each = replace(
                    each, values={**{c: dates[c] for c in "ijk" if c in dates}, **each.values}
                )
            found.append(each)
        return found

    def beyond_their_volumes(self) -> list[Issue]:
        """The expected issues of the volumes just ended that the arrivals show not to exist."""
        if len(self.issues) < 2 or self.issues[-2].volume == self.latest.volume:
            return []
        arrivals = self.designations
        ended = list(dict.fromkeys(each.volume for each in self.issues[:-1]))[-2:]
        awaited = self.title.issues.filter(
            unit=Unit.MAIN, predicted=True, volume__in=ended, items__state=Item.State.EXPECTED
        ).distinct()
        if size := settled_size(arrivals):
            return [each for each in awaited if min(lowest_numbers(each), default=0) > size]
        ending = [
            each for each in awaited if self.issues[-2].place < each.place < self.latest.place
        ]
        believed = passed_over(arrivals, [each.designation for each in ending]).issues
        return [
            each for each in ending if not any(map(each.designation.shares_a_number_with, believed))
        ]

    def pattern(self) -> Candidate | None:
        """Learn a pattern that goes on from the latest issue, from fewer issues if need be.

        The learner may take that issue's date for a slip. The clerk has it in hand, so it is not.
        """
        latest = self.designations[-1]
        texts: list[str] = []
        for each in reversed(self.designations):
            if len(each.numbering) != len(latest.numbering):
                break
            values = [pair for pair in sorted(each.values.items()) if pair[0] in latest.values]
            texts.insert(0, write_subfields([*values, ("3", f"{each.date:%Y%m%d}")]))
        hints = self._hints(len(texts))
        for count in dict.fromkeys(min(len(texts), most) for most in _ISSUES_TRIED):
            with suppress(PatternError):
                for candidate in learn_pattern(texts[-count:], hints, last_resort=True):
                    if next(candidate.upcoming()).date >= (latest.date or date.min):
                        return candidate
        return None

    def _hints(self, arrivals: int) -> str:
        """A pattern that staff gave is worth keeping where it fits. A learned one is not."""
        own: Pattern | None = self.latest.pattern
        if own and not own.learned:
            return own.text
        if not own and (converted := schedule_as_pattern(self.title)):
            return converted[0]
        captions = read_subfields(issues.captions_of(self.latest))
        pairs = [(code, text) for code, text in captions if code in self.designations[-1].values]
        frequency = stated_frequency(self.title) if arrivals < _ENOUGH_ARRIVALS else ""
        return write_subfields([*pairs, *([("w", frequency)] if frequency else [])])


def _dated(issue: Issue) -> Designation:
    """An issue that staff added may bear the day of typing, so its cover date counts."""
    designation = issue.designation
    if not issue.predicted and "j" in issue.values and designation.cover_date:
        return replace(designation, date=designation.cover_date)
    return designation
