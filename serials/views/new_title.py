"""This view takes a title that the Desk does not know, together with its first piece."""

import re
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from library.access import StaffRequest, requires
from library.forms import LONGEST_TEXT
from library.models import LibrarySettings, Role
from library.web import posted, url_with
from serials.exchange.sru import CatalogueError
from serials.forms.new_title import NewTitleForm
from serials.identifiers import valid_issn
from serials.languages import language_name
from serials.models import Title
from serials.scans import Scan, read_scan, tidy_code
from serials.services import catalogue
from serials.services import new_title as service
from serials.views.shared.receipts import announce_arrivals

_BARCODE = re.compile(r"\S*\d{6}\S*")


@requires(Role.MANAGER)
def new_title(request: StaffRequest) -> HttpResponse:
    """Serve the form or, for `look_up`, the line that says what is known of an ISSN."""
    if "look_up" in request.GET:
        return render(request, "new_title/catalogue.html", _about(request.GET["look_up"]))
    code = tidy_code(request.GET.get("code", ""))
    scan = read_scan(code) or Scan()
    form = NewTitleForm(posted(request), staff=request.staff, initial=_from_the_desk(request.GET))
    if form.is_valid():
        with form.saving():
            receipt = service.add_with_first_piece(
                form.instance,
                form.period(),
                form.cleaned_data["cover"],
                request.staff,
                new_vendor=form.new_vendor(),
                readers=form.cleaned_data["readers"],
                cover_code=scan.cover_code,
            )
            added = _("“%(title)s” and its subscription have been added.")
            receipt.remarks.insert(0, added % {"title": form.instance})
            announce_arrivals(request, [receipt], print_labels=False)
            return redirect("desk")
    typed = form.cleaned_data if form.is_bound else form.initial
    twin = service.known_title(typed.get("issn", ""), scan.cover_code)
    if twin and not form.is_bound:
        messages.info(
            request, _("“%(title)s” has this ISSN or cover code already.") % {"title": twin}
        )
        return redirect(url_with("desk", title=twin.pk, code=code))
    context = {"form": form, "twin": twin, "cover": typed.get("cover", ""), "scan": scan}
    return render(request, "new_title/form.html", context)


def _from_the_desk(query: QueryDict) -> dict[str, str]:
    """Fill in what was scanned at the Desk, and the words that were typed after it."""
    initial: dict[str, str] = {}
    for text in filter(None, (tidy_code(query.get(name, "")) for name in ("words", "code"))):
        if scan := read_scan(text):
            read = {"issn": scan.issn, "cover": service.cover_of(scan)}
            initial |= {name: value for name, value in read.items() if value}
        elif not _BARCODE.fullmatch(text):
            initial["title"] = text
    return initial


def _about(typed: str) -> dict[str, Any]:
    issn = valid_issn((read_scan(typed) or Scan()).issn)
    if not issn:
        return {}
    if twin := service.known_title(issn):
        return {"twin": twin}
    settings = LibrarySettings.current()
    if not (server := catalogue.server_of(settings)):
        return {}
    about = {"catalogue": settings.get_catalogue_display(), "issn": issn}
    try:
        return about | {"hits": [(hit, _fields(hit)) for hit in catalogue.look_up(server, issn)]}
    except CatalogueError as error:
        return about | {"failure": error}


def _fields(hit: catalogue.Hit) -> dict[str, str]:
    """Return the form's values for a hit, cut to what the form accepts."""
    details = hit.details
    values = {
        name: getattr(details, name)[: Title._meta.get_field(name).max_length or LONGEST_TEXT // 2]  # type: ignore[union-attr]
        for name in (
            "title",
            "publisher",
            "language",
            "frequency",
            "frequency_code",
            "other_titles",
        )
    }
    article = details.title[: details.nonfiling_characters]
    return values | {"article": article, "language_name": language_name(details.language)}
