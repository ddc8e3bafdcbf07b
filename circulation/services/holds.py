"""Places and cancels the holds with which patrons queue for an item."""

from typing import TYPE_CHECKING

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.models import Hold, Loan
from circulation.services.checks import check_card
from library.errors import Refusal
from library.models import Patron

if TYPE_CHECKING:
    from serials.models import Item


@transaction.atomic
def place_hold(item: "Item", patron: Patron) -> Hold:
    item.lock()
    names = {"item": item, "patron": patron, "status": item.status_label}
    if not (item.is_on_shelf or item.is_expected):
        raise Refusal(_("%(item)s cannot be held, because its status is “%(status)s”.") % names)
    check_card(patron)
    if Loan.objects.open().filter(item=item, patron=patron).exists():
        raise Refusal(_("%(patron)s has %(item)s on loan, and needs no hold.") % names)
    if Hold.objects.waiting().filter(item=item, patron=patron).exists():
        raise Refusal(_("%(patron)s has a hold on %(item)s already.") % names)
    return Hold.objects.create(item=item, patron=patron)


@transaction.atomic
def cancel_hold(hold: Hold) -> None:
    hold.item.lock()
    if not Hold.objects.filter(pk=hold.pk, ended_at=None).update(ended_at=timezone.now()):
        raise Refusal(_("This hold has ended already."))
