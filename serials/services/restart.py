"""When the publisher changes course: replace the items still expected by a new prediction."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.contrib.auth.models import User
from django.db.models import Max, Q
from django.utils.translation import gettext as _

from library.models import LibrarySettings
from serials.designation import IssueIndex
from serials.models import Issue, Item, Title, Unit
from serials.models.items import ItemQuerySet
from serials.services import items, life_cycle, log, permissions
from serials.services.forecasts import Forecast, forecasts_of, with_forecasts
from serials.services.locks import require_lock
from serials.services.opening import Opened, Opener

Line = tuple[date, str]
# A description need not show the month, so dates this far apart tell two issues apart.
_ANOTHER_DATE = timedelta(days=27)


@dataclass
class Replacement:
    """Issues by date and description. Those that come out the same are in neither list."""

    removed: list[Line]
    added: list[Line]
    untouched: list[Line]
    # Newly predicted issues that are left out, because an untouched one has their number.
    clashes: list[Line]
    # Issues that stay, each with the unsaved issue that it is under the corrected volume.
    misnumbered: list[tuple[Issue, Issue]]


def items_from(forecast: Forecast, first_date: date) -> ItemQuerySet:
    """The predicted items of a saved forecast, from this date on."""
    series = (
        Q(issue__unit=Unit.MAIN)
        if forecast.unit == Unit.MAIN
        else Q(issue__pattern=forecast.pattern)
    )
    return Item.objects.filter(
        series,
        subscription__in=forecast.subscriptions(),
        issue__predicted=True,
        issue_date__gte=first_date,
        extra_copy=False,
    )


def replace_expected(
    forecast: Forecast, first_date: date, *, by: User | None = None
) -> Replacement:
    """Open the saved forecast as far ahead as the old one was open."""
    require_lock(forecast.title.pk)
    replaced = life_cycle.untouched(items_from(forecast, first_date))
    permissions.require_all(
        replaced, by, _("This would replace items of a sublibrary that you cannot work in.")
    )
    old = list(replaced.select_related("issue"))
    kept = items_from(forecast, first_date).exclude(pk__in=[item.pk for item in old])
    untouched = list(kept.select_related("issue"))
    forecast.title.items.expected().exclude(doubt="").update(doubt="", doubted_until=None)
    new, met_again = reopen(forecast, old, by=by)
    differing = [pair for pair in met_again if _differ(*pair)]
    misnumbered = [
        (twin, issue)
        for issue, twin in differing
        if issue.designation.differs_only_in_volume(twin.designation)
        and issue.designation.volume != twin.designation.volume
    ]
    clashes = [
        (issue.date, issue.description)
        for issue, twin in differing
        if (twin, issue) not in misnumbered
    ]
    log.record("prediction.replaced", forecast.title, by, old=len(old), new=len(new))
    before, after = _lines(old), _lines(new)
    return Replacement(
        sorted(before - after),
        sorted(after - before),
        sorted(_lines(untouched)),
        clashes,
        misnumbered,
    )


def reopen(
    forecast: Forecast, old: list[Item], *, by: User | None = None
) -> tuple[list[Item], list[tuple[Issue, Issue]]]:
    """Put the forecast's items in the place of these untouched ones.

    Returns the new items, and each predicted issue that the title had already, with that issue.
    """
    life_cycle.discard(old)
    newest = Item.objects.aggregate(pk=Max("pk"))["pk"] or 0
    forecast = _reloaded(forecast)
    opener, horizon = Opener(Opened(), by), max((item.issue_date for item in old), default=date.min)
    opener.take_cycle(forecast, late_starters=True)
    while not forecast.irregular and forecast.cycle()[0].date <= horizon:
        opener.take_cycle(forecast, late_starters=True)
    opener.save()
    new = list(forecast.title.items.filter(pk__gt=newest).select_related("issue"))
    _carry_over(old, new)
    return new, opener.met_again


def _differ(issue: Issue, twin: Issue) -> bool:
    return twin.description != issue.description or abs(twin.date - issue.date) > _ANOTHER_DATE


def correct_volumes(replacement: Replacement, *, by: User | None = None) -> None:
    """Give the issues that stayed the volume that the corrected prediction has for them."""
    for known, corrected in replacement.misnumbered:
        if copies := list(known.items.all()):
            items.edit_issue(copies, corrected, by=by)


def _reloaded(forecast: Forecast) -> Forecast:
    title = with_forecasts(Title.objects.filter(pk=forecast.title.pk)).get()
    return next(
        each
        for each in forecasts_of(title, LibrarySettings.current())
        if each.record == forecast.record
    )


def _lines(listed: list[Item]) -> set[Line]:
    return {(item.issue_date, item.issue.description) for item in listed}


def _carry_over(old: list[Item], new: list[Item]) -> None:
    """Barcodes may be printed already, and notes were typed by staff."""
    earlier = {(item.subscription_id, item.issue_id): item for item in old}
    index = IssueIndex(item.issue for item in old)
    for item in new:
        issue = index.twin_of(item.issue.designation)
        twin = earlier.pop((item.subscription_id, issue.pk), None) if issue else None
        if twin and (twin.barcode or twin.note):
            item.barcode, item.note = twin.barcode or item.barcode, twin.note
            item.save()
