from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models.codes import BorrowerStatus
from library.plain_text import searchable
from library.text import DerivedTextField


class Patron(models.Model):
    code = models.CharField(_("patron ID"), max_length=40, unique=True)
    name = models.CharField(_("name"), max_length=200, help_text=_("A person or a department."))
    location = models.CharField(
        _("location"), max_length=200, blank=True, help_text=_("Room or desk, for routing slips.")
    )
    email = models.EmailField(_("e-mail"), blank=True)
    address = models.TextField(_("address"), blank=True)
    barcode = models.CharField(_("barcode"), max_length=40, blank=True)
    borrower_status = models.ForeignKey(
        BorrowerStatus, models.PROTECT, null=True, blank=True, verbose_name=_("borrower status")
    )
    expires_on = models.DateField(_("card expires"), null=True, blank=True)
    search_text = DerivedTextField()

    class Meta:
        verbose_name = _("patron")
        verbose_name_plural = _("patrons")
        ordering = ["name", "code"]
        constraints = [
            models.UniqueConstraint(
                fields=["barcode"],
                condition=~models.Q(barcode=""),
                name="patron_barcode_unique",
                violation_error_message=_("Another patron has this barcode."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    def clean(self) -> None:
        self.code = self.code.strip().upper()

    def derive_search_text(self) -> str:
        return searchable(f"{self.name} {self.code} {self.barcode}")
