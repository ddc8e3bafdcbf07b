from django.db import models
from django.utils.translation import gettext_lazy as _

from serials.models.items import Item


class Claim(models.Model):
    item = models.ForeignKey(Item, models.CASCADE, related_name="claims")
    number = models.PositiveSmallIntegerField(_("claim number"))
    claimed_on = models.DateField(_("claim date"), null=True, blank=True)
    text = models.TextField(_("claim text"), blank=True)
    reply = models.TextField(_("vendor's reply"), blank=True)
    replied_on = models.DateField(_("reply date"), null=True, blank=True)
    new_expected_on = models.DateField(_("new expected date"), null=True, blank=True)

    class Meta:
        verbose_name = _("claim")
        verbose_name_plural = _("claims")
        ordering = ["number", "pk"]

    def __str__(self) -> str:
        return _("Claim %(number)s") % {"number": self.number}
