from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Role
from library.web import ids_in, page_of, redirect_back
from serials.forms.subscription_list import BulkEditForm, SubscriptionFilter
from serials.models import Period, RoutingList
from serials.models.subscriptions import PeriodQuerySet
from serials.services.subscriptions import edit_periods

MOST_EDITED_AT_ONCE = 1000


def for_listing(periods: PeriodQuerySet) -> PeriodQuerySet:
    periods = periods.select_related("subscription__title", "sublibrary", "vendor").defer(
        "subscription__title__source_record"
    )
    return periods.order_by("subscription__title__filing_title", "subscription__copy_number", "pk")


def _matching(request: StaffRequest) -> SubscriptionFilter:
    periods = for_listing(Period.objects.shown(request.staff).latest_of_each())
    return SubscriptionFilter(request.GET, periods, request.staff)


@requires(Role.VIEWER)
def subscription_list(request: StaffRequest) -> HttpResponse:
    chosen = _matching(request)
    routed = Exists(RoutingList.objects.filter(subscription=OuterRef("subscription")))
    page = page_of(request, chosen.matching.annotate(routed=routed))
    return render(request, "titles/subscriptions.html", {"filter": chosen, "page": page})


def ticked_periods(request: StaffRequest) -> list[Period]:
    return ticked_among(request, _matching(request).matching)


def ticked_among(
    request: StaffRequest, periods: PeriodQuerySet, *, may_take_all: bool = True
) -> list[Period]:
    if not (may_take_all and "everything" in request.POST):
        periods = periods.filter(pk__in=ids_in(request.POST, "period"))
    found = list(periods[: MOST_EDITED_AT_ONCE + 1])
    if not 0 < len(found) <= MOST_EDITED_AT_ONCE:
        raise Refusal(
            _("Tick between 1 and %(most)s subscriptions.") % {"most": MOST_EDITED_AT_ONCE}
        )
    return found


@requires(Role.MANAGER)
@require_POST
def bulk_edit(request: StaffRequest) -> HttpResponse:
    periods = ticked_periods(request)
    form = BulkEditForm(request.POST if "apply" in request.POST else None, staff=request.staff)
    if form.is_valid():
        with form.saving():
            edit_periods(periods, form.values(), by=request.user)
            message = ngettext(
                "%(count)s subscription changed.", "%(count)s subscriptions changed.", len(periods)
            )
            messages.success(request, message % {"count": len(periods)})
            return redirect_back(request, "subscription_list")
    return render(request, "titles/bulk_edit.html", {"form": form, "periods": periods})
