"""This module renders the Check-in tab's list of items, beside which other views put their pane."""

from typing import Any

from django.http import HttpResponse

from library.access import StaffRequest
from serials.models import Item, Title
from serials.views.shared.issue_pager import pager_for
from serials.views.shared.title_page import render_tab


def render_list(
    request: StaffRequest,
    title: Title,
    template: str = "check_in/tab.html",
    selected: Item | None = None,
    **context: Any,
) -> HttpResponse:
    items = Item.objects.shown(request.staff).filter(title=title).in_issue_order()
    expected_only = request.GET.get("show") == "expected"
    arrivals = dict((items.owed() if expected_only else items).values_list("pk", "arrived_on"))
    ids = list(arrivals)
    place = ids.index(selected.pk) if selected and selected.pk in arrivals else None
    window = pager_for(request, [bool(day) for day in arrivals.values()], place)
    rows = (
        Item.objects.filter(pk__in=ids[window.rows])
        .with_skipped()
        .in_issue_order()
        .select_related("issue")
    )
    rows = rows.prefetch_related("subscription", "period", "sublibrary")
    notes = {item.period.check_in_note: None for item in rows if item.period and item.is_owed}
    return render_tab(
        request,
        title,
        template,
        items=rows,
        window=window,
        selected=selected,
        expected_only=expected_only,
        has_deleted=title.revisions.filter(entry__action="item.deleted").exists(),
        check_in_notes=[note for note in notes if note],
        **context,
    )
