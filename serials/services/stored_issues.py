"""Finding which of the predicted issues a title has already."""

from datetime import date, timedelta
from itertools import chain

from serials.designation import IssueIndex
from serials.models import Issue

# How far a known issue's date may lie before the prediction for it.
_LOOK_BACK = timedelta(days=400)
# Months differ in length, so a whole issue later may be a little less than the first gap.
_NEARLY = 0.85


def _recent_issues(wanted: list[Issue]) -> dict[int, list[Issue]]:
    """The issues among which these may have been stored already, by title."""
    recent: dict[int, list[Issue]] = {issue.title_id: [] for issue in wanted}
    since = max(min(issue.date for issue in wanted), date.min + _LOOK_BACK) - _LOOK_BACK
    known = Issue.objects.filter(title__in=recent, is_volume=False, date__gte=since)
    for issue in known.defer("description", "volume").order_by():
        recent[issue.title_id].append(issue)
    return recent


def _is_repeated_by(known: Issue, predicted: Issue, days: list[date]) -> bool:
    """A number that arrived before the forecast's days, and has a new cover date, is a new issue.

    Where covers have no month to show that, it must be due a whole issue later.
    """
    if not (known.pk and known.predicted and known.date < days[0]):
        return False
    if known.designation.contradicts(predicted.designation):
        return known.items.exclude(arrived_on=None).exists()
    # A double issue bears the date of its first number.
    if "j" in known.values or len(known.designation.numbers) > 1 or len(days) < 2:
        return False
    is_later = predicted.date - known.date >= (days[1] - days[0]) * _NEARLY
    return is_later and known.items.filter(arrived_on__lt=days[0]).exists()


class StoredIssues:
    """The recent issues of the titles that these predicted issues, given in order, are for."""

    def __init__(self, wanted: list[Issue]) -> None:
        self.recent = _recent_issues(wanted)
        self._indexes = {title_id: IssueIndex[Issue]() for title_id in self.recent}
        self._days: dict[int, list[date]] = {}
        for issue in wanted:
            self._days.setdefault(issue.title_id, []).append(issue.date)
        self._by_day: dict[tuple[int, date], list[Issue]] = {}
        self._by_depth: dict[tuple[int, int], list[Issue]] = {}
        for each in chain.from_iterable(self.recent.values()):
            designation = each.designation
            self._indexes[each.title_id].add(each, designation)
            depth = len(designation.numbering)
            self._by_depth.setdefault((each.title_id, depth), []).append(each)
            self._by_day.setdefault((each.title_id, each.date), []).append(each)

    def twin_or_add(self, issue: Issue, *, by_date: bool) -> Issue | None:
        """Return the issue that this one is. If there is none, count it as stored from now on."""
        index, designation = self._indexes[issue.title_id], issue.designation
        for each in index.twins_of(designation, by_date=by_date):
            if not _is_repeated_by(each, issue, self._days[issue.title_id]):
                return each
        for each in self._by_day.get((issue.title_id, issue.date), ()):
            if designation.differs_only_in_volume(each.designation):
                return each
        depth = len(designation.numbering)
        for other_depth in (depth - 1, depth + 1):
            for each in self._by_depth.get((issue.title_id, other_depth), ()):
                if designation.is_same_but_for_a_volume(each.designation):
                    return each
        index.add(issue, designation)
        return None
