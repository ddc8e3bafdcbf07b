"""Turns the library's records into rows of Aleph's tables."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from typing import NamedTuple

from django.db.models import Max, Model, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.models import DueDateRule
from circulation.models.rules import Term
from circulation.services import due_dates as due
from library.models import Coded, Patron, Sublibrary
from serials.exchange.aleph import columns, numbering
from serials.exchange.aleph.layouts import MOST_RULES
from serials.exchange.aleph.rows import OPEN_END
from serials.models import Item, Period, RoutingList, RoutingMember, Schedule, Subscription, Vendor

Cells = dict[str, str]
# Not a column: it names the record in a report.
TITLE = "title"
_BATCH = 1000


class Numbers(NamedTuple):
    """Holds the number that the files give each title and holdings record, by its pk."""

    titles: Mapping[int, int]
    holdings: Mapping[int, int]


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "Y" if value else "N"
    if isinstance(value, date):
        return f"{value:%Y%m%d}"
    if isinstance(value, Coded | Patron):
        return value.code
    return "" if value is None else str(value)


def _cells(record: Model, fields: Mapping[str, str], **more: object) -> Cells:
    values = more | {column: getattr(record, name) for name, column in fields.items()}
    return {column: _cell(value) for column, value in values.items()}


def _copy(subscription: Subscription, numbers: Numbers) -> dict[str, object]:
    return {
        TITLE: subscription.title.title,
        "DOC_NUMBER": numbers.titles[subscription.title_id],
        "COPY_SEQUENCE": subscription.copy_number,
    }


def _exported(title: str, numbers: Numbers) -> Q:
    """Filter out titles that staff have added during the export, which have no number in it."""
    return Q((f"{title}__lte", max(numbers.titles, default=0)))


def periods(numbers: Numbers) -> Iterator[Cells]:
    related = ("sublibrary", "collection", "item_status", "delivery_type", "vendor", "patron")
    found = Period.objects.filter(_exported("subscription__title", numbers))
    found = found.select_related("subscription__title", *related)
    for period in found.defer("subscription__title__source_record").order_by("pk").iterator(_BATCH):
        yield _cells(
            period,
            columns.PERIOD | {"sequence": "SEQUENCE", "vendor": "VENDOR_CODE", "patron": "ID"},
            **_copy(period.subscription, numbers),
            COPY_TO_DATE=period.ends_on or OPEN_END,
            HOL_DOC_NUMBER=numbers.holdings.get(period.holdings_id or 0),
        )


def routing_lists(numbers: Numbers) -> Iterator[Cells]:
    found = RoutingList.objects.filter(_exported("subscription__title", numbers))
    for each in (
        found.select_related("subscription__title", "leader").order_by("pk").iterator(_BATCH)
    ):
        yield _cells(
            each,
            columns.ROUTING_LIST | {"sequence": "ROUT_SEQUENCE", "leader": "ID"},
            **_copy(each.subscription, numbers),
            STATUS="AC" if each.active else "NA",
        )


def routing_members(numbers: Numbers) -> Iterator[Cells]:
    found = RoutingMember.objects.filter(_exported("title", numbers)).order_by("pk")
    for each in found.select_related("routing_list__subscription__title", "patron").iterator(
        _BATCH
    ):
        yield _cells(
            each,
            columns.ROUTING_MEMBER,
            **_copy(each.routing_list.subscription, numbers),
            ROUT_SEQUENCE=each.routing_list.sequence,
            KEY_ID=each.patron,
            ID=each.patron,
        )


def due_dates(problems: list[str]) -> Iterator[tuple[Cells, list[Cells]]]:
    """Yield each sublibrary's Z301 head and rules, worked out for a loan made now."""
    now = timezone.localtime()
    for sublibrary in Sublibrary.objects.filter(pk__in=DueDateRule.objects.values("sublibrary")):
        lines = due.table(sublibrary.pk, now)
        if len(lines) > MOST_RULES:
            problem = _("%(sublibrary)s: Z301 holds %(most)s rules, so the others were left out.")
            problems.append(problem % {"sublibrary": sublibrary.code, "most": MOST_RULES})
        rules = [
            {"ITEM_STATUS": line.rule.item_code, "BORROWER_STATUS": line.rule.borrower_code}
            | _term("", line.rule.term(requested=False), line.due)
            | _term("REQ_", line.rule.term(requested=True), line.due_if_requested)
            for line in lines[:MOST_RULES]
        ]
        yield {"SUB_LIBRARY": sublibrary.code, "TODAY_DATE": _cell(now)}, rules


