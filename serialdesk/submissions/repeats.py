"""Stores what came of a submission, and answers its repeats from that."""

import re
import time
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.apps import apps
from django.contrib import messages
from django.forms.utils import pretty_name
from django.http import HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from library.models import Submission
from serialdesk.submissions import notices, records
from serialdesk.submissions.keys import digest
from serialdesk.submissions.recording import Recorder, storable
from serialdesk.submissions.sent import Sent, is_from_script

# A repeat waits this long for the first request, unless that is so old that it must have died.
WAIT_SECONDS, LONGEST_RUN = 15.0, timedelta(minutes=1)
# With these, a page tells its view what it showed and asked.
_NOT_TYPED = re.compile(r"seen|next|issues_here|(shown|asked)(_\w+)?")


def store_result(recorder: Recorder, response: HttpResponseBase) -> None:
    request = recorder.sent.request
    in_admin = getattr(request.resolver_match, "namespace", "") == "admin"
    created = records.describe(recorder.created, in_admin=in_admin)
    result = {
        "location": response.get("Location", ""),
        "notices": notices.added_by(request),
        "record": created or records.describe(recorder.updated, in_admin=in_admin),
        "is_new": bool(created),
    }
    # No page is stored, because one may show a secret, such as a new API token.
    download = None
    if isinstance(response, HttpResponse) and "Content-Disposition" in response:
        download, result["headers"] = response.content, dict(response.headers)
    recorder.row.update(result=storable(result), download=download)


def first_of(sent: Sent) -> Submission | None:
    """Return the saved submission that this one repeats, once it has its result."""
    deadline = time.monotonic() + WAIT_SECONDS
    while first := Submission.objects.filter(action=sent.action).first():
        if first.result or time.monotonic() > deadline or first.at < timezone.now() - LONGEST_RUN:
            break
        time.sleep(0.05)
    return first


def answer(sent: Sent, first: Submission) -> HttpResponse:
    request, result = sent.request, first.result or {}
    if not sent.matches(first.fingerprint):
        return _offer_to_edit(sent, first)
    if first.download is not None:
        return HttpResponse(bytes(first.download), headers=result["headers"])
    notices.show_again(request, result.get("notices", []))
    if not result:
        note = _("This had been sent already, and was not done twice. Check what came of it.")
        messages.warning(request, note)
    elif not is_from_script(request):
        messages.info(request, _("This had been sent already, and was not done twice."))
    return HttpResponseRedirect(result.get("location") or sent.page)


def _offer_to_edit(sent: Sent, first: Submission) -> HttpResponse:
    request, result = sent.request, first.result or {}
    record = result.get("record") or {}
    context = {
        "first": first,
        "record": record,
        "is_new": result.get("is_new"),
        "saved_url": record.get("url") or result.get("location") or sent.page,
        "notices": [notices.text_of(request, each) for each in result.get("notices", [])],
        "differences": _differences(first.values, storable(sent.values), record.get("model")),
        "sent": sent,
        "pairs": ({"next": [sent.page]} | sent.values).items(),
        # These values are an action of their own, which in turn is done only once.
        "key": replace(sent.key, showing=digest(sent.action, sent.values)[:32]),
    }
    return render(request, "submissions/changed.html", context, status=409)


def _differences(
    saved: dict[str, list[str]], typed: dict[str, list[str]], model: str | None
) -> list[tuple[str, str, str]]:
    fields = {each.name: each for each in apps.get_model(model)._meta.fields} if model else {}
    rows = []
    for name in {**saved, **typed}:
        before, now, field = saved.get(name, []), typed.get(name, []), fields.get(name)
        if before == now or _NOT_TYPED.fullmatch(name):
            continue
        label = str(capfirst(field.verbose_name)) if field else pretty_name(name)
        if field and field.is_relation:
            # Looking an id up would name rows that this user may not see.
            rows.append((label, _("A choice") if any(before) else "", _("Another choice")))
        else:
            rows.append((label, _in_words(before, field), _in_words(now, field)))
    return rows


def _in_words(values: list[str], field: Any) -> str:
    words = {"on": _("Yes")} | {str(key): text for key, text in getattr(field, "flatchoices", [])}
    return ", ".join(str(words.get(value, value)) for value in values)
