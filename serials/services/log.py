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
