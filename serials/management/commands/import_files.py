import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _
from tqdm import tqdm

from library.commands import SOMETHING_LEFT_OUT
from library.errors import Refusal
from serials.services.importing import Report, import_files


class Command(BaseCommand):
    help = "Import MARC files, Aleph tables and spreadsheets: as files, a folder or a zip."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        parser.add_argument("--dry-run", action="store_true", help="report, but change nothing")
        parser.add_argument("--json", action="store_true", help="print the report as JSON")
        parser.add_argument("--date-order", choices=["dmy", "mdy"], help="how to read 01/02/2027")
        parser.add_argument("--encoding", help="the code page of text that is not Unicode")
        parser.add_argument("--rejected", type=Path, metavar="CSV", help="write rejected rows here")

    def handle(self, *args: Any, **options: Any) -> None:
        choices = {name: options[name] for name in ("date_order", "encoding") if options[name]}
        try:
            "x".encode(choices.get("encoding", "utf-8"))
        except LookupError as error:
            raise CommandError(
                f"--encoding {options['encoding']} is unknown. Try cp1252."
            ) from error
        # The bar goes to stderr, and only if that is a terminal.
        with tqdm(
            total=1.0, disable=None, leave=False, bar_format="{l_bar}{bar}| {elapsed}"
        ) as bar:
            try:
                report = import_files(
                    options["paths"],
                    dry_run=options["dry_run"],
                    choices={"*": choices},
                    progress=lambda share: bar.update(share - bar.n),
                )
            except Refusal as refusal:
                raise CommandError(str(refusal)) from refusal
        if options["json"]:
            self.stdout.write(json.dumps(report.as_json(), indent=2))
        else:
            self._summarise(report)
            if options["dry_run"]:
                self._say(_("This was a dry run. Nothing was changed."))
        if options["rejected"]:
            try:
                options["rejected"].write_bytes(report.rejected_csv())
            except OSError as error:
                raise CommandError(
                    f"Cannot write {options['rejected']}: {error.strerror}."
                ) from error
        if report.rejected:
            raise SystemExit(SOMETHING_LEFT_OUT)

    def _summarise(self, report: Report) -> None:
        rows = [("", _("Created"), _("Updated"), _("Skipped")), *report.lines()]
        width = max(len(row[0]) for row in rows)
        for label, *counts in rows:
            self._say(label.ljust(width) + "".join(f"{count:>10}" for count in counts))
        for note in report.notes:
            self._say(note)
        for rejection in report.rejected:
            self._say(_("Rejected: %(file)s, record %(position)s: %(reason)s") % vars(rejection))

    def _say(self, line: str) -> None:
        """Print a line, escaping any letters that the terminal's code page lacks."""
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        self.stdout.write(line.encode(encoding, "backslashreplace").decode(encoding))
