"""Telling staff what a change to items did."""

from collections.abc import Sequence

from django.contrib import messages
from django.template.loader import render_to_string
from django.utils.translation import ngettext

from library.access import StaffRequest
from library.web import url_with
from serials.services import opening
from serials.services.life_cycle import Receipt


def announce_arrivals(
    request: StaffRequest, receipts: Sequence[Receipt], *, print_labels: bool = True
) -> None:
    """Show what arrived, its check-in note, what followed, what to print, and Undo."""
    items = [receipt.item for receipt in receipts]
    labelled = [item.pk for item in items if item.period and item.period.print_label]
    routed = [receipt.item.pk for receipt in receipts if receipt.routed]
    context = {
        "items": items,
        "found_again": all(receipt.found_again for receipt in receipts),
        "remarks": _remarks(receipts),
        "unrouted": [receipt.item for receipt in receipts if receipt.may_be_routed],
        "notes": {item.period.check_in_note for item in items if item.period} - {""},
        "labels_url": labelled and url_with("labels", item=labelled),
        "slips_url": routed and url_with("slips", item=routed),
        "print_labels": print_labels,
    }
    messages.success(request, render_to_string("check_in/receipt.html", context, request))


def announce(request: StaffRequest, done: str, receipts: Sequence[Receipt]) -> None:
    """Say what was done, and under it what followed."""
    messages.success(request, done)
    for remark in _remarks(receipts):
        messages.warning(request, remark)
    if unrouted := [receipt.item for receipt in receipts if receipt.may_be_routed]:
        context = {"unrouted": unrouted}
        messages.warning(request, render_to_string("routing/unrouted.html", context, request))


def _remarks(receipts: Sequence[Receipt]) -> list[str]:
    return list(dict.fromkeys(remark for receipt in receipts for remark in receipt.remarks))


def report_opened(request: StaffRequest, opened: opening.Opened) -> None:
    message = ngettext("%(count)s item opened.", "%(count)s items opened.", opened.items)
    messages.success(request, message % {"count": opened.items})
