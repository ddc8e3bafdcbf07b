"""Keeps a form that could not be taken because the login had lapsed, and hands it back.

A kept form is never sent by itself. Its owner gets it on the page that it came from, under its old
key, so that it is saved once at most.
"""

from typing import Any

from django.contrib import messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.http import url_has_allowed_host_and_scheme
from django.views import csrf

from serialdesk.submissions.keys import owner_of
from serialdesk.submissions.sent import Sent, is_from_script

SESSION_KEY = "unsent_forms"
MOST_KEPT = 10


class LoginRequired(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if is_from_script(request):
            # A script would put the login page where it expects its answer.
            return HttpResponse(status=401)
        if _route(request) != "logout" and (sent := _keep(request)):
            return redirect_to_login(sent.page)
        return super().handle_no_permission(request, view_func)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Keep a form whose token has gone stale, as all do when their user logs in in another tab."""
    is_logged_in = request.user.is_authenticated
    if _route(request) == "login" and is_logged_in:
        onward = request.POST.get("next", "")
        is_ours = url_has_allowed_host_and_scheme(onward, {request.get_host()})
        return HttpResponseRedirect(onward) if is_ours else redirect("desk")
    if not is_from_script(request) and (sent := _keep(request)):
        return HttpResponseRedirect(sent.page) if is_logged_in else redirect_to_login(sent.page)
    return csrf.csrf_failure(request, reason)


def _route(request: HttpRequest) -> str | None:
    return request.resolver_match.url_name if request.resolver_match else None


def _keep(request: HttpRequest) -> Sent | None:
    sent = Sent.read(request)
    if not (sent and sent.key.owner and _is_from_our_page(request)):
        return None
    if owner_of(request) not in ("", sent.key.owner):
        return None
    form = {
        "owner": sent.key.owner,
        "key": str(sent.key),
        "action": sent.action,
        "page": sent.page,
        "address": request.get_full_path(),
        "values": sent.values,
        "has_files": sent.has_files,
        "has_passwords": sent.has_passwords,
    }
    others = [
        each
        for each in request.session.get(SESSION_KEY, [])
        if (each["action"], each["values"]) != (sent.action, sent.values)
    ]
    request.session[SESSION_KEY] = [*others, form][-MOST_KEPT:]
    return sent


def _is_from_our_page(request: HttpRequest) -> bool:
    origin = request.headers.get("Origin")
    return request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin" and (
        origin is None or url_has_allowed_host_and_scheme(origin, {request.get_host()})
    )


def hand_back(request: HttpRequest) -> None:
    """Show the forms that were kept from this page, and drop those of any other user."""
    kept = request.session.get(SESSION_KEY)
    if not (kept and request.user.is_authenticated) or is_from_script(request):
        return
    own = [form for form in kept if form["owner"] == owner_of(request)]
    for form in own:
        if form["page"] == request.get_full_path():
            context = form | {"pairs": form["values"].items()}
            messages.warning(request, render_to_string("submissions/unsent.html", context, request))
    request.session[SESSION_KEY] = [form for form in own if form["page"] != request.get_full_path()]
