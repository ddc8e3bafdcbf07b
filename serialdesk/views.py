import sys

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache

from library.models import LibrarySettings


@login_not_required
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    try:
        LibrarySettings.objects.exists()
    except (DatabaseError, InterfaceError):
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})


def server_error(request: HttpRequest) -> HttpResponse:
    is_outage = isinstance(sys.exception(), OperationalError | InterfaceError)
    status = 503 if is_outage else 500
    return HttpResponse(render_to_string(f"{status}.html"), status=status)
