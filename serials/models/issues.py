from django.db import models
from django.utils.translation import gettext_lazy as _

from library.text import DerivedTextField
from serials import prediction
from serials.designation import Designation
from serials.models.prediction import Pattern, Unit
from serials.models.titles import Title

# Rows that point at an issue sort in the issues' order by these columns.
ISSUE_ORDER = ("issue__era", "issue__sort_key", "issue_id")


class Issue(models.Model):
    """An issue is what the publisher brings out. The library's copies of it are items."""

    title = models.ForeignKey(Title, models.PROTECT, related_name="issues", db_index=False)
    unit = models.CharField(_("kind"), max_length=3, choices=Unit, default=Unit.MAIN)
    pattern = models.ForeignKey(
        Pattern, models.SET_NULL, null=True, blank=True, related_name="issues"
    )
    # Numbering and chronology are keyed by MARC 863 subfield: {"a": "12", "b": "3", "i": "2027"}.
    values = models.JSONField(default=dict)
    date = models.DateField(_("issue date"))
    description = models.CharField(_("description"), max_length=300)
    predicted = models.BooleanField(default=True)
    # A merged issue stays, without items, so that it is not predicted again.
    merged_into = models.ForeignKey(
        "self", models.CASCADE, null=True, blank=True, related_name="merged_from"
    )
    # A bound volume is an item too, under an issue that spans its parts.
    is_volume = models.BooleanField(default=False)
    # The era goes up where numbers alone would give the wrong order. `services.issues` keeps it.
    era = models.PositiveIntegerField(default=0, db_default=0, editable=False)
    sort_key = DerivedTextField()
    volume = DerivedTextField()

    class Meta:
        verbose_name = _("issue")
        verbose_name_plural = _("issues")
        ordering = ["era", "sort_key", "pk"]
        indexes = [models.Index(fields=["title", "date"], name="issue_by_title_and_date")]

    def __str__(self) -> str:
        return self.description

    def as_863(self) -> str:
        # The date of an issue that was not predicted may be a mere estimate from its year.
        dated = [("3", f"{self.date:%Y%m%d}")] if self.predicted else []
        return prediction.write_subfields([*sorted(self.values.items()), *dated])

    @property
    def designation(self) -> Designation:
        return Designation(self.values, self.unit, self.date, self.predicted, self.pattern_id)

    @property
    def place(self) -> tuple[int, str, int]:
        """Return a key that sorts a title's issues as the database does."""
        return self.era, self.sort_key, self.pk

    def derive_volume(self) -> str:
        return self.designation.volume

    def derive_sort_key(self) -> str:
        return self.designation.sort_key
