"""This view shows the check-in card: one subscription's issues, with a row for each year."""

from django.http import HttpResponse

from library.access import StaffRequest
from library.models import Role
from library.web import id_in
from serials.models import Issue, Item, Title, Unit
from serials.views.shared.title_page import render_tab, title_view

YEARS_SHOWN = 6


@title_view(Role.VIEWER)
def card(request: StaffRequest, title: Title) -> HttpResponse:
    copies = list(title.subscriptions.shown(request.staff))
    chosen = id_in(request.GET, "copy")
    copy = next((each for each in copies if each.pk == chosen), next(iter(copies), None))
    items = Item.objects.shown(request.staff).filter(
        title=title, subscription=copy, issue__is_volume=False
    )
    years: dict[str, list[tuple[Item, str]]] = {}
    for item in items.in_issue_order().select_related("issue", "period"):
        year = item.issue.values.get("i", "")[:4] or str(item.issue_date.year)
        years.setdefault(year, []).append((item, _short_name(item.issue)))
    rows = sorted(years.items(), reverse=True)
    shown = rows if "all" in request.GET else rows[:YEARS_SHOWN]
    return render_tab(
        request,
        title,
        "check_in/card.html",
        copies=copies,
        copy=copy,
        years=shown,
        has_more=len(shown) < len(rows),
    )


def _short_name(issue: Issue) -> str:
    dated = "-".join(issue.values[code] for code in "jk" if code in issue.values)
    name = next(reversed(issue.designation.numbering), "") or dated or issue.description[:12]
    return name if issue.unit == Unit.MAIN else f"{issue.get_unit_display()} {name}"
