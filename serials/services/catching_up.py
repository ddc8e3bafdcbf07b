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
from serials.services.forecasts import Forecast, forecasts_of, with_forecasts
from serials.services.held_issues import HeldIssues
from serials.services.locks import changing, require_lock
from serials.services.opening import Opened, Opener, receives

# A piece in hand is hardly further ahead of its predicted date than this.
_EARLIEST_ARRIVAL = timedelta(days=370)


def open_all(subscription: Subscription, *, by: User | None = None) -> Opened:
    """Give the subscription the opened issues that it lacks; if it lacks none, the next cycle."""
    with changing(subscription.title_id):
        subscription = Subscription.objects.prefetch_related("periods").get(pk=subscription.pk)
        if subscription.current_period.direct_delivery:
            raise Refusal(_("This subscription is delivered directly, so it has no items."))
        opener, forecasts = Opener(Opened(), by), title_forecasts(subscription.title_id)
        catch_up(subscription, opener, forecasts)
        if not opener.opened.items:
            for forecast in forecasts:
                if subscription in forecast.subscriptions() and any(
                    receives(subscription, issue.date) for issue in forecast.cycle()
                ):
                    opener.take_cycle(forecast, late_starters=True)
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
    subscription: Subscription, opener: Opener, forecasts: list[Forecast], since: date = date.min
) -> None:
    """Give the subscription the opened issues that lie before its first item or after its last.

    A gap between its items stays, because staff have deleted what was there.
    """
    irregular = {forecast.pattern for forecast in forecasts if forecast.irregular}
    own = subscription.items.filter(issue__predicted=True)
    dates = own.aggregate(first=Min("issue__date"), last=Max("issue__date"))
    lacking = (
        Issue.objects.filter(title=subscription.title_id, predicted=True, merged_into=None)
        .filter(
            Q(date__lt=dates["first"] or date.max) | Q(date__gt=dates["last"] or date.max),
            date__gte=since,
        )
        .exclude(items__subscription=subscription)
        .exclude(items__state=Item.State.NOT_PUBLISHED)
        .exclude(pattern__starts__subscription=subscription)
        .select_related("pattern")
        .prefetch_related("merged_from")
    )
    wanted = [issue for issue in lacking if receives(subscription, issue.date)]
    held, items = HeldIssues([subscription.pk] if wanted else []), []
    for issue in wanted:
        if held.take(subscription.pk, issue):
            is_irregular = issue.pattern in irregular
            items.append(opener.item_for(subscription, issue.pk, issue.date, is_irregular))
    opener.add_items(filter(None, items))


def open_when_run_out(title: Title, subscriptions: set[int], *, by: User | None = None) -> int:
    """Open the main run's next cycle, and any more that have begun."""
    require_lock(title.pk)
    today, opener = timezone.localdate(), Opener(Opened(), by)
    forecasts = title_forecasts(title.pk)
    # A copy that began in mid-cycle lacks issues that are open already.
    for subscription in Subscription.objects.filter(pk__in=subscriptions).prefetch_related(
        "periods"
    ):
        catch_up(subscription, opener, forecasts, since=today - _EARLIEST_ARRIVAL)
    for forecast in [] if opener.opened.items else forecasts:
        if forecast.unit == Unit.MAIN and any(
            each.pk in subscriptions for each in forecast.subscriptions()
        ):
            horizon = today + _EARLIEST_ARRIVAL
            while forecast.cycle()[0].date <= horizon and opener.take_cycle(
                forecast, late_starters=True, or_stay=True
            ):
                if forecast.irregular:
                    break
                horizon = today
    opener.save()
    return opener.opened.items


def open_ahead(latest: Issue, count: int, *, by: User | None = None) -> None:
    """Open cycles of the main run until so many issues after this one are expected."""
    later = Issue.objects.filter(
        title=latest.title_id,
        unit=Unit.MAIN,
        date__gte=latest.date,
        items__state=Item.State.EXPECTED,
    )
    lacking = count - later.exclude(pk=latest.pk).distinct().count()
    if lacking > 0:
        opener = Opener(Opened(), by)
        for forecast in [
            each for each in title_forecasts(latest.title_id) if each.unit == Unit.MAIN
        ]:
            wanted = lacking if not forecast.irregular else lacking - count + 1
            while wanted > 0:
                wanted -= len(forecast.cycle())
                if not opener.take_cycle(forecast, late_starters=True, or_stay=True):
                    break
        opener.save()


def open_through(title_id: int, unit: str, day: date, *, by: User | None = None) -> None:
    """Open the cycles of this unit up to the one that has an issue of this date."""
    opener = Opener(Opened(), by)
    for forecast in title_forecasts(title_id):
        while forecast.unit == unit and forecast.cycle()[0].date <= day:
            opener.take_cycle(forecast, late_starters=True)
            if forecast.irregular:
                break
    opener.save()


def title_forecasts(title_id: int) -> list[Forecast]:
    forecasts = forecasts_of(
        with_forecasts(Title.objects.filter(pk=title_id)).get(), LibrarySettings.current()
    )
    for forecast in forecasts:
        forecast.pass_over_early_cycles()
    return forecasts
