import json
from datetime import UTC, datetime
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from circulation.services.due_dates import table
from library.errors import Refusal
from library.forms import EARLIEST_DATE, LATEST_DATE
from library.models import Sublibrary

COLUMNS = ("item_status", "borrower_status", "due", "due_if_requested")


class Command(BaseCommand):
    help = "Print when a loan would fall due under each of a sublibrary's rules (Z301)."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("sublibrary", metavar="SUBLIBRARY", help="its code, such as MAIN")
        parser.add_argument(
            "--at", metavar="DATETIME", help="the time of the loan, such as 2027-03-01T10:00"
        )
        parser.add_argument("--json", action="store_true", help="print one object a rule")

    def handle(self, *args: Any, sublibrary: str, at: str | None, **options: Any) -> None:
        try:
            lines = table(_sublibrary(sublibrary).pk, timezone.now() if at is None else _time(at))
        except Refusal as refusal:
            raise CommandError(refusal) from refusal
        rows = [
            (rule.item_code, rule.borrower_code, _iso(due), _iso(requested))
            for rule, due, requested, _is_hidden in lines
        ]
        if options["json"]:
            objects = [dict(zip(COLUMNS, row, strict=True)) for row in rows]
            self.stdout.write(json.dumps(objects, ensure_ascii=False, indent=1))
        else:
            for row in (COLUMNS, *rows):
                cells = (cell or "date has passed" for cell in row)
                self.stdout.write("{:<12} {:<16} {:<26} {}".format(*cells))
        if not rows:
            self.stderr.write("There are no rules. Add them under Admin, Due-date rules.")


def _iso(when: datetime | None) -> str | None:
    return when.isoformat() if when else None


def _sublibrary(code: str) -> Sublibrary:
    known = {each.code: each for each in Sublibrary.objects.all()}
    if found := known.get(code.strip().upper()):
        return found
    raise CommandError(f"There is no sublibrary {code!r}. Choose from: {', '.join(known)}.")


def _time(text: str) -> datetime:
    try:
        at = datetime.fromisoformat(text)
    except ValueError as error:
        raise CommandError(
            f"--at: {text!r} is not a date and time. Write it as 2027-03-01T10:00."
        ) from error
    if not EARLIEST_DATE <= at.date() <= LATEST_DATE:
        raise CommandError(f"--at must be from {EARLIEST_DATE} to {LATEST_DATE}.")
    return (at if at.tzinfo else timezone.make_aware(at)).astimezone(UTC)
