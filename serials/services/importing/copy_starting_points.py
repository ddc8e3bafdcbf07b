"""Stores an 853X with $9 as the starting point of that copy alone."""

from django.utils.translation import gettext as _
from pymarc import Record

from serials.exchange.marc.patterns import PatternGroup, read_patterns
from serials.models import Title
from serials.prediction import write_subfields
from serials.services.importing import starting_points, title_matching
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.source_records import SourceRecord


def has_own_starts(record: Record) -> bool:
    return any(starting_points.own(group) for group in read_patterns(record).groups)


def load_own_starts(record: Record, file: str, run: ImportRun) -> Report:
    report = Report()
    if not (title := title_matching.find_owner(record, run.title_ids)):
        return report
    title = run.lock(title)
    source_record = SourceRecord.of(title)
    for group in read_patterns(record).groups:
        for copy, start in starting_points.own(group).items():
            report.add(_store(title, source_record, group, copy, start))
    source_record.save(title)
    if report.created["starting_points"]:
        run.log("prediction.own_starts_imported", title, file=file)
    return report


def _store(
    title: Title, source_record: SourceRecord, group: PatternGroup, copy: int, start: str
) -> Report:
    report = Report.of("skipped", "starting_points")
    text = write_subfields(group.captions.subfields)
    imported = source_record.pattern(group.captions.tag, group.link, text)
    pattern = imported and title.patterns.filter(pk=imported.id, text=text).first()
    if not imported or not pattern or str(copy) in imported.own_starts:
        return report
    if not (subscription := title.subscriptions.filter(copy_number=copy).first()):
        note = _(
            "%(title)s has no copy %(copy)s, which its %(tag)sX names in $9. "
            "Import the file again once the subscription is there."
        )
        report.notes.append(note % {"title": title, "copy": copy, "tag": pattern.unit})
        return report
    # Once the copy has issues, a start from the file would take it back.
    if (
        pattern.starts.filter(subscription=subscription).exists()
        or subscription.items.filter(issue__predicted=True).exists()
    ):
        return report
    pattern.starts.create(subscription=subscription, text=start)
    imported.own_starts[str(copy)] = start
    if pattern.needs_attention and starting_points.can_predict(text, start):
        pattern.needs_attention = False
        pattern.save(update_fields=["needs_attention"])
    return Report.of("created", "starting_points")
