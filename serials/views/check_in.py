"""The Check-in tab's list, and arrivals from it."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Role
from library.web import id_in, ids_in, posted, redirect_back, url_with
from serials.forms.items import ArrivalForm
from serials.models import Item, Title, Trip
from serials.services import check_in as service
from serials.services.locks import changing
from serials.views.base import render_tab, title_view
from serials.views.window import window_on


@title_view(Role.VIEWER)
def check_in_list(request: StaffRequest, title: Title) -> HttpResponse:
    return render_list(request, title)


def render_list(
    request: StaffRequest,
    title: Title,
    template: str = "check_in/tab.html",
    selected: Item | None = None,
    **context: Any,
) -> HttpResponse:
    items = Item.objects.shown(request.staff).filter(title=title).in_issue_order()
    expected_only = request.GET.get("show") == "expected"
    arrivals = dict((items.expected() if expected_only else items).values_list("pk", "arrived_on"))
    ids = list(arrivals)
    place = ids.index(selected.pk) if selected and selected.pk in arrivals else None
    window = window_on(request, [bool(day) for day in arrivals.values()], place)
    rows = (
        Item.objects.filter(pk__in=ids[window.rows])
        .with_skipped()
        .in_issue_order()
        .select_related("issue")
    )
    rows = rows.prefetch_related("subscription", "period", "sublibrary")
    notes = {item.period.check_in_note: None for item in rows if item.period and item.is_expected}
    return render_tab(
        request,
        title,
        template,
        items=rows,
        window=window,
        selected=selected,
        expected_only=expected_only,
        check_in_notes=[note for note in notes if note],
        **context,
    )


def announce_arrivals(
    request: StaffRequest, items: Sequence[Item], *, print_labels: bool = True
) -> None:
    """The receipt: what arrived, its check-in note, what to print, and Undo."""
    labelled = [item.pk for item in items if item.period and item.period.print_label]
    routed = list(Trip.objects.filter(item__in=items, ended_on=None).values_list("item", flat=True))
    context = {
        "items": items,
        "notes": {item.period.check_in_note for item in items if item.period} - {""},
        "labels_url": labelled and url_with("labels", item=labelled),
        "slips_url": routed and url_with("slips", item=routed),
        "print_labels": print_labels,
    }
    messages.success(request, render_to_string("check_in/receipt.html", context, request))


def posted_item(request: StaffRequest) -> Item:
    return get_object_or_404(Item.objects.allowed(request.staff), pk=id_in(request.POST, "item"))


@requires(Role.CLERK)
@require_POST
def check_in(request: StaffRequest) -> HttpResponse:
    item = service.check_in(posted_item(request), by=request.user)
    announce_arrivals(request, [item])
    return redirect_back(request, item.title.get_absolute_url())


@requires(Role.CLERK)
@require_POST
def undo_check_in(request: StaffRequest) -> HttpResponse:
    first = posted_item(request)
    items = Item.objects.allowed(request.staff).filter(
        pk__in=ids_in(request.POST, "item"), title=first.title
    )
    if Trip.objects.filter(item__in=items).exists():
        note = _("Check-in undone, with its routing and loans: %(item)s")
    else:
        note = _("Check-in undone: %(item)s")
    with changing(first.title_id):
        for item in items:
            service.undo_check_in(item, by=request.user)
    messages.success(request, note % {"item": first})
    return redirect_back(request, first.title.get_absolute_url())


@title_view(Role.CLERK)
def arrive(request: StaffRequest, title: Title) -> HttpResponse:
    """The arrival form for the first of the ticked items; the rest wait in the URL."""
    if ticked := ids_in(request.POST, "ticked"):
        return redirect(url_with("arrive", title.pk, item=ticked))
    chosen = Item.objects.allowed(request.staff).filter(
        title=title, pk__in=ids_in(request.GET, "item")
    )
    queue = list(
        chosen.in_issue_order()
        if request.method == "POST"
        else chosen.filter(arrived_on=None).in_issue_order()
    )
    if not queue:
        messages.info(request, _("Tick items that have not arrived yet."))
        return redirect(title)
    item, rest = queue[0], [each.pk for each in queue[1:] if not each.arrived_on]
    if request.method == "POST":
        item = get_object_or_404(chosen, pk=id_in(request.POST, "shown"))
        rest = [each.pk for each in queue if each != item and not each.arrived_on]
    onward = url_with("arrive", title.pk, item=rest) if rest else title.get_absolute_url()
    form = ArrivalForm(posted(request), instance=item)
    if form.is_valid():
        edits = form.edits()
        with form.saving():
            arrived = service.check_in(
                item, on=edits.pop("arrived_on", None), by=request.user, **edits
            )
            announce_arrivals(request, [arrived])
            return redirect(onward)
    return render_list(
        request, title, "check_in/arrive.html", item, form=form, rest=len(rest), onward=onward
    )


@requires(Role.VIEWER)
@xframe_options_sameorigin
def labels(request: StaffRequest) -> HttpResponse:
    items = (
        Item.objects.allowed(request.staff)
        .filter(pk__in=ids_in(request.GET, "item"))
        .exclude(barcode="")
    )
    if not (rows := items.in_issue_order().select_related("title", "issue", "sublibrary")):
        raise Refusal(_("There is no item with a barcode to label."))
    return render(request, "print/labels.html", {"items": rows})
