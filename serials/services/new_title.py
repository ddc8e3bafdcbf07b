"""This module makes a title, its subscription and its routing list for the first piece in hand."""

from collections.abc import Sequence
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from library.access import Staff
from library.errors import Refusal
from library.models import LibrarySettings, Patron
from library.plain_text import squash
from library.text import has_words
from serials import prediction
from serials.models import Period, RoutingList, RoutingMember, Subscription, Title, Vendor
from serials.scans import Scan
from serials.services import covers, routing, scanning, subscriptions, titles, vendors
from serials.services.importing.spreadsheets.fields import code_for
from serials.services.life_cycle import Receipt
from serials.services.locks import changing
from serials.services.suggestions import stated_frequency

_LAST_MONTH, _LAST_SEASON = 12, 24


def known_title(issn: str, cover_code: str = "") -> Title | None:
    """Return the title that has this cover code or ISSN already."""
    stored = Title.objects.defer("source_record")
    taught = stored.filter(cover_codes__code=cover_code).first() if cover_code else None
    return taught or (stored.filter(issn=issn).first() if issn else None)


def cover_of(scan: Scan) -> str:
    """Write the issue that a SICI names as a cover. Any other scan gives an empty text."""
    # A SICI's quarters, 31 to 34, have no name on a cover.
    _year, month, _day = (*scan.chronology, 0, 0, 0)[:3]
    dates = scan.chronology[:1] if month > _LAST_SEASON else scan.chronology
    words = ["v.", "no.", "pt.", "pt."] if len(scan.numbering) > 1 else ["no."]
    units = ["(year)", "(season)" if month > _LAST_MONTH else "(month)", "(day)"]
    captions = dict(zip("abcd", words, strict=False)) | dict(zip("ijk", units, strict=True))
    values = dict(zip("abcd", scan.numbering, strict=False))
    values |= {code: f"{part:02}" for code, part in zip("ijk", dates, strict=False)}
    if not values:
        return ""
    style = prediction.write_subfields([(code, captions[code]) for code in values])
    text = prediction.describe(style, values, "eng")
    return f"{text} Supplement" if scan.is_extra else text


@transaction.atomic
def add_with_first_piece(
    title: Title,
    period: Period,
    cover: str,
    staff: Staff,
    *,
    new_vendor: Vendor | None = None,
    readers: Sequence[Patron] = (),
    cover_code: str = "",
) -> Receipt:
    """Save the title and the period of its first copy, and check the piece in, all or nothing."""
    by = staff.user
    # There is no title to lock yet, so two managers with the same piece queue at the settings.
    LibrarySettings.objects.select_for_update().get()
    if twin := known_title(title.issn, cover_code):
        raise Refusal(_("“%(title)s” has this ISSN or cover code already.") % {"title": twin})
    titles.save_title(title, by=by)
    with changing(title.pk):
        if new_vendor:
            period.vendor = _stored(new_vendor)
        if not period.vendor:
            period.claiming = Period.Claiming.NO
        period.starts_on = _first_day(covers.plan(title, cover, staff))
        copy = subscriptions.add_subscription(title, period, by=by)
        _route(copy, readers, by)
        if cover_code:
            scanning.teach_cover_code(title, cover_code, by=by)
        receipt = covers.receive(title, cover, staff, copy_id=copy.pk)
        if isinstance(receipt, covers.Plan):
            raise Refusal(receipt.sentence, field="cover")
        # That its first piece was not expected is no news.
        del receipt.remarks[:1]
    return receipt


def _first_day(plan: covers.Plan) -> date:
    """A subscription runs from the piece in hand, unless later issues would be owed at once."""
    today = timezone.localdate()
    frequency = prediction.FREQUENCIES.get(stated_frequency(plan.title))
    issues_a_year = (frequency.issues_a_year or 1) if frequency and frequency.dated_by else 12
    is_current = 0 <= (today - plan.issue.date).days <= 366 / issues_a_year
    return plan.issue.date if plan.issue.predicted and is_current else today


def _stored(vendor: Vendor) -> Vendor:
    """Save the vendor, unless the library has one of that name already."""
    vendor.code = code_for(vendor.name)
    alike = Vendor.objects.filter(has_words("search_text", vendor.name))
    same = [each for each in alike if squash(each.name) == squash(vendor.name)]
    same = same or list(Vendor.objects.filter(code=vendor.code))
    if not same:
        vendor.send_type = Vendor.SendType.EMAIL if vendor.email else Vendor.SendType.PRINT
        vendors.save_vendor(vendor)
        return vendor
    known = same[0]
    if len(same) > 1 or not known.active or vendor.email.lower() not in ("", known.email.lower()):
        message = _(
            "%(vendor)s exists already. Pick it, change it under Vendors, or type another name."
        )
        raise Refusal(message % {"vendor": known}, field="vendor_name")
    return known


def _route(copy: Subscription, readers: Sequence[Patron], by: User) -> None:
    if readers:
        routing_list = RoutingList(subscription=copy, leader=readers[0])
        routing.save_list(routing_list, by=by)
        for reader in readers:
            routing.save_member(RoutingMember(routing_list=routing_list, patron=reader), by=by)
