from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from library.errors import Refusal
from serialdesk.backups import back_up, new_backup_path


class Command(BaseCommand):
    help = "Write the whole library into one file. It is safe while Serialdesk is serving."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "path",
            nargs="?",
            type=Path,
            help="a file or folder; default: backups/ in the data folder",
        )

    def handle(self, *args: Any, path: Path | None, **options: Any) -> None:
        try:
            if not path or path.is_dir():
                path = new_backup_path("serialdesk", folder=path)
            back_up(path)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}.") from error
        self.stdout.write(str(path))
