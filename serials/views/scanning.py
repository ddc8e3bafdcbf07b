"""What the Desk does with a scan, and what it asks when the code leaves a doubt."""

from typing import Any

from django.contrib import messages
from django.db.models import prefetch_related_objects
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Role
from library.text import squash
from library.web import id_in, url_with
from serials.identifiers import issn_shaped, valid_issn
from serials.models import Item, Title
from serials.scans import LONGEST_SCAN, Scan, read_scan
from serials.services import scanning
from serials.services.check_in import check_in
from serials.services.locks import changing
from serials.services.scan_matching import meanings_that_fit
from serials.views.check_in import announce_arrivals, posted_item

ITEMS_OFFERED = 8


def _code(text: str) -> str:
    return "".join(filter(str.isprintable, text[:LONGEST_SCAN])).strip()


@requires(Role.CLERK)
@require_POST
def scan(request: StaffRequest) -> HttpResponse:
    """A new code in the box; or, with the box empty, the answer to the last question."""
    code = _code(request.POST.get("code", ""))
    if not code:
        return _answer(request, _code(request.POST.get("asked", "")))
    _mention_unanswered(request, code)
    if (key := squash(code)) and (
        item := Item.objects.allowed(request.staff).filter(barcode_key=key).first()
    ):
        if item.arrived_on and item.trips.filter(ended_on=None).exists():
            messages.info(request, render_to_string("routing/is_out.html", {"item": item}, request))
            return redirect("desk")
        return _arrive(request, item)
    read = read_scan(code)
    if "teaching" in request.POST and not (read and read != Scan(issn=read.issn)):
        return redirect(url_with("desk", code=_code(request.POST.get("asked", "")), words=code))
    titles = scanning.titles_for(code, read, request.staff)
    return (
        _go_on(request, titles[0], code)
        if len(titles) == 1
        else redirect(url_with("desk", code=code))
    )


def _mention_unanswered(request: StaffRequest, code: str) -> None:
    """A clerk who scans on without looking must learn that the last piece is not checked in."""
    if "item" in request.POST and code != request.POST.get("asked"):
        items = Item.objects.allowed(request.staff).expected()
        if item := items.filter(pk=id_in(request.POST, "item")).first():
            messages.warning(
                request, _("Not checked in, as it was not confirmed: %(item)s") % {"item": item}
            )


def _answer(request: StaffRequest, code: str) -> HttpResponse:
    read = read_scan(code)
    if "item" in request.POST:
        item = posted_item(request)
        response = _arrive(request, item)
        if read:
            scanning.confirm_add_on(item, read, request.POST.get("add_on", ""), by=request.user)
        return response
    if not id_in(request.POST, "title"):
        return redirect(url_with("desk", code=code) if code else "desk")
    title = get_object_or_404(Title, pk=id_in(request.POST, "title"))
    if read and read.cover_code:
        scanning.teach_cover_code(title, read.cover_code, by=request.user)
    return _go_on(request, title, code)


def _go_on(request: StaffRequest, title: Title, code: str) -> HttpResponse:
    with changing(title.pk):
        finding, opened = scanning.find_or_open(title, read_scan(code), request.staff)
        if opened:
            message = ngettext(
                "The next cycle was opened, with %(count)s item.",
                "The next cycle was opened, with %(count)s items.",
                opened,
            )
            messages.info(request, message % {"count": opened})
        if finding.sure and finding.likeliest:
            return _arrive(request, finding.likeliest)
    return redirect(url_with("desk", title=title.pk, code=code))


def _arrive(request: StaffRequest, item: Item) -> HttpResponse:
    try:
        announce_arrivals(request, [check_in(item, by=request.user)], print_labels=False)
    except Refusal as refusal:
        messages.warning(request, f"{item.title}: {refusal}")
    return redirect("desk")


def question_for(request: StaffRequest) -> dict[str, Any]:
    code = _code(request.GET.get("code", ""))
    if not (request.staff.is_clerk and (code or "title" in request.GET)):
        return {}
    read = read_scan(code)
    title = Title.objects.defer("source_record").filter(pk=id_in(request.GET, "title")).first()
    if not title:
        return _which_title(request, code, read)
    finding = scanning.find_item(title, read, request.staff)
    place = finding.expected.index(finding.likeliest) if finding.likeliest else 0
    offered = finding.expected[max(place - ITEMS_OFFERED // 2, 0) :][:ITEMS_OFFERED]
    prefetch_related_objects(offered, "subscription", "period", "sublibrary")
    question = {"code": code, "title": title, "finding": finding, "offered": offered}
    if read and read.add_on and not title.add_on:
        fits = meanings_that_fit(read, finding.likeliest.issue) if finding.likeliest else []
        question |= {"add_on": read.add_on, "meanings": Title.AddOn.choices, "meaning": fits[:1]}
    return question


def _which_title(request: StaffRequest, code: str, read: Scan | None) -> dict[str, Any]:
    titles, words = scanning.titles_for(code, read, request.staff), ""
    teaching = bool(read and read.cover_code and not titles)
    if teaching and (words := _code(request.GET.get("words", ""))):
        titles = scanning.titles_for(words, read_scan(words), request.staff)
    return {
        "code": code,
        "words": words,
        "teaching": teaching,
        "titles": titles[: scanning.MOST_TITLES],
        "more_titles": len(titles) > scanning.MOST_TITLES,
        "is_slip": issn_shaped(words or code) and not valid_issn(words or code),
    }
