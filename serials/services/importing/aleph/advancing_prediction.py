"""Moves a title's prediction past its imported items, so that opening does not repeat them."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import islice, takewhile

from django.utils.translation import gettext as _

from library.models import LibrarySettings
from serials import prediction
from serials.designation import IssueIndex
from serials.models import Issue, Item, Schedule, Title, Unit
from serials.prediction import years_in
from serials.services import forecasts
from serials.services.importing import history
from serials.services.importing.aleph.item_matching import NOWHERE, PredictedIssues
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.opening import Opened, Opener, receives

# A year-only date is 1 January, and its volume may end in the year after.
_LOOK_AHEAD = timedelta(days=3 * 366)
# How far behind the others a copy may be and still get the issues that it lacks.
_LONGEST_LAG = timedelta(days=366)
_MOST_ISSUES, _MOST_IRREGULAR_ISSUES = 100_000, 2000


def advance_prediction(title_id: int, run: ImportRun, *, is_up_to_date: bool = False) -> Report:
    """Move the title's Schedule or starting points past its Aleph items.

    Our own export `is_up_to_date`, so its starting points are left where they are.
    """
    report = Report()
    title = run.lock(Title(pk=title_id))
    items = list(title.items.exclude(aleph_sequence=None).select_related("issue"))
    # Once for each state of the data: a rerun must not undo what staff have done since.
    key = history.aleph_items(
        max((each.pk for each in items), default=0), title.subscriptions.count()
    )
    if not items or history.has_seen(title, key):
        return report
    if not is_up_to_date:
        _supply_volume(title, items, report)
    title = forecasts.with_forecasts(Title.objects.filter(pk=title_id)).get()
    predicting = forecasts.forecasts_of(title, LibrarySettings.current())
    for each in [] if is_up_to_date else predicting:
        try:
            _move(each, [item for item in items if _belongs(item.issue, each)], run, report)
        except prediction.PatternError as error:
            report.notes.append(f"{title}: {error}")
    if predicting:
        history.remember(title, key)
        run.log("prediction.advanced_by_import", title)
    return report


def _belongs(issue: Issue, series: forecasts.Forecast) -> bool:
    return issue.unit == series.unit and (
        issue.unit == Unit.MAIN or issue.pattern == series.pattern
    )


def _supply_volume(title: Title, items: list[Item], report: Report) -> None:
    """Work out a yearly Schedule's volume from the latest item, if the Z08 dump lacked it."""
    schedule = Schedule.objects.filter(title=title, volume="", part="").first()
    if not schedule or (schedule.volume_every, schedule.volume_unit) not in ((1, "Y"), (12, "M")):
        return
    latest = max((item.issue for item in items), key=lambda issue: issue.date)
    volume, years = latest.values.get("a", ""), years_in(latest.values.get("i", ""))
    if years and "b" in latest.values and volume.isdecimal() and len(volume) < 4:
        number = int(volume) + int(schedule.year[:4]) - years[0]
        if number > 0:
            schedule.volume = str(number)
            schedule.save()
            note = _("%(title)s: the Schedule's volume was worked out from the items. Check it.")
            report.notes.append(note % {"title": title})


def _move(series: forecasts.Forecast, items: list[Item], run: ImportRun, report: Report) -> None:
    if not items:
        return
    horizon = max(item.issue.date for item in items) + _LOOK_AHEAD
    predicted = PredictedIssues(_coming(series, horizon), dated=not series.irregular)
    if not (passed := _passed(series, predicted, items)):
        return
    if isinstance(series, forecasts.ScheduleForecast):
        moved = _move_schedule(series, passed, items, run, report)
    elif moved := passed < len(predicted.issues):
        series.record.text = predicted.issues[passed].start  # type: ignore[union-attr]
    if moved:
        series.record.save()
        report.updated["starting_points"] += 1


def _coming(series: forecasts.Forecast, horizon: date) -> list[prediction.Issue]:
    """List the predicted issues up to the horizon, and the one after."""
    issues = _all_issues(series)
    if series.irregular:
        return list(islice(issues, _MOST_IRREGULAR_ISSUES))
    near = list(takewhile(lambda each: each.date <= horizon, islice(issues, _MOST_ISSUES)))
    return near + list(islice(_all_issues(series), len(near), len(near) + 1))


def _all_issues(series: forecasts.Forecast) -> Iterator[prediction.Issue]:
    if isinstance(series, forecasts.PatternForecast):
        yield from series.rule.issues(series.record.text, series.title.language)
    elif isinstance(series, forecasts.ScheduleForecast):
        rule = series.rule
        while True:
            yield from rule.cycle()
            rule = rule.following()


def _passed(series: forecasts.Forecast, predicted: PredictedIssues, items: list[Item]) -> int:
    """Count the first issues that no copy still awaits. An item with no link counts for all."""
    reach = {
        each: predicted.reach([i.issue for i in items if i.subscription_id in (each.pk, None)])
        for each in series.subscriptions()
    }
    last = max(reach.values()) if reach else predicted.reach([item.issue for item in items])
    if last == NOWHERE or series.irregular:
        return last + 1
    for place, issue in enumerate(predicted.issues[: last + 1]):
        is_recent = predicted.issues[last].date - issue.date < _LONGEST_LAG
        if is_recent and any(n < place and receives(each, issue.date) for each, n in reach.items()):
            return place
    return last + 1


def _move_schedule(
    series: forecasts.ScheduleForecast,
    passed: int,
    items: list[Item],
    run: ImportRun,
    report: Report,
) -> bool:
    """Move a Schedule on by whole volumes, and open the rest of a volume that has begun."""
    volumes, within = 0, passed
    while within >= (issues := len(series.cycle())):
        volumes, within = volumes + 1, within - issues
        series.move_on()
    if not within or not _would_repeat(series, series.cycle()[:within], items):
        return bool(volumes)
    opener = Opener(Opened(), run.by)
    if not opener.take_cycle(_RestOfVolume(series, within), late_starters=True, or_stay=True):
        return bool(volumes)
    opener.save()
    note = _("%(title)s: the rest of the volume was opened. Expected items: %(count)s.")
    report.notes.append(note % {"title": series.title, "count": opener.opened.items})
    return True


def _would_repeat(
    series: forecasts.Forecast, passed: Sequence[prediction.Issue], items: list[Item]
) -> bool:
    """Say whether opening these issues would add an item that was imported already.

    Opening leaves out only what a copy has under its own link.
    """
    index = IssueIndex(item.issue for item in items)
    held = {(item.issue, item.subscription_id) for item in items}
    for each in passed:
        twin = index.twin_of(
            series.designation_of(each), by_date=series.numbers_repeat_within_a_year
        )
        takers = [copy for copy in series.subscriptions() if receives(copy, each.date)]
        if any((twin, taker.pk) not in held for taker in takers):
            return True
    return False


class _RestOfVolume(forecasts.Forecast):
    def __init__(self, whole: forecasts.ScheduleForecast, first: int) -> None:
        self.whole, self.first = whole, first
        self.title, self.record = whole.title, whole.record
        self.numbers_repeat_within_a_year = whole.numbers_repeat_within_a_year

    def cycle(self) -> Sequence[prediction.Issue]:
        return self.whole.cycle()[self.first :]

    def move_on(self) -> None:
        self.whole.move_on()
