"""This module saves a prediction that affects items already opened, after showing the changes."""

from collections.abc import Callable
from datetime import date

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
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
