"""Loads subscriptions (Z16), in which a row is one period of one copy."""

from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Patron
from serials.exchange.aleph import columns
from serials.exchange.aleph.rows import Row
from serials.models import Period, Title, Vendor
from serials.services.importing import history
from serials.services.importing.aleph import lookups
from serials.services.importing.aleph.fields import fill, require
from serials.services.importing.aleph.vendors_and_patrons import named
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.locks import changing
from serials.services.subscriptions import store_period


def load_period(row: Row, run: ImportRun) -> Report:
    report = Report()
    title, (_number, copy, sequence) = lookups.title_of(row, run, report), row.key()
    periods = Period.objects.filter(subscription__title=title, subscription__copy_number=copy)
    sequences = set(periods.values_list("sequence", flat=True))
    key = history.aleph_row(row.table, copy, sequence)
    is_deleted = sequence not in sequences and history.has_seen(title, key)
    history.remember(title, key, history.copy(copy))
    if is_deleted or sequence in sequences:
        report.add(
            history.left_out(title, "periods") if is_deleted else Report.of("skipped", "periods")
        )
        report.skipped["subscriptions"] += sequence == min(sequences, default=1)
        return report
    period = _period(title, row, report)
    period.subscription, is_new = title.subscriptions.get_or_create(copy_number=copy)
    period.sequence = sequence
    # Both of these concern the other periods, which store_period checks in plainer words.
    period.validate_constraints(exclude=["subscription"])
    try:
        with changing(title.pk):
            store_period(period)
    except Refusal as refusal:
        column = columns.PERIOD.get(refusal.field or "", "COPY_TO_DATE")
        raise row.fault(column, str(refusal)) from refusal
    run.log("subscription.imported_from_aleph", period, date=period.starts_on)
    report.created["periods"] += 1
    report.created["subscriptions"] += is_new
    return report


def _period(title: Title, row: Row, report: Report) -> Period:
    period = Period(
        ends_on=row.day("COPY_TO_DATE", may_be_open=True),
        holdings=lookups.holdings_of(title, row, report),
    )
    fill(period, row, columns.PERIOD, report)
    require(row, "SUB_LIBRARY", period.sublibrary_id)
    require(row, "COPY_FROM_DATE", period.starts_on)
    if not period.item_status_id:
        period.item_status = lookups.usual_item_status(row)
    if code := row.text("ID"):
        period.patron = named(Patron, code, row, "ID", report)
    if code := row.text("VENDOR_CODE"):
        period.vendor = named(Vendor, code, row, "VENDOR_CODE", report)
    elif period.claiming == Period.Claiming.YES:
        period.claiming = Period.Claiming.NO
        note = _("%(title)s: copy %(copy)s has no vendor, so it sends no claims.")
        report.notes.append(note % {"title": title, "copy": row.key()[1]})
    return period
