"""Makes the checks that both lending and placing a hold must pass."""

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Patron


def check_card(patron: Patron) -> None:
    if patron.expires_on and patron.expires_on < timezone.localdate():
        raise Refusal(
            _("The card of %(patron)s expired on %(day)s. A manager can extend it under Patrons.")
            % {"patron": patron, "day": date_format(patron.expires_on)}
        )
