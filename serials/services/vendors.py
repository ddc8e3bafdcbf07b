from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Vendor


def save_vendor(vendor: Vendor) -> None:
    try:
        with transaction.atomic():
            vendor.save()
    except IntegrityError as error:
        message = _("Another vendor has just been given this code.")
        raise Refusal(message, field="code") from error
