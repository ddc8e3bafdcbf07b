"""Defines the tag that shows, on an item's pages, the claims that were struck out."""

from django import template

from serials.models import Item
from serials.services.struck_claims import traces

register = template.Library()


@register.inclusion_tag("claims/struck.html")
def struck_claims(item: Item) -> dict[str, object]:
    return {"entries": traces(item)}
