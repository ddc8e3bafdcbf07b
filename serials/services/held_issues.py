"""Which issues a copy has an item for, so that it gets no second one under another description."""

from collections import defaultdict
from collections.abc import Iterable

from serials.designation import IssueIndex
from serials.models import Issue, Item
from serials.services.issues import description_of


class HeldIssues:
    """The issues of these subscriptions' items, apart from extra copies and bound volumes."""

    def __init__(self, subscription_ids: Iterable[object], besides: Iterable[Item] = ()) -> None:
        items = Item.objects.filter(
            subscription__in=subscription_ids, extra_copy=False, issue__is_volume=False
        ).exclude(pk__in=[item.pk for item in besides if item.pk])
        holders: dict[int, list[int]] = defaultdict(list)
        for issue_id, subscription_id in items.values_list("issue", "subscription"):
            holders[issue_id].append(subscription_id)
        self._ids: set[tuple[int, int]] = set()
        self._indexes: dict[int, IssueIndex[Issue]] = defaultdict(IssueIndex)
        for issue in Issue.objects.filter(pk__in=items.values("issue")).prefetch_related(
            "merged_from"
        ):
            self._add(holders[issue.pk], issue)

    def take(self, subscription_id: int, issue: Issue) -> bool:
        """Count the issue as the copy's from now on, and say whether it lacked it until now."""
        if lacked := not self.twin_of(subscription_id, issue):
            self._add([subscription_id], issue)
        return lacked

    def _add(self, subscription_ids: list[int], issue: Issue) -> None:
        designations = [each.designation for each in _numbered(issue)]
        for subscription_id in subscription_ids:
            self._ids.add((subscription_id, issue.pk))
            for designation in designations:
                self._indexes[subscription_id].add(issue, designation)

    def twin_of(self, subscription_id: int, issue: Issue) -> Issue | None:
        """Return this stored issue if the copy has it, or else one of its number that it has."""
        if (subscription_id, issue.pk) in self._ids:
            return issue
        index = self._indexes[subscription_id]
        twins = (index.twin_of(each.designation, by_date=True) for each in _numbered(issue))
        return next(filter(None, twins), None)


def _numbered(issue: Issue) -> list[Issue]:
    """List the issue and those merged into it, which keep their own dates.

    An issue that staff added under a name of its own is not the one whose number it bears.
    """
    if not issue.predicted:
        return [issue] if issue.description == description_of(issue) else []
    return [issue, *issue.merged_from.all()]
