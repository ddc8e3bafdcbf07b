"""Writes overdue notices, and updates their loans when the outbox sends or discards them."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from circulation.models.loans import Loan, LoanQuerySet
from library.models import Letter, LibrarySettings


def lock_items(loans: Iterable[Loan]) -> None:
    """Lock the loans' items in the order of their titles, so that two runs cannot deadlock."""
    items = {loan.item.title_id: loan.item for loan in loans}
    for title_id in sorted(items):
        items[title_id].lock()


def write(letter: Letter, loans: list[Loan]) -> None:
    """Fill the letter with a notice for these loans of one patron in one sublibrary."""
    patron, library = loans[0].patron, LibrarySettings.current()
    assert patron, "open_loan_has_patron"
    letter.recipient, letter.email = patron.name, patron.email
    letter.postal_address = patron.address or patron.location
    context = {
        "patron": patron,
        "loans": loans,
        "library": library,
        "sublibrary": loans[0].item.sublibrary,
    }
    with translation.override(letter.language):
        letter.subject = _("Overdue notice: %(library)s") % {"library": library.name}
        letter.text = render_to_string("circulation/notice.txt", context)
        letter.html = render_to_string("circulation/notice.html", context)


def _locked_loans(letter: Letter) -> LoanQuerySet:
    named = Loan.objects.filter(unsent_notice=letter)
    lock_items(named.select_related("item"))
    return named


def rewrite(letter: Letter) -> bool:
    named = _locked_loans(letter)
    loans = list(named.overdue().with_names())
    named.exclude(pk__in=[loan.pk for loan in loans]).update(unsent_notice=None)
    if loans:
        write(letter, loans)
    return bool(loans)


def sent(letter: Letter, by: User | None) -> None:
    _locked_loans(letter).update(unsent_notice=None, notified_on=timezone.localdate())


def discarded(letter: Letter) -> None:
    _locked_loans(letter).update(unsent_notice=None)
