"""Sends patrons notices of their overdue loans."""

from collections import defaultdict

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from circulation.models.loans import DAYS_BETWEEN_NOTICES, Loan, LoanQuerySet
from circulation.services import notice_letters
from library import outbox
from library.models import Letter


def send_overdue_notices(
    among: LoanQuerySet | None = None,
    *,
    days_between: int = DAYS_BETWEEN_NOTICES,
    by: User | None = None,
) -> list[Letter]:
    """Make one overdue notice for each patron and sublibrary.

    Call this outside any transaction, because it sends mail.
    """
    due = (Loan.objects.all() if among is None else among).due_for_notice(days_between)
    groups = defaultdict(list)
    for loan in due.with_names():
        groups[loan.patron_id, loan.item.sublibrary_id].append(loan)
    letters = [letter for loans in groups.values() if (letter := _prepare(loans, due))]
    return [outbox.mail(letter, by=by) for letter in letters]


@transaction.atomic
def _prepare(candidates: list[Loan], due: LoanQuerySet) -> Letter | None:
    notice_letters.lock_items(candidates)
    still_due = due.filter(pk__in=[loan.pk for loan in candidates])
    if not (loans := list(still_due.with_names())):
        return None
    letter = Letter(kind=Letter.Kind.OVERDUE, language=settings.LANGUAGE_CODE)
    notice_letters.write(letter, loans)
    by_mail = letter.email and outbox.mail_is_set_up()
    letter.channel = Letter.Channel.EMAIL if by_mail else Letter.Channel.PRINT
    letter.save()
    letter.sublibraries.add(loans[0].item.sublibrary_id)
    Loan.objects.filter(pk__in=[loan.pk for loan in loans]).update(unsent_notice=letter)
    return letter
