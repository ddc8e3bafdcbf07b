from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.models import Role
from library.web import ROWS_PER_PAGE, id_in, redirect_back
from serials.models import Item, Title
from serials.models.items import ItemQuerySet
from serials.services import check_in as service
from serials.views.base import render_tab, title_view


@title_view(Role.VIEWER)
def check_in_list(request: StaffRequest, title: Title) -> HttpResponse:
    return render_list(request, title)


def render_list(
    request: StaffRequest, title: Title, template: str = "check_in/tab.html", **context: Any
) -> HttpResponse:
    items = Item.objects.shown(request.staff).filter(title=title)
    expected_only = request.GET.get("show") == "expected"
    page = _page(request, items.expected() if expected_only else items)
    notes = {item.period.check_in_note: None for item in page if item.period and item.is_expected}
    return render_tab(
        request,
        title,
        template,
        page=page,
        expected_only=expected_only,
        check_in_notes=[note for note in notes if note],
        **context,
    )


def _page(request: StaffRequest, items: ItemQuerySet) -> Page:
    """Without a page number, the page on which the next issue to arrive stands."""
    rows = list(items.in_issue_order().values_list("pk", "state"))
    arrived = [place for place, (_pk, state) in enumerate(rows) if state in Item.ON_SHELF]
    next_to_arrive = arrived[-1] + 1 if arrived else 0
    number = request.GET.get("page") or next_to_arrive // ROWS_PER_PAGE + 1
    page: Page = Paginator([pk for pk, _state in rows], ROWS_PER_PAGE).get_page(number)
    page.object_list = list(
        Item.objects.filter(pk__in=page.object_list)
        .in_issue_order()
        .select_related("issue")
        .prefetch_related("subscription", "period", "sublibrary")
    )
    return page


def posted_item(request: StaffRequest) -> Item:
    return get_object_or_404(Item.objects.allowed(request.staff), pk=id_in(request.POST, "item"))


@requires(Role.CLERK)
@require_POST
def check_in(request: StaffRequest) -> HttpResponse:
    item = service.check_in(posted_item(request), by=request.user)
    messages.success(request, _("Checked in: %(item)s") % {"item": item})
    return redirect_back(request, item.title.get_absolute_url())


@requires(Role.CLERK)
@require_POST
def undo_check_in(request: StaffRequest) -> HttpResponse:
    item = service.undo_check_in(posted_item(request), by=request.user)
    messages.success(request, _("Check-in undone: %(item)s") % {"item": item})
    return redirect_back(request, item.title.get_absolute_url())
