from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from library.access import StaffRequest
from library.models import ItemStatus, Role
from library.web import posted
from serials.forms.subscriptions import PeriodForm
from serials.models import Period, Title
from serials.services import subscriptions as service
from serials.views.base import render_tab, title_view

SORT_ORDERS = {
    "copy": ["subscription__copy_number"],
    "sublibrary": ["sublibrary__name", "subscription__copy_number"],
    "vendor": ["vendor__name", "subscription__copy_number"],
    "start": ["starts_on", "subscription__copy_number"],
}


def period_of(request: StaffRequest, title: Title, period_id: int) -> Period:
    periods = Period.objects.allowed(request.staff).filter(subscription__title=title)
    return get_object_or_404(periods, pk=period_id)


@title_view(Role.VIEWER)
def subscriptions(request: StaffRequest, title: Title) -> HttpResponse:
    return _render(request, title)


@title_view(Role.MANAGER)
def add_subscription(request: StaffRequest, title: Title) -> HttpResponse:
    form = PeriodForm(posted(request), title=title, staff=request.staff, initial=_initial(request))
    if form.is_valid():
        with form.saving():
            service.add_subscription(title, form.instance, by=request.user)
            messages.success(request, _("Subscription added."))
            return redirect("subscriptions", title.pk)
    return _render(request, title, form=form)


@title_view(Role.VIEWER, to_change=Role.MANAGER)
def edit_period(request: StaffRequest, title: Title, period_id: int) -> HttpResponse:
    period = period_of(request, title, period_id)
    form = PeriodForm(posted(request), instance=period, title=title, staff=request.staff)
    if form.is_valid():
        with form.saving():
            service.save_period(period, changes=form.changes(), by=request.user)
            messages.success(request, _("Subscription saved."))
            return redirect("subscriptions", title.pk)
    return _render(request, title, form=form, selected=period)


def _initial(request: StaffRequest) -> dict[str, Any]:
    return {
        "sublibrary": next(iter(request.staff.chosen or request.staff.sublibraries), None),
        "item_status": ItemStatus.objects.first(),
        "starts_on": timezone.localdate().replace(month=1, day=1),
    }


def _render(request: StaffRequest, title: Title, **context: Any) -> HttpResponse:
    order = SORT_ORDERS.get(request.GET.get("sort", ""), SORT_ORDERS["copy"])
    periods = (
        Period.objects.shown(request.staff)
        .filter(subscription__title=title)
        .select_related("subscription", "sublibrary", "collection", "vendor", "patron")
        .order_by(*order, "starts_on")
    )
    predicts = (
        hasattr(title, "schedule")
        or title.patterns.filter(current=True, needs_attention=False).exists()
    )
    return render_tab(
        request, title, "subscriptions/tab.html", periods=periods, predicts=predicts, **context
    )
