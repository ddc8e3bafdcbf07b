from django.contrib.auth.models import User

from serials.models import Item, LogEntry, Period, Title

Kind = LogEntry.Kind


def entry(kind: Kind, about: Title | Period | Item, note: str, by: User | None) -> LogEntry:
    made = LogEntry(kind=kind, system_note=note, by=by.username if by else "")
    if isinstance(about, Title):
        made.title_id = about.pk
        return made
    made.subscription_id, made.sublibrary_id = about.subscription_id, about.sublibrary_id
    if isinstance(about, Item):
        made.title_id = about.title_id
        made.system_note = f"{about.issue}: {note}"
    else:
        made.title_id = about.subscription.title_id
    return made


def record(kind: Kind, about: Title | Period | Item, note: str, by: User | None) -> None:
    entry(kind, about, note, by).save()


def save_note(note: LogEntry, *, changes: str, by: User) -> None:
    """An edit leaves an entry of its own, so that the log loses nothing."""
    about = note.subscription.current_period if note.subscription else note.title
    note.sublibrary_id = getattr(about, "sublibrary_id", None)
    if not note.pk:
        note.by = by.username
    elif changes:
        record(Kind.SUBSCRIPTION if note.subscription else Kind.TITLE, about, changes, by)
    note.save()
