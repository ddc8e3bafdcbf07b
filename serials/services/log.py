"""This module writes to a title's log. The actions' sentences are in `serials.log_actions`."""

from collections.abc import Collection
from copy import copy
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Field, Model
from django.utils import timezone

from serials.log_actions import Change, stored, worded
from serials.models import HoldingsRecord, Item, LogEntry, Period, Title

About = Title | HoldingsRecord | Period | Item


def entry(action: str, about: About, by: User | None, **data: object) -> LogEntry:
    """Make an unsaved entry, for callers that write many at once."""
    made = LogEntry(kind=LogEntry.Kind(action.partition(".")[0]), by=by.username if by else "")
    if isinstance(about, Title):
        made.title_id = about.pk
    else:
        made.title_id = about.subscription.title_id if isinstance(about, Period) else about.title_id
        made.subscription_id = getattr(about, "subscription_id", None)
        made.sublibrary_id = about.sublibrary_id
    if isinstance(about, Item):
        data = {"subject": about.issue, **data}
    made.action, made.data = action, {name: stored(value) for name, value in data.items()}
    made.system_note = worded(made.action, made.data)
    return made


def record(action: str, about: About, by: User | None, **data: object) -> LogEntry:
    made = entry(action, about, by, **data)
    made.save()
    return made


def record_changes(
    action: str,
    about: About,
    by: User | None,
    changes: list[Change],
    remark: str = "",
    **data: object,
) -> None:
    """Log these changes and the caller's own remark on them. With neither, log nothing."""
    if changes or remark:
        record(action, about, by, changes=changes, **data, **({"remark": remark} if remark else {}))


def changes_between(old: Model, new: Model, names: Collection[str] = ()) -> list[Change]:
    """Compare the row as it was stored with the row as it is saved, in its editable fields."""
    fields = [
        field
        for field in new._meta.concrete_fields
        if (field.name in names if names else field.editable and not field.primary_key)
    ]
    return [
        Change(field.verbose_name, _value(old, field), _value(new, field))
        for field in fields
        if getattr(old, field.attname) != getattr(new, field.attname)
    ]


def _value(row: Model, field: Field) -> Any:
    value = getattr(row, field.name)
    return dict(field.flatchoices).get(value, value) if field.choices else value


def save_note(note: LogEntry, *, by: User) -> None:
    """Save a note in the log. An edit leaves an entry of its own, so that nothing is lost."""
    about = note.subscription.current_period if note.subscription else note.title
    note.sublibrary_id = getattr(about, "sublibrary_id", None)
    if note.pk:
        edited = ("kind", "subscription", "action_date", "user_note")
        changes = changes_between(LogEntry.objects.get(pk=note.pk), note, edited)
        action = "subscription.note_changed" if note.subscription else "title.note_changed"
        record_changes(action, about, by, changes)
    else:
        note.by = by.username
    note.save()


def remove_action_date(note: LogEntry) -> None:
    LogEntry.objects.filter(pk=note.pk).update(action_date=None)


def record_undoing(undone: LogEntry, by: User | None) -> None:
    """Log that an entry's action was undone. The entry itself stays."""
    made = copy(undone)
    made.pk, made.at, made.by = None, timezone.now(), by.username if by else ""
    made.data = {**(undone.data or {}), "undone": True}
    made.system_note = worded(made.action, made.data)
    made.save()
