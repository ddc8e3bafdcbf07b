"""This module finds titles for the Serial Bar, by words, numbers, publisher or vendor."""

from django.db.models import Q, QuerySet

from library.access import Staff
from library.plain_text import squash
from library.text import has_words
from serials.identifiers import issn_shaped
from serials.models import HoldingsRecord, Item, Period, Title, Vendor

LONGEST_QUERY = 300


def find_titles(query: str, staff: Staff) -> QuerySet[Title]:
    """Find the titles that the query names. A scan must not lead to their publisher's others."""
    query = query[:LONGEST_QUERY]
    titles = Title.objects.defer("source_record")
    numbered = _numbered(query, staff)
    found = titles.filter(Q(pk__in=numbered) | has_words("search_text", query))
    if numbered or found.exists():
        return found
    return titles.filter(has_words("search_text", query, anywhere=True))


def search_widely(query: str, staff: Staff) -> list[int]:
    """Return the ids of the titles that the query names, then of its publishers' and vendors'."""
    supplied = Q(pk__in=supplied_by(query, staff).values("subscription__title"))
    others = Title.objects.filter(has_words("publisher_text", query[:LONGEST_QUERY]) | supplied)
    found = (each.values_list("pk", flat=True) for each in (find_titles(query, staff), others))
    return list(dict.fromkeys(pk for ids in found for pk in ids))


def supplied_by(query: str, staff: Staff) -> QuerySet[Period]:
    """Return the periods that the user may see of the vendors that the query names."""
    vendors = Vendor.objects.filter(has_words("search_text", query[:LONGEST_QUERY]))
    return Period.objects.allowed(staff).filter(vendor__in=vendors)


def _numbered(query: str, staff: Staff) -> set[int]:
    key = squash(query)
    if not key:
        return set()
    own = Q(system_number_key=key.lstrip("0") or key) | Q(call_number_key=key)
    if issn := issn_shaped(query):
        own |= Q(issn=issn)
    if key.isdecimal() and len(key) <= 9:
        own |= Q(adm_number=int(key))
    ordered = (
        Q(order_number_key=key)
        | Q(vendor_order_number_key=key)
        | Q(call_number_key=key)
        | Q(second_call_number_key=key)
    )
    items = Item.objects.allowed(staff)
    lookups = [
        Period.objects.allowed(staff).filter(ordered).values_list("subscription__title"),
        HoldingsRecord.objects.allowed(staff).filter(call_number_key=key).values_list("title"),
        items.filter(barcode_key=key).values_list("title"),
        items.filter(call_number_key=key).values_list("title"),
    ]
    titles = Title.objects.filter(own).order_by().values_list("pk")
    return {pk for (pk,) in titles.union(*(each.order_by() for each in lookups))}
