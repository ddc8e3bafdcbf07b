from datetime import date
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from library.commands import iso_date
from serials.services.opening import open_until

MOST_YEARS_AHEAD = 25


class Command(BaseCommand):
    help = "Open, for all titles, every cycle that starts by a date."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--until", type=iso_date, required=True, metavar="YYYY-MM-DD")

    def handle(self, *args: Any, until: date, **options: Any) -> None:
        if until.year > timezone.localdate().year + MOST_YEARS_AHEAD:
            raise CommandError(f"--until {until} is more than {MOST_YEARS_AHEAD} years ahead.")
        opened = open_until(until)
        self.stdout.write(f"Opened {opened.cycles} cycles with {opened.items} items.")
        for problem in opened.problems:
            self.stderr.write(f"Not opened: {problem}")
