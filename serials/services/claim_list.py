"""This module turns owed items into the rows of the claims workbench and the claim report."""

from dataclasses import dataclass, field, fields
from datetime import date

from django.utils import timezone

from serials.models import Item, Period, Vendor
from serials.models.claim_dates import DEADLINE_WARNING, deadline_for, why_it_waits
from serials.models.item_status import LABELS, Standing, State
from serials.models.items import ItemQuerySet
from serials.services.claims import BY_VENDOR_AND_TITLE, CLAIM_ORDER


@dataclass
class Row:
    """A row holds an owed item as plain values, as building its six models would be slow."""

    pk: int
    title_id: int
    title: str
    issn: str
    issue: str
    issue_date: date
    expected_on: date | None
    claim_count: int
    extra_copy: bool
    doubt: str
    doubted_until: date | None
    copy_number: int | None
    sublibrary_code: str
    sublibrary: str
    claiming: str
    order_number: str
    vendor_order_number: str
    vendor_id: int | None
    is_due: bool
    in_a_letter: bool
    skipped: bool
    status: str = field(init=False)
    vendor: Vendor | None = field(init=False)
    near_deadline: date | None = field(init=False)

    @property
    def status_label(self) -> object:
        return LABELS[self.status]

    @property
    def waits_because(self) -> str:
        return why_it_waits(self.doubt, self.doubted_until, timezone.localdate())

    @property
    def claiming_label(self) -> object:
        return Period.Claiming(self.claiming).label


_SOURCES = {
    "title": "title__title",
    "issn": "title__issn",
    "issue": "issue__description",
    "copy_number": "subscription__copy_number",
    "sublibrary_code": "sublibrary__code",
    "sublibrary": "sublibrary__name",
    **{
        name: f"period__{name}"
        for name in ("claiming", "order_number", "vendor_order_number", "vendor_id")
    },
}
_COLUMNS = [_SOURCES.get(each.name, each.name) for each in fields(Row) if each.init]


def rows_of(items: ItemQuerySet, part: slice = slice(None)) -> list[Row]:
    today = timezone.localdate()
    flagged = items.with_claim_flags(today).order_by(*CLAIM_ORDER)
    rows = [Row(*values) for values in flagged.values_list(*_COLUMNS)[part]]
    vendors = Vendor.objects.in_bulk({row.vendor_id for row in rows})
    for row in rows:
        row.vendor = vendors.get(row.vendor_id)
        owed = Standing(State.EXPECTED, None, row.issue_date, row.expected_on, row.claim_count)
        row.status = owed.status(today)
        deadline = deadline_for(row.issue_date, row.vendor)
        row.near_deadline = deadline if deadline and deadline <= today + DEADLINE_WARNING else None
    return rows


class ClaimList:
    """This list gives a paginator its rows, reading details only for the titles on a page."""

    def __init__(self, items: ItemQuerySet) -> None:
        keys = items.order_by(*BY_VENDOR_AND_TITLE)
        self._keys = list(keys.values_list("pk", "period__vendor", "title__filing_title"))

    def __len__(self) -> int:
        return len(self._keys)

    def __getitem__(self, rows: slice) -> list[Row]:
        keys, (start, stop, _step) = self._keys, rows.indices(len(self))
        first, end = start, stop
        while 0 < first < end and keys[first - 1][1:] == keys[first][1:]:
            first -= 1
        while first < end < len(keys) and keys[end - 1][1:] == keys[end][1:]:
            end += 1
        whole_titles = Item.objects.filter(pk__in=[key[0] for key in keys[first:end]])
        return rows_of(whole_titles, slice(start - first, stop - first))
