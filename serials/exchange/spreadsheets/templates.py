"""Writes sheets for staff to fill in. Their example rows import as they stand."""

from django.utils.translation import gettext_lazy as _

from library.csv_files import csv_bytes
from serials.exchange.spreadsheets.kinds import KINDS

TEMPLATES = {
    "subscriptions": _("Subscriptions"),
    "patrons": _("Patrons"),
    "routing-lists": _("Routing lists"),
    "vendors": _("Vendors"),
}
_TITLE, _OTHER_TITLE = "Invented Example Monthly", "Invented Example Quarterly"
_VENDOR = "Invented Example Agency"
_READERS = ("Invented Example, Ada", "Invented Example, Ben")
_EXAMPLES: dict[str, dict[str, tuple[str, ...]]] = {
    "subscriptions": {
        "title.title": (_TITLE, _OTHER_TITLE),
        "title.issn": ("", ""),
        "title.publisher": ("Invented Example Press", ""),
        "vendor.name": (_VENDOR, _VENDOR),
        "title.frequency": ("Monthly", "Quarterly"),
        "next.volume": ("12", ""),
        "next.number": ("1", ""),
        "next.date": ("2027-01-15", ""),
        "period.starts_on": ("2027-01-01", "2027-01-01"),
        "period.ends_on": ("", "2027-12-31"),
        "period.sublibrary": ("", ""),
        "period.call_number": ("Z 100", ""),
        "period.order_number": ("PO-1", "PO-2"),
        "period.price": ("120.00", "48.50"),
        "period.price_for": ("year", "period"),
        "period.note": ("", ""),
    },
    "patrons": {
        "patron.code": ("EXAMPLE1", ""),
        "patron.name": _READERS,
        "patron.location": ("Room 101", "Room 102"),
        "patron.email": ("ada@example.org", "ben@example.org"),
        "patron.address": ("", ""),
        "patron.barcode": ("", ""),
        "patron.expires_on": ("2030-12-31", ""),
    },
    "routing-lists": {
        "title.title": (_TITLE, _TITLE),
        "title.issn": ("", ""),
        "subscription.copy_number": ("1", "1"),
        "list.sequence": ("1", "1"),
        "patron.code": ("EXAMPLE1", ""),
        "patron.name": _READERS,
        "member.priority": ("1", "2"),
        "row.leader": ("yes", "no"),
        "list.days_per_member": ("3", "3"),
    },
    "vendors": {
        "vendor.code": ("EXAMPLE",),
        "vendor.name": (_VENDOR,),
        "vendor.email": ("claims@example.org",),
        "vendor.address": ("1 Example Street",),
        "vendor.phone": ("",),
        "vendor.account_number": ("A-100",),
        "vendor.send_type": ("print",),
        "vendor.note": ("",),
    },
}


def template(slug: str) -> bytes:
    examples = _EXAMPLES[slug]
    header = [KINDS[slug].by_name[name].header for name in examples]
    return csv_bytes([header, *zip(*examples.values(), strict=True)])
