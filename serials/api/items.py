from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from ninja import Field, Query, Router

from library.access import Staff
from serials.api import records
from serials.api.access import ApiRequest
from serials.api.errors import PROBLEMS, Problem
from serials.api.inputs import Code, Day, Id, Text
from serials.api.paging import Page, Paging, narrowed, paged
from serials.models import Item
from serials.models.items import ItemQuerySet

router = Router(tags=["Items"])


class ItemQuery(Paging):
    title: Id | None = None
    subscription: Id | None = None
    sublibrary: Code | None = None
    state: Item.State | None = None
    late: bool = Field(False, description="Only those past their expected date, claimed or not.")
    barcode: Text | None = None
    issued_from: Day | None = None
    issued_to: Day | None = None
    arrived_from: Day | None = None
    arrived_to: Day | None = None


class ItemPage(Page):
    results: list[records.Item]


def readable_items(staff: Staff) -> ItemQuerySet:
    """Return the items that the caller may see, joined to all that their records show."""
    items = Item.objects.allowed(staff).select_related(
        "title", "issue", "period", "sublibrary", "collection"
    )
    return items.defer("title__source_record")


@router.get("/items", response={200: ItemPage, **PROBLEMS})
def list_items(request: ApiRequest, query: Query[ItemQuery]) -> dict[str, Any]:
    items = readable_items(request.auth)
    if query.late:
        items = items.late(timezone.localdate())
    if query.barcode is not None:
        items = items.with_barcode(query.barcode)
    rows = narrowed(
        items,
        title=query.title,
        subscription=query.subscription,
        sublibrary__code=query.sublibrary,
        state=query.state,
        issue_date__gte=query.issued_from,
        issue_date__lte=query.issued_to,
        arrived_on__gte=query.arrived_from,
        arrived_on__lte=query.arrived_to,
    )
    return paged(request, rows, query)


@router.get("/items/{int:id}", response={200: records.Item, 404: Problem, **PROBLEMS})
def get_item(request: ApiRequest, id: int) -> Item:
    return get_object_or_404(readable_items(request.auth), pk=id)
