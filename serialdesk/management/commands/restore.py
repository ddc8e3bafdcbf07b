from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from library.errors import Refusal
from library.models import Patron
from serialdesk.backups import back_up, new_backup_path, restore
from serials.models import Title


class Command(BaseCommand):
    help = "Replace all data by a backup's, after backing up what is there now."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path)

    def handle(self, *args: Any, path: Path, **options: Any) -> None:
        if not path.is_file():
            raise CommandError(f"There is no file {path}.")
        call_command("migrate", verbosity=0, interactive=False)
        try:
            if Title.objects.exists() or Patron.objects.exists():
                back_up(earlier := new_backup_path("before-restore"))
                self.stdout.write(f"The data that was here is in {earlier}.")
            restore(path)
        except (Refusal, OSError) as error:
            raise CommandError(str(error)) from error
        # Gives an older library the defaults that later releases ship with.
        call_command("migrate", verbosity=0, interactive=False)
        self.stdout.write(f"Restored {path}. Everyone must log in again.")
