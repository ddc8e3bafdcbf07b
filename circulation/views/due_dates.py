"""This view shows the table of due dates (Aleph's Z301), worked out for each request."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from circulation.models import Calendar
from circulation.services.due_dates import table
from library.access import StaffRequest, requires
from library.models import Role
from library.web import id_in, page_of


@requires(Role.VIEWER)
@never_cache
def due_dates(request: StaffRequest) -> HttpResponse:
    staff, now = request.staff, timezone.now()
    offered = staff.chosen or staff.sublibraries.order_by("pk")
    asked_for = id_in(request.GET, "sublibrary") or next((each.pk for each in offered), 0)
    sublibrary = get_object_or_404(staff.sublibraries, pk=asked_for)
    page = page_of(request, table(sublibrary.pk, now))
    context = {
        "sublibrary": sublibrary,
        "calendar": Calendar.objects.filter(sublibrary=sublibrary).first(),
        "page": page,
        "rows": [
            (line, line.rule.term(requested=False), line.rule.term(requested=True)) for line in page
        ],
        "now": now,
    }
    return render(request, "circulation/due_dates.html", context)
