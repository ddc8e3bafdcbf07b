"""These views run the routing board, Return Item, the slips and Remove User."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import LibrarySettings, Role
from library.plain_text import one_line
from library.web import id_in, ids_in, page_of, redirect_back, url_with
from serials.forms.routing import RemoveUserForm
from serials.models import Item, Trip
from serials.services import life_cycle, routing, trips
from serials.services.locks import changing
from serials.services.reader_address import is_out_of_phones_reach
from serials.views.shared.lookups import allowed_lists, posted_items

PAPERS = {"a4": "A4", "letter": "Letter", "receipt": "80 mm"}


@requires(Role.VIEWER)
def board(request: StaffRequest) -> HttpResponse:
    today = timezone.localdate()
    out = Trip.objects.shown(request.staff).filter(ended_on=None)
    shown = out.filter(stuck_after__lt=today) if "stuck" in request.GET else out
    context = {
        "page": page_of(request, shown.with_stops().order_by("stuck_after", "pk")),
        "slips_today": out.sent_on(today).count(),
    }
    return render(request, "routing/board.html", context)


@requires(Role.CLERK)
@require_POST
def route_items(request: StaffRequest) -> HttpResponse:
    items = posted_items(request)
    with changing(items[0].title_id):
        for item in items:
            life_cycle.route(item, by=request.user)
    context = {"item": items[0], "slips_url": url_with("slips", item=[item.pk for item in items])}
    messages.success(request, render_to_string("routing/routed.html", context))
    return redirect_back(request, items[0].get_absolute_url())


@requires(Role.CLERK)
@require_POST
def return_item(request: StaffRequest) -> HttpResponse:
    items, barcode = (
        Item.objects.allowed(request.staff),
        one_line(request.POST.get("barcode", ""))[:100],
    )
    if "item" in request.POST:
        item = get_object_or_404(items, pk=id_in(request.POST, "item"))
    elif not (found := items.with_barcode(barcode).first()):
        raise Refusal(_("No item has the barcode “%(barcode)s”.") % {"barcode": barcode})
    else:
        item = found
    with changing(item.title_id):
        if "stop" in request.POST:
            trips.end_trip(item, by=request.user)
            outcome = _("Its routing is finished.")
        else:
            trips.refuse_a_second_return(item)
            outcome = trips.return_item(item, by=request.user)
    context = {
        "item": item,
        "outcome": outcome,
        "goes_on": item.trips.filter(ended_on=None).exists(),
    }
    messages.success(request, render_to_string("routing/returned.html", context))
    return redirect("routing_board")


@requires(Role.VIEWER)
def slips(request: StaffRequest) -> HttpResponse:
    """Show the routing slips of the items in the URL, or else all of today's."""
    if request.GET.get("paper") in PAPERS:
        request.session["paper"] = request.GET["paper"]
    out = Trip.objects.filter(ended_on=None)
    if "item" in request.GET:
        chosen = out.allowed(request.staff).filter(item__in=ids_in(request.GET, "item"))
    else:
        chosen = out.shown(request.staff).sent_on(timezone.localdate())
    library = LibrarySettings.current()
    site = (library.public_url or request.build_absolute_uri("/")).rstrip("/")
    rows = [
        (
            trip,
            site + reverse("reader", args=[trip.token])
            if library.reader_links and request.staff.is_clerk
            else "",
        )
        for trip in chosen.with_stops().order_by("pk")
    ]
    has_codes = any(link for _trip, link in rows)
    context = {
        "slips": rows,
        "unreachable": site if has_codes and is_out_of_phones_reach(site) else "",
        "library": library,
        "papers": PAPERS,
        "paper": request.session.get("paper", "a4"),
    }
    return render(request, "print/slips.html", context)


@requires(Role.MANAGER)
def remove_user(request: StaffRequest) -> HttpResponse:
    form = RemoveUserForm(request.GET or None)
    if not form.is_valid():
        return render(request, "routing/remove_user.html", {"form": form})
    patron, successor = form.cleaned_data["patron"], form.cleaned_data["successor"]
    lists = allowed_lists(request.staff)
    if request.method == "POST":
        routing.remove_patron(patron, lists, successor=successor, by=request.user)
        done = (
            _("%(patron)s was replaced.") if successor else _("%(patron)s was removed as a member.")
        )
        messages.success(request, done % {"patron": patron.name})
        return redirect("remove_user")
    related = lists.select_related("subscription__title", "leader")
    context = {
        "form": form,
        "patron": patron,
        "successor": successor,
        "member_of": related.filter(members__patron=patron),
        "leads": related.filter(leader=patron),
    }
    return render(request, "routing/remove_user.html", context)
