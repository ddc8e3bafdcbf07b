"""Loads Schedules (Z08)."""

import re

from django.utils.translation import gettext as _

from library.models import LibrarySettings
from serials import prediction
from serials.exchange.aleph import columns
from serials.exchange.aleph.rows import Row
from serials.models import Schedule
from serials.services.forecasts import ScheduleForecast
from serials.services.importing import history
from serials.services.importing.aleph import lookups
from serials.services.importing.aleph.fields import checked, fill, require
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.prediction import save_schedule

_RHYTHM = ("first_date", "volume_unit", "issues_per_volume", "issue_every", "issue_unit")
_CYCLE = "NO_ISSUE_OVER_VOLUME"
_PLACEHOLDER = re.compile(r"\$[YVI]")


def load_schedule(row: Row, run: ImportRun) -> Report:
    report = Report()
    title = lookups.title_of(row, run, report)
    key = history.aleph_row(row.table)
    if Schedule.objects.filter(title=title).exists():
        history.remember(title, key)
        report.skipped["schedules"] += 1
        return report
    if history.has_seen(title, key):
        report.add(history.left_out(title, "schedules"))
        return report
    schedule = Schedule(title=title)
    if title.patterns.filter(current=True, needs_attention=False).exists():
        report.skipped["schedules"] += 1
        note = _("%(title)s has a pattern, so its Z08 schedule was left out.")
        report.notes.append(note % {"title": title})
        return report
    _read(schedule, row, report)
    save_schedule(schedule, by=run.by)
    history.remember(title, key)
    run.log("prediction.imported_from_aleph", title)
    report.created["schedules"] += 1
    return report


def _read(schedule: Schedule, row: Row, report: Report) -> prediction.Schedule:
    fill(schedule, row, columns.SCHEDULE, report)
    for name in _RHYTHM:
        require(row, columns.SCHEDULE[name], row.text(columns.SCHEDULE[name]).strip("0"))
    schedule.year = schedule.year or str(schedule.first_date.year)
    per_cycle = checked(
        Schedule._meta.get_field("issues_per_cycle"), row.number(_CYCLE) or None, row, _CYCLE
    )
    schedule.issues_per_cycle = per_cycle or schedule.issues_per_volume
    # The name of the template's column is not published, so it is told by what it holds.
    template = next((name for name in row.cells if _PLACEHOLDER.search(row.text(name))), None)
    if template and not row.has(columns.SCHEDULE["description"]):
        fill(schedule, row, {"description": template}, report)
    if not row.has(columns.SCHEDULE["number"]):
        note = _("Z08 has no column Z08_ISSUE_NUMBER, so its schedules begin at no. 1. Check them.")
        report.notes.append(note)
    try:
        return ScheduleForecast(schedule, LibrarySettings.current()).rule
    except prediction.PatternError as error:
        raise row.fault(columns.SCHEDULE.get(error.subfield, _CYCLE), error.message) from error
