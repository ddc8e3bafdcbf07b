"""The Prediction tab: what each Schedule or pattern will open next, and Open Items."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.errors import Refusal
from library.models import LibrarySettings, Role
from library.web import id_in
from serials.models import Subscription, Title
from serials.prediction import PatternError
from serials.services import opening
from serials.services.runs import PatternRun, Run, runs_of, with_runs
from serials.views.base import render_tab, title_view


def preview_of(run: Run) -> dict[str, Any]:
    try:
        shown: dict[str, Any] = {"run": run, "issues": run.cycle()}
    except PatternError as error:
        return {"run": run, "problem": error}
    if isinstance(run, PatternRun):
        shown |= {"sentence": run.rule.sentence(), "warnings": run.rule.warnings(run.record.text)}
    return shown


def render_preview(request: StaffRequest, form: Any, values: Any = dict) -> HttpResponse:
    """The answer to a form being typed in: its preview, its errors, and values to fill in."""
    # Only saving may give the one warning about someone else's change.
    form.data = form.data.copy()
    form.data.pop("seen", None)
    preview = preview_of(form.run) if form.is_valid() else {}
    errors = {name: " ".join(messages) for name, messages in form.errors.items()}
    context = {"preview": preview, "form": form, "sync": {"errors": errors, "values": values()}}
    return render(request, "prediction/live_preview.html", context)


def visible_runs(request: StaffRequest, title: Title) -> list[Run]:
    runs = runs_of(with_runs(Title.objects.filter(pk=title.pk)).get(), LibrarySettings.current())
    own = Subscription.objects.allowed(request.staff).filter(title=title)
    allowed = {None, *own.values_list("pk", flat=True)}
    runs = [run for run in runs if getattr(run.record, "subscription_id", None) in allowed]
    for run in runs:
        with suppress(PatternError):  # the preview reports it
            run.pass_over_early_cycles()
    return runs


@title_view(Role.VIEWER)
def prediction(request: StaffRequest, title: Title) -> HttpResponse:
    patterns = list(title.patterns.all())
    return render_tab(
        request,
        title,
        "prediction/tab.html",
        previews=[preview_of(run) for run in visible_runs(request, title)],
        incomplete=[each for each in patterns if each.current and each.needs_attention],
        earlier=[each for each in patterns if not each.current],
    )


@title_view(Role.MANAGER)
@require_POST
def open_items(request: StaffRequest, title: Title) -> HttpResponse:
    run_id = id_in(request.POST, "run")
    run = next((each for each in visible_runs(request, title) if each.record.pk == run_id), None)
    # The button names the cycle that it showed, so that a second click opens no second one.
    if not run or run.cycle()[0].date.isoformat() != request.POST.get("first_date"):
        raise Refusal(_("That cycle has been opened or changed meanwhile. This is the next one."))
    late_starters = "late_starters" in request.POST
    report_opened(
        request, opening.open_next_cycle(run, late_starters=late_starters, by=request.user)
    )
    return redirect(title)


def report_opened(request: StaffRequest, opened: opening.Opened) -> None:
    message = ngettext("%(count)s item opened.", "%(count)s items opened.", opened.items)
    messages.success(request, message % {"count": opened.items})
