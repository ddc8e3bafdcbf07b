"""Lends, returns and renews items."""

from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from circulation.clock import LAST_MINUTE, moment
from circulation.models import Hold, Loan
from circulation.services.calendar import calendar_of
from circulation.services.checks import check_card
from circulation.services.due_dates import due_for
from circulation.signals import item_returned
from library.errors import Refusal
from library.models import Patron

if TYPE_CHECKING:
    from serials.models import Item


def in_words(when: datetime) -> str:
    return date_format(timezone.localtime(when), "DATETIME_FORMAT")


def open_loan(item: "Item") -> Loan | None:
    return Loan.objects.open().filter(item=item).select_related("patron").first()


def lend(item: "Item", patron: Patron, *, by: User | None = None, days: int | None = None) -> Loan:
    """Lend an item to a patron.

    With `days` it is a routing loan, for which the caller has locked the item already.
    """
    if days is not None:
        return _lend_for_routing(item, patron, by, days)
    with transaction.atomic():
        item.lock()
        _check_available(item)
        check_card(patron)
        holds, now = Hold.objects.filter(item=item), timezone.now()
        queue = list(dict.fromkeys(hold.patron for hold in holds.waiting()))
        if queue and queue[0] != patron:
            raise Refusal(
                _("%(item)s is held for %(patron)s. Lend it to them, or cancel their hold.")
                % {"item": item, "patron": queue[0]}
            )
        due = due_for(item, patron, now, requested=len(queue) > 1)
        if queue:
            holds.filter(patron=patron, ended_at=None).update(ended_at=now)
        return Loan.objects.create(item=item, patron=patron, lent_by=by, lent_at=now, due_at=due)


def _lend_for_routing(item: "Item", patron: Patron, by: User | None, days: int) -> Loan:
    _check_available(item)
    day = calendar_of(item.sublibrary_id).next_open_day(timezone.localdate() + timedelta(days))
    due = timezone.localtime(moment(day, LAST_MINUTE))
    return Loan.objects.create(item=item, patron=patron, lent_by=by, due_at=due, for_routing=True)


def _check_available(item: "Item") -> None:
    if not item.is_on_shelf:
        raise Refusal(
            _("%(item)s cannot be lent, because its status is “%(status)s”.")
            % {"item": item, "status": item.status_label}
        )
    if loan := open_loan(item):
        raise Refusal(
            _("%(item)s is on loan to %(patron)s, due %(due)s. Return it first.")
            % {"item": item, "patron": loan.patron, "due": in_words(loan.due_at)}
        )


def _lock_open(loan: Loan) -> None:
    item = loan.item
    item.lock()
    try:
        loan.refresh_from_db(from_queryset=Loan.objects.open())
    except Loan.DoesNotExist:
        raise Refusal(_("This loan of %(item)s has ended already.") % {"item": item}) from None
    loan.item = item


@transaction.atomic
def return_loan(loan: Loan, *, by: User | None = None) -> list[str]:
    """End a loan, and return the messages that receivers of `item_returned` have for the clerk."""
    _lock_open(loan)
    loan.returned_at = timezone.now()
    loan.save(update_fields=["returned_at"])
    return [str(said) for _receiver, said in item_returned.send(Loan, loan=loan, by=by) if said]


@transaction.atomic
def renew(loan: Loan) -> Loan:
    _lock_open(loan)
    item = loan.item
    assert loan.patron, "open_loan_has_patron"
    if loan.for_routing:
        raise Refusal(_("%(item)s is being routed, so it cannot be renewed.") % {"item": item})
    if hold := Hold.objects.filter(item=item).waiting().first():
        raise Refusal(
            _("%(item)s cannot be renewed, because %(patron)s is waiting for it.")
            % {"item": item, "patron": hold.patron}
        )
    check_card(loan.patron)
    due = due_for(item, loan.patron, timezone.now(), requested=False)
    if due <= loan.due_at:
        raise Refusal(
            _("%(item)s is due %(due)s, and renewing it now would give no more time.")
            % {"item": item, "due": in_words(loan.due_at)}
        )
    loan.due_at, loan.renewals = due, loan.renewals + 1
    loan.save(update_fields=["due_at", "renewals"])
    return loan
