from typing import Any

from django.db.models import Prefetch, Q, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router

from library.access import Staff
from serials.api import records
from serials.api.access import ApiRequest
from serials.api.errors import PROBLEMS, Problem
from serials.api.inputs import Code, Day, Id
from serials.api.paging import Page, Paging, narrowed, paged
from serials.models import Period, Subscription

router = Router(tags=["Subscriptions"])


class SubscriptionQuery(Paging):
    title: Id | None = None
    sublibrary: Code | None = None
    vendor: Code | None = None
    running_on: Day | None = Field(None, description="A period covers this day.")
    ends_by: Day | None = Field(None, description="The last period ends on or before this day.")


class SubscriptionPage(Page):
    results: list[records.Subscription]


def _with_periods(subscriptions: QuerySet[Subscription], staff: Staff) -> QuerySet[Subscription]:
    periods = Period.objects.allowed(staff).select_related("sublibrary", "collection", "vendor")
    return (
        subscriptions.select_related("title")
        .defer("title__source_record")
        .prefetch_related(Prefetch("periods", periods))
    )


def _matching_periods(query: SubscriptionQuery, staff: Staff) -> QuerySet[Period]:
    periods = Period.objects.allowed(staff)
    if query.ends_by:
        periods = periods.latest_of_each().filter(ends_on__lte=query.ends_by)
    if day := query.running_on:
        periods = periods.filter(Q(ends_on=None) | Q(ends_on__gte=day), starts_on__lte=day)
    return narrowed(periods, sublibrary__code=query.sublibrary, vendor__code=query.vendor)


@router.get("/subscriptions", response={200: SubscriptionPage, **PROBLEMS})
def list_subscriptions(request: ApiRequest, query: Query[SubscriptionQuery]) -> dict[str, Any]:
    """List the subscriptions that have a period which meets all the filters."""
    matching = _matching_periods(query, request.auth).values("subscription")
    rows = narrowed(Subscription.objects.filter(pk__in=matching), title=query.title)
    return paged(request, _with_periods(rows, request.auth), query)


@router.get(
    "/subscriptions/{int:id}", response={200: records.Subscription, 404: Problem, **PROBLEMS}
)
def get_subscription(request: ApiRequest, id: int) -> Subscription:
    allowed = Subscription.objects.allowed(request.auth)
    return get_object_or_404(_with_periods(allowed, request.auth), pk=id)
