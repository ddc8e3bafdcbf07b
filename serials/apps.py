from django.apps import AppConfig
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class SerialsConfig(AppConfig):
    name = "serials"
    verbose_name = _("Serials")

    def ready(self) -> None:
        from serials import prediction

        prediction.set_translator(gettext)
