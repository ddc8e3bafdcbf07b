"""Finds what a code that is typed or scanned at the loan desk stands for."""

from typing import TYPE_CHECKING, cast

from circulation.models import Loan
from library.models import Patron
from library.text import squash

if TYPE_CHECKING:
    from serials.models import Item


def item_with(barcode: str) -> "Item | None":
    if not (key := squash(barcode)):
        return None
    model = cast("type[Item]", Loan._meta.get_field("item").related_model)
    return model.objects.filter(barcode_key=key).first()


def patron_with(code: str) -> Patron | None:
    """Find the patron whose barcode is this code, or else the one whose ID it is."""
    patrons = Patron.objects
    return patrons.filter(barcode=code).first() or patrons.filter(code=code.upper()).first()
