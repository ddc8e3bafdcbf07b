"""Stores a record's 852s and 866-868s as the title's holdings records."""

import json
from collections import Counter
from hashlib import sha256
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from pymarc import Record

from library.models import Collection, Sublibrary
from serials.exchange.errors import DamagedRecord
from serials.exchange.marc.export_stamp import ExportStamp
from serials.exchange.marc.locations import Location, read_locations
from serials.exchange.marc.patterns import holdings_number
from serials.exchange.marc.records import is_holdings
from serials.log_actions import Phrase
from serials.models import HoldingsRecord, Title
from serials.services.importing.codes import LONGEST_CODE, Code, configured
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.marc_locations import location_of
from serials.services.source_records import SourceRecord

_LONGEST_NUMBER, _LONGEST_CALL_NUMBER = 100, 200
_FROM_EXPORT = "export:"
_STAFF_NOTE = gettext_lazy("Staff note: %(note)s")


def load_locations(
    title: Title, record: Record, file: str, run: ImportRun, report: Report
) -> dict[int, int]:
    """Store the record's locations, and return their ids by the index of their 852."""
    locations = dict(enumerate(read_locations(record)))
    number = holdings_number(record)
    if len(number) > _LONGEST_NUMBER:
        raise DamagedRecord(_("The system number (001) is too long."))
    stamp = ExportStamp.of(record)
    # Our own export writes an 852 for a holdings record that says nothing yet.
    if not (stamp and "852" in record):
        locations = {place: each for place, each in locations.items() if not each.is_empty}
    if not locations:
        return {}
    loader = _Loader(title, record, number, file, run, report)
    ids = {place: loader.load(location) for place, location in locations.items()}
    loader.source_record.save(title)
    return {place: pk for place, pk in ids.items() if pk in loader.present}


class _Loader:
    def __init__(
        self, title: Title, record: Record, number: str, file: str, run: ImportRun, report: Report
    ) -> None:
        self.title, self.number, self.file, self.run, self.report = title, number, file, run, report
        self.is_separate, self.stamp = is_holdings(record), ExportStamp.of(record)
        self.source_record = SourceRecord.of(title)
        self.present = title.holdings_records.select_related("sublibrary", "collection").in_bulk()
        self.seen: Counter[str] = Counter()

    def load(self, location: Location) -> int:
        """Create a location's holdings record, unless an import has done so before.

        What was imported once stays as staff have left it, even deleted.
        """
        key = self._key(location)
        pk = self._unchanged(location) or self.source_record.locations.get(key) or self._edited()
        if pk:
            self.report.skipped["holdings_records"] += 1
        else:
            pk = self.source_record.locations[key] = self._create(location)
        return pk

    def _key(self, location: Location) -> str:
        marks: list[Any] = [
            location.sublibrary.upper(),
            location.collection.upper(),
            location.call_number,
        ]
        if self.stamp:
            marks = [self.stamp.holdings_number, self.stamp.holdings_id]
        elif self.is_separate:
            # Without numbers, only their texts tell two records for one shelf apart.
            marks = [self.number] if self.number else [*marks, location.texts]
        digest = sha256(json.dumps(marks).encode()).hexdigest()[:12]
        self.seen[digest] += 1
        return f"{_FROM_EXPORT if self.stamp else ''}{digest}.{self.seen[digest]}"

    def _unchanged(self, location: Location) -> int | None:
        """Find the holdings record that our own export was written from, if it is unchanged."""
        same = sorted(each.pk for each in self._numbered() if location_of(each) == location)
        by_twins = {str(index or ""): pk for index, pk in enumerate(same)}
        return by_twins.get(self.stamp.earlier_twins) if self.stamp else None

    def _edited(self) -> int | None:
        """Find the holdings record that our own export was written from, by its id.

        Records from another library's export are passed over, as its ids would match by chance.
        """
        foreign = {pk for key, pk in self.source_record.locations.items() if _FROM_EXPORT in key}
        ours = (each.pk for each in self._numbered() if each.pk not in foreign)
        return next((pk for pk in ours if self.stamp and self.stamp.holdings_id == str(pk)), None)

    def _numbered(self) -> list[HoldingsRecord]:
        numbers = (self.stamp.holdings_number, self.number) if self.stamp else ()
        return [each for each in self.present.values() if each.system_number in numbers]

    def _create(self, location: Location) -> int:
        holdings = self.title.holdings_records.create(
            system_number=self.number,
            sublibrary=self._coded(Sublibrary, location.sublibrary),
            collection=self._coded(Collection, location.collection),
            call_number_type=location.call_number_type,
            call_number=self._fitted(location.call_number, _LONGEST_CALL_NUMBER),
            **{name: "\n".join(lines) for name, lines in location.texts.items()},
        )
        self.present[holdings.pk] = holdings
        self.report.created["holdings_records"] += 1
        notes = [Phrase(_STAFF_NOTE, {"note": each}) for each in location.staff_notes]
        remark = {"remark": notes} if notes else {}
        self.run.log(
            "title.holdings_imported", self.title, record=holdings, file=self.file, **remark
        )
        return holdings.pk

    def _coded(self, model: type[Code], text: str) -> Code | None:
        """Find or create a code. A text too long for a code is a name, as some catalogues give."""
        if len(text) <= LONGEST_CODE:
            return configured(model, text, self.report) if text else None
        named = model._default_manager.filter(name__iexact=text).first()
        digest = sha256(text.encode()).hexdigest()[:4]
        code = f"{text[: LONGEST_CODE - 5].rstrip()}-{digest}"
        return named or configured(model, code, self.report, self._fitted(text, 200))

    def _fitted(self, text: str, width: int) -> str:
        if len(text) > width:
            note = _("%(title)s: “%(value)s” in 852 was cut to %(width)s characters.")
            self.report.notes.append(note % {"title": self.title, "value": text, "width": width})
        return text[:width].rstrip()
