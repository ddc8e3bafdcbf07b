from contextlib import suppress

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.models import Role
from library.web import id_in, posted
from serials.forms.patterns import PatternForm
from serials.models import Issue, Pattern, StartingPoint, Subscription, Title, Unit
from serials.pattern_templates import BUILT_IN
from serials.prediction import PatternError
from serials.prediction.questions import adopt_template, apply_answers, read_answers
from serials.services import prediction as service
from serials.services.place_reached import pattern_from_here
from serials.services.suggestions import stated_frequency
from serials.views.shared.forecast_preview import render_preview
from serials.views.shared.replacing import save_and_replace
from serials.views.shared.title_page import is_preview, render_tab, title_view


@title_view(Role.MANAGER, previews=True)
def edit_pattern(
    request: StaffRequest, title: Title, pattern_id: int | None = None
) -> HttpResponse:
    unit = request.GET.get("unit")
    pattern = Pattern(title=title, unit=unit if unit in Unit.values else Unit.MAIN)
    if pattern_id:
        pattern = get_object_or_404(title.patterns, pk=pattern_id)
    copies = title.subscriptions.allowed(request.staff)
    copy = copies.filter(pk=id_in(request.GET, "subscription")).first()
    point = _starting_point(pattern, copy)
    issue = title.issues.filter(pk=id_in(request.GET, "restart")).first()

    initial = _initial(request, point, issue)
    form = PatternForm(posted(request), initial=initial, point=point, subscriptions=copies)
    if is_preview(request):
        return render_preview(request, form, form.values_to_fill)
    if "back" not in request.POST and form.is_valid():

        def save() -> None:
            service.delete_schedule(title, by=request.user)
            service.save_pattern(point, by=request.user)

        with form.saving():
            return save_and_replace(request, form.forecast, save, issue.date if issue else None)
    return render_tab(request, title, "prediction/pattern.html", form=form, restart=issue)


def _starting_point(pattern: Pattern, copy: Subscription | None) -> StartingPoint:
    starts: dict[int | None, str] = (
        dict(pattern.starts.values_list("subscription", "text")) if pattern.pk else {}
    )
    return StartingPoint(
        pattern=pattern,
        subscription=copy,
        text=starts.get(copy.pk if copy else None, starts.get(None, "")),
    )


def _initial(request: StaffRequest, point: StartingPoint, issue: Issue | None) -> dict[str, str]:
    pattern, today = point.pattern, timezone.localdate()
    if "text" in request.GET:
        return {name: request.GET.get(name, "") for name in ("text", "start")}
    text, start = pattern.text, point.text
    if not text:
        usual = BUILT_IN["monthly" if pattern.unit == Unit.MAIN else "annual"][1]
        caption = {Unit.SUPPLEMENT: "$a suppl. ", Unit.INDEX: "$a index "}.get(Unit(pattern.unit))
        reached = None if caption else pattern_from_here(pattern.title)
        text, start = reached or adopt_template(
            usual.replace("$a v. ", caption or "$a v. "), "", "", today
        )
    elif pattern.needs_attention:
        text, start = _completed(pattern, start)
    if issue:
        start = issue.as_863()
    return {"text": text, "start": start}


def _completed(pattern: Pattern, start: str) -> tuple[str, str]:
    """Fill an imported pattern's gaps with the record's frequency and a guessed first issue."""
    text, today = pattern.text, timezone.localdate()
    with suppress(PatternError):
        frequency = stated_frequency(pattern.title) if pattern.unit == Unit.MAIN else ""
        if frequency and not read_answers(text, "")["frequency"]:
            text = apply_answers(text, "", {"frequency": frequency}, today)[0]
        start = start or adopt_template(text, text, "", today)[1]
    return text, start


@title_view(Role.MANAGER)
@require_POST
def retire_pattern(request: StaffRequest, title: Title, pattern_id: int) -> HttpResponse:
    service.retire_pattern(get_object_or_404(title.patterns, pk=pattern_id), by=request.user)
    messages.success(request, _("The pattern no longer predicts. Items that were opened stay."))
    return redirect("prediction", title.pk)


@title_view(Role.MANAGER)
@require_POST
def delete_own_start(request: StaffRequest, title: Title, start_id: int) -> HttpResponse:
    own = StartingPoint.objects.filter(subscription__in=title.subscriptions.allowed(request.staff))
    service.delete_own_start(get_object_or_404(own, pk=start_id), by=request.user)
    messages.success(request, _("The subscription follows the shared starting point again."))
    return redirect("prediction", title.pk)
