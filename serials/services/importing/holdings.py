"""Gives a holdings record's patterns to its title."""

from pymarc import Record

from serials.exchange.marc.patterns import read_patterns
from serials.services.importing.identity import find_holdings_title
from serials.services.importing.patterns import load_patterns
from serials.services.importing.report import Report
from serials.services.importing.run import Run


def load_holdings(record: Record, file: str, run: Run) -> Report:
    report = Report()
    if not (title := find_holdings_title(record, run.title_ids)):
        report.skipped["holdings_without_title"] += 1
        return report
    found = read_patterns(record)
    if not found.groups:
        report.skipped["holdings_without_patterns"] += 1
    report.add(load_patterns(run.lock(title), found, file, run))
    return report
