"""When the publisher changes course: replace the items still expected by a new prediction."""

from dataclasses import dataclass
from datetime import date

from django.contrib.auth.models import User
from django.db.models import Max, Q

from library.models import LibrarySettings
from serials.models import Issue, Item, Title, Unit
from serials.models.items import ItemQuerySet
from serials.services import log
from serials.services.issue_index import IssueIndex
from serials.services.opening import Opened, Opener
from serials.services.runs import Run, runs_of, with_runs

Line = tuple[date, str]


@dataclass
class Replacement:
    """Issues by date and description. Those that come out the same are in neither list."""

    removed: list[Line]
    added: list[Line]
    untouched: list[Line]
    # Newly predicted issues that are left out, because an untouched one has their number.
    clashes: list[Line]


def items_from(run: Run, first_date: date) -> ItemQuerySet:
    """The predicted items of a saved run, from this date on."""
    series = Q(issue__unit=Unit.MAIN) if run.unit == Unit.MAIN else Q(issue__pattern=run.pattern)
    return Item.objects.filter(
        series,
        subscription__in=run.subscriptions(),
        issue__predicted=True,
        issue_date__gte=first_date,
        extra_copy=False,
    )


def replaceable(items: ItemQuerySet) -> ItemQuerySet:
    return items.expected().filter(claims=None, loans=None, holds=None)


def replace_expected(run: Run, first_date: date, *, by: User | None = None) -> Replacement:
    """Open the saved run as far as the old one was open. The caller has locked the title."""
    old = list(replaceable(items_from(run, first_date)).select_related("issue"))
    Item.objects.filter(pk__in=[item.pk for item in old]).delete()
    Issue.objects.filter(pk__in={item.issue_id for item in old}, items=None).delete()
    untouched = list(items_from(run, first_date).select_related("issue"))
    newest = run.title.items.aggregate(pk=Max("pk"))["pk"] or 0

    run = _reloaded(run)
    clashes = _clashes(run, untouched)
    opener, horizon = Opener(Opened(), by), max((item.issue_date for item in old), default=date.min)
    opener.take_cycle(run, late_starters=True)
    while not run.irregular and run.cycle()[0].date <= horizon:
        opener.take_cycle(run, late_starters=True)
    opener.save()

    new = list(run.title.items.filter(pk__gt=newest).select_related("issue"))
    _carry_over(old, new)
    log.record("prediction.replaced", run.title, by, old=len(old), new=len(new))
    before, after = _lines(old), _lines(new)
    return Replacement(
        sorted(before - after), sorted(after - before), sorted(_lines(untouched)), clashes
    )


def _clashes(run: Run, untouched: list[Item]) -> list[Line]:
    index, clashes = IssueIndex(item.issue for item in untouched), []
    for each in run.cycle():
        pattern_id = run.pattern.pk if run.pattern else None
        issue = Issue(
            title_id=run.title.pk,
            unit=run.unit,
            pattern_id=pattern_id,
            values=each.subfields,
            date=each.date,
        )
        twin = index.twin_of(issue)
        if twin and twin.description != each.description:
            clashes.append((each.date, each.description))
    return clashes


def _reloaded(run: Run) -> Run:
    title = with_runs(Title.objects.filter(pk=run.title.pk)).get()
    return next(
        each for each in runs_of(title, LibrarySettings.current()) if each.record == run.record
    )


def _lines(items: list[Item]) -> set[Line]:
    return {(item.issue_date, item.issue.description) for item in items}


def _carry_over(old: list[Item], new: list[Item]) -> None:
    """Barcodes may be printed already, and notes were typed by staff."""
    earlier = {(item.subscription_id, item.issue.sort_key): item for item in old}
    for item in new:
        twin = earlier.get((item.subscription_id, item.issue.sort_key))
        if twin and (twin.barcode or twin.note):
            item.barcode, item.note = twin.barcode or item.barcode, twin.note
            item.save()
