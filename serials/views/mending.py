"""Marking, editing, moving and deleting ticked items together, and moving a wrong check-in."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.errors import Refusal
from library.models import Role
from library.web import ids_in, posted, redirect_back
from serials.forms.mending import EditTickedForm, MoveTickedForm, ReallyForm
from serials.models import Item, Title, Trip
from serials.services import issues, life_cycle, mending
from serials.views.shared.item_list import render_list
from serials.views.shared.lookups import copies_of_group, item_of
from serials.views.shared.receipts import announce, announce_moved, announce_undoable
from serials.views.shared.title_page import render_tab, title_view


def _ticked(request: StaffRequest, title: Title) -> list[Item]:
    """The items that a button names, or that are ticked: as items, or as lines of the Group tab."""
    ids = ids_in(request.POST, "item")
    if request.POST.get("rows") == "groups":
        for group in request.POST.getlist("ticked"):
            ids += copies_of_group(request, title, group).values_list("pk", flat=True)
    else:
        ids += ids_in(request.POST, "ticked")
    if not ids:
        raise Refusal(_("Tick at least one row first."))
    items = Item.objects.allowed(request.staff).filter(title=title, pk__in=ids)
    if not (
        found := list(items.in_issue_order().select_related("issue", "subscription", "period"))
    ):
        raise Http404
    return found


def _tab(request: StaffRequest) -> str:
    return "groups" if request.POST.get("rows") == "groups" else "check_in"


@title_view(Role.CLERK)
@require_POST
def mark_items(request: StaffRequest, title: Title) -> HttpResponse:
    items, state = _ticked(request, title), request.POST.get("state")
    if state not in Item.State.values or state == Item.State.ARRIVED:
        raise Http404
    receipts = [life_cycle.mark(item, Item.State(state), by=request.user) for item in items]
    announce(request, _changed(items), receipts)
    return redirect_back(request, title.get_absolute_url())


def _changed(items: list[Item]) -> str:
    if len(items) == 1:
        return _("Saved.")
    message = ngettext("%(count)s item changed.", "%(count)s items changed.", len(items))
    return message % {"count": len(items)}


@title_view(Role.CLERK)
@require_POST
def edit_ticked(request: StaffRequest, title: Title) -> HttpResponse:
    items, is_move = _ticked(request, title), request.POST.get("action") == "move"
    answers = request.POST if "apply" in request.POST else None
    form = (MoveTickedForm if is_move else EditTickedForm)(
        answers, title=title, staff=request.staff
    )
    if form.is_valid():
        with form.saving():
            announce(request, _changed(items), mending.edit(items, form.values(), by=request.user))
            return redirect(_tab(request), title.pk)
    context = {"form": form, "items": items, "is_move": is_move, "back": _tab(request)}
    return render_tab(request, title, "check_in/ticked.html", **context)


@title_view(Role.MANAGER)
@require_POST
def delete_items(request: StaffRequest, title: Title) -> HttpResponse:
    items = _ticked(request, title)
    named = issues.listed(list(dict.fromkeys(item.issue for item in items)))
    revisions = mending.delete(items, by=request.user)
    announce_undoable(request, _("Deleted: %(what)s") % {"what": named}, revisions, _tab(request))
    return redirect(_tab(request), title.pk)


@title_view(Role.CLERK)
def move_arrival(request: StaffRequest, title: Title, item_id: int) -> HttpResponse:
    wrong = item_of(request, title, item_id)
    if not wrong.arrived_on:
        messages.info(request, _("%(issue)s is not checked in.") % {"issue": wrong.issue})
        return redirect(wrong)
    choices = mending.could_have_been(wrong, Item.objects.allowed(request.staff))
    form = ReallyForm(posted(request), wrong=wrong, choices=choices)
    if form.is_valid():
        with form.saving():
            receipt = mending.move_arrival(wrong, form.cleaned_data["right"], by=request.user)
            announce_moved(request, [receipt])
            return redirect(receipt.item)
    return render_list(request, title, "check_in/really.html", wrong, form=form)


@title_view(Role.CLERK)
def confirm_undo(request: StaffRequest, title: Title) -> HttpResponse:
    """Ask before an undo deletes routing, and offer to move the check-in instead."""
    chosen = title.items.allowed(request.staff).filter(pk__in=ids_in(request.GET, "item"))
    if not (items := list(chosen.exclude(arrived_on=None).in_issue_order())):
        return redirect(title)
    trips = Trip.objects.filter(item__in=items).with_stops()
    return render_list(request, title, "check_in/undo.html", items[0], undone=items, trips=trips)
