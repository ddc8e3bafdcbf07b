"""Mending mistakes in items: a wrong check-in, a wrong number, a wrong copy, a deletion."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from serials.designation import IssueIndex
from serials.models import Issue, Item, Revision, Subscription
from serials.models.items import ItemQuerySet
from serials.services import check_in, following, items, life_cycle, revisions
from serials.services.life_cycle import Receipt
from serials.services.locks import changing


def could_have_been(item: Item, allowed: ItemQuerySet) -> ItemQuerySet:
    """An arrival can be moved to its copy's other issues, and to its issue's other copies."""
    waiting = allowed.filter(title=item.title_id, arrived_on=None, bound_in=None)
    return waiting.filter(subscription=item.subscription_id) | waiting.filter(issue=item.issue_id)


def move_arrival(wrong: Item, right: Item, *, by: User | None = None) -> Receipt:
    """Move the arrival, and take back what it did to the issues and the pattern where possible."""
    with changing(wrong.title_id):
        receipt = life_cycle.move_arrival(wrong, right, by=by)
        check_in.undo_what_it_caused(wrong, by=by)
        left = Item.objects.filter(pk=wrong.pk).select_related("issue")
        never_foreseen = life_cycle.untouched(left).filter(issue__predicted=False)
        life_cycle.discard(
            list(never_foreseen | life_cycle.untouched(left).filter(extra_copy=True))
        )
        if expected := left.first():
            receipt.remarks.insert(0, _("%(issue)s is expected again.") % {"issue": expected.issue})
        following.after_undoing(wrong)
        following.after_arrival(receipt, by=by)
    return receipt


def renumber(copies: Sequence[Item], edited: Issue, *, by: User | None = None) -> list[Receipt]:
    """Edit the issue of these items. One that takes an expected issue's number was that issue."""
    receipts, plain = [], []
    with changing(edited.title_id):
        for item in map(life_cycle.fresh, copies):
            if right := _expected_as(item, edited):
                receipts.append(move_arrival(item, right, by=by))
            else:
                plain.append(item)
        if plain and not receipts:
            items.edit_issue(plain, edited, by=by)
    return receipts


def _expected_as(item: Item, edited: Issue) -> Item | None:
    if not item.arrived_on or edited.designation.shares_a_number_with(item.issue.designation):
        return None
    waiting = item.title.items.filter(subscription=item.subscription_id, arrived_on=None)
    by_issue = {each.issue: each for each in waiting.select_related("issue")}
    twin = IssueIndex(by_issue).twin_of(edited.designation)
    return (
        by_issue[twin] if twin and twin.designation.numbers == edited.designation.numbers else None
    )


def edit(
    copies: Sequence[Item], values: dict[str, Any], *, by: User | None = None
) -> list[Receipt]:
    """Set these fields on all of the items. An arrival date is set only where there is one.

    A piece that is given to another subscription, which still expects its issue, arrives there.
    """
    values, receipts = dict(values), []
    day, taker = values.pop("arrived_on", None), values.get("subscription")
    with changing(*{item.title_id for item in copies}):
        for item in map(life_cycle.fresh, copies):
            if day and item.arrived_on:
                life_cycle.redate_arrival(item, day, by=by)
            if right := _awaited_by(taker, item):
                receipts.append(move_arrival(item, right, by=by))
                item = right
            if values:
                items.edit_items([item], values, by=by)
    return receipts


def _awaited_by(taker: Subscription | None, item: Item) -> Item | None:
    if not (taker and item.arrived_on) or taker.pk == item.subscription_id:
        return None
    return item.issue.items.filter(subscription=taker, arrived_on=None).first()


def delete(copies: Sequence[Item], *, by: User | None = None) -> list[Revision]:
    """Delete the items so that each issue's can be brought back by themselves."""
    made = []
    with changing(*{item.title_id for item in copies}):
        by_issue = groupby(sorted(copies, key=lambda item: item.issue_id), lambda item: item.issue)
        for issue, own in by_issue:
            days = [issue.date, *issue.merged_from.values_list("date", flat=True)]
            with revisions.recording(issue.title_id, min(days), max(days)) as revision:
                revision.entry = life_cycle.delete(list(own), by=by)[-1]
            made.append(revision)
    return made
