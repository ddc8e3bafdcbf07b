from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class SerialsConfig(AppConfig):
    name = "serials"
    verbose_name = _("Serials")

    def ready(self) -> None:
        from circulation.signals import item_returned
        from library import forms, outbox
        from library.models import Letter
        from serials import prediction
        from serials.first_run import install_letter_formats
        from serials.services import claim_letters, trips

        item_returned.connect(trips.on_loan_returned)
        outbox.AUTHORS[Letter.Kind.CLAIM] = claim_letters
        post_migrate.connect(install_letter_formats, sender=self)
        forms.DATE_READERS.append(prediction.read_day)
        prediction.set_translator(gettext)
