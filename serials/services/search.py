"""This module finds titles for the Serial Bar, by their words or by any of their numbers."""

from django.db.models import Q, QuerySet

from library.access import Staff
from library.plain_text import squash
from library.text import has_words
from serials.identifiers import issn_shaped
from serials.models import HoldingsRecord, Item, Period, Title

LONGEST_QUERY = 300


def find_titles(query: str, staff: Staff) -> QuerySet[Title]:
    query = query[:LONGEST_QUERY]
    titles = Title.objects.defer("source_record")
    numbered = _numbered(query, staff)
    found = titles.filter(Q(pk__in=numbered) | has_words("search_text", query))
    if numbered or found.exists():
        return found
    return titles.filter(has_words("search_text", query, anywhere=True))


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
