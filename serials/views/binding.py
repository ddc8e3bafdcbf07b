"""These views bind and unbind volumes, and show the bindery slip and the discard list."""

from typing import Any

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Role
from library.plain_text import one_line
from library.web import id_in, ids_in, page_of, posted
from serials.forms.binding import BindForm
from serials.models import Item, Title
from serials.models.issues import ISSUE_ORDER
from serials.services import binding, retention
from serials.views.shared.receipts import announce
from serials.views.shared.title_page import title_view

VOLUMES_PER_PAGE = 25


@requires(Role.VIEWER)
def ready_to_bind(request: StaffRequest) -> HttpResponse:
    items = Item.objects.shown(request.staff)
    page = page_of(request, binding.ready_volumes(items), VOLUMES_PER_PAGE)
    volumes: dict[Any, list[Item]] = {(row["subscription"], row["volume"]): [] for row in page}
    wanted = Q(pk__in=[])
    for copy, volume in volumes:
        wanted |= Q(subscription=copy, issue__volume=volume)
    related = (
        binding.bindable(items)
        .filter(wanted)
        .select_related("title", "issue", "subscription", "period", "sublibrary")
    )
    for item in related.defer("title__source_record").in_issue_order():
        volumes[item.subscription_id, item.issue.volume].append(item)
    rows = [
        {
            "first": parts[0],
            "loose": sum(part.is_on_shelf for part in parts),
            "lacking": [part for part in parts if part.is_lacking],
        }
        for parts in volumes.values()
        if parts
    ]
    return render(request, "binding/ready.html", {"page": page, "rows": rows})


@title_view(Role.CLERK)
def bind(request: StaffRequest, title: Title) -> HttpResponse:
    copy, volume = id_in(request.GET, "copy"), one_line(request.GET.get("volume", ""))
    items = binding.bindable(Item.objects.allowed(request.staff)).filter(
        title=title, subscription=copy, issue__volume=volume
    )
    parts = list(items.in_issue_order().select_related("issue", "period"))
    if not parts:
        raise Http404
    form = BindForm(posted(request))
    ticked = ids_in(request.POST, "part") if form.is_bound else [part.pk for part in parts]
    if form.is_valid():
        with form.saving():
            made = binding.make_volume(
                [part for part in parts if part.pk in ticked], by=request.user, **form.cleaned_data
            )
            if made.remarks:
                announce(request, _("Bound: %(item)s") % {"item": made.item}, [made])
            return redirect("bindery_slip", title.pk, made.item.pk)
    context = {"title": title, "parts": parts, "ticked": ticked, "form": form}
    return render(request, "binding/bind.html", context)


def _volume(request: StaffRequest, title: Title, item_id: int) -> Item:
    return get_object_or_404(
        Item.objects.allowed(request.staff), title=title, pk=item_id, issue__is_volume=True
    )


@title_view(Role.VIEWER)
def bindery_slip(request: StaffRequest, title: Title, item_id: int) -> HttpResponse:
    volume = _volume(request, title, item_id)
    parts = list(Item.objects.filter(bound_in=volume).in_issue_order().select_related("issue"))
    siblings = Item.objects.allowed(request.staff).filter(
        subscription=volume.subscription_id, issue__volume=parts[0].issue.volume
    )
    related = binding.bindable(siblings).in_issue_order().select_related("issue", "period")
    lacking = (item for item in related if item.is_lacking)
    return render(
        request,
        "print/bindery_slip.html",
        {"volume": volume, "parts": parts, "lacking": list(lacking)},
    )


@title_view(Role.CLERK)
@require_POST
def unbind(request: StaffRequest, title: Title, item_id: int) -> HttpResponse:
    receipt = binding.unbind(_volume(request, title, item_id), by=request.user)
    announce(request, _("Unbound. The issues are loose again."), [receipt])
    return redirect(title)


@requires(Role.VIEWER, to_change=Role.CLERK)
def discard_list(request: StaffRequest) -> HttpResponse:
    items = Item.objects.shown(request.staff)
    if request.method == "POST":
        if not ids_in(request.POST, "item"):
            raise Refusal(_("Tick at least one row first."))
        gone = retention.withdraw(
            items.filter(pk__in=ids_in(request.POST, "item")), by=request.user
        )
        message = ngettext("%(count)s item withdrawn.", "%(count)s items withdrawn.", len(gone))
        announce(request, message % {"count": len(gone)}, gone)
        return redirect("discard_list")
    related = retention.to_discard(items).select_related("title", "issue", "sublibrary")
    shelf_order = related.defer("title__source_record").order_by(
        "sublibrary__code", "call_number_key", "title__filing_title", *ISSUE_ORDER, "pk"
    )
    if "paper" in request.GET:
        return render(request, "print/discard_list.html", {"items": shelf_order})
    return render(request, "binding/discard.html", {"page": page_of(request, shelf_order)})
