from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.models import LibrarySettings, Role
from library.web import page_of
from serials.forms.renewals import CancelForm, RenewalFilter, RenewForm
from serials.models import Period
from serials.services import renewals as service
from serials.views.shared.subscription_lists import for_listing, ticked_among, ticked_periods


def _expiring(request: StaffRequest) -> RenewalFilter:
    periods = for_listing(service.expiring(Period.objects.shown(request.staff)))
    ordered = periods.order_by("ends_on", "subscription__title__filing_title", "pk")
    return RenewalFilter(request.GET, ordered, request.staff)


@requires(Role.VIEWER)
def renewals(request: StaffRequest) -> HttpResponse:
    chosen = _expiring(request)
    return _render(
        request,
        "renewals/list.html",
        filter=chosen,
        page=page_of(request, chosen.matching),
        days_after=service.DAYS_LISTED_AFTER_THE_END,
    )


@requires(Role.MANAGER)
@require_POST
def renew(request: StaffRequest) -> HttpResponse:
    periods = _ticked(request)
    form = RenewForm(_answers(request), periods=periods)
    if form.is_valid():
        with form.saving():
            months, price_for = form.cleaned_data["months"], form.price_for()
            count = len(service.renew(form.prices(), months, price_for=price_for, by=request.user))
            done = ngettext(
                "%(count)s subscription renewed.", "%(count)s subscriptions renewed.", count
            )
            return _finish(request, done, count, len(periods) - count)
    return _render(request, "renewals/renew.html", form=form, back=_list_url(request))


@requires(Role.MANAGER)
@require_POST
def cancel(request: StaffRequest) -> HttpResponse:
    periods = _ticked(request)
    form = CancelForm(_answers(request), periods=periods)
    if form.is_valid():
        with form.saving():
            count = service.cancel(periods, form.cleaned_data.get("ends_on"), by=request.user)
            done = ngettext(
                "%(count)s subscription cancelled.", "%(count)s subscriptions cancelled.", count
            )
            return _finish(request, done, count, len(periods) - count)
    context = {"form": form, "periods": periods, "back": _list_url(request)}
    return _render(request, "renewals/cancel.html", **context)


def _answers(request: StaffRequest) -> QueryDict | None:
    return request.POST if "apply" in request.POST else None


def _ticked(request: StaffRequest) -> list[Period]:
    """Return the ticked periods. A confirmation names each, so a second post renews nothing new."""
    if "apply" in request.POST:
        allowed = for_listing(Period.objects.allowed(request.staff))
        return ticked_among(request, allowed, may_take_all=False)
    if _is_from_subscriptions(request):
        return ticked_periods(request)
    return ticked_among(request, _expiring(request).matching)


def _is_from_subscriptions(request: StaffRequest) -> bool:
    return request.POST.get("list") == "subscriptions"


def _list_url(request: StaffRequest) -> str:
    name = "subscription_list" if _is_from_subscriptions(request) else "renewals"
    return reverse(name, query=request.GET)


def _finish(request: StaffRequest, done: str, count: int, left: int) -> HttpResponse:
    if count:
        messages.success(request, done % {"count": count})
    if left:
        message = ngettext(
            "For %(count)s subscription this had been done already, and was not repeated.",
            "For %(count)s subscriptions this had been done already, and was not repeated.",
            left,
        )
        messages.warning(request, message % {"count": left})
    return redirect(_list_url(request))


def _render(request: StaffRequest, template: str, **context: Any) -> HttpResponse:
    shared = {"library": LibrarySettings.current(), "today": timezone.localdate()}
    return render(request, template, shared | context)
