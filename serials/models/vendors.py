from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models import Coded
from library.plain_text import searchable
from library.text import DerivedTextField


def letter_languages() -> list[tuple[str, str]]:
    return list(settings.LANGUAGES)


class Vendor(Coded):
    class SendType(models.TextChoices):
        PRINT = "print", _("Printed letter")
        EMAIL = "email", _("E-mail")
        CSV = "csv", _("CSV file")
        EDIFACT = "edifact", _("EDIFACT file")

    class IdType(models.TextChoices):
        EAN = "14", _("EAN location number")
        SAN = "31B", _("SAN")
        BY_SUPPLIER = "91", _("Given by the vendor")
        BY_BUYER = "92", _("Given by the library")

    active = models.BooleanField(_("active"), default=True)
    send_type = models.CharField(
        _("send claims by"), max_length=10, choices=SendType, default=SendType.PRINT
    )
    email = models.EmailField(_("e-mail"), blank=True)
    address = models.TextField(_("address"), blank=True)
    phone = models.CharField(_("telephone"), max_length=50, blank=True)
    account_number = models.CharField(_("our account number"), max_length=35, blank=True)
    language = models.CharField(
        _("language of letters"), max_length=10, choices=letter_languages, default="en"
    )
    claim_deadline_days = models.PositiveSmallIntegerField(
        _("claim deadline"),
        null=True,
        blank=True,
        help_text=_("Days after the issue date within which the vendor accepts claims."),
    )
    edi_id = models.CharField(_("vendor's EDI ID"), max_length=35, blank=True)
    edi_sender_id = models.CharField(_("our EDI ID"), max_length=35, blank=True)
    edi_id_type = models.CharField(
        _("type of the vendor's ID"), max_length=3, choices=IdType, default=IdType.SAN
    )
    edi_sender_id_type = models.CharField(
        _("type of our ID"), max_length=3, choices=IdType, default=IdType.SAN
    )
    edi_document_code = models.CharField(_("document code (BGM)"), max_length=3, default="92J")
    edi_association_code = models.CharField(
        _("association code (UNH)"), max_length=6, default="EAN008"
    )
    edi_sends_status = models.BooleanField(_("send STS segments"), default=True)
    edi_sends_totals = models.BooleanField(_("send UNS and CNT segments"), default=True)
    note = models.TextField(_("note"), blank=True)
    search_text = DerivedTextField()

    class Meta:
        verbose_name = _("vendor")
        verbose_name_plural = _("vendors")
        ordering = ["name", "code"]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    def clean(self) -> None:
        super().clean()
        missing = [name for name in ("edi_id", "edi_sender_id") if not getattr(self, name)]
        if self.send_type == Vendor.SendType.EDIFACT and missing:
            raise ValidationError(dict.fromkeys(missing, _("EDIFACT needs both parties' IDs.")))

    def derive_search_text(self) -> str:
        return searchable(f"{self.name} {self.code}")
