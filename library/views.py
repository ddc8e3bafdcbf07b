from django.http import HttpResponse
from django.views.decorators.http import require_POST

from library.access import FILTER_SESSION_KEY, StaffRequest, requires
from library.models import Patron, Role
from library.text import has_words
from library.web import TYPE_AHEAD_ROWS, ids_in, redirect_back, type_ahead


@requires(Role.VIEWER)
@require_POST
def choose_sublibraries(request: StaffRequest) -> HttpResponse:
    request.session[FILTER_SESSION_KEY] = ids_in(request.POST, "sublibrary")
    return redirect_back(request)


@requires(Role.CLERK)
def find_patrons(request: StaffRequest) -> HttpResponse:
    matching = Patron.objects.filter(has_words("search_text", request.GET.get("q", "")))
    return type_ahead(matching[:TYPE_AHEAD_ROWS])
