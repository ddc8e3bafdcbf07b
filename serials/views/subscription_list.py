from functools import partial

from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.models import Role
from library.web import page_of, redirect_back
from serials.forms.subscription_list import BulkEditForm
from serials.models import RoutingList
from serials.services.subscriptions import edit_periods
from serials.views.shared.relocating import goes_back, save_or_ask
from serials.views.shared.subscription_lists import (
    filtered_subscriptions,
    ticked_periods,
)


@requires(Role.VIEWER)
def subscription_list(request: StaffRequest) -> HttpResponse:
    chosen = filtered_subscriptions(request)
    routed = Exists(RoutingList.objects.filter(subscription=OuterRef("subscription")))
    page = page_of(request, chosen.matching.annotate(routed=routed))
    return render(request, "titles/subscriptions.html", {"filter": chosen, "page": page})


@requires(Role.MANAGER)
@require_POST
def bulk_edit(request: StaffRequest) -> HttpResponse:
    periods = ticked_periods(request)
    form = BulkEditForm(request.POST if "apply" in request.POST else None, staff=request.staff)
    if not goes_back(request) and form.is_valid():
        with form.saving():
            save = partial(edit_periods, periods, form.values(), by=request.user)
            message = ngettext(
                "%(count)s subscription changed.", "%(count)s subscriptions changed.", len(periods)
            )
            title_ids = {period.subscription.title_id for period in periods}
            question = save_or_ask(request, title_ids, save, message % {"count": len(periods)})
            return question or redirect_back(request, "subscription_list")
    return render(request, "titles/bulk_edit.html", {"form": form, "periods": periods})
