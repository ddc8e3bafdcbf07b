"""This module saves a prediction that affects items already opened, after showing the changes."""

from collections.abc import Callable
from datetime import date

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from library.access import StaffRequest
from serials.services import life_cycle, restart
from serials.services.forecasts import Forecast
from serials.views.shared.title_page import render_tab


def save_and_replace(
    request: StaffRequest, forecast: Forecast, save: Callable[[], None], since: date | None = None
) -> HttpResponse:
    """Save a prediction, and ask first if it would replace expected items.

    Call it inside `form.saving()`: to show what would change, it does it all and rolls it back.
    """
    title, choice = forecast.title, request.POST.get("expected_items")
    first_date = min(forecast.cycle()[0].date, since or date.max)
    save()
    affected = life_cycle.untouched(restart.items_from(forecast, first_date))
    if choice == "keep" or not affected.exists():
        messages.success(request, _("Saved."))
        if choice != "keep":
            _say_what_stays(request, forecast)
        return redirect("prediction", title.pk)

    replacement = restart.replace_expected(forecast, first_date, by=request.user)
    if choice == "replace":
        if "correct_volumes" in request.POST:
            restart.correct_volumes(replacement, by=request.user)
        messages.success(request, _("Saved, and the expected items were replaced."))
        return redirect(title)
    typed = [(name, value) for name, values in request.POST.lists() for value in values]
    page = render_tab(
        request, title, "prediction/replace.html", replacement=replacement, typed=typed
    )
    transaction.set_rollback(True)
    return page


def _say_what_stays(request: StaffRequest, forecast: Forecast) -> None:
    """Once a year is open the editor shows the next, so a correction there misses the open one."""
    open_items = life_cycle.untouched(restart.items_from(forecast, timezone.localdate()))
    if first := open_items.in_issue_order().first():
        message = _(
            "The items that are open already, such as %(issue)s, stay as they are. "
            "To correct them too, set the next issue back to the first that is wrong."
        )
        messages.info(request, message % {"issue": first.issue.description})
