import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.services.importing import Report, import_files

SOMETHING_REJECTED = 3


class Command(BaseCommand):
    help = _("Import serials and their patterns from MARC files (ISO 2709 or MARCXML).")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        parser.add_argument(
            "--dry-run", action="store_true", help=_("Report what would happen; change nothing.")
        )
        parser.add_argument("--json", action="store_true", help=_("Print the report as JSON."))

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            report = import_files(options["paths"], dry_run=options["dry_run"])
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        if options["json"]:
            self.stdout.write(json.dumps(report.as_json(), indent=2))
        else:
            self._summarise(report)
            if options["dry_run"]:
                self._say(_("This was a dry run. Nothing was changed."))
        if report.rejected:
            raise SystemExit(SOMETHING_REJECTED)

    def _summarise(self, report: Report) -> None:
        rows = [("", _("Created"), _("Updated"), _("Skipped")), *report.lines()]
        width = max(len(row[0]) for row in rows)
        for label, *counts in rows:
            self._say(label.ljust(width) + "".join(f"{count:>10}" for count in counts))
        for rejection in report.rejected:
            self._say(_("Rejected: %(file)s, record %(position)s: %(reason)s") % vars(rejection))

    def _say(self, line: str) -> None:
        """A file name may hold letters that the terminal's code page lacks."""
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        self.stdout.write(line.encode(encoding, "backslashreplace").decode(encoding))
