from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Counter, LibrarySettings
from library.plain_text import squash
from serials.models import Item, ItemDefaults

_KEYS_PER_QUERY = 5000


class Defaults:
    """This class reads the item defaults of every location once, and applies them to items."""

    def __init__(self) -> None:
        rows = ItemDefaults.objects.select_related("barcode_counter")
        self._rows = {(row.sublibrary_id, row.collection_id): row for row in rows}

    def of(self, item: Item) -> ItemDefaults | None:
        own = self._rows.get((item.sublibrary_id, item.collection_id))
        return own or self._rows.get((item.sublibrary_id, None))

    def apply(self, items: list[Item]) -> None:
        waiting: dict[Counter, list[Item]] = {}
        for item in items:
            if defaults := self.of(item):
                item.media_type = item.media_type or defaults.media_type
                if defaults.barcode_counter and not item.barcode:
                    waiting.setdefault(defaults.barcode_counter, []).append(item)
        for counter in sorted(waiting, key=lambda each: each.pk):
            barcodes = _draw_unused(counter, len(waiting[counter]))
            for item, barcode in zip(waiting[counter], barcodes, strict=True):
                item.barcode = barcode


def ensure_barcode(item: Item) -> None:
    """Give the item a barcode if it has none. The caller saves it."""
    if not item.barcode:
        defaults = Defaults().of(item)
        counter = defaults.barcode_counter if defaults else None
        [item.barcode] = _draw_unused(counter or LibrarySettings.current().barcode_counter, 1)


def save_with_barcode(item: Item, fields: list[str] | None = None) -> None:
    """Save the item, or refuse a barcode that is unusable or belongs to another item."""
    barcode = item.barcode
    if barcode and not (barcode.isascii() and barcode.isprintable() and squash(barcode)):
        raise Refusal(
            _("The barcode “%(barcode)s” needs letters A to Z or digits, without accents.")
            % {"barcode": barcode},
            field="barcode",
        )
    try:
        with transaction.atomic():
            item.save(update_fields=fields)
    except IntegrityError as error:
        others = Item.objects.filter(barcode_key=squash(barcode)).exclude(pk=item.pk)
        if not barcode or not (other := others.first()):
            raise
        raise Refusal(
            _("The barcode %(barcode)s already belongs to %(item)s.")
            % {"barcode": barcode, "item": other},
            field="barcode",
        ) from error


def _draw_unused(counter: Counter, count: int) -> list[str]:
    """Draw barcodes from the counter, passing over those that items have already."""
    barcodes: list[str] = []
    while missing := min(count - len(barcodes), _KEYS_PER_QUERY):
        drawn = {squash(barcode): barcode for barcode in counter.draw(missing)}
        taken = set(
            Item.objects.filter(barcode_key__in=drawn).values_list("barcode_key", flat=True)
        )
        barcodes += [barcode for key, barcode in drawn.items() if key not in taken]
    return barcodes
