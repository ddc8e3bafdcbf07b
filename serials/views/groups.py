"""These views run the Group tab, which has a line for all copies of an issue, or one vendor's."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, F, Min, Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.errors import Refusal
from library.models import Role
from library.web import posted, url_with
from serials.forms.issues import IssueForm
from serials.forms.items import AllCopiesForm, GroupArrivalForm
from serials.models import Item, Title
from serials.models.issues import ISSUE_ORDER
from serials.models.item_status import OWED
from serials.services import merging
from serials.services.check_in import receive_together
from serials.views.shared.issue_pager import pager_for
from serials.views.shared.item_editing import as_dated_for, save_copies
from serials.views.shared.lookups import copies_of_group
from serials.views.shared.receipts import announce_arrivals, announce_undoable
from serials.views.shared.title_page import render_tab, title_view


def _render(
    request: StaffRequest, title: Title, template: str, group: str = "", **context: Any
) -> HttpResponse:
    by_vendor = request.GET.get("by") == "vendor" or "-" in group
    columns = {"description": F("issue__description")}
    if by_vendor:
        columns |= {"vendor": F("period__vendor"), "vendor_name": F("period__vendor__name")}
    rows: list[Any] = list(
        Item.objects.shown(request.staff)
        .filter(title=title)
        .values("issue", **columns)
        .annotate(
            total=Count("pk"),
            arrived=Count("arrived_on"),
            expected=Count("pk", filter=OWED),
            extra_copies=Count("pk", filter=Q(extra_copy=True)),
            date=Min("issue_date"),
        )
        .order_by(*ISSUE_ORDER, *(["vendor_name"] if by_vendor else []))
    )
    for row in rows:
        row["group"] = f"{row['issue']}-{row['vendor'] or 0}" if by_vendor else str(row["issue"])
    place = next((n for n, row in enumerate(rows) if row["group"] == group), None)
    window = pager_for(request, [not row["expected"] for row in rows], place)
    return render_tab(
        request,
        title,
        template,
        rows=rows[window.rows],
        window=window,
        by_vendor=by_vendor,
        group=group,
        **context,
    )


@title_view(Role.VIEWER)
def groups(request: StaffRequest, title: Title) -> HttpResponse:
    return _render(request, title, "groups/tab.html")


@title_view(Role.VIEWER, to_change=Role.CLERK)
def edit_group(request: StaffRequest, title: Title, group: str) -> HttpResponse:
    items = list(copies_of_group(request, title, group))
    if not items:
        raise Http404
    issue_form = IssueForm(posted(request), instance=as_dated_for(items[0]))
    form = AllCopiesForm(posted(request), instance=items[0])
    if save_copies(request, items, issue_form, form):
        return redirect("groups", title.pk)
    like = url_with("add_items", title.pk, like=[item.pk for item in items])
    return _render(
        request,
        title,
        "groups/edit.html",
        group,
        items=items,
        form=form,
        issue_form=issue_form,
        duplicate_url=like,
        merge=merging.revision_that_made(items[0].issue),
    )


@title_view(Role.CLERK)
def arrive_groups(request: StaffRequest, title: Title) -> HttpResponse:
    if ticked := request.POST.getlist("ticked"):
        return redirect(url_with("arrive_groups", title.pk, group=ticked))
    queue = request.GET.getlist("group")
    if not queue:
        messages.info(request, _("Tick the issues that have arrived."))
        return redirect("groups", title.pk)
    group, rest = queue[0], queue[1:]
    by = {"by": "vendor"} if "-" in group else {}
    onward = (
        url_with("arrive_groups", title.pk, group=rest)
        if rest
        else url_with("groups", title.pk, **by)
    )
    items = list(copies_of_group(request, title, group).owed().select_related("period__patron"))
    if not items:
        messages.warning(request, _("No copy of that issue is expected any more."))
        return redirect(onward)
    form = GroupArrivalForm(posted(request), items=items)
    if form.is_valid():
        with form.saving():
            if request.POST.get("shown") != ",".join(str(item.pk) for item in items):
                raise Refusal(_("Someone else has checked in a copy meanwhile. Check the number."))
            arrived = receive_together(
                form.barcodes(), on=form.cleaned_data["arrived_on"], by=request.user
            )
            announce_arrivals(request, arrived)
            return redirect(onward)
    shown = ",".join(str(item.pk) for item in items)
    return _render(
        request,
        title,
        "groups/arrive.html",
        group,
        items=items,
        shown=shown,
        form=form,
        rest=len(rest),
        onward=onward,
    )


@title_view(Role.CLERK)
@require_POST
def merge_groups(request: StaffRequest, title: Title) -> HttpResponse:
    ticked = [
        copies_of_group(request, title, group).first() for group in request.POST.getlist("ticked")
    ]
    issues = list({item.issue for item in ticked if item})
    merged = merging.merge(issues, by=request.user)
    revision = merging.revision_that_made(merged)
    done = _("Merged into %(issue)s.") % {"issue": merged}
    announce_undoable(request, done, [revision] if revision else [], "groups")
    return redirect("edit_group", title.pk, merged.pk)
