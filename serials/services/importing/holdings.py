"""Gives a title the locations and patterns of a record."""

from pymarc import Record

from serials.exchange.marc.derived_fields import without_derived
from serials.exchange.marc.patterns import read_patterns
from serials.models import Title
from serials.services.importing.import_run import ImportRun
from serials.services.importing.locations import load_locations
from serials.services.importing.patterns import load_patterns
from serials.services.importing.report import Report
from serials.services.importing.title_matching import find_owner


def load_holdings(record: Record, file: str, run: ImportRun) -> Report:
    if not (title := find_owner(record, run.title_ids)):
        return Report.of("skipped", "holdings_without_title")
    # Where the items are, what an export derived from them would only go stale.
    has_own = title.issues.exists() or title.subscriptions.exists()
    record = without_derived(record, keep_coded=not has_own)
    return load_holdings_fields(run.lock(title), record, file, run)


def load_holdings_fields(title: Title, record: Record, file: str, run: ImportRun) -> Report:
    report = Report()
    holdings_ids = load_locations(title, record, file, run, report)
    report.add(load_patterns(title, read_patterns(record), holdings_ids, file, run))
    return report
