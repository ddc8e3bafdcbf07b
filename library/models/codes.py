from django.db import models
from django.utils.translation import gettext_lazy as _


class Coded(models.Model):
    code = models.CharField(_("code"), max_length=20, unique=True)
    name = models.CharField(_("name"), max_length=200)

    class Meta:
        abstract = True
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        self.code = self.code.strip().upper()


class Sublibrary(Coded):
    address = models.TextField(
        _("address"), blank=True, help_text=_("Printed on claim letters and routing slips.")
    )

    class Meta(Coded.Meta):
        verbose_name = _("sublibrary")
        verbose_name_plural = _("sublibraries")


class Collection(Coded):
    class Meta(Coded.Meta):
        verbose_name = _("collection")
        verbose_name_plural = _("collections")


class ItemStatus(Coded):
    class Meta(Coded.Meta):
        verbose_name = _("item status")
        verbose_name_plural = _("item statuses")


class BorrowerStatus(Coded):
    class Meta(Coded.Meta):
        verbose_name = _("borrower status")
        verbose_name_plural = _("borrower statuses")


class DeliveryType(Coded):
    class Meta(Coded.Meta):
        verbose_name = _("delivery type")
        verbose_name_plural = _("delivery types")
