"""The exceptions of check-in: items that staff add, edit, mark or delete."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import ItemStatus, LibrarySettings, Sublibrary
from serials.models import Issue, Item, Subscription
from serials.services import barcodes, inheritance, log
from serials.services.check_in import check_in, fresh
from serials.services.descriptions import description_of
from serials.services.issue_index import IssueIndex, levels
from serials.services.locks import changing

State = Item.State


def add_items(
    issue: Issue,
    subscriptions: Sequence[Subscription],
    *,
    sublibrary: Sublibrary | None = None,
    by: User | None = None,
) -> list[Item]:
    """An item for each subscription, or with none a single one in this sublibrary."""
    with changing(issue.title_id):
        day, issue = issue.date, _stored(issue)
        items = [_subscribed(issue, each) for each in subscriptions] or [
            Item(sublibrary=sublibrary, item_status=ItemStatus.objects.first(), expected_on=day)
        ]
        barcodes.Defaults().apply(items)
        for item in items:
            item.title_id, item.issue, item.issue_date = issue.title_id, issue, issue.date
            item.save()
            log.record("item.extra_copy_added" if item.extra_copy else "item.added", item, by)
    return items


def refuse_if_expected(issue: Issue, subscriptions: Sequence[Subscription]) -> None:
    """Or else the predicted item would stay behind, and be claimed."""
    awaited = Item.objects.expected().filter(subscription__in=subscriptions).select_related("issue")
    if levels(issue.values) and (twin := IssueIndex(item.issue for item in awaited).twin_of(issue)):
        raise Refusal(
            _("%(issue)s is expected already. Check it in from the list.") % {"issue": twin}
        )


def _subscribed(issue: Issue, subscription: Subscription) -> Item:
    period = subscription.period_on(issue.date)
    return Item(
        expected_on=inheritance.expected_arrival(issue.date, period),
        extra_copy=issue.items.filter(subscription=subscription).exists(),
        **inheritance.details(period, LibrarySettings.current()),
    )


def _stored(issue: Issue, besides: int = 0) -> Issue:
    """The title's issue that reads just like this unsaved one, or else this one, saved."""
    issue.description = issue.description or description_of(issue)
    alike = Issue.objects.filter(
        title=issue.title_id, description=issue.description, merged_into=None
    )
    for other in alike.exclude(pk=besides):
        if other.values == issue.values and other.unit == issue.unit:
            return other
    issue.save()
    return issue


def edit_issue(
    items: Sequence[Item], edited: Issue, *, changes: str, by: User | None = None
) -> Issue:
    """Renumber or redate these copies of one issue. Its other copies stay as they are."""
    with changing(edited.title_id):
        old = Issue.objects.get(pk=items[0].issue_id)
        edited.description = edited.description or description_of(edited)
        reads_the_same = (edited.values, edited.description, edited.unit) == (
            old.values,
            old.description,
            old.unit,
        )
        whole = old.items.count() == len(items)
        if reads_the_same and not whole:
            issue = old
        else:
            edited.pk = old.pk if whole else None
            issue = _stored(edited, besides=old.pk)
        is_redated = edited.date != items[0].issue_date
        for item in map(fresh, items):
            if issue.pk != old.pk:
                item.extra_copy = issue.items.filter(subscription=item.subscription_id).exists()
            if is_redated:
                item.expected_on = item.expected_on and item.expected_on + (
                    edited.date - item.issue_date
                )
                item.issue_date = edited.date
                _find_period(item)
            item.issue = issue
            item.save()
            log.record_changes("item.changed", item, by, [], changes)
    return issue


def edit_items(
    items: Sequence[Item], values: dict[str, Any], *, changes: str, by: User | None = None
) -> None:
    with changing(*{item.title_id for item in items}):
        for item in map(fresh, items):
            for name, value in values.items():
                setattr(item, name, value)
            if "subscription" in values:
                _resubscribe(item)
            barcodes.save_with_barcode(item)
            log.record_changes("item.changed", item, by, [], changes)


def _find_period(item: Item) -> None:
    item.period = item.subscription.period_on(item.issue_date) if item.subscription else None


def _resubscribe(item: Item) -> None:
    _find_period(item)
    others = item.issue.items.filter(subscription=item.subscription).exclude(pk=item.pk)
    item.extra_copy = bool(item.subscription) and others.exists()


def mark(item: Item, state: State, *, by: User | None = None) -> None:
    """Missing, damaged, not published or withdrawn; EXPECTED takes any of these marks off."""
    with changing(item.title_id):
        item = fresh(item)
        _refuse_if_bound(item)
        if state == State.DAMAGED and not item.arrived_on:
            item = check_in(item, by=by)
        if state == State.NOT_PUBLISHED and item.arrived_on:
            raise Refusal(_("%(issue)s has arrived, so it was published.") % {"issue": item.issue})
        if state == State.WITHDRAWN and not item.arrived_on:
            raise Refusal(
                _("%(issue)s has not arrived, so it cannot be withdrawn.") % {"issue": item.issue}
            )
        item.state = State.ARRIVED if state == State.EXPECTED and item.arrived_on else state
        item.save()
        item.parts.update(state=item.state)
        log.record("item.marked", item, by, state=State(item.state))


def delete_items(items: Sequence[Item], *, by: User | None = None) -> None:
    with changing(*{item.title_id for item in items}):
        for item in map(fresh, items):
            _refuse_if_bound(item)
            log.record("item.deleted", item, by)
            try:
                item.delete()
            except ProtectedError as error:
                message = _("%(issue)s has been lent or bound, so it can only be withdrawn.")
                raise Refusal(message % {"issue": item.issue}) from error
        Issue.objects.filter(pk__in={item.issue_id for item in items}, items=None).delete()


def _refuse_if_bound(item: Item) -> None:
    if item.bound_in:
        message = _("%(issue)s is bound into %(volume)s. Work on that, or unbind it first.")
        raise Refusal(message % {"issue": item.issue, "volume": item.bound_in.issue})
