"""Deleting a mistaken period or subscription, with the items that are only its forecast."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from library.errors import Refusal
from serials.log_actions import Phrase
from serials.models import Item, Period, RoutingList
from serials.models.items import ItemQuerySet
from serials.services import inheritance, life_cycle, log, permissions
from serials.services.locks import changing


@dataclass
class Deletion:
    """A deletion says what would go with a period, or with its `whole` subscription."""

    period: Period
    whole: bool = False

    def __post_init__(self) -> None:
        self.whole = self.whole or self.period.subscription.periods.count() == 1

    @property
    def items(self) -> ItemQuerySet:
        if self.whole:
            return Item.objects.filter(subscription=self.period.subscription_id)
        return Item.objects.filter(period=self.period)

    @property
    def lists(self) -> list[RoutingList]:
        return list(self.period.subscription.routing_lists.all()) if self.whole else []

    @cached_property
    def count(self) -> int:
        return self.items.count()

    @cached_property
    def heir(self) -> Period | None:
        """Return the period that ends the day before this one, and so could run on instead."""
        eve = self.period.starts_on - timedelta(1)
        return None if self.whole else self.period.subscription.periods.filter(ends_on=eve).first()

    @cached_property
    def obstacle(self) -> str:
        """Name what has happened that would be lost, if anything has."""
        spare = life_cycle.untouched(self.items).values("pk")
        if item := self.items.exclude(pk__in=spare).in_issue_order().first():
            return _what_happened_to(item) % {
                "issue": item.issue,
                "state": item.get_state_display(),
            }
        routed = RoutingList.objects.filter(
            Q(trips__isnull=False) | Q(stops__sent_on__isnull=False),
            subscription=self.period.subscription_id,
        )
        if used := routed.first() if self.whole else None:
            return _("Issues have been routed by %(list)s.") % {"list": used}
        return ""


def _what_happened_to(item: Item) -> str:
    if item.loans.exists():
        return _("%(issue)s has been lent.")
    if item.arrived_on:
        return _("%(issue)s has arrived.")
    if item.claims.exists():
        return _("%(issue)s has been claimed.")
    if item.holds.exists():
        return _("%(issue)s has been held for a patron.")
    return _("%(issue)s is marked “%(state)s”.")


def delete_period(
    period: Period, *, whole: bool = False, with_items: int = 0, by: User | None = None
) -> None:
    """Delete a period, or its subscription if it is the only one or `whole` says so.

    `with_items` is the number of untouched items that the user has agreed to lose with it.
    """
    with changing(period.subscription.title_id):
        deletion = Deletion(period, whole)
        _check(deletion, by)
        if deletion.count > with_items:
            message = ngettext(
                "%(count)s item belongs to it, and would go too. Open it again to confirm that.",
                "%(count)s items belong to it, and would go too. Open it again to confirm that.",
                deletion.count,
            )
            raise Refusal(message % {"count": deletion.count})
        gone = Phrase(
            gettext_lazy("expected items: %(items)s, routing lists: %(lists)s"),
            {"items": deletion.count, "lists": len(deletion.lists)},
        )
        remark = {"remark": gone} if deletion.count or deletion.lists else {}
        what = period.subscription if whole else period
        log.record("subscription.deleted", period, by, what=what, **remark)
        # Prediction has moved past these issues, so Open All needs them for the right subscription.
        life_cycle.discard(list(deletion.items), keep_predicted=True)
        (period.subscription if deletion.whole else period).delete()


def give_back(period: Period, *, by: User | None = None) -> Period:
    """Delete a period, and give its days and expected items to the one before, which is returned.

    The caller saves that period, whose end has been moved.
    """
    with changing(period.subscription.title_id):
        deletion = Deletion(period)
        if not (heir := deletion.heir):
            raise Refusal(_("No period ends on the day before this one starts."))
        _check(deletion, by)
        permissions.require_all(Period.objects.filter(pk=heir.pk), by, _another_sublibrary())
        log.record("subscription.deleted", period, by, what=period)
        inheritance.fall_back(period, heir)
        period.delete()
        heir.ends_on = period.ends_on
        return heir


def _another_sublibrary() -> str:
    return _("Part of it belongs to another sublibrary, so you cannot delete it.")


def _check(deletion: Deletion, by: User | None) -> None:
    permissions.require_all(deletion.items, by, _another_sublibrary())
    if deletion.whole:
        periods = Period.objects.filter(subscription=deletion.period.subscription_id)
        permissions.require_all(periods, by, _another_sublibrary())
    if deletion.obstacle:
        message = _("%(reason)s So this cannot be deleted. End it instead.")
        raise Refusal(message % {"reason": deletion.obstacle})
