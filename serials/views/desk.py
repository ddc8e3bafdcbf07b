from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from library.access import StaffRequest, requires
from library.models import Role
from serials.models import Item, Title


@requires(Role.VIEWER)
def desk(request: StaffRequest) -> HttpResponse:
    late = Item.objects.shown(request.staff).late(timezone.localdate())
    rows = late.select_related("title", "issue", "sublibrary").order_by("expected_on")[:50]
    return render(request, "desk/desk.html", {"late": rows, "is_new": not Title.objects.exists()})
