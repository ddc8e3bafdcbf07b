"""These functions fetch the row that a request names, if the user may work in its sublibrary."""

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from library.access import Staff, StaffRequest
from library.web import id_in, ids_in
from serials.models import Item, Period, RoutingList, Subscription, Title
from serials.models.items import ItemQuerySet


def item_of(request: StaffRequest, title: Title, item_id: int) -> Item:
    return get_object_or_404(Item.objects.allowed(request.staff), title=title, pk=item_id)


def period_of(request: StaffRequest, title: Title, period_id: int) -> Period:
    periods = Period.objects.allowed(request.staff).filter(subscription__title=title)
    return get_object_or_404(periods, pk=period_id)


def posted_item(request: StaffRequest) -> Item:
    return get_object_or_404(Item.objects.allowed(request.staff), pk=id_in(request.POST, "item"))


def allowed_lists(staff: Staff) -> QuerySet[RoutingList]:
    if staff.limit is None:
        return RoutingList.objects.all()
    return RoutingList.objects.filter(subscription__in=Subscription.objects.allowed(staff))


def posted_items(request: StaffRequest) -> list[Item]:
    """Return the posted items that belong to the same title as the first."""
    items = Item.objects.allowed(request.staff).filter(title=posted_item(request).title_id)
    return list(items.filter(pk__in=ids_in(request.POST, "item")).in_issue_order())


def copies_of_group(request: StaffRequest, title: Title, group: str) -> ItemQuerySet:
    """Return the items of a group, which is named "issue" or "issue-vendor"; vendor 0 is none."""
    issue, dash, vendor = group.partition("-")
    if not (issue.isdecimal() and (vendor.isdecimal() or not dash) and len(group) < 19):
        raise Http404
    items = Item.objects.shown(request.staff).filter(title=title, issue=int(issue))
    if dash:
        items = items.filter(period__vendor=int(vendor) or None)
    return items.in_issue_order().select_related("subscription", "sublibrary", "period")
