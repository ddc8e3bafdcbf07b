"""Saving a prediction that reaches into items already opened, after showing what will change."""

from collections.abc import Callable
from datetime import date

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from library.access import StaffRequest
from library.errors import Refusal
from serials.services import restart
from serials.services.runs import Run
from serials.views.base import render_tab


def save_and_replace(
    request: StaffRequest, run: Run, save: Callable[[], None], since: date | None = None
) -> HttpResponse:
    """Call it inside `form.saving()`. The question is asked by doing it all and rolling back."""
    title, choice = run.title, request.POST.get("expected_items")
    first_date = min(run.cycle()[0].date, since or date.max)
    save()
    affected = restart.replaceable(restart.items_from(run, first_date))
    if choice == "keep" or not affected.exists():
        messages.success(request, _("Saved."))
        return redirect("prediction", title.pk)
    if affected.allowed(request.staff).count() < affected.count():
        raise Refusal(_("This would replace items of a sublibrary that you cannot work in."))
    replacement = restart.replace_expected(run, first_date, by=request.user)
    if choice == "replace":
        messages.success(request, _("Saved, and the expected items were replaced."))
        return redirect(title)
    typed = [(name, value) for name, values in request.POST.lists() for value in values]
    page = render_tab(
        request, title, "prediction/replace.html", replacement=replacement, typed=typed
    )
    transaction.set_rollback(True)
    return page
