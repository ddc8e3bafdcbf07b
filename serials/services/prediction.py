"""This module gives a title its Schedule or its patterns, of which it may have only one kind."""

from django.contrib.auth.models import User
from django.db.models import Max
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import LibrarySettings
from serials.models import Pattern, Schedule, StartingPoint, Title, Unit
from serials.prediction import parse_pattern
from serials.services import log
from serials.services.forecasts import ScheduleForecast
from serials.services.locks import changing, require_lock


def save_schedule(schedule: Schedule, *, changes: str = "", by: User | None = None) -> None:
    title = schedule.title
    with changing(title.pk):
        if title.patterns.filter(current=True, needs_attention=False).exists():
            raise Refusal(_("This title has a pattern. Stop using it before adding a Schedule."))
        title.patterns.update(current=False)
        before = Schedule.objects.filter(title=title).first()
        schedule.save()
        if before:
            made = log.changes_between(before, schedule)
            log.record_changes("prediction.schedule_changed", title, by, made, changes)
        else:
            log.record("prediction.schedule_added", title, by)


def delete_schedule(title: Title, *, by: User | None = None) -> None:
    with changing(title.pk):
        if Schedule.objects.filter(title=title).delete()[0]:
            log.record("prediction.schedule_removed", title, by)


def convert_schedule(title: Title, *, by: User | None = None) -> None:
    with changing(title.pk):
        texts = schedule_as_pattern(title)
        if not texts:
            raise Refusal(_("No pattern gives exactly the same issues as this Schedule."))
        delete_schedule(title, by=by)
        save_pattern(
            StartingPoint(pattern=Pattern(title=title, text=texts[0]), text=texts[1]), by=by
        )


def schedule_as_pattern(title: Title) -> tuple[str, str] | None:
    schedule = Schedule.objects.filter(title=title).first()
    return (
        ScheduleForecast(schedule, LibrarySettings.current()).rule.as_pattern()
        if schedule
        else None
    )


def save_pattern(start: StartingPoint, *, learned: bool = False, by: User | None = None) -> None:
    """Save a starting point and its pattern. A new main pattern takes over from the last."""
    pattern, title = start.pattern, start.pattern.title
    parse_pattern(pattern.text).cycle(start.text)
    with changing(title.pk):
        if Schedule.objects.filter(title=title).exists():
            raise Refusal(_("This title has a Schedule. Convert or remove it to use a pattern."))
        was_in_use = StartingPoint.objects.filter(
            pattern=pattern.pk or 0,
            pattern__text=pattern.text,
            pattern__current=True,
            pattern__needs_attention=False,
            subscription=start.subscription,
            text=start.text,
        ).exists()
        siblings = Pattern.objects.filter(title=title, unit=pattern.unit).exclude(pk=pattern.pk)
        if pattern.unit == Unit.MAIN:
            siblings.update(current=False)
        if not pattern.pk:
            pattern.link = (siblings.aggregate(last=Max("link"))["last"] or 0) + 1
        pattern.current, pattern.needs_attention, pattern.learned = True, False, learned
        pattern.save()
        start.pk = pattern.starts.update_or_create(
            subscription=start.subscription, defaults={"text": start.text}
        )[0].pk
        if not (was_in_use or learned):
            log.record("prediction.pattern_saved", title, by, pattern=pattern, start=start)


def keep_captions(title: Title, captions: str) -> Pattern:
    """Store captions that predict nothing, so that issues typed from covers read as they do."""
    require_lock(title.pk)
    last = title.patterns.filter(unit=Unit.MAIN).aggregate(last=Max("link"))["last"] or 0
    return title.patterns.get_or_create(
        unit=Unit.MAIN, text=captions, current=False, learned=True, defaults={"link": last + 1}
    )[0]


def retire_pattern(pattern: Pattern, *, by: User | None = None) -> None:
    with changing(pattern.title_id):
        Pattern.objects.filter(pk=pattern.pk).update(current=False)
        if pattern.learned:
            # Or else the next arrival would bring it back.
            Title.objects.filter(pk=pattern.title_id).update(follows_publisher=False)
        log.record("prediction.pattern_retired", pattern.title, by, pattern=pattern)


def delete_own_start(start: StartingPoint, *, by: User | None = None) -> None:
    with changing(start.pattern.title_id):
        log.record("prediction.own_start_removed", start.pattern.title, by, copy=start.subscription)
        start.delete()
