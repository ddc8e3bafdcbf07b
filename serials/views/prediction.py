"""These views show what each Schedule or pattern will open next, and open those items."""

from contextlib import suppress

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.errors import Refusal
from library.models import LibrarySettings, Role
from library.web import id_in
from serials.models import Subscription, Title
from serials.prediction import PatternError
from serials.services import following, opening
from serials.services.forecasts import Forecast, forecasts_of, with_forecasts
from serials.views.shared.forecast_preview import preview_of
from serials.views.shared.receipts import report_opened
from serials.views.shared.title_page import render_tab, title_view


def visible_forecasts(request: StaffRequest, title: Title) -> list[Forecast]:
    forecasts = forecasts_of(
        with_forecasts(Title.objects.filter(pk=title.pk)).get(), LibrarySettings.current()
    )
    own = Subscription.objects.allowed(request.staff).filter(title=title)
    allowed = {None, *own.values_list("pk", flat=True)}
    forecasts = [
        forecast
        for forecast in forecasts
        if getattr(forecast.record, "subscription_id", None) in allowed
    ]
    for forecast in forecasts:
        with suppress(PatternError):  # The preview reports the error.
            forecast.pass_over_early_cycles()
    return forecasts


@title_view(Role.VIEWER)
def prediction(request: StaffRequest, title: Title) -> HttpResponse:
    patterns = list(title.patterns.all())
    return render_tab(
        request,
        title,
        "prediction/tab.html",
        previews=[preview_of(forecast) for forecast in visible_forecasts(request, title)],
        incomplete=[each for each in patterns if each.current and each.needs_attention],
        earlier=[each for each in patterns if not (each.current or each.learned)],
        follows=following.follows(title.pk),
        is_contradicted=following.to_correct(title.items.allowed(request.staff)).exists(),
    )


@title_view(Role.MANAGER)
@require_POST
def open_items(request: StaffRequest, title: Title) -> HttpResponse:
    record_id = id_in(request.POST, "run")
    forecast = next(
        (each for each in visible_forecasts(request, title) if each.record.pk == record_id), None
    )
    # The button names the cycle that it showed, so that a second click opens no second one.
    if not forecast or forecast.cycle()[0].date.isoformat() != request.POST.get("first_date"):
        raise Refusal(_("That cycle has been opened or changed meanwhile. This is the next one."))
    late_starters = "late_starters" in request.POST
    report_opened(
        request, opening.open_next_cycle(forecast, late_starters=late_starters, by=request.user)
    )
    return redirect(title)
