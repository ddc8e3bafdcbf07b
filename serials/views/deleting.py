"""Deleting what was added by mistake."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.models import Role
from serials.models import Title
from serials.services import holdings, titles
from serials.views.shared.title_page import title_view


@title_view(Role.MANAGER)
@require_POST
def delete_title(request: StaffRequest, title: Title) -> HttpResponse:
    titles.delete_title(title, by=request.user)
    messages.success(request, _("Deleted: %(what)s") % {"what": title})
    return redirect("titles")


@title_view(Role.MANAGER)
@require_POST
def delete_holdings(request: StaffRequest, title: Title, record_id: int) -> HttpResponse:
    record = get_object_or_404(title.holdings_records.allowed(request.staff), pk=record_id)
    holdings.delete_record(record, by=request.user)
    messages.success(request, _("Deleted."))
    return redirect("holdings", title.pk)
