import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from typing import Any

from django.db.models import Max, Q, QuerySet

from circulation.models import Hold, Loan
from serials.models import Claim, Issue, Item, Pattern, Revision, Schedule, StartingPoint, Trip
from serials.services.locks import require_lock

_IS_RECORDING = ContextVar("is_recording", default=False)
Row = dict[str, Any]
# These name patrons, so a revision knows of them only which item they are on.
PARTLY_KEPT = {Hold: ("item_id", "ended_at"), Loan: ("item_id",), Trip: ("item_id",)}
# The order of issues is worked out again after an undo.
_DERIVED = {"era", "sort_key", "volume", "barcode_key", "call_number_key"}
MENDINGS = ("item.merged", "item.deleted")


@contextmanager
def recording(title_id: int, since: date, until: date = date.max) -> Iterator[Revision]:
    """Record what the block does to the title's prediction, and to its issues of these dates.

    The revision is saved afterwards, if anything changed. Inside another, it is part of that one.
    """
    require_lock(title_id)
    revision = Revision(title_id=title_id)
    if _IS_RECORDING.get():
        yield revision
        return
    newest = [model.objects.aggregate(pk=Max("pk"))["pk"] or 0 for model in (Issue, Item)]
    issues = Issue.objects.filter(title=title_id)
    watched = list(issues.filter(date__range=(since, until)).values_list("pk", flat=True))
    issues = issues.filter(Q(pk__in=watched) | Q(pk__gt=newest[0]))
    items = Item.objects.filter(Q(issue__in=issues) | Q(pk__gt=newest[1]), title=title_id)
    tables: list[QuerySet] = [
        Pattern.objects.filter(title=title_id),
        StartingPoint.objects.filter(pattern__title=title_id),
        Schedule.objects.filter(title=title_id),
        issues,
        items,
        Claim.objects.filter(item__in=items).exclude(claimed_on=None),
        *(model._default_manager.filter(item__in=items) for model in PARTLY_KEPT),
    ]
    before = list(map(read_rows, tables))
    outer = _IS_RECORDING.set(True)
    try:
        yield revision
    finally:
        _IS_RECORDING.reset(outer)
    for table, old in zip(tables, before, strict=True):
        if changed := _differences(old, read_rows(table), whole=table.model not in PARTLY_KEPT):
            revision.rows[table.model._meta.label] = changed
    if revision.rows:
        revision.save()


def read_rows(table: QuerySet) -> dict[str, Row]:
    """Read rows by id, with their values as JSON would give them back."""
    every = [field.attname for field in table.model._meta.concrete_fields]
    names = PARTLY_KEPT.get(table.model) or [name for name in every if name not in _DERIVED]
    rows = {row["id"]: row for row in table.order_by().values(*dict.fromkeys(["id", *names]))}
    found: dict[str, Row] = json.loads(json.dumps(rows, default=str))
    return found


def _differences(old: dict[str, Row], new: dict[str, Row], *, whole: bool) -> dict[str, Any]:
    changed: dict[str, list[Row | None]] = {}
    for key in old.keys() | new.keys():
        before, after = old.get(key), new.get(key)
        if before and after:
            names = {name for name in before if before[name] != after[name]}
            # An item that has arrived since must not be changed back.
            kept = names | (before.keys() & {"arrived_on"})
            if names:
                changed[key] = [{name: row[name] for name in kept} for row in (before, after)]
        elif whole:
            changed[key] = [
                before,
                after and {n: after[n] for n in after.keys() & {"id", "arrived_on"}},
            ]
    return changed


def forget_older_than(moment: datetime) -> None:
    """What a check-in did is forgotten. A merge or a deletion can be undone at any time."""
    Revision.objects.filter(at__lt=moment).exclude(entry__action__in=MENDINGS).delete()
