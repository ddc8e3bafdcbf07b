"""What the arrivals say about each issue that is still expected. Nothing is changed here."""

from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from itertools import islice

from django.db.models import Exists, OuterRef, Q

from serials.designation import Designation, passed_over
from serials.designation.passed_over import PassedOver
from serials.models import Issue, Item, Unit
from serials.prediction import Candidate, PatternError, parse_pattern
from serials.services.following.history import History
from serials.services.following.slips import ends_in_a_leap, lowest_numbers

_ISSUES_BEYOND = 24
_SAME_DATE = timedelta(days=3)


@dataclass
class Outlook:
    history: History
    candidate: Candidate | None

    @classmethod
    def of(cls, history: History) -> "Outlook":
        """A pattern whose cycle the engine cannot open is none, as the piece must still arrive."""
        candidate = history.pattern()
        try:
            if candidate:
                parse_pattern(candidate.text).cycle(candidate.start)
        except PatternError:
            candidate = None
        return cls(history, candidate)

    @cached_property
    def pending(self) -> list[Issue]:
        """The predicted issues after the last arrival but one, of which no copy has come."""
        latest, previous = self.history.latest, self.history.issues[-2:][0]
        items = Item.objects.filter(issue=OuterRef("pk"))
        awaited = self.history.title.issues.filter(
            Exists(items.expected()),
            ~Exists(items.exclude(arrived_on=None)),
            Q(era__gte=previous.era) | Q(date__gte=latest.date),
            unit=Unit.MAIN,
            predicted=True,
        )
        return [
            issue for issue in awaited if issue.place > previous.place or issue.date >= latest.date
        ]

    @cached_property
    def coming(self) -> list[Designation]:
        if not self.candidate:
            return []
        upcoming = self.candidate.upcoming(self.history.title.language)
        return [
            Designation(each.subfields, Unit.MAIN, each.date, predicted=True)
            for each in islice(upcoming, len(self.pending) + _ISSUES_BEYOND)
        ]

    @cached_property
    def passed(self) -> PassedOver:
        """The issues that came out between the last two arrivals."""
        if len(self.history.issues) < 2 or ends_in_a_leap(self.history.designations):
            return PassedOver([])
        found = passed_over(self.history.designations, [each.designation for each in self.pending])
        if not found.issues:
            return found
        # One of them may have come with the wrong volume on its cover.
        before, after = self.history.issues[-2:]
        between = self.history.title.issues.filter(
            unit=Unit.MAIN,
            date__gt=before.date,
            date__lt=after.date,
            items__arrived_on__isnull=False,
        ).exclude(volume__in=(before.volume, after.volume))
        came = {str(number) for each in between for number in lowest_numbers(each)}
        lacking = [i for i in found.issues if not (i.numbering and i.numbers[0][-1] in came)]
        return replace(found, issues=lacking)

    @cached_property
    def fates(self) -> dict[Issue, Designation | None]:
        """What each pending issue is now taken to be, or None if it is taken not to exist."""
        left = [*self.passed.issues, *self.coming]
        fates: dict[Issue, Designation | None] = {}
        for issue in self.pending:
            alike = [each for each in left if _is_the_same(issue.designation, each)]
            fates[issue] = alike[0] if alike else None
            left = [each for each in left if each is not fates[issue]]
        return fates

    def is_ahead(self, issue: Issue) -> bool:
        fate = self.fates[issue]
        if fate is None:
            return issue.date > self.history.latest.date
        return fate not in self.passed.issues

    def is_unchanged(self, issue: Issue) -> bool:
        fate = self.fates[issue]
        if not (fate and fate.date):
            return False
        is_alike = fate.numbers == issue.designation.numbers and not fate.contradicts(
            issue.designation
        )
        return is_alike and abs(fate.date - issue.date) <= _SAME_DATE


def _is_the_same(old: Designation, new: Designation) -> bool:
    """Bare numbers may come round each year, so a change of over half a year is another issue."""
    if not old.shares_a_number_with(new):
        return False
    is_near = bool(old.date and new.date and abs(old.date - new.date) < timedelta(days=183))
    return len(old.numbering) > 1 or is_near or old.is_same_issue(new)
