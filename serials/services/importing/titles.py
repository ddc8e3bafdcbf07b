"""Creates or updates a title from its bibliographic record."""

from dataclasses import asdict
from typing import Any

from pymarc import Record

from serials.exchange.marc.export_stamp import ExportStamp
from serials.exchange.marc.records import control
from serials.exchange.marc.titles import read_title
from serials.models import Title
from serials.services.importing import title_matching
from serials.services.importing.holdings import load_holdings_fields
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.source_records import SourceRecord


def load_title(record: Record, file: str, run: ImportRun) -> Report:
    report = Report()
    given = _title_fields(record)
    number = title_matching.system_number(record)
    if title := title_matching.find_title(record, number):
        title = run.lock(title)
        if _update(title, record, run):
            report.updated["titles"] += 1
            run.log("title.updated_by_import", title, file=file)
        else:
            report.skipped["titles"] += 1
    else:
        title = Title.objects.create(
            **given,
            system_number=number,
            system_source=title_matching.free_source(record, number),
            source_record=SourceRecord(record).as_text(),
        )
        report.created["titles"] += 1
        run.log("title.imported", title, file=file)
    report.add(load_holdings_fields(title, record, file, run))
    run.title_ids.add(title.pk)
    return report


def _title_fields(record: Record) -> dict[str, Any]:
    """Read a title's fields, cut to the columns' widths. The source record keeps them whole."""
    fields = asdict(read_title(record))
    for name, value in fields.items():
        if width := getattr(Title._meta.get_field(name), "max_length", None):
            fields[name] = value[:width].rstrip()
    return fields


def _update(title: Title, record: Record, run: ImportRun) -> bool:
    """Take over the fields that staff have not edited, and say whether that changed one."""
    given = _title_fields(record)
    if title.source_record:
        source_record = SourceRecord.of(title)
        if not _supersedes(record, source_record.record, repeated=title.pk in run.title_ids):
            return False
        # Our own export carries staff's edits, which must not pass for the catalogue's words.
        if ExportStamp.of(record) and all(getattr(title, name) == given[name] for name in given):
            return False
        before = _title_fields(source_record.record)
    else:
        source_record, before = SourceRecord(record), dict.fromkeys(given, "")
    changes = {
        name: value
        for name, value in given.items()
        if getattr(title, name) == before[name] != value
    }
    # The count belongs to the wording that it was made for.
    changes.pop("nonfiling_characters", None)
    if title.title == before["title"] and (
        title.nonfiling_characters != given["nonfiling_characters"]
    ):
        changes["nonfiling_characters"] = given["nonfiling_characters"]
    source_record.record = record
    source_record.save(title)
    if changes:
        for name, value in changes.items():
            setattr(title, name, value)
        title.save()
    return bool(changes)


def _supersedes(record: Record, stored: Record, *, repeated: bool) -> bool:
    """Say whether the record is newer than the stored one, by their 005.

    Failing that, a run's first version stands, or reruns would swap the two.
    """
    new, old = control(record, "005").strip(), control(stored, "005").strip()
    return new > old if new and old and new != old else not repeated
