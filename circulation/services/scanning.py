"""Finds what a code that is typed or scanned at the loan desk stands for."""

from typing import TYPE_CHECKING, cast

from circulation.models import Loan
from library.models import Patron

if TYPE_CHECKING:
    from serials.models import Item


def item_with(barcode: str) -> "Item | None":
    model = cast("type[Item]", Loan._meta.get_field("item").related_model)
    return model.objects.with_barcode(barcode).first()


def patron_with(code: str) -> Patron | None:
    """Find the patron whose barcode is this code, or else the one whose ID it is."""
    patrons = Patron.objects
    return patrons.filter(barcode=code).first() or patrons.filter(code=code.upper()).first()
