"""This view takes a scan at the Desk, or the answer to the Desk's question about one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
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
from serials.views.shared.lookups import posted_item
from serials.views.shared.receipts import announce_arrivals


@requires(Role.CLERK)
@require_POST
def scan(request: StaffRequest) -> HttpResponse:
    """Take a new code in the box; or, with the box empty, the answer to the last question."""
    code, asked = (tidy_code(request.POST.get(name, "")) for name in ("code", "asked"))
    try:
        if not code:
            return _answer(request, asked)
        _mention_unanswered(request, code)
        if "teaching" in request.POST and _names_only_a_title(request, code):
            return redirect(url_with("desk", code=asked, words=code))
        return _show(request, scanning.take_code(code, scanning.Clerk(request.staff)), code)
    except Refusal as refusal:
        messages.warning(request, str(refusal))
        return redirect("desk")


def _names_only_a_title(request: StaffRequest, code: str) -> bool:
    read = read_scan(code)
    is_a_cover = read and read != Scan(issn=read.issn)
    return not (is_a_cover or Item.objects.allowed(request.staff).with_barcode(code).exists())


def _mention_unanswered(request: StaffRequest, code: str) -> None:
    """Warn a clerk who scans on without answering that the last piece is not checked in."""
    if "item" in request.POST and code != request.POST.get("asked"):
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
