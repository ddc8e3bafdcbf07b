"""Finds what a row refers to."""

from django.utils.translation import gettext as _

from library.models import ItemStatus
from serials.exchange.aleph.rows import Row
from serials.exchange.errors import DamagedRecord
from serials.models import HoldingsRecord, Subscription, Title
from serials.services.importing.aleph.fields import require
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report

_NAMING_COLUMNS = ("DESCRIPTION", "BARCODE", "ORDER_NUMBER", "ID")


def find_title(row: Row, run: ImportRun, report: Report) -> Title | None:
    """Find and lock the row's title by its ADM number, or else by its system number.

    Aleph gives most titles the same number for both, so a Z30 loads without ADM records.
    """
    number = row.key()[0]
    titles = Title.objects.only("adm_number", "system_number")
    if title := titles.filter(adm_number=number).first():
        return run.lock(title)
    alike = titles.filter(system_number_key=str(number), adm_number=None)
    found = [each for each in alike if each.system_number.isdecimal()]
    found = [each for each in found if each.pk in run.title_ids] or found
    if len(found) > 1:
        message = _("Several titles have the system number %(number)s. Import the ADM records.")
        raise DamagedRecord(message % {"number": number})
    if not found:
        return None
    title = run.lock(found[0])
    title.adm_number = number
    title.save(update_fields=["adm_number"])
    report.created["title_links"] += 1
    report.notes.append(
        _("Titles with no ADM record were matched by system number. Check a few of them.")
    )
    return title


def title_of(row: Row, run: ImportRun, report: Report) -> Title:
    if title := find_title(row, run, report):
        return title
    raise title_is_absent(row)


def title_is_absent(row: Row) -> DamagedRecord:
    names = filter(None, (" ".join(row.text(column).split()) for column in _NAMING_COLUMNS))
    message = _("No title has the ADM number %(number)s, for “%(name)s”. Import the title first.")
    name = ", ".join(names) or " ".join([row.table, *map(str, row.key())])
    return DamagedRecord(message % {"number": f"{row.key()[0]:09}", "name": name[:300]})


def subscription_of(title: Title, copy: int) -> Subscription:
    if subscription := title.subscriptions.filter(copy_number=copy).first():
        return subscription
    message = _("%(title)s has no copy %(copy)s. Import its Z16 row first.")
    raise DamagedRecord(message % {"title": title, "copy": copy})


def holdings_of(title: Title, row: Row, report: Report) -> HoldingsRecord | None:
    if not (number := row.number("HOL_DOC_NUMBER")):
        return None
    for record in title.holdings_records.all():
        if record.system_number.lstrip("0") == str(number):
            return record
    note = _("%(title)s has no holdings record %(number)s, so nothing was linked to it.")
    report.notes.append(note % {"title": title, "number": number})
    return None


def usual_item_status(row: Row) -> ItemStatus:
    require(row, "ITEM_STATUS", ItemStatus.objects.exists())
    return ItemStatus.objects.earliest("code")
