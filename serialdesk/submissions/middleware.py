"""Stamps the forms of every page, and lets each action of a stamped form be saved once."""

from contextlib import ExitStack
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext as _

from serialdesk.middleware import Handler
from serialdesk.submissions import keys, notices, repeats, unsent
from serialdesk.submissions.recording import AlreadySaved, Recorder
from serialdesk.submissions.sent import Sent

# A repeat of these has to run again, because what they change is the session.
_RUN_EACH_TIME = {"login", "logout"}


class _Request(HttpRequest):
    recorder: Recorder | None
    until_answered: ExitStack


class OnceMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: _Request) -> HttpResponseBase:
        query = request.META.get("QUERY_STRING", "")
        if (unmarked := keys.without_mark(query)) != query:
            request.META["QUERY_STRING"], request.GET = unmarked, QueryDict(unmarked)
        request.recorder = None
        with ExitStack() as request.until_answered:
            response = self.get_response(request)
        recorder = request.recorder
        if not recorder or response.status_code == 503:
            return _stamped(request, response)
        if recorder.row.exists():
            repeats.store_result(recorder, response)
            return _stamped(request, response)
        if first := repeats.first_of(recorder.sent):
            # Another request saved this meanwhile, so whatever this one met is beside the point.
            notices.storage_of(request).withdraw_added()
            return _stamped(request, repeats.answer(recorder.sent, first))
        return _stamped(request, response, recorder.sent)

    def process_view(self, request: _Request, view: Any, *_route: Any) -> HttpResponse | None:
        if getattr(view, "csrf_exempt", False):
            return None
        if request.method == "GET":
            unsent.hand_back(request)
        if not _is_submission(request):
            return None
        sent = Sent.read(request)
        needs_login = getattr(view, "login_required", True)
        if not sent or (needs_login and sent.key.owner != keys.owner_of(request)):
            return render(request, "403_csrf.html", status=403)
        if first := repeats.first_of(sent):
            return repeats.answer(sent, first)
        request.recorder = Recorder(sent)
        request.until_answered.enter_context(request.recorder.watching())
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, AlreadySaved):
            return None
        reason = _("This had been sent already, and was not done twice.")
        return render(request, "refused.html", {"reason": reason}, status=409)


def _is_submission(request: HttpRequest) -> bool:
    """Tell a form's submission from a program's POST, which has no key, and from a live preview."""
    return (
        bool(request.POST.get(keys.FIELD))
        and "HX-Request" not in request.headers
        and getattr(request.resolver_match, "url_name", "") not in _RUN_EACH_TIME
    )


def _stamped(
    request: HttpRequest, response: HttpResponseBase, unsaved: Sent | None = None
) -> HttpResponseBase:
    is_page = response.get("Content-Type", "").startswith("text/html")
    if isinstance(response, HttpResponse) and is_page and "Content-Disposition" not in response:
        # A confirmation page has the same keys however often the form before it is sent.
        showing, again = (unsaved.action[:32], unsaved.key) if unsaved else ("", None)
        response.content = keys.stamp(response.content.decode(), request, showing, again)
    return response
