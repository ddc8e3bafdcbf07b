"""Writes the library as five CSV files that the spreadsheet import reads again."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import chain
from pathlib import Path
from typing import Any

from django.db.models import Prefetch, Value
from django.db.models.functions import Coalesce, NullIf
from django.utils.translation import gettext as _

from library.csv_files import write_csv
from library.models import Coded, Patron
from serials.exchange.spreadsheets import columns, kinds
from serials.exchange.spreadsheets.cells import protected_identifier
from serials.exchange.spreadsheets.templates import TEMPLATES, template
from serials.models import (
    Issue,
    Item,
    Pattern,
    Period,
    RoutingList,
    RoutingMember,
    Title,
    Unit,
    Vendor,
)
from serials.models.issues import ISSUE_ORDER
from serials.prediction import write_subfields

__all__ = ["TEMPLATES", "export", "template"]

BATCH_ROWS = 500
_CODES = ("sublibrary", "collection", "item_status")
_FOR_TYPING_ONLY = {column.name for column in (*columns.NEXT_ISSUE, *columns.NAME_PARTS)}
_FOR_TYPING_ONLY.add("row.leader")
# Records by their name in the columns, and whole cells by their column's name.
Row = dict[str, Any]


def export(folder: Path) -> list[str]:
    vendors = Vendor.objects.order_by("code").iterator(BATCH_ROWS)
    patrons = Patron.objects.select_related("borrower_status").order_by("code")
    _write(folder, kinds.VENDORS, ({"vendor": each} for each in vendors))
    _write(folder, kinds.PATRONS, ({"patron": each} for each in patrons.iterator(BATCH_ROWS)))
    _write(folder, kinds.SUBSCRIPTIONS, _subscriptions())
    _write(folder, kinds.ROUTING_LISTS, _routing_lists())
    _write(folder, kinds.ITEMS, _items())
    unusable = Pattern.objects.filter(current=True, needs_attention=True, title__schedule=None)
    problem = _("A pattern of “%(title)s” needs attention, and is not in subscriptions.csv.")
    return [problem % {"title": title} for title in unusable.values_list("title__title", flat=True)]


def _write(folder: Path, kind: kinds.Kind, rows: Iterable[Row]) -> None:
    written = [column for column in kind.columns if column.name not in _FOR_TYPING_ONLY]
    cells = ([_cell(row, column.name) for column in written] for row in rows)
    write_csv(folder / f"{kind.slug}.csv", chain([[column.header for column in written]], cells))


def _cell(row: Row, name: str) -> object:
    record, _dot, field = name.partition(".")
    value = row[name] if name in row else getattr(row.get(record), field, None)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Coded | Patron):
        return protected_identifier(value.code)
    return protected_identifier(value) if value and field in columns.IDENTIFIERS else value


def _subscriptions() -> Iterator[Row]:
    periods = Period.objects.select_related(*_CODES, "vendor", "delivery_type", "patron")
    patterns = Pattern.objects.filter(current=True, needs_attention=False)
    titles = Title.objects.defer("source_record").select_related("schedule").order_by("pk")
    titles = titles.prefetch_related(
        Prefetch("subscriptions__periods", periods),
        Prefetch("patterns", patterns.prefetch_related("starts")),
    )
    for title in titles.iterator(BATCH_ROWS):
        row = {"title": title, "schedule": getattr(title, "schedule", None)}
        if not title.subscriptions.all():
            yield row | _patterns(title, None) | {"row.copies": 0}
        for subscription in title.subscriptions.all():
            copy = row | _patterns(title, subscription.pk) | {"subscription": subscription}
            for period in subscription.periods.all():
                yield copy | {"period": period, "vendor": period.vendor}


def _patterns(title: Title, subscription_id: int | None) -> Row:
    row = {}
    for unit in Unit.values:
        patterns = [each for each in title.patterns.all() if each.unit == unit]
        row[f"{unit}.text"] = _lines([each.text for each in patterns])
        row[f"{unit}.start"] = _lines([_start(each, None) for each in patterns])
        if subscription_id:
            row[f"{unit}.own_start"] = _lines([_start(each, subscription_id) for each in patterns])
    if title.frequency and not row["853.text"]:
        # Or the import would make a pattern of the frequency.
        row["853.text"] = "none"
    return row


def _start(pattern: Pattern, subscription_id: int | None) -> str:
    starts = pattern.starts.all()
    return next((each.text for each in starts if each.subscription_id == subscription_id), "")


def _lines(texts: list[str]) -> str:
    return "\n".join(" ".join(text.splitlines()) or "none" for text in texts) if any(texts) else ""


def _routing_lists() -> Iterator[Row]:
    members = Prefetch("members", RoutingMember.objects.select_related("patron"))
    lists = RoutingList.objects.select_related("subscription__title", "leader")
    lists = lists.defer("subscription__title__source_record").prefetch_related(members)
    lists = lists.order_by("subscription__title_id", "subscription__copy_number", "position", "pk")
    for each in lists.iterator(BATCH_ROWS):
        row: Row = {
            "title": each.subscription.title,
            "subscription": each.subscription,
            "list": each,
        }
        row["row.leader_id"] = each.leader
        listed = [{"member": member, "patron": member.patron} for member in each.members.all()]
        yield from (row | member for member in listed or [{}])


def _items() -> Iterator[Row]:
    items = Item.objects.select_related(*_CODES, "title", "issue__pattern", "subscription")
    items = items.defer("title__source_record").prefetch_related("issue__merged_from")
    items = items.annotate(
        volume=Coalesce(NullIf("bound_in__barcode", Value("")), "bound_in__issue__description")
    )
    # Bound volumes come first, so that the import knows them when it reads their parts.
    items = items.order_by("title_id", "-issue__is_volume", *ISSUE_ORDER, "pk")
    for item in items.iterator(BATCH_ROWS):
        issue = item.issue
        merged = [
            columns.MERGED_SEPARATOR.join(
                [each.date.isoformat(), _numbering(each), each.description]
            )
            for each in issue.merged_from.all()
        ]
        yield {
            "title": item.title,
            "subscription": item.subscription,
            "item": item,
            "item.bound_in": protected_identifier(getattr(item, "volume", None) or ""),
            "issue": issue,
            "issue.values": _numbering(issue),
            "issue.pattern": issue.pattern.text if issue.pattern else "",
            "row.merged": _lines(merged),
        }


def _numbering(issue: Issue) -> str:
    return write_subfields(sorted(issue.values.items()))
