"""Loads items (Z30)."""

from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from library.models import LibrarySettings
from library.plain_text import squash
from serials.exchange.aleph import columns
from serials.exchange.aleph.rows import Row
from serials.models import Issue, Item, Subscription, Title
from serials.models.claim_dates import end_of_interval, usual_arrival
from serials.services import inheritance
from serials.services.importing.aleph import issues, lookups
from serials.services.importing.aleph.fields import fill, require
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report

State = Item.State
_LOOSE, _BOUND = "ISSUE", "ISSBD"
_STATES = {code: State(state) for state, code in columns.PROCESS_STATUSES.items()}
_STATES[columns.CLAIMED] = State.EXPECTED
_COPY_DIGITS = 5
_LONGEST_NOTE = 600


def load_item(row: Row, run: ImportRun) -> Report:
    report = Report()
    if not (title := lookups.find_title(row, run, report)):
        if row.text("MATERIAL").upper() in (_LOOSE, _BOUND, ""):
            raise lookups.title_is_absent(row)
        return Report.of("skipped", "other_records")
    sequence = row.key()[1]
    if title.items.filter(aleph_sequence=sequence).exists():
        report.skipped["items"] += 1
        return report
    issue = issues.read_issue(title, row, report)
    item = _read(title, issue, row, report)
    item.aleph_sequence = sequence
    if not (known := _with_barcode(item, row)):
        item.issue = issues.stored(issue, item)
        known = _opened_here(item)
    if known:
        (report.updated if _take_over(known, item) else report.skipped)["items"] += 1
    else:
        _add(item, row, report)
        report.created["items"] += 1
    return report


def _read(title: Title, issue: Issue, row: Row, report: Report) -> Item:
    item = Item(title=title, issue_date=row.day("ISSUE_DATE") or issue.date)
    if subscription := _subscription(title, row, report):
        period = subscription.period_on(item.issue_date)
        for name, value in inheritance.details(period, LibrarySettings.current()).items():
            setattr(item, name, value)
    fill(item, row, columns.ITEM, report)
    require(row, "SUB_LIBRARY", item.sublibrary_id)
    if not item.item_status_id:
        item.item_status = lookups.usual_item_status(row)
    item.state, item.note = _state(item, row), _note(title, row, report)
    if not row.has(columns.OWN_DUMP):
        _estimate_dates(item, issue, row)
    return item


def _subscription(title: Title, row: Row, report: Report) -> Subscription | None:
    """Find the item's subscription by the copy number at the end of Z30_REC_KEY_2."""
    if not (copy := (row.number("REC_KEY_2") or 0) % 10**_COPY_DIGITS):
        return None
    subscription = title.subscriptions.filter(copy_number=copy).first()
    if not subscription:
        note = _("%(title)s has no copy %(copy)s, so its items were linked to no subscription.")
        report.notes.append(note % {"title": title, "copy": copy})
    return subscription


def _state(item: Item, row: Row) -> State:
    status = row.text("ITEM_PROCESS_STATUS").upper()
    if state := _STATES.get(status):
        has_come = item.arrived_on and state in (State.EXPECTED, State.NOT_PUBLISHED)
        return State.ARRIVED if has_come else state
    if item.arrived_on or status or item.media_type.upper() == _BOUND:
        return State.ARRIVED
    is_awaited = item.expected_on and row.has("ARRIVAL_DATE")
    is_ahead = (item.expected_on or row.day("ISSUE_DATE") or date.min) > timezone.localdate()
    return State.EXPECTED if is_awaited or is_ahead else State.ARRIVED


def _estimate_dates(item: Item, issue: Issue, row: Row) -> None:
    if item.is_expected and not item.expected_on and item.period and issue.predicted:
        item.expected_on = usual_arrival(item.issue_date, item.period)
    if item.state in (*Item.ON_SHELF, State.WITHDRAWN) and not item.arrived_on:
        # The pages tell what has arrived by this date. Aleph opens a loose issue's record ahead.
        opened = row.day("OPEN_DATE") or item.issue_date
        item.arrived_on = min(max(opened, item.issue_date), timezone.localdate())


def _note(title: Title, row: Row, report: Report) -> str:
    parts = [row.text(column) for column in ("NOTE_INTERNAL", "NOTE_CIRCULATION", "NOTE_OPAC")]
    if number := row.text("INVENTORY_NUMBER"):
        parts.append(_("Inventory number %(number)s") % {"number": number})
    if (status := row.text("ITEM_PROCESS_STATUS").upper()) and status not in _STATES:
        parts.append(_("Process status %(status)s") % {"status": status})
    note = "; ".join(filter(None, parts))
    if len(note) > _LONGEST_NOTE:
        message = _("%(title)s: the notes of item %(item)s were cut to %(most)s characters.")
        report.notes.append(message % {"title": title, "item": row.key()[1], "most": _LONGEST_NOTE})
    return note[:_LONGEST_NOTE]


def _with_barcode(item: Item, row: Row) -> Item | None:
    key = squash(item.barcode)
    other = Item.objects.filter(barcode_key=key).first() if key else None
    if other and (other.title_id != item.title_id or other.aleph_sequence is not None):
        raise row.fault("BARCODE", _("%(item)s has this barcode already.") % {"item": other})
    return other


def _opened_here(item: Item) -> Item | None:
    """Find the same copy among the items that Serialdesk has opened itself."""
    copies = item.issue.items.filter(subscription=item.subscription_id, aleph_sequence=None)
    if not item.subscription_id:
        copies = copies.filter(sublibrary=item.sublibrary_id)
    return copies.order_by("extra_copy", "pk").first()


def _take_over(known: Item, item: Item) -> bool:
    """Tie a known item to its Aleph row, and say whether the row has made it arrive."""
    known.aleph_sequence = item.aleph_sequence
    has_arrived = known.is_expected and item.is_on_shelf and not known.checked_in_at
    if has_arrived:
        known.state, known.arrived_on = item.state, item.arrived_on
        known.barcode, known.note = item.barcode or known.barcode, known.note or item.note
    known.save()
    return has_arrived


def _add(item: Item, row: Row, report: Report) -> None:
    if row.has("HOL_DOC_NUMBER"):
        item.holdings = lookups.holdings_of(item.title, row, report)
    if item.subscription_id:
        item.extra_copy = item.issue.items.filter(subscription=item.subscription_id).exists()
    item.save()
    if item.is_expected and row.text("ITEM_PROCESS_STATUS").upper() == columns.CLAIMED:
        item.claims.create(
            number=1,
            vendor=item.period.vendor if item.period else None,
            claimed_on=row.day("PROCESS_STATUS_DATE") or item.expected_on or item.issue_date,
        )
        item.claim_count = 1
        item.next_claim_on = end_of_interval(item)
        item.save()
