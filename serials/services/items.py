"""The exceptions of check-in: items that staff add or edit."""

from collections.abc import Sequence
from copy import copy
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from library.errors import Refusal
from library.models import ItemStatus, LibrarySettings, Sublibrary
from serials.designation import IssueIndex
from serials.log_actions import Change
from serials.models import Issue, Item, Subscription
from serials.services import barcodes, inheritance, issues, life_cycle, log, permissions
from serials.services.held_issues import HeldIssues
from serials.services.life_cycle import fresh, mark
from serials.services.locks import changing, require_lock

__all__ = [
    "add_items",
    "add_to_issue",
    "delete_items",
    "edit_issue",
    "edit_items",
    "give_barcode",
    "mark",
    "refuse_if_expected",
]


def add_items(
    issue: Issue,
    subscriptions: Sequence[Subscription],
    *,
    sublibrary: Sublibrary | None = None,
    by: User | None = None,
) -> list[Item]:
    """Add an item for each subscription, or with none a single one in this sublibrary."""
    with changing(issue.title_id):
        return add_to_issue(_stored(issue), subscriptions, sublibrary=sublibrary, by=by)


def add_to_issue(
    issue: Issue,
    subscriptions: Sequence[Subscription],
    *,
    sublibrary: Sublibrary | None = None,
    by: User | None = None,
) -> list[Item]:
    """Do the same for an issue that is stored. A copy that has it already gets an extra copy."""
    require_lock(issue.title_id)
    day, settings = issue.date, LibrarySettings.current()
    items = [inheritance.new_item(each, day, settings) for each in subscriptions] or [
        Item(sublibrary=sublibrary, item_status=ItemStatus.objects.first(), expected_on=day)
    ]
    barcodes.Defaults().apply(items)
    for item in items:
        item.title_id, item.issue, item.issue_date = issue.title_id, issue, day
        item.extra_copy = _has_a_twin(item)
        item.save()
        log.record("item.extra_copy_added" if item.extra_copy else "item.added", item, by)
    _require_own_sublibrary(items, by)
    return items


def _require_own_sublibrary(items: Sequence[Item], by: User | None) -> None:
    permissions.require_all(
        Item.objects.filter(pk__in=[item.pk for item in items]),
        by,
        _("On that date the subscription belongs to another sublibrary."),
    )


def _has_a_twin(item: Item) -> bool:
    if not (copy_id := item.subscription_id):
        return False
    return bool(HeldIssues([copy_id], besides=[item]).twin_of(copy_id, item.issue))


def refuse_if_expected(issue: Issue, subscriptions: Sequence[Subscription]) -> None:
    """Refuse to add an issue that is expected, whose item would stay behind and be claimed."""
    awaited = Item.objects.expected().filter(subscription__in=subscriptions).select_related("issue")
    index = IssueIndex(item.issue for item in awaited)
    if issue.designation.numbering and (twin := index.twin_of(issue.designation)):
        raise Refusal(
            _("%(issue)s is expected already. Check it in from the list.") % {"issue": twin}
        )


def _stored(issue: Issue, besides: int = 0) -> Issue:
    """The title's issue that reads just like this unsaved one, or else this one, saved."""
    issue.description = issue.description or issues.description_of(issue)
    alike = Issue.objects.filter(
        title=issue.title_id, description=issue.description, merged_into=None
    )
    for other in alike.exclude(pk=besides):
        if other.values == issue.values and other.unit == issue.unit:
            return other
    return issues.store(issue)


def edit_issue(
    items: Sequence[Item], edited: Issue, *, changes: str = "", by: User | None = None
) -> Issue:
    """Renumber or redate these copies of one issue. Its other copies stay as they are."""
    with changing(edited.title_id):
        items = list(map(fresh, items))
        old = items[0].issue
        edited.description = edited.description or issues.description_of(edited)
        made = log.changes_between(old, edited, ("description", "unit"))
        if edited.values != old.values and not made:
            made.append(Change(gettext_lazy("Numbering"), old.as_863(), edited.as_863()))
        whole = old.items.count() == len(items)
        edited.pk = old.pk if whole else None
        issue = _stored(edited, besides=old.pk) if made or whole else old
        is_redated = edited.date != items[0].issue_date
        for item in items:
            before = copy(item)
            if is_redated:
                inheritance.move(item, item.subscription, edited.date)
            item.issue = issue
            item.extra_copy = _has_a_twin(item) if issue.pk != old.pk else item.extra_copy
            item.save()
            moved = log.changes_between(before, item, ("issue_date", "expected_on"))
            log.record_changes("item.changed", item, by, made + moved, changes)
        Issue.objects.filter(pk=old.pk, items=None).delete()
        _require_own_sublibrary(items, by)
    return issue


def edit_items(
    items: Sequence[Item], values: dict[str, Any], *, changes: str = "", by: User | None = None
) -> None:
    with changing(*{item.title_id for item in items}):
        for item in map(fresh, items):
            before = copy(item)
            if "subscription" in values:
                inheritance.move(item, values["subscription"], item.issue_date)
                item.extra_copy = _has_a_twin(item)
            for name, value in values.items():
                setattr(item, name, value)
            barcodes.save_with_barcode(item)
            made = log.changes_between(before, item, [*values, "sublibrary", "expected_on"])
            log.record_changes("item.changed", item, by, made, changes)
        _require_own_sublibrary(items, by)


def give_barcode(item: Item, *, by: User | None = None) -> None:
    """Draw a barcode for the item, unless it has one."""
    with changing(item.title_id):
        item = fresh(item)
        barcodes.ensure_barcode(item)
        edit_items([item], {"barcode": item.barcode}, by=by)


def delete_items(items: Sequence[Item], *, by: User | None = None) -> None:
    """Delete for good. `mending.delete` keeps what is needed to bring the items back."""
    life_cycle.delete(items, by=by)
