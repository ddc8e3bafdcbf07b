"""These views show and edit the routing lists on a title's Routing tab."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Max, OuterRef, Subquery
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library.access import StaffRequest
from library.models import Role
from library.web import id_in, posted, url_with
from serials.forms.routing import MemberForm, RoutingListForm
from serials.models import RoutingList, RoutingMember, Stop, Title
from serials.services import routing as service
from serials.views.shared.lookups import allowed_lists
from serials.views.shared.title_page import render_tab, title_view


def _list_of(request: StaffRequest, title: Title, list_id: int) -> RoutingList:
    return get_object_or_404(allowed_lists(request.staff), subscription__title=title, pk=list_id)


def _render(
    request: StaffRequest, title: Title, selected: RoutingList | None = None, **context: Any
) -> HttpResponse:
    copies, copy = title.subscriptions.shown(request.staff), id_in(request.GET, "copy")
    traces = (
        Stop.objects.filter(routing_list=OuterRef("pk"))
        .order_by()
        .values("routing_list")
        .annotate(day=Max("sent_on"))
    )
    lists = (
        RoutingList.objects.filter(subscription__in=copies.filter(pk=copy) if copy else copies)
        .select_related("subscription", "leader")
        .annotate(member_count=Count("members"), last_trace=Subquery(traces.values("day")))
        .order_by("subscription__copy_number", "position", "sequence")
    )
    members = selected.members.select_related("patron") if selected else None
    return render_tab(
        request,
        title,
        "routing/tab.html",
        lists=lists,
        copies=copies,
        copy=copy,
        selected=selected,
        members=members,
        **context,
    )


@title_view(Role.VIEWER)
def routing_lists(request: StaffRequest, title: Title) -> HttpResponse:
    return _render(request, title)


@title_view(Role.MANAGER)
def add_list(request: StaffRequest, title: Title) -> HttpResponse:
    copies = title.subscriptions.allowed(request.staff)
    initial = {"subscription": id_in(request.GET, "copy") or copies.first(), "with_leader": True}
    if like := id_in(request.GET, "like"):
        initial = model_to_dict(_list_of(request, title, like))
    form = RoutingListForm(posted(request), initial=initial, subscriptions=copies)
    return _saved_list(request, title, form) or _render(request, title, form=form)


@title_view(Role.VIEWER, to_change=Role.MANAGER)
def edit_list(
    request: StaffRequest, title: Title, list_id: int, member_id: int | None = None
) -> HttpResponse:
    routing_list = _list_of(request, title, list_id)
    member = (
        get_object_or_404(routing_list.members, pk=member_id)
        if member_id
        else RoutingMember(routing_list=routing_list)
    )
    is_member = "member-group" in request.POST
    member_form = MemberForm(posted(request) if is_member else None, instance=member)
    form = RoutingListForm(
        None if is_member else posted(request),
        instance=_list_of(request, title, list_id),
        subscriptions=title.subscriptions.all(),
    )
    if member_form.is_valid():
        with member_form.saving():
            service.save_member(member, by=request.user)
            return redirect("edit_routing_list", title.pk, list_id)
    return _saved_list(request, title, form) or _render(
        request, title, routing_list, form=form, member_form=member_form
    )


def _saved_list(request: StaffRequest, title: Title, form: RoutingListForm) -> HttpResponse | None:
    if form.is_valid():
        with form.saving():
            with_leader = form.cleaned_data["with_leader"]
            service.save_list(form.instance, with_leader=with_leader, by=request.user)
            messages.success(request, _("Routing list saved."))
            return redirect("edit_routing_list", title.pk, form.instance.pk)
    return None


@title_view(Role.MANAGER)
@require_POST
def arrange_list(request: StaffRequest, title: Title, list_id: int) -> HttpResponse:
    """Move or delete the list, or one of its members."""
    routing_list, action = _list_of(request, title, list_id), request.POST.get("action", "")
    step = {"up": -1, "down": 1}.get(action, 0)
    if member_id := id_in(request.POST, "member"):
        member = get_object_or_404(routing_list.members, pk=member_id)
        if action == "delete":
            service.remove_member(member, by=request.user)
        else:
            service.move_member(member, step, by=request.user)
    elif action == "delete":
        service.delete_list(routing_list, by=request.user)
        messages.success(request, _("Deleted."))
        return redirect("routing_lists", title.pk)
    else:
        service.move_list(routing_list, step, by=request.user)
    # The button keeps the focus, so that Enter moves the row on.
    pressed = f"member-{member_id}-{action}" if member_id else f"list-{list_id}-{action}"
    return redirect(
        url_with("edit_routing_list", title.pk, list_id, **({"focus": pressed} if step else {}))
    )


@title_view(Role.VIEWER)
def print_list(request: StaffRequest, title: Title, list_id: int) -> HttpResponse:
    routing_list = _list_of(request, title, list_id)
    context = {
        "title": title,
        "list": routing_list,
        "members": routing_list.members.select_related("patron"),
    }
    return render(request, "print/routing_list.html", context)
