"""The items that a renewed subscription would have had, had it never been due to end."""

from django.contrib.auth.models import User
from django.utils import timezone

from serials.models import Period, Title
from serials.services.catching_up import catch_up
from serials.services.opening import Opened, Opener, open_titles_until
from serials.services.runs import runs_of, with_runs


def open_items(renewed: list[Period], *, by: User | None = None) -> None:
    """Cycles that lie ahead are left to be opened as usual. The titles are locked."""
    today = timezone.localdate()
    _join_opened_cycles(renewed, by)
    if lapsed := [period for period in renewed if period.starts_on <= today]:
        open_titles_until([period.subscription.title_id for period in lapsed], today, Opened())
        # Opening leaves out a copy that began within the cycle.
        _join_opened_cycles(lapsed, by)


def _join_opened_cycles(renewed: list[Period], by: User | None) -> None:
    """What a subscription lacked before its renewal stays lacking, or it would be claimed."""
    opener = Opener(Opened(), by)
    starts = {period.subscription_id: period.starts_on for period in renewed}
    titles = Title.objects.filter(pk__in={period.subscription.title_id for period in renewed})
    for title in with_runs(titles):
        runs = runs_of(title, opener.settings)
        for subscription in title.subscriptions.all():
            if subscription.pk in starts:
                catch_up(subscription, opener, runs, since=starts[subscription.pk])
