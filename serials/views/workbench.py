"""These views run the claims workbench, preview and send claims, and print the claim report."""

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from library import outbox
from library.access import StaffRequest, requires
from library.csv_files import csv_bytes, download
from library.errors import Refusal
from library.models import Letter, LibrarySettings, Role
from library.web import ids_in, page_of
from serials.forms.claims import ClaimFilter
from serials.models import Item
from serials.services import claims
from serials.services.claim_list import ClaimList, rows_of

MOST_CLAIMS_AT_ONCE = 5000


def _filter(request: StaffRequest) -> ClaimFilter:
    return ClaimFilter(request.GET, Item.objects.shown(request.staff), request.staff)


@requires(Role.VIEWER)
def workbench(request: StaffRequest) -> HttpResponse:
    chosen = _filter(request)
    page = page_of(request, ClaimList(chosen.matching))
    rows = page.object_list
    context = {
        "filter": chosen,
        "page": page,
        "rows": rows,
        "on_other_pages": 0 if request.GET.get("show") else page.paginator.count - len(rows),
        "waiting": Letter.objects.wholly_within(request.staff.limit).open().count(),
        "held_back": Item.objects.shown(request.staff)
        .waiting_for_claim(timezone.localdate())
        .count(),
        "today": timezone.localdate(),
    }
    return render(request, "claims/workbench.html", context)


@requires(Role.VIEWER)
def claim_report(request: StaffRequest) -> HttpResponse:
    rows = rows_of(_filter(request).matching)
    if "csv" not in request.GET:
        return render(request, "print/claim_report.html", {"rows": rows})
    header = [
        _("Vendor"),
        _("Title"),
        _("ISSN"),
        _("Issue"),
        _("Sublibrary"),
        _("Order number"),
        _("Vendor's order number"),
        _("Expected"),
        _("Claims sent"),
        _("Send claims"),
    ]
    lines = (
        [
            row.vendor.code if row.vendor else "",
            row.title,
            row.issn,
            row.issue,
            row.sublibrary_code,
            row.order_number,
            row.vendor_order_number,
            row.expected_on,
            row.claim_count,
            row.claiming_label,
        ]
        for row in rows
    )
    return download("claim-report.csv", csv_bytes([header, *lines]))


@requires(Role.MANAGER)
@require_POST
def preview_claims(request: StaffRequest) -> HttpResponse:
    ids = ids_in(request.POST, "ticked")
    if "other_pages" in request.POST:
        ids += (
            _filter(request)
            .matching.exclude(pk__in=ids_in(request.POST, "shown"))
            .values_list("pk", flat=True)
        )
    if not ids:
        raise Refusal(_("Tick the items to claim."))
    if len(ids) > MOST_CLAIMS_AT_ONCE:
        raise Refusal(_("Tick between 1 and %(most)s items.") % {"most": MOST_CLAIMS_AT_ONCE})
    batch = claims.preview(Item.objects.allowed(request.staff).ready_to_claim().filter(pk__in=ids))
    return render(
        request,
        "claims/preview.html",
        {
            "batch": batch,
            "mail_is_set_up": outbox.mail_is_set_up(),
            "library": LibrarySettings.current(),
            "numbers": {claim.number for claim in batch.claims},
        },
    )


@requires(Role.MANAGER)
@require_POST
def send_claims(request: StaffRequest) -> HttpResponse:
    """Send the previewed claims. Each is posted under its number, so posting twice claims once."""
    previewed = Q(pk__in=[])
    for number in ids_in(request.POST, "number")[:100]:
        previewed |= Q(claim_count=number - 1, pk__in=ids_in(request.POST, f"claim_{number}"))
    batch = claims.prepare(Item.objects.allowed(request.staff).ready_to_claim().filter(previewed))
    letters = [outbox.mail(letter, by=request.user) for letter in batch.letters]
    gone = sum(letter.state == Letter.State.SENT for letter in letters)
    message = _("Letters sent: %(sent)s. Waiting for you in the outbox: %(waiting)s.")
    messages.success(request, message % {"sent": gone, "waiting": len(letters) - gone})
    for problem in batch.problems:
        messages.error(request, problem)
    return redirect("outbox")
