import axes.apps
from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class LibraryConfig(AppConfig):
    default = True
    name = "library"
    verbose_name = _("Library")

    def ready(self) -> None:
        from library.first_run import install_defaults

        post_migrate.connect(install_defaults, sender=self)


class ThrottleConfig(axes.apps.AppConfig):
    default = False
    verbose_name = _("Failed logins")
