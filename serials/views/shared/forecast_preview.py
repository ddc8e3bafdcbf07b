"""This module previews what a Schedule or pattern will open next."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from library.access import StaffRequest
from serials.prediction import PatternError
from serials.services.forecasts import Forecast, PatternForecast


def preview_of(forecast: Forecast) -> dict[str, Any]:
    try:
        shown: dict[str, Any] = {"forecast": forecast, "issues": forecast.cycle()}
    except PatternError as error:
        return {"forecast": forecast, "problem": error}
    if isinstance(forecast, PatternForecast):
        shown |= {
            "sentence": forecast.rule.sentence(),
            "warnings": forecast.rule.warnings(forecast.record.text),
        }
    return shown


def render_preview(request: StaffRequest, form: Any, values: Any = dict) -> HttpResponse:
    """Answer a form that is being typed in with its preview, its errors and values to fill in."""
    # The warning about someone else's change is given once, so the preview leaves it to saving.
    form.data = form.data.copy()
    form.data.pop("seen", None)
    preview = preview_of(form.forecast) if form.is_valid() else {}
    errors = {name: " ".join(messages) for name, messages in form.errors.items()}
    context = {"preview": preview, "form": form, "sync": {"errors": errors, "values": values()}}
    return render(request, "prediction/live_preview.html", context)
