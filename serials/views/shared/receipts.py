"""These functions tell staff what a change to items did."""

from collections.abc import Sequence
from uuid import uuid4

from django.contrib import messages
from django.template.loader import render_to_string
from django.utils.translation import gettext, ngettext

from library.access import StaffRequest
from library.models import LibrarySettings
from library.web import url_with
from serials.models import Revision
from serials.services import opening
from serials.services.life_cycle import Receipt


def announce_arrivals(
    request: StaffRequest, receipts: Sequence[Receipt], *, print_labels: bool = True
) -> None:
    """Show what arrived, for whom, its check-in note, what followed, what to print, and Undo.

    The Desk passes `print_labels=False`, as a print dialogue would take the scanner's keys.
    """
    items = [receipt.item for receipt in receipts]
    labelled = [item.pk for item in items if item.period and item.period.print_label]
    routed = [receipt.item.pk for receipt in receipts if receipt.routed]
    labels_url = url_with("labels", item=labelled) if labelled else ""
    slips_url = url_with("slips", item=routed) if routed else ""
    found_again = all(receipt.found_again for receipt in receipts)
    to_print = [labels_url] if print_labels else []
    if (labelled or routed) and not found_again and LibrarySettings.current().print_after_scan:
        to_print = [labels_url, slips_url]
    context = {
        "items": items,
        "found_again": found_again,
        **_what_followed(receipts),
        "notes": {item.period.check_in_note for item in items if item.period} - {""},
        "labels_url": labels_url,
        "slips_url": slips_url,
        "print_jobs": {uuid4().hex: url for url in to_print if url},
    }
    messages.success(request, render_to_string("check_in/receipt.html", context, request))


def announce(request: StaffRequest, done: str, receipts: Sequence[Receipt]) -> None:
    """Say what was done, and under it what followed."""
    context = _what_followed(receipts)
    if any(context.values()):
        done = render_to_string("check_in/done.html", {"done": done, **context}, request)
    messages.success(request, done)


def _what_followed(receipts: Sequence[Receipt]) -> dict[str, object]:
    return {
        "remarks": list(dict.fromkeys(text for each in receipts for text in each.remarks)),
        "revisions": [each.revision for each in receipts if each.revision],
        "to_correct": next((each.item.title for each in receipts if each.needs_correction), None),
        "unrouted": [each.item for each in receipts if each.may_be_routed],
    }


def report_opened(request: StaffRequest, opened: opening.Opened) -> None:
    message = ngettext("%(count)s item opened.", "%(count)s items opened.", opened.items)
    messages.success(request, message % {"count": opened.items})


def announce_moved(request: StaffRequest, receipts: Sequence[Receipt]) -> None:
    message = gettext("The check-in is now that of %(item)s, with its barcode, loans and routing.")
    item = receipts[-1].item
    announce(
        request,
        message % {"item": f"{item.issue}, {item.subscription or item.sublibrary}"},
        receipts,
    )


def announce_undoable(
    request: StaffRequest, done: str, revisions: Sequence[Revision], tab: str
) -> None:
    """Say what was done, with an Undo that leads back to this tab of the title."""
    context = {"done": done, "revisions": list(revisions), "tab": tab}
    messages.success(request, render_to_string("check_in/undoable.html", context, request))
