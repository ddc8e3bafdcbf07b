from collections.abc import Callable

from django.conf import settings
from django.contrib import messages
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import filesizeformat
from django.urls import is_valid_path
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.web import redirect_back
from serials.prediction import PatternError

Handler = Callable[[HttpRequest], HttpResponse]

_MAPPED_BYTES = 2_000_000_000
POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def add_policy(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return add_policy


def upload_limit(get_response: Handler) -> Handler:
    def refuse_before_reading(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > settings.LARGEST_UPLOAD:
            reason = _(
                "An upload can be at most %(size)s. Zip the files, or use the import_files command."
            )
            context = {"reason": reason % {"size": filesizeformat(settings.LARGEST_UPLOAD)}}
            return render(request, "refused.html", context, status=413)
        return get_response(request)

    return refuse_before_reading


def mapped_database(get_response: Handler) -> Handler:
    """Let pages read SQLite through a memory map. Imports use none, to keep their memory flat."""

    def map_and_respond(request: HttpRequest) -> HttpResponse:
        if connection.vendor == "sqlite":
            connection.ensure_connection()
            connection.connection.execute(f"PRAGMA mmap_size={_MAPPED_BYTES}")
        return get_response(request)

    return map_and_respond


def leave_button_addresses(get_response: Handler) -> Handler:
    """Lead staff on from an address that only takes a button's POST, as after Back or a login."""

    def lead_on(request: HttpRequest) -> HttpResponse:
        response, route = get_response(request), request.resolver_match
        if (response.status_code, request.method) != (405, "GET") or not route:
            return response
        if getattr(route.func, "csrf_exempt", False):
            return response
        messages.info(
            request, _("That step cannot be shown again. What you had saved or sent stands.")
        )
        if title_id := route.kwargs.get("title_id"):
            return redirect("check_in", title_id)
        section = is_valid_path(f"/{request.path_info.split('/')[1]}/")
        return redirect(section.view_name if section and section.func != route.func else "desk")

    return lead_on


class RefusalMiddleware(MiddlewareMixin):
    """Shows why a button's action was refused, on the page that the button was on."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refusal | PatternError):
            return None
        if request.method != "POST":
            return render(request, "refused.html", {"reason": error}, status=409)
        messages.error(request, str(error))
        return redirect_back(request)
