from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.models import Role
from library.web import posted
from serials.forms.schedules import ScheduleForm
from serials.models import Schedule, Title
from serials.services import prediction as service
from serials.views.shared.forecast_preview import render_preview
from serials.views.shared.replacing import save_and_replace
from serials.views.shared.title_page import is_preview, render_tab, title_view


@title_view(Role.MANAGER, previews=True)
def edit_schedule(request: StaffRequest, title: Title) -> HttpResponse:
    schedule = Schedule.objects.filter(title=title).first() or Schedule(title=title)
    form = ScheduleForm(posted(request), instance=schedule)
    if is_preview(request):
        return render_preview(request, form)
    if "back" not in request.POST and form.is_valid():
        save = partial(service.save_schedule, schedule, by=request.user)
        with form.saving():
            return save_and_replace(request, form.forecast, save)
    return render_tab(request, title, "prediction/schedule.html", form=form)


@title_view(Role.MANAGER)
@require_POST
def delete_schedule(request: StaffRequest, title: Title) -> HttpResponse:
    service.delete_schedule(title, by=request.user)
    messages.success(request, _("Schedule removed. Items that were opened stay."))
    return redirect("prediction", title.pk)


@title_view(Role.MANAGER)
@require_POST
def convert_schedule(request: StaffRequest, title: Title) -> HttpResponse:
    service.convert_schedule(title, by=request.user)
    messages.success(request, _("The Schedule is now a pattern that gives the same issues."))
    return redirect("prediction", title.pk)
