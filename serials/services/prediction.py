"""Giving a title its Schedule or its patterns, of which it may have only one kind."""

from django.contrib.auth.models import User
from django.db.models import Max
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Pattern, Schedule, StartingPoint, Title, Unit
from serials.prediction import parse_pattern
from serials.services import log
from serials.services.locks import changing


def save_schedule(schedule: Schedule, *, changes: str = "", by: User | None = None) -> None:
    title = schedule.title
    with changing(title.pk):
        if title.patterns.filter(current=True, needs_attention=False).exists():
            raise Refusal(_("This title has a pattern. Stop using it before adding a Schedule."))
        title.patterns.update(current=False)
        note = changes if schedule.pk else _("Schedule added")
        schedule.save()
        if note:
            log.record(log.Kind.PREDICTION, title, note, by)


def delete_schedule(title: Title, *, by: User | None = None) -> None:
    with changing(title.pk):
        if Schedule.objects.filter(title=title).delete()[0]:
            log.record(log.Kind.PREDICTION, title, _("Schedule removed"), by)


def save_pattern(start: StartingPoint, *, by: User | None = None) -> None:
    """Save a starting point and its pattern. A new main pattern takes over from the last."""
    pattern, title = start.pattern, start.pattern.title
    parse_pattern(pattern.text).cycle(start.text)
    with changing(title.pk):
        if Schedule.objects.filter(title=title).exists():
            raise Refusal(_("This title has a Schedule. Convert or remove it to use a pattern."))
        siblings = Pattern.objects.filter(title=title, unit=pattern.unit).exclude(pk=pattern.pk)
        if pattern.unit == Unit.MAIN:
            siblings.update(current=False)
        if not pattern.pk:
            pattern.link = (siblings.aggregate(last=Max("link"))["last"] or 0) + 1
        pattern.current, pattern.needs_attention = True, False
        pattern.save()
        start.save()
        note = _("Pattern saved: %(pattern)s, next issue %(start)s")
        log.record(log.Kind.PREDICTION, title, note % {"pattern": pattern, "start": start}, by)


def retire_pattern(pattern: Pattern, *, by: User | None = None) -> None:
    with changing(pattern.title_id):
        Pattern.objects.filter(pk=pattern.pk).update(current=False)
        note = _("Pattern no longer used: %(pattern)s") % {"pattern": pattern}
        log.record(log.Kind.PREDICTION, pattern.title, note, by)
