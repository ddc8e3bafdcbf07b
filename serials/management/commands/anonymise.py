from typing import Any

from django.core.management import BaseCommand, CommandError

from serials.services.privacy import anonymise_old_history


class Command(BaseCommand):
    help = "Take patrons' names off loan and routing history older than the library keeps it."

    def handle(self, *args: Any, **options: Any) -> None:
        count = anonymise_old_history()
        if count is None:
            raise CommandError("Set the days to keep names under Admin, Library settings.")
        self.stdout.write(f"Anonymised {count} records.")
