from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models import Collection, Counter, Sublibrary


class ItemDefaults(models.Model):
    """These defaults give a location's new items their media type and barcode counter."""

    sublibrary = models.ForeignKey(Sublibrary, models.CASCADE, verbose_name=_("sublibrary"))
    collection = models.ForeignKey(
        Collection,
        models.CASCADE,
        null=True,
        blank=True,
        verbose_name=_("collection"),
        help_text=_("Blank for every collection that has no defaults of its own."),
    )
    media_type = models.CharField(_("media type"), max_length=20, blank=True)
    barcode_counter = models.ForeignKey(
        Counter, models.PROTECT, null=True, blank=True, verbose_name=_("barcode counter")
    )

    class Meta:
        verbose_name = verbose_name_plural = _("item defaults")
        constraints = [
            models.UniqueConstraint(
                fields=["sublibrary", "collection"],
                name="item_defaults_unique",
                violation_error_message=_("This location has defaults already."),
            ),
            models.UniqueConstraint(
                fields=["sublibrary"],
                condition=models.Q(collection=None),
                name="sublibrary_item_defaults_unique",
                violation_error_message=_("This location has defaults already."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.sublibrary} {self.collection or ''}".strip()
