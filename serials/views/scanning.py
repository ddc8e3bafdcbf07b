"""This view takes a scan at the Desk, or the answer to the Desk's question about one."""

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.errors import Refusal
from library.models import Role
from library.web import id_in, url_with
from serials.models import Item, Title
from serials.scans import Scan, read_scan, tidy_code
from serials.services import scanning
from serials.views.shared.desk_question import about_the_cover, title_in_hand
from serials.views.shared.lookups import posted_item
from serials.views.shared.receipts import announce_arrivals


@requires(Role.CLERK)
@require_POST
def scan(request: StaffRequest) -> HttpResponse:
    """Take a new code in the box; or, with the box empty, the answer to the last question."""
    code, asked = (tidy_code(request.POST.get(name, "")) for name in ("code", "asked"))
    title = title_in_hand(request.POST)
    try:
        if title and (cover := _cover(request, title, code)):
            return _take_cover(request, title, cover)
        if not code:
            return _answer(request, asked)
        if "teaching" in request.POST and _names_only_a_title(request, code):
            return redirect(url_with("desk", code=asked, words=code))
        outcome = scanning.take_code(code, scanning.Clerk(request.staff))
        if title and outcome == scanning.WhichTitle([]) and not read_scan(code):
            # It was probably meant as a cover, so the title stays and the Desk says what is wrong.
            return redirect(url_with("desk", title=title.pk, cover=code))
        _mention_unanswered(request, code)
        return _show(request, outcome, code)
    except Refusal as refusal:
        if code:
            _mention_unanswered(request, code)
        messages.warning(request, str(refusal))
        return redirect("desk")


@requires(Role.CLERK)
def preview_cover(request: StaffRequest) -> HttpResponse:
    """Say what Enter would do with what is in the box. The answer is empty if it is no cover."""
    title, text = title_in_hand(request.GET), tidy_code(request.GET.get("code", ""))
    if not (title and scanning.is_a_cover(text, title, request.staff)):
        return HttpResponse()
    return render(request, "desk/cover.html", about_the_cover(request, title, text))


def _cover(request: StaffRequest, title: Title, code: str) -> str:
    if not code:
        return tidy_code(request.POST.get("cover", ""))
    return code if scanning.is_a_cover(code, title, request.staff) else ""


def _take_cover(request: StaffRequest, title: Title, cover: str) -> HttpResponse:
    # A quick typist may be ahead of the preview, whose choices were for other words.
    answers = request.POST if request.POST.get("cover") == cover else QueryDict()
    try:
        outcome = scanning.take_cover(
            title,
            cover,
            scanning.Clerk(request.staff),
            copy_id=id_in(answers, "copy"),
            duplicate=answers.get("duplicate", ""),
        )
    except Refusal as refusal:
        if refusal.field != "cover":
            messages.warning(request, str(refusal))
    else:
        if isinstance(outcome, scanning.Arrived):
            return _show(request, outcome, cover)
    return redirect(url_with("desk", title=title.pk, cover=cover))


def _names_only_a_title(request: StaffRequest, code: str) -> bool:
    read = read_scan(code)
    is_a_cover = read and read != Scan(issn=read.issn)
    return not (is_a_cover or Item.objects.allowed(request.staff).with_barcode(code).exists())


def _mention_unanswered(request: StaffRequest, code: str) -> None:
    """Warn a clerk who scans on without answering that the last piece is not checked in."""
    if (cover := request.POST.get("cover")) and "asked_about_cover" in request.POST:
        message = _("Not checked in, as it was not confirmed: %(item)s")
        messages.warning(request, message % {"item": f"{title_in_hand(request.POST)}, {cover}"})
    elif "item" in request.POST and code != request.POST.get("asked"):
        items = Item.objects.allowed(request.staff).expected()
        if item := items.filter(pk=id_in(request.POST, "item")).first():
            messages.warning(
                request, _("Not checked in, as it was not confirmed: %(item)s") % {"item": item}
            )


def _answer(request: StaffRequest, code: str) -> HttpResponse:
    read, clerk = read_scan(code), scanning.Clerk(request.staff)
    if "item" in request.POST:
        item = posted_item(request)
        if read:
            scanning.confirm_add_on(item, read, request.POST.get("add_on", ""), by=request.user)
        return _show(request, scanning.Arrived(clerk.check_in(item)), code)
    if not id_in(request.POST, "title"):
        return redirect(url_with("desk", code=code) if code else "desk")
    title = get_object_or_404(Title, pk=id_in(request.POST, "title"))
    if read and read.cover_code:
        scanning.teach_cover_code(title, read.cover_code, by=request.user)
    return _show(request, scanning.take_for_title(title, code, clerk), code)


def _show(request: StaffRequest, outcome: scanning.Outcome, code: str) -> HttpResponse:
    if opened := getattr(outcome, "opened", 0):
        message = ngettext(
            "The next cycle was opened, with %(count)s item.",
            "The next cycle was opened, with %(count)s items.",
            opened,
        )
        messages.info(request, message % {"count": opened})
    match outcome:
        case scanning.Arrived(receipt):
            announce_arrivals(request, [receipt], print_labels=False)
        case scanning.OutOnRouting(item):
            messages.info(request, render_to_string("routing/is_out.html", {"item": item}, request))
        case scanning.WhichTitle():
            return redirect(url_with("desk", code=code))
        case scanning.WhichItem(title):
            return redirect(url_with("desk", title=title.pk, code=code))
    return redirect("desk")
