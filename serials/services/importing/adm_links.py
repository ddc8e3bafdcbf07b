"""Gives a title the number of its Aleph ADM record, by which Aleph's tables name it."""

import re

from django.utils.translation import gettext as _
from pymarc import Record

from serials.exchange.errors import DamagedRecord
from serials.exchange.marc.records import control
from serials.models import Title
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.importing.title_matching import find_linked_title


def load_link(record: Record, run: ImportRun) -> Report:
    # An ADM file also has a record for every book.
    if not (title := find_linked_title(record, run.title_ids)):
        return Report.of("skipped", "title_links")
    stated = control(record, "001").strip()
    if not re.fullmatch(r"[0-9]{1,9}", stated):
        message = _("The ADM record's number (001) is “%(number)s”. It must have 1 to 9 digits.")
        raise DamagedRecord(message % {"number": stated})
    title, number = run.lock(title), int(stated)
    if title.adm_number == number:
        return Report.of("skipped", "title_links")
    _check_free(title, number)
    title.adm_number = number
    title.save(update_fields=["adm_number"])
    return Report.of("created", "title_links")


def _check_free(title: Title, number: int) -> None:
    linked = Title.objects.filter(adm_number=number).first()
    if linked or title.adm_number is not None:
        linked = linked or title
        message = _(
            "ADM record %(number)s cannot be linked: “%(title)s” has ADM record %(other)s already. "
            "Check LKR $b, and import the records of one ADM library only."
        )
        raise DamagedRecord(
            message % {"number": number, "title": linked, "other": linked.adm_number}
        )
