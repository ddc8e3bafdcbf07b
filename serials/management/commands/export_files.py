from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from library.commands import SOMETHING_LEFT_OUT
from serials.services.exporting.files import export_files
from serials.services.file_formats import FORMATS


class Command(BaseCommand):
    help = "Write the library's data as Aleph tables, MARC or CSV, replacing files of its names."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("form", choices=FORMATS)
        parser.add_argument("folder", type=Path)

    def handle(self, *args: Any, form: str, folder: Path, **options: Any) -> None:
        try:
            problems = export_files(form, folder)
        except OSError as error:
            raise CommandError(f"Cannot write to {folder}: {error.strerror}.") from error
        self.stdout.write(f"Exported to {folder}.")
        for problem in problems:
            self.stderr.write(problem)
        if problems:
            raise SystemExit(SOMETHING_LEFT_OUT)
