from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.errors import Refusal
from library.models import Role
from library.web import id_in, posted
from serials.forms.subscriptions import PeriodForm
from serials.models import Period, Title, Unit
from serials.services import catching_up
from serials.services import subscriptions as service
from serials.services.subscription_defaults import (
    defaults_of,
    own_defaults,
    reset_defaults,
    set_defaults,
)
from serials.services.subscription_deletion import Deletion
from serials.views.shared.delete_buttons import delete_buttons, going_too
from serials.views.shared.lookups import period_of
from serials.views.shared.receipts import report_opened
from serials.views.shared.relocating import goes_back, save_or_ask
from serials.views.shared.title_page import render_tab, title_view

SORT_ORDERS = {
    "copy": ["subscription__copy_number"],
    "sublibrary": ["sublibrary__name", "subscription__copy_number"],
    "vendor": ["vendor__name", "subscription__copy_number"],
    "start": ["starts_on", "subscription__copy_number"],
}


@title_view(Role.VIEWER)
def subscriptions(request: StaffRequest, title: Title) -> HttpResponse:
    return _render(request, title)


@title_view(Role.MANAGER)
def add_subscription(request: StaffRequest, title: Title) -> HttpResponse:
    initial = defaults_of(request.staff)
    if like := id_in(request.GET, "like"):
        initial = model_to_dict(
            period_of(request, title, like), exclude=["copy_id", "vendor_order_number"]
        )
    period = Period()
    save = partial(service.add_subscription, title, period, by=request.user)
    return _edit(request, title, period, save, initial, heading=_("New subscription"))


@title_view(Role.VIEWER, to_change=Role.MANAGER)
def edit_period(request: StaffRequest, title: Title, period_id: int) -> HttpResponse:
    period = period_of(request, title, period_id)
    save = partial(service.save_period, period, by=request.user)
    buttons = delete_buttons(period) if request.staff.is_manager else []
    context = {"heading": period.subscription, "selected": period, "delete_buttons": buttons}
    return _edit(request, title, period, save, {}, **context)


@title_view(Role.MANAGER)
def new_period(request: StaffRequest, title: Title, period_id: int) -> HttpResponse:
    subscription = period_of(request, title, period_id).subscription
    last = period_of(request, title, subscription.periods.latest("starts_on").pk)
    starts_on = last.ends_on + timedelta(1) if last.ends_on else timezone.localdate()
    initial = model_to_dict(last, exclude=["price_from", "price_until"]) | {
        "starts_on": starts_on,
        "ends_on": None,
    }
    period = Period()
    save = partial(service.start_period, subscription, period, by=request.user)
    heading = _("%(copy)s: new period. The last one ends the day before.") % {"copy": subscription}
    return _edit(request, title, period, save, initial, heading=heading)


def _edit(
    request: StaffRequest,
    title: Title,
    period: Period,
    save: Callable[[], object],
    initial: dict[str, Any],
    **context: Any,
) -> HttpResponse:
    action, data = request.POST.get("action"), posted(request)
    if data and action == "refresh":
        data = data.copy()
        for field in ("call_number", "second_call_number"):
            try:
                data[field] = service.counted(data.get(field, ""), field)
            except Refusal as refusal:
                messages.error(request, str(refusal))
    form = PeriodForm(data, instance=period, initial=initial, title=title, staff=request.staff)
    if action == "default":
        _set_as_default(request, form)
    elif action == "reset":
        reset_defaults(request.staff)
        messages.success(request, _("Your defaults are reset, from the next new subscription on."))
    elif action != "refresh" and not goes_back(request) and form.is_valid():
        with form.saving():
            if question := save_or_ask(request, [title.pk], save, _("Subscription saved.")):
                return question
            opened = title.issues.filter(predicted=True, date__gte=period.starts_on)
            if (
                not period.direct_delivery
                and opened.exists()
                and not period.subscription.items.exists()
            ):
                messages.info(
                    request,
                    _("This title's issues are open already. Choose the copy, then “Open all”."),
                )
            return redirect("subscriptions", title.pk)
    has_defaults = bool(own_defaults(request.staff))
    return _render(request, title, form=form, has_defaults=has_defaults, **context)


def _set_as_default(request: StaffRequest, form: PeriodForm) -> None:
    form.is_valid()
    # The defaults keep only valid values, and none that belong to this title alone.
    names = set(form.cleaned_data) - {"seen", "holdings"}
    typed = {name: form[name].data for name in names if not form.fields[name].disabled}
    set_defaults(request.staff, typed)
    messages.success(
        request,
        _("Your new subscriptions will start with these values, except dates and order numbers."),
    )


@title_view(Role.MANAGER)
@require_POST
def delete_period(request: StaffRequest, title: Title, period_id: int) -> HttpResponse:
    period, how = period_of(request, title, period_id), request.POST.get("how")
    deletion = Deletion(period, whole=how == "subscription")
    done = [_("Deleted: %(what)s") % {"what": period.subscription if deletion.whole else period}]
    if how == "undo":
        count = deletion.count
        heir = service.undo_period(period, by=request.user)
        message = ngettext(
            "%(period)s runs on, and takes over %(count)s expected item.",
            "%(period)s runs on, and takes over %(count)s expected items.",
            count,
        )
        done.append(message % {"period": heir, "count": count})
    else:
        done += going_too(deletion)
        agreed = id_in(request.POST, "items")
        service.delete_period(
            period, whole=how == "subscription", with_items=agreed, by=request.user
        )
    messages.success(request, " ".join([f"{done[0]}.", *done[1:]]))
    last = Period.objects.filter(subscription=period.subscription_id).last()
    if how != "undo" and last and last.ends_on and last.starts_on < period.starts_on:
        note = _("The subscription now ends on %(date)s. Edit its last period if it runs on.")
        messages.warning(request, note % {"date": date_format(last.ends_on)})
    return redirect("subscriptions", title.pk)


@title_view(Role.MANAGER)
@require_POST
def open_all(request: StaffRequest, title: Title, period_id: int) -> HttpResponse:
    subscription = period_of(request, title, period_id).subscription
    if id_in(request.POST, "items") != subscription.items.count():
        raise Refusal(_("That cycle has been opened or changed meanwhile. This is the next one."))
    report_opened(request, catching_up.open_all(subscription, by=request.user))
    return redirect(title)


@title_view(Role.VIEWER)
def print_period(request: StaffRequest, title: Title, period_id: int) -> HttpResponse:
    period = period_of(request, title, period_id)
    form = PeriodForm(instance=period, title=title, staff=request.staff)
    return render(
        request, "print/subscription.html", {"title": title, "period": period, "form": form}
    )


def _render(request: StaffRequest, title: Title, **context: Any) -> HttpResponse:
    order = SORT_ORDERS.get(request.GET.get("sort", ""), SORT_ORDERS["copy"])
    periods = (
        Period.objects.shown(request.staff)
        .filter(subscription__title=title)
        .select_related("subscription", "sublibrary", "collection", "vendor", "patron")
        .order_by(*order, "starts_on")
    )
    pattern = title.patterns.filter(current=True, needs_attention=False, unit=Unit.MAIN).first()
    return render_tab(
        request, title, "subscriptions/tab.html", periods=periods, pattern=pattern, **context
    )
