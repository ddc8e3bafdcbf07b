import json
from datetime import date
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from library import outbox
from library.commands import iso_date
from library.models import Letter
from serials.models import Claim, Item
from serials.services import claims


class Command(BaseCommand):
    help = "Put all claims that are due into the outbox, and send the e-mail in it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="only list what is due")
        parser.add_argument(
            "--on", type=iso_date, metavar="YYYY-MM-DD", help="the day of a dry run"
        )
        parser.add_argument("--json", action="store_true", help="print one object an item")

    def handle(self, *args: Any, dry_run: bool, on: date | None, **options: Any) -> None:
        if on and not dry_run:
            raise CommandError("--on is for dry runs. Add --dry-run, or leave --on out.")
        due = Item.objects.due_for_claim(on or timezone.localdate())
        batch = claims.preview(due) if dry_run else claims.prepare(due)
        rows = list(map(_row, batch.claims))
        if options["json"]:
            self.stdout.write(json.dumps(rows, ensure_ascii=False, indent=1))
        else:
            for row in rows:
                self.stdout.write(
                    "{vendor}: {title}, {issue} ({sublibrary}), claim {claim_number}".format(**row)
                )
            self.stdout.write(f"{len(rows)} claims in {len(batch.letters)} letters.")
        for problem in batch.problems:
            self.stderr.write(f"Not claimed: {problem}")
        if held := Item.objects.waiting_for_claim(on or timezone.localdate()).count():
            self.stderr.write(
                f"{held} claims wait, as their predictions are in doubt. The workbench lists them."
            )
        if not dry_run:
            outbox.mail_outstanding()
            for letter in Letter.objects.open().filter(kind=Letter.Kind.CLAIM):
                reason = letter.error or "It waits to be printed or downloaded, and confirmed."
                self.stderr.write(f"In the outbox: {letter.recipient}. {reason}")


def _row(claim: Claim) -> dict[str, object]:
    return {
        "vendor": claim.vendor.code if claim.vendor else "",
        "title": claim.item.title.title,
        "issue": claim.item.issue.description,
        "sublibrary": claim.item.sublibrary.code,
        "claim_number": claim.number,
    }