def _term(infix: str, term: Term, due_at: datetime | None) -> Cells:
    hours, minutes = divmod(term.hours // timedelta(minutes=1), 60)
    hour = f"{hours:02}{minutes:02}"
    return {
        f"OP_{infix}DATE": "A" if term.actual_date else "+",
        f"PAR_{infix}DATE": _cell(term.actual_date or term.days),
        f"DUE_{infix}DATE": _cell(due_at or term.actual_date),
        f"OP_{infix}HOUR": "+" if term.adds_hours else "A",
        f"PAR_{infix}HOUR": hour,
        f"DUE_{infix}HOUR": f"{due_at:%H%M}" if due_at else hour,
    }


def vendors() -> Iterator[Cells]:
    for vendor in Vendor.objects.order_by("pk").iterator(_BATCH):
        yield _cells(vendor, columns.VENDOR, REC_KEY=vendor, STATUS="AC" if vendor.active else "NA")


def vendor_addresses() -> Iterator[Cells]:
    fields = {"address": "VENDOR_ADDRESS", "phone": "VENDOR_TEL", "email": "VENDOR_EM"}
    for vendor in Vendor.objects.order_by("pk").iterator(_BATCH):
        key = f"{vendor.code:20}1"
        yield _cells(vendor, fields | columns.SEND_TYPE, REC_KEY=key, VENDOR_CODE=vendor)


def patrons() -> Iterator[Cells]:
    for patron in Patron.objects.order_by("pk").iterator(_BATCH):
        yield _cells(patron, columns.PATRON, REC_KEY=patron)


def patron_addresses() -> Iterator[Cells]:
    fields = {"code": "ID", "address": "ADDRESS", "email": "EMAIL_ADDRESS"}
    for patron in Patron.objects.exclude(address="", email="").order_by("pk").iterator(_BATCH):
        yield _cells(patron, fields, REC_KEY=f"{patron.code:12}01")


def borrowers() -> Iterator[Cells]:
    fields = {"code": "ID", "expires_on": "EXPIRY_DATE", **columns.BORROWER}
    found = Patron.objects.exclude(borrower_status=None, expires_on=None).order_by("pk")
    for patron in found.select_related("borrower_status").iterator(_BATCH):
        yield _cells(patron, fields, REC_KEY=f"{patron.code:12}ALEPH")


def schedules(numbers: Numbers) -> Iterator[Cells]:
    fields = columns.SCHEDULE | {"issues_per_cycle": "NO_ISSUE_OVER_VOLUME"}
    found = Schedule.objects.filter(_exported("title", numbers)).order_by("pk")
    for schedule in found.iterator(_BATCH):
        yield _cells(schedule, fields, REC_KEY=f"{numbers.titles[schedule.title_id]:09}")


def items(numbers: Numbers) -> Iterator[Cells]:
    """Yield Z30 rows. Items not from Aleph are numbered on from the title's last one that is."""
    found = Item.objects.filter(_exported("title", numbers))
    last = dict(found.order_by().values_list("title").annotate(Max("aleph_sequence")))
    related = ("issue__pattern", "subscription", "sublibrary", "collection", "item_status")
    found = found.select_related(*related).annotate(claimed_on=Max("claims__claimed_on"))
    for item in found.order_by("pk").iterator(_BATCH):
        sequence = item.aleph_sequence
        if sequence is None:
            sequence = last[item.title_id] = (last.get(item.title_id) or 0) + 1
        yield _item(item, sequence, getattr(item, "claimed_on", None), numbers)


def _item(item: Item, sequence: int, claimed_on: date | None, numbers: Numbers) -> Cells:
    number, issue, copy = numbers.titles[item.title_id], item.issue, item.subscription
    is_claimed = item.is_expected and claimed_on
    return _cells(
        item,
        columns.ITEM | {"issue_date": "ISSUE_DATE", "note": "NOTE_INTERNAL"},
        REC_KEY=f"{number:09}{sequence:06}",
        REC_KEY_2=copy and f"{number:09}{1:05}{copy.copy_number:05}",
        DESCRIPTION=issue.description,
        **{column: issue.values.get(code) for code, column in numbering.COLUMNS.items()},
        **{"85X_TYPE": issue.unit[-1]},
        LINKING_NUMBER=issue.pattern and issue.pattern.link,
        HOL_DOC_NUMBER=numbers.holdings.get(item.holdings_id or 0),
        ITEM_PROCESS_STATUS=columns.CLAIMED
        if is_claimed
        else columns.PROCESS_STATUSES.get(item.state),
        PROCESS_STATUS_DATE=claimed_on if is_claimed else None,
    ) | _cells(issue, columns.ISSUE)
