"""Two or more issues that came out as one."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Issue, Item, LogEntry, Revision
from serials.services import issues as issue_service
from serials.services import life_cycle, log, permissions, revisions
from serials.services.held_issues import HeldIssues
from serials.services.locks import changing


def merge(issues: Sequence[Issue], *, by: User | None = None) -> Issue:
    if len(issues) < 2:
        raise Refusal(_("Tick at least two issues to merge."))
    with changing(issues[0].title_id):
        parts = neighbours(issues)
        items = Item.objects.filter(issue__in=parts)
        permissions.require_all(
            items,
            by,
            _("Merging changes every copy, and some are in sublibraries that you cannot work in."),
        )
        first, last = parts[0], parts[-1]
        values = first.designation.joined_with(last.designation).values
        merged = Issue(
            title=first.title,
            unit=first.unit,
            pattern=first.pattern,
            date=first.date,
            values=values,
        )
        days = [part.date for part in [*parts, *Issue.objects.filter(merged_into__in=parts)]]
        with revisions.recording(first.title_id, min(days), max(days)) as revision:
            issue_service.store(merged)
            for copies in _by_subscription(list(items.in_issue_order())):
                revision.entry = merge_one_copy(copies, merged, by=by)
            Issue.objects.filter(merged_into__in=parts).update(merged_into=merged)
            Issue.objects.filter(pk__in=[each.pk for each in parts]).update(merged_into=merged)
        _refuse_if_held_apart(merged)
    return merged


def _refuse_if_held_apart(merged: Issue) -> None:
    """An issue that staff added may bear a number that the merged one now covers."""
    items = list(merged.items.filter(extra_copy=False))
    copies = {item.subscription_id for item in items if item.subscription_id}
    held = HeldIssues(copies, besides=items)
    for copy_id in copies:
        if other := held.twin_of(copy_id, merged):
            raise Refusal(_("%(issue)s lies between these issues. Tick it too.") % {"issue": other})


def revision_that_made(merged: Issue) -> Revision | None:
    """The merge that made this issue, if it was made by itself and can be undone as such."""
    merges = Revision.objects.filter(title=merged.title_id, entry__action="item.merged")
    made_it = (each for each in merges if each.made(merged))
    return next(made_it, None) if merged.merged_from.exists() else None


def merge_one_copy(copies: list[Item], merged: Issue, *, by: User | None = None) -> LogEntry:
    """Make one item of the merged issue out of one subscription's items for its parts."""
    names = ", ".join(str(item.issue) for item in copies)
    kept = life_cycle.absorb(copies)
    kept.issue = merged
    kept.save()
    return log.record("item.merged", kept, by, issues=names)


def _by_subscription(items: list[Item]) -> list[list[Item]]:
    """An extra copy, or an item with no subscription, stands alone."""
    copies: dict[object, list[Item]] = {}
    for item in items:
        is_alone = item.extra_copy or not item.subscription_id
        copies.setdefault(item if is_alone else item.subscription_id, []).append(item)
    return list(copies.values())


def neighbours(issues: Sequence[Issue]) -> list[Issue]:
    """Put the issues in order, or refuse if they cannot be merged."""
    run = Issue.objects.filter(
        title=issues[0].title_id, unit=issues[0].unit, merged_into=None, is_volume=False
    )
    parts = list(run.filter(pk__in=[issue.pk for issue in issues]))
    if len(parts) < len(issues):
        raise Refusal(_("Only issues of one kind that are not merged or bound can be merged."))
    first, last = parts[0], parts[-1]
    nearby = run.filter(era__range=(first.era, last.era), predicted=True).exclude(items=None)
    for other in nearby.exclude(pk__in=[each.pk for each in parts]):
        if first.place[:2] < other.place[:2] < last.place[:2]:
            raise Refusal(_("%(issue)s lies between these issues. Tick it too.") % {"issue": other})
    return parts
