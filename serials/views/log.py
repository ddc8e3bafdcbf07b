from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.models import Role
from library.web import id_in, page_of, posted, redirect_back
from serials.forms.log import NoteForm
from serials.models import LogEntry, Title
from serials.services import log as service
from serials.views.shared.title_page import render_tab, title_view


@title_view(Role.VIEWER, to_change=Role.CLERK)
def log(request: StaffRequest, title: Title, entry_id: int | None = None) -> HttpResponse:
    note = LogEntry(title=title, kind=LogEntry.Kind.GENERAL_NOTE)
    if entry_id:
        note = get_object_or_404(
            title.log.allowed(request.staff), pk=entry_id, kind__in=LogEntry.NOTES
        )
    form = NoteForm(posted(request), instance=note, staff=request.staff)
    if form.is_valid():
        service.save_note(note, by=request.user)
        messages.success(request, _("Note saved."))
        return redirect("log", title.pk)
    entries = (
        title.log.shown(request.staff)
        .select_related("subscription", "revision")
        .defer("revision__rows")
    )
    if kinds := [kind for kind in request.GET.getlist("kind") if kind in LogEntry.Kind.values]:
        entries = entries.filter(kind__in=kinds)
    if "deleted" in request.GET:
        entries = entries.filter(action="item.deleted", revision__isnull=False)
    if copy := id_in(request.GET, "copy"):
        entries = entries.filter(subscription=copy)
    return render_tab(
        request,
        title,
        "log/tab.html",
        page=page_of(request, entries),
        form=form,
        kinds=LogEntry.Kind.choices,
        ticked=kinds,
        copies=title.subscriptions.allowed(request.staff),
        copy=copy,
    )


@title_view(Role.CLERK)
@require_POST
def remove_action_date(request: StaffRequest, title: Title, entry_id: int) -> HttpResponse:
    service.remove_action_date(get_object_or_404(title.log.allowed(request.staff), pk=entry_id))
    messages.success(request, _("Action date removed."))
    return redirect_back(request)
