from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from circulation.models.loans import DAYS_BETWEEN_NOTICES, Loan
from circulation.services.loans import in_words
from circulation.services.notices import send_overdue_notices
from library import outbox
from library.models import Letter

MOST_DAYS_BETWEEN = 3650


class Command(BaseCommand):
    help = "Put a notice for overdue loans into the outbox, and send the e-mail in it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="only list the loans")
        parser.add_argument(
            "--days",
            type=int,
            default=DAYS_BETWEEN_NOTICES,
            help="days before a loan gets another notice (default: %(default)s)",
        )

    def handle(self, *args: Any, dry_run: bool, days: int, **options: Any) -> None:
        if not 1 <= days <= MOST_DAYS_BETWEEN:
            raise CommandError(f"--days must be from 1 to {MOST_DAYS_BETWEEN}.")
        if dry_run:
            for loan in Loan.objects.due_for_notice(days).with_names():
                self.stdout.write(f"{loan.patron}: {loan.item}, due {in_words(loan.due_at)}")
            return
        outbox.mail_outstanding()
        self.stdout.write(f"Notices written: {len(send_overdue_notices(days_between=days))}.")
        for letter in Letter.objects.open().filter(kind=Letter.Kind.OVERDUE):
            self.stderr.write(f"In the outbox: {letter.recipient}. {letter.error}".strip())
