from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models import Coded
from library.text import DerivedTextField, searchable


class Vendor(Coded):
    class SendType(models.TextChoices):
        PRINT = "print", _("Printed letter")
        EMAIL = "email", _("E-mail")
        CSV = "csv", _("CSV file")
        EDIFACT = "edifact", _("EDIFACT file")

    active = models.BooleanField(_("active"), default=True)
    send_type = models.CharField(
        _("send claims by"), max_length=10, choices=SendType, default=SendType.PRINT
    )
    email = models.EmailField(_("e-mail"), blank=True)
    address = models.TextField(_("address"), blank=True)
    phone = models.CharField(_("telephone"), max_length=50, blank=True)
    account_number = models.CharField(_("our account number"), max_length=35, blank=True)
    note = models.TextField(_("note"), blank=True)
    search_text = DerivedTextField()

    class Meta:
        verbose_name = _("vendor")
        verbose_name_plural = _("vendors")
        ordering = ["name", "code"]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    def derive_search_text(self) -> str:
        return searchable(f"{self.name} {self.code}")
