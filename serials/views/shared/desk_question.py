"""This module builds the question that the Desk asks when a scan leaves a doubt."""

from typing import Any

from django.db.models import prefetch_related_objects
from django.http import QueryDict

from library.access import StaffRequest
from library.errors import Refusal
from library.web import id_in
from serials.identifiers import issn_shaped, valid_issn
from serials.models import Title
from serials.scans import Scan, read_scan, tidy_code
from serials.services import covers, scanning

ITEMS_OFFERED = 8


def title_in_hand(data: QueryDict) -> Title | None:
    """The title that the Desk found last, and whose cover the clerk may now type."""
    title_id = id_in(data, "in_hand")
    return Title.objects.defer("source_record").filter(pk=title_id).first() if title_id else None


def about_the_cover(request: StaffRequest, title: Title, cover: str) -> dict[str, Any]:
    try:
        return {"cover": cover, "plan": covers.plan(title, cover, request.staff)}
    except Refusal as refusal:
        return {"cover": cover, "cover_problem": refusal}


def question_for(request: StaffRequest) -> dict[str, Any]:
    code = tidy_code(request.GET.get("code", ""))
    if not (request.staff.is_clerk and (code or "title" in request.GET)):
        return {}
    read = read_scan(code)
    title = Title.objects.defer("source_record").filter(pk=id_in(request.GET, "title")).first()
    if not title:
        return _which_title(request, code, read)
    if cover := tidy_code(request.GET.get("cover", "")):
        return {"code": code, "title": title, **about_the_cover(request, title, cover)}
    finding = scanning.find_item(title, read, request.staff)
    place = finding.expected.index(finding.likeliest) if finding.likeliest else 0
    offered = finding.expected[max(place - ITEMS_OFFERED // 2, 0) :][:ITEMS_OFFERED]
    prefetch_related_objects(offered, "subscription", "sublibrary")
    question = {"code": code, "title": title, "finding": finding, "offered": offered}
    if read and read.add_on and not title.add_on:
        fits = (
            scanning.meanings_that_fit(read, finding.likeliest.issue) if finding.likeliest else []
        )
        question |= {"add_on": read.add_on, "meanings": Title.AddOn.choices, "meaning": fits[:1]}
    return question


def _which_title(request: StaffRequest, code: str, read: Scan | None) -> dict[str, Any]:
    titles, words = scanning.titles_for(code, read, request.staff), ""
    teaching = bool(read and read.cover_code and not titles)
    if teaching and (words := tidy_code(request.GET.get("words", ""))):
        titles = scanning.titles_for(words, read_scan(words), request.staff)
    return {
        "code": code,
        "words": words,
        "teaching": teaching,
        "titles": titles[: scanning.MOST_TITLES],
        "more_titles": len(titles) > scanning.MOST_TITLES,
        "is_slip": issn_shaped(words or code) and not valid_issn(words or code),
    }
