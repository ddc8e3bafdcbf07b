from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from library.access import BySublibrary
from library.models import Sublibrary
from serials.models.locations import Shelved
from serials.models.prediction import Pattern
from serials.models.titles import Title


class HoldingsRecordQuerySet(BySublibrary["HoldingsRecord"]):
    def in_sublibraries(self, ids: set[int]) -> Self:
        return self.filter(models.Q(sublibrary__in=ids) | models.Q(sublibrary=None))


class HoldingsRecord(Shelved):
    """A holdings record gives a title's location (MARC 852) and holdings in words (866-868)."""

    title = models.ForeignKey(Title, models.CASCADE, related_name="holdings_records")
    # Aleph's Z16 points at a holdings record by this number.
    system_number = models.CharField(max_length=100, blank=True, db_index=True, editable=False)
    sublibrary = models.ForeignKey(
        Sublibrary, models.PROTECT, null=True, verbose_name=_("sublibrary")
    )
    statement = models.TextField(
        _("earlier holdings"), blank=True, help_text=_("Volumes that have no items here, in words.")
    )
    supplements_statement = models.TextField(_("earlier supplements"), blank=True)
    indexes_statement = models.TextField(_("earlier indexes"), blank=True)
    public_note = models.TextField(_("public note"), blank=True)

    objects = HoldingsRecordQuerySet.as_manager()

    class Meta:
        verbose_name = _("holdings record")
        verbose_name_plural = _("holdings records")
        ordering = ["pk"]

    def __str__(self) -> str:
        parts = (self.sublibrary, self.collection, self.call_number)
        return " · ".join(str(part) for part in parts if part) or str(_("No location"))


class HoldingsEntry(models.Model):
    """An entry is one imported 863, 864 or 865: an issue or a run under a pattern's captions."""

    pattern = models.ForeignKey(Pattern, models.CASCADE, related_name="entries")
    holdings = models.ForeignKey(HoldingsRecord, models.SET_NULL, null=True, related_name="entries")
    sequence = models.PositiveIntegerField()
    indicators = models.CharField(max_length=2, blank=True)
    text = models.TextField()

    class Meta:
        ordering = ["sequence", "pk"]

    def __str__(self) -> str:
        return self.text
