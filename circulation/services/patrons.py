from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Patron


def save_patron(patron: Patron) -> None:
    try:
        with transaction.atomic():
            patron.save()
    except IntegrityError as error:
        raise Refusal(_("Another patron has just been given this ID or barcode.")) from error
