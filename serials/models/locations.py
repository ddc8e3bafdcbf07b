from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models import Collection, ItemStatus, Sublibrary
from library.plain_text import squash
from library.text import DerivedTextField


class CallNumberType(models.TextChoices):
    """A call number's type is its scheme, coded as the first indicator of MARC 852."""

    CONGRESS = "0", _("Library of Congress")
    DEWEY = "1", _("Dewey Decimal")
    MEDICINE = "2", _("National Library of Medicine")
    DOCUMENTS = "3", _("Superintendent of Documents")
    CONTROL_NUMBER = "4", _("Shelving control number")
    TITLE = "5", _("By title")
    SEPARATE = "6", _("Shelved separately")
    OTHER = "7", _("Other named scheme")
    LOCAL = "8", _("Local scheme")


class Shelved(models.Model):
    """This base holds the fields of a location that a holdings record's 852 decides."""

    collection = models.ForeignKey(
        Collection,
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        verbose_name=_("collection"),
    )
    call_number_type = models.CharField(
        _("call number type"), max_length=1, choices=CallNumberType, blank=True
    )
    call_number = models.CharField(_("call number"), max_length=200, blank=True)
    call_number_key = DerivedTextField(db_index=True)

    class Meta:
        abstract = True

    def derive_call_number_key(self) -> str:
        return squash(self.call_number)


class CopyDetails(Shelved):
    """This base holds the fields that a subscription hands down to its items."""

    sublibrary = models.ForeignKey(Sublibrary, models.PROTECT, verbose_name=_("sublibrary"))
    item_status = models.ForeignKey(
        ItemStatus, models.PROTECT, db_index=False, verbose_name=_("item status")
    )
    second_call_number_type = models.CharField(
        _("second call number type"), max_length=1, choices=CallNumberType, blank=True
    )
    second_call_number = models.CharField(_("second call number"), max_length=200, blank=True)
    temporary_location = models.BooleanField(
        _("temporary location"),
        default=False,
        help_text=_("A linked holdings record does not override it."),
    )
    holdings = models.ForeignKey(
        "serials.HoldingsRecord",
        models.SET_NULL,
        null=True,
        blank=True,
        verbose_name=_("holdings record"),
    )
    item_statistic = models.CharField(_("item statistic"), max_length=10, blank=True)
    copy_id = models.CharField(_("copy ID"), max_length=5, blank=True)
    remote_storage = models.CharField(_("remote storage ID"), max_length=5, blank=True)

    class Meta:
        abstract = True
