"""These views show the Check-in tab, check items in from it, undo that and print labels."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Role
from library.web import id_in, ids_in, posted, redirect_back, url_with
from serials.forms.items import ArrivalForm
from serials.models import Item, Title
from serials.services import life_cycle
from serials.services.check_in import receive, take_back
from serials.services.locks import changing
from serials.views.shared.item_list import render_list
from serials.views.shared.lookups import posted_item, posted_items
from serials.views.shared.receipts import announce, announce_arrivals
from serials.views.shared.title_page import title_view


@title_view(Role.VIEWER)
def check_in_list(request: StaffRequest, title: Title) -> HttpResponse:
    return render_list(request, title)


@requires(Role.CLERK)
@require_POST
def check_in(request: StaffRequest) -> HttpResponse:
    receipt = receive(posted_item(request), by=request.user)
    announce_arrivals(request, [receipt])
    return redirect_back(request, receipt.item.title.get_absolute_url())


@requires(Role.CLERK)
@require_POST
def undo_check_in(request: StaffRequest) -> HttpResponse:
    items = posted_items(request)
    first, name = items[0], str(items[0])
    if "anyway" not in request.POST and any(map(life_cycle.has_travelled, items)):
        return redirect(url_with("confirm_undo", first.title_id, item=[item.pk for item in items]))
    with changing(first.title_id):
        receipts = [take_back(item, by=request.user) for item in items]
    if any(receipt.routed for receipt in receipts):
        note = _("Check-in undone, with its routing and loans: %(item)s")
    else:
        note = _("Check-in undone: %(item)s")
    announce(request, note % {"item": name}, receipts)
    if not Item.objects.filter(
        pk=first.pk
    ).exists() and first.get_absolute_url() in request.headers.get("Referer", ""):
        # The item had been added for this check-in, and its page has gone with it.
        return redirect(first.title)
    return redirect_back(request, first.title.get_absolute_url())


@title_view(Role.CLERK)
def arrive(request: StaffRequest, title: Title) -> HttpResponse:
    """Show the arrival form for the first of the ticked items. The rest wait in the URL."""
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
            day = edits.pop("arrived_on", None)
            arrived = receive(item, on=day, by=request.user, edits=edits)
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
