from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from library.models.codes import Sublibrary


class Role(models.IntegerChoices):
    """Each role may do all that the ones before it may."""

    VIEWER = 10, _("Viewer")
    CLERK = 20, _("Check-in clerk")
    MANAGER = 30, _("Serials manager")
    ADMINISTRATOR = 40, _("Administrator")


class StaffProfile(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="profile")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role, default=Role.VIEWER)
    sublibraries = models.ManyToManyField(
        Sublibrary,
        blank=True,
        verbose_name=_("limited to sublibraries"),
        help_text=_("Tick none for all. Administrators always see all."),
    )
    subscription_defaults = models.JSONField(default=dict, editable=False)

    class Meta:
        verbose_name = verbose_name_plural = _("role and sublibraries")

    def __str__(self) -> str:
        return self.get_role_display()
