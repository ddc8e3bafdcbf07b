from typing import Any

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router

from library.access import Staff
from serials.api import records
from serials.api.access import ApiRequest
from serials.api.errors import PROBLEMS, Problem
from serials.api.inputs import Code, Day, Id
from serials.api.items import readable_items
from serials.api.paging import Page, Paging, narrowed, paged
from serials.models import Claim, Item

router = Router(tags=["Claims"])


class ClaimQuery(Paging):
    title: Id | None = None
    item: Id | None = None
    sublibrary: Code | None = None
    vendor: Code | None = None
    open: bool | None = Field(None, description="Whether the item is still expected.")
    claimed_from: Day | None = None
    claimed_to: Day | None = None


class ClaimPage(Page):
    results: list[records.Claim]


def _claims(staff: Staff) -> QuerySet[Claim]:
    allowed = narrowed(Claim.objects.select_related("vendor"), item__sublibrary__in=staff.limit)
    return allowed.prefetch_related(Prefetch("item", readable_items(staff)))


@router.get("/claims", response={200: ClaimPage, **PROBLEMS})
def list_claims(request: ApiRequest, query: Query[ClaimQuery]) -> dict[str, Any]:
    rows = narrowed(
        _claims(request.auth),
        item=query.item,
        item__title=query.title,
        item__sublibrary__code=query.sublibrary,
        vendor__code=query.vendor,
        claimed_on__gte=query.claimed_from,
        claimed_on__lte=query.claimed_to,
    )
    if query.open is not None:
        rows = (rows.filter if query.open else rows.exclude)(item__in=Item.objects.owed())
    return paged(request, rows, query)


@router.get("/claims/{int:id}", response={200: records.Claim, 404: Problem, **PROBLEMS})
def get_claim(request: ApiRequest, id: int) -> Claim:
    return get_object_or_404(_claims(request.auth), pk=id)
