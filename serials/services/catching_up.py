"""Opening on demand: Open All for one subscription, and the next cycle when a title has run out."""

from datetime import date, timedelta

from django.contrib.auth.models import User
from django.db.models import Max, Min, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import LibrarySettings
from serials.models import Issue, Item, Subscription, Title, Unit
from serials.services import log
from serials.services.locks import changing
from serials.services.opening import Opened, Opener, receives
from serials.services.runs import Run, runs_of, with_runs

# A piece in hand is hardly further ahead of its predicted date than this.
_EARLIEST_ARRIVAL = timedelta(days=370)


def open_all(subscription: Subscription, *, by: User | None = None) -> Opened:
    """Give the subscription the opened issues that it lacks; if it lacks none, the next cycle."""
    with changing(subscription.title_id):
        subscription = Subscription.objects.prefetch_related("periods").get(pk=subscription.pk)
        if subscription.current_period.direct_delivery:
            raise Refusal(_("This subscription is delivered directly, so it has no items."))
        opener, runs = Opener(Opened(), by), _runs(subscription.title_id)
        catch_up(subscription, opener, runs)
        if not opener.opened.items:
            for run in runs:
                if subscription in run.subscriptions() and any(
                    receives(subscription, issue.date) for issue in run.cycle()
                ):
                    opener.take_cycle(run, late_starters=True)
            opener.save()
        if not opener.opened.items:
            raise Refusal(
                _("Nothing to open. Check the subscription's dates and the Prediction tab.")
            )
        log.record(
            "subscription.opened_all", subscription.current_period, by, count=opener.opened.items
        )
        return opener.opened


def catch_up(
    subscription: Subscription, opener: Opener, runs: list[Run], since: date = date.min
) -> None:
    """Items for opened issues before the subscription's first or after its last: no deleted one."""
    irregular = {run.pattern for run in runs if run.irregular}
    own = subscription.items.filter(issue__predicted=True)
    held = own.aggregate(first=Min("issue__date"), last=Max("issue__date"))
    lacking = (
        Issue.objects.filter(title=subscription.title_id, predicted=True, merged_into=None)
        .filter(
            Q(date__lt=held["first"] or date.max) | Q(date__gt=held["last"] or date.max),
            date__gte=since,
        )
        .exclude(items__subscription=subscription)
        .exclude(items__state=Item.State.NOT_PUBLISHED)
        .exclude(pattern__starts__subscription=subscription)
        .select_related("pattern")
    )
    items = [
        opener.item_for(subscription, issue.pk, issue.date, issue.pattern in irregular)
        for issue in lacking
        if receives(subscription, issue.date)
    ]
    opener.add_items(filter(None, items))


def open_when_run_out(title: Title, subscriptions: set[int], *, by: User | None = None) -> int:
    """Open the main run's next cycle, and any more that have begun. The title is locked."""
    today, opener = timezone.localdate(), Opener(Opened(), by)
    runs = _runs(title.pk)
    # A copy that began in mid-cycle lacks issues that are open already.
    for subscription in Subscription.objects.filter(pk__in=subscriptions).prefetch_related(
        "periods"
    ):
        catch_up(subscription, opener, runs, since=today - _EARLIEST_ARRIVAL)
    for run in [] if opener.opened.items else runs:
        if run.unit == Unit.MAIN and any(each.pk in subscriptions for each in run.subscriptions()):
            horizon = today + _EARLIEST_ARRIVAL
            while run.cycle()[0].date <= horizon and opener.take_cycle(
                run, late_starters=True, or_stay=True
            ):
                if run.irregular:
                    break
                horizon = today
    opener.save()
    return opener.opened.items


def _runs(title_id: int) -> list[Run]:
    runs = runs_of(with_runs(Title.objects.filter(pk=title_id)).get(), LibrarySettings.current())
    for run in runs:
        run.pass_over_early_cycles()
    return runs
