"""Remembers what imports have seen, so that a rerun does not bring back what staff have deleted.

A record is known by a key, made of what its file calls it. Keys are stored as digests, so they
are never changed without a migration.
"""

import json
from datetime import date
from hashlib import sha256

from django.utils.translation import gettext as _

from library.models import Patron
from serials.models import ImportedRecord, Title
from serials.services.importing.report import Report

Key = tuple[str | int | None, ...]


def has_seen(title: Title, *keys: Key) -> bool:
    """Say whether an import has remembered any of these keys for the title."""
    digests = [_digest(title, key) for key in keys]
    return ImportedRecord.objects.filter(title=title, digest__in=digests).exists()


def remember(title: Title, *keys: Key) -> None:
    records = [ImportedRecord(title=title, digest=_digest(title, key)) for key in keys]
    ImportedRecord.objects.bulk_create(records, ignore_conflicts=True)


def left_out(title: Title, counter: str) -> Report:
    """Report a record that an import has seen before, and that is no longer there."""
    report = Report.of("skipped", counter)
    note = _("%(title)s: what staff have deleted was left out. To have it back, add it by hand.")
    report.notes.append(note % {"title": title})
    return report


def _digest(title: Title, key: Key) -> str:
    return sha256(json.dumps([title.pk, *key]).encode()).hexdigest()


def copy(number: int) -> Key:
    return ("copy", number)


def location(subscription_id: int, sublibrary_id: int | None) -> Key:
    """Name a copy in a sublibrary, by which a sheet knows it after staff have moved it."""
    return ("location", subscription_id, sublibrary_id)


def aleph_row(table: str, *numbers: int) -> Key:
    """Name a row by the numbers that follow the title's in its REC_KEY."""
    return (table, *numbers)


def aleph_member(copy_number: int, sequence: int, patron: Patron) -> list[Key]:
    return _reader(patron, "Z14", copy_number, sequence)


def aleph_items(last_item_id: int, copies: int) -> Key:
    """Name the state of a title's items and copies that prediction was moved past."""
    return ("Z30", last_item_id, copies)


def anonymised_routing(copy_number: int) -> Key:
    """Name a copy whose Aleph lists and readers were anonymised before they could be remembered.

    Only the migration that filled the table from the log has written such keys.
    """
    return ("anonymised routing", copy_number)


def sheet_copy(sublibrary_id: int | None, place: int) -> Key:
    """Name a copy without a number by its place among a file's copies for one sublibrary."""
    return ("sheet copy", sublibrary_id, place)


def sheet_period(copy_number: int, starts_on: date | None) -> Key:
    return ("sheet period", copy_number, starts_on.isoformat() if starts_on else None)


def sheet_prediction() -> Key:
    return ("sheet prediction",)


def sheet_list(copy_number: int | None, name: str) -> Key:
    """Name a routing list as its row does. The row may leave out the copy, the name or both."""
    return ("sheet list", copy_number, name.casefold())


def sheet_member(copy_number: int | None, list_name: str, patron: Patron) -> list[Key]:
    return _reader(patron, *sheet_list(copy_number, list_name))


def member_of_any_list(patron: Patron) -> list[Key]:
    """Name a reader whom the log showed on a list, without what a sheet had called that list.

    Only the migration that filled the table from the log has written such keys.
    """
    return _reader(patron, "any list")


def _reader(patron: Patron, *place: str | int | None) -> list[Key]:
    """Give two keys, because staff may change a patron's ID, or delete the patron."""
    return [(*place, patron.pk), (*place, patron.code)]
