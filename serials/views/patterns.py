from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.models import Role
from library.web import posted
from serials.forms.patterns import PatternForm
from serials.models import Pattern, StartingPoint, Title
from serials.services import prediction as service
from serials.views.base import render_tab, title_view
from serials.views.prediction import render_preview


@title_view(Role.MANAGER)
def edit_pattern(
    request: StaffRequest, title: Title, pattern_id: int | None = None
) -> HttpResponse:
    pattern = (
        get_object_or_404(title.patterns, pk=pattern_id) if pattern_id else Pattern(title=title)
    )
    start = (
        pattern.starts.filter(subscription=None).first() if pattern_id else None
    ) or StartingPoint(pattern=pattern)
    form = PatternForm(posted(request), start=start)
    if "HX-Request" in request.headers:
        return render_preview(request, form)
    if form.is_valid():
        with form.saving():
            service.save_pattern(start, by=request.user)
            messages.success(request, _("Pattern saved."))
            return redirect("prediction", title.pk)
    return render_tab(request, title, "prediction/pattern.html", form=form)


@title_view(Role.MANAGER)
@require_POST
def retire_pattern(request: StaffRequest, title: Title, pattern_id: int) -> HttpResponse:
    service.retire_pattern(get_object_or_404(title.patterns, pk=pattern_id), by=request.user)
    messages.success(request, _("The pattern no longer predicts. Items that were opened stay."))
    return redirect("prediction", title.pk)
