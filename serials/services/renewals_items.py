"""The items that a renewed subscription would have had, had it never been due to end."""

from datetime import date

from django.contrib.auth.models import User
from django.utils import timezone

from serials.models import Item, Period, Subscription, Title
from serials.services.catching_up import _catch_up
from serials.services.opening import Opened, Opener, open_titles_until
from serials.services.runs import runs_of, with_runs


class _RenewalOpener(Opener):
    """What a subscription lacked before its renewal stays lacking, or it would be claimed."""

    def __init__(self, renewed: list[Period], by: User | None) -> None:
        super().__init__(Opened(), by)
        self.starts = {period.subscription_id: period.starts_on for period in renewed}

    def item_for(
        self, subscription: Subscription, issue_id: int, day: date, irregular: bool
    ) -> Item | None:
        if day < self.starts[subscription.pk]:
            return None
        return super().item_for(subscription, issue_id, day, irregular)


def open_items(renewed: list[Period], *, by: User | None = None) -> None:
    """Cycles that lie ahead are left to be opened as usual. The titles are locked."""
    today = timezone.localdate()
    _join_opened_cycles(renewed, by)
    if lapsed := [period for period in renewed if period.starts_on <= today]:
        open_titles_until([period.subscription.title_id for period in lapsed], today, Opened())
        # Opening leaves out a copy that began within the cycle.
        _join_opened_cycles(lapsed, by)


def _join_opened_cycles(renewed: list[Period], by: User | None) -> None:
    opener = _RenewalOpener(renewed, by)
    titles = Title.objects.filter(pk__in={period.subscription.title_id for period in renewed})
    for title in with_runs(titles):
        irregular = {run.pattern for run in runs_of(title, opener.settings) if run.irregular}
        for subscription in title.subscriptions.all():
            if subscription.pk in opener.starts:
                _catch_up(subscription, opener, irregular)
