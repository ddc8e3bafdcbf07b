from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CirculationConfig(AppConfig):
    name = "circulation"
    verbose_name = _("Circulation")

    def ready(self) -> None:
        from circulation.services import notice_letters
        from library import outbox
        from library.models import Letter

        outbox.AUTHORS[Letter.Kind.OVERDUE] = notice_letters
