"""Loads a row's Schedule, patterns or frequency, for a title that has no prediction yet."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest

from django.utils import timezone
from django.utils.translation import gettext as _

from library.models import LibrarySettings
from library.plain_text import words
from serials.exchange.spreadsheets.cells import says_nothing, whole_number
from serials.frequencies import frequency_code
from serials.models import Pattern, Schedule, StartingPoint, Subscription, Title, Unit
from serials.prediction import PatternError, parse_pattern
from serials.prediction.questions import pattern_for
from serials.services.forecasts import ScheduleForecast
from serials.services.importing import history
from serials.services.importing.spreadsheets.fields import read_fields
from serials.services.importing.spreadsheets.loading import Loading
from serials.services.prediction import save_pattern, save_schedule

_LARGEST_NUMBER = 999_999
_CAPTION = re.compile(r"^(?:v|vol|volume|no|nr|number|issue|jg|jahrgang|bd|band|heft|#)\.? ?", re.I)
_EXCEPTIONS = {"except", "ausser", "combined", "double", "doppelheft", "with", "mit", "plus"}


def load_prediction(loading: Loading, title: Title) -> None:
    """Give the title the row's prediction, unless it has one or staff have removed a sheet's."""
    key = history.sheet_prediction()
    if not _has_prediction(title) and not history.has_seen(title, key):
        _load_prediction(loading, title)
        if _has_prediction(title):
            history.remember(title, key)


def _has_prediction(title: Title) -> bool:
    has_schedule = Schedule.objects.filter(title=title).exists()
    return has_schedule or title.patterns.filter(current=True).exists()


def _load_prediction(loading: Loading, title: Title) -> None:
    row = loading.row
    if row["schedule.first_date"] or row["schedule.year"]:
        _load_schedule(loading, title)
        return
    if not row["853.text"] and not says_nothing(row["title.frequency"]):
        _load_frequency(loading, title)
    for unit in Unit.values:
        for text, start in _with_patterns(loading, unit, "start"):
            with _faults_of(loading, unit, "start"):
                _save(loading, Pattern(title=title, unit=unit, text=text), start)


def load_own_starts(loading: Loading, subscription: Subscription) -> None:
    for unit in Unit.values:
        patterns = subscription.title.patterns.filter(unit=unit, current=True)
        for text, start in _with_patterns(loading, unit, "own_start"):
            if start and (pattern := patterns.filter(text=text).first()):
                with _faults_of(loading, unit, "own_start"):
                    own = StartingPoint(pattern=pattern, subscription=subscription, text=start)
                    save_pattern(own, by=loading.run.by)
                loading.count("starting_points", created=True)


def _with_patterns(loading: Loading, unit: str, column: str) -> Iterator[tuple[str, str]]:
    """Yield each line's pattern, with the same line of the other column."""
    texts, starts = loading.row.lines(f"{unit}.text"), loading.row.lines(f"{unit}.{column}")
    for text, start in zip_longest(texts, starts, fillvalue=""):
        if not says_nothing(text):
            yield text, "" if says_nothing(start) else start


@contextmanager
def _faults_of(loading: Loading, unit: str, start_column: str) -> Iterator[None]:
    try:
        yield
    except PatternError as error:
        column = start_column if error.in_start else "text"
        raise loading.row.fault(f"{unit}.{column}", str(error)) from error


def _save(loading: Loading, pattern: Pattern, start: str) -> None:
    if start:
        save_pattern(StartingPoint(pattern=pattern, text=start), by=loading.run.by)
    else:
        parse_pattern(pattern.text)
        pattern.link = pattern.title.patterns.filter(unit=pattern.unit).count() + 1
        pattern.save()
    loading.count("patterns", created=True)


def _load_schedule(loading: Loading, title: Title) -> None:
    values = read_fields(loading, "schedule", Schedule)
    for name in ("year", "first_date"):
        if name not in values:
            raise loading.row.fault(f"schedule.{name}", _("A Schedule needs it."))
    schedule = Schedule(title=title, **values)
    ScheduleForecast(schedule, LibrarySettings.current()).cycle()
    save_schedule(schedule, by=loading.run.by)
    loading.count("schedules", created=True)


def _load_frequency(loading: Loading, title: Title) -> None:
    """Make a pattern of the row's frequency. If it gives none, note that and keep the row."""
    row = loading.row
    stated, day = row["title.frequency"], row.date("next.date")
    volume, number = (row.read(f"next.{name}", _number) for name in ("volume", "number"))
    year = max(timezone.localdate().year, (row.date("period.starts_on") or timezone.now()).year)
    details = {"title": title, "frequency": stated}
    try:
        if not (code := frequency_code(stated.removesuffix(".0"))):
            raise PatternError("$w", stated)
        text, start = pattern_for(code, volume, number, day, year)
        _save(loading, Pattern(title=title, text=text), start)
    except PatternError:
        note = _("“%(title)s” needs a pattern: “%(frequency)s” is not enough to make one.")
        loading.note(note % details)
        return
    if _EXCEPTIONS.intersection(words(stated)):
        note = _("The pattern of “%(title)s” lacks the exceptions in “%(frequency)s”. Add them.")
        loading.note(note % details)
    if not day:
        loading.note(_("Where the next issue has no date, it is estimated. Check it."))


def _number(text: str) -> int:
    return whole_number(_CAPTION.sub("", text), _LARGEST_NUMBER)
