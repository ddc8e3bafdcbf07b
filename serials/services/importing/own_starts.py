"""Stores an 853X with $9 as the starting point of that copy alone."""

from django.utils.translation import gettext as _
from pymarc import Record

from serials.exchange.marc.patterns import PatternGroup, read_patterns
from serials.models import LogEntry, Title
from serials.prediction import write_subfields
from serials.services.importing import identity, starts
from serials.services.importing.provenance import Provenance
from serials.services.importing.report import Report
from serials.services.importing.run import Run


def has_own_starts(record: Record) -> bool:
    return any(starts.own(group) for group in read_patterns(record).groups)


def load_own_starts(record: Record, file: str, run: Run) -> Report:
    report = Report()
    if not (title := identity.find_owner(record, run.title_ids)):
        return report
    title = run.lock(title)
    provenance = Provenance.of(title)
    for group in read_patterns(record).groups:
        for copy, start in starts.own(group).items():
            report.add(_store(title, provenance, group, copy, start))
    provenance.save(title)
    if report.created["starting_points"]:
        note = _("Starting points of single copies imported from %(file)s.") % {"file": file}
        run.log(title, LogEntry.Kind.PREDICTION, note)
    return report


def _store(
    title: Title, provenance: Provenance, group: PatternGroup, copy: int, start: str
) -> Report:
    report = Report.of("skipped", "starting_points")
    text = write_subfields(group.captions.subfields)
    imported = provenance.pattern(group.captions.tag, group.link, text)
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
    if pattern.needs_attention and starts.can_predict(text, start):
        pattern.needs_attention = False
        pattern.save(update_fields=["needs_attention"])
    return Report.of("created", "starting_points")
