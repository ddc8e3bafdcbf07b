from pathlib import Path

from django.utils.translation import gettext_lazy as _

from library.snapshots import consistent_reading
from serials.services.exporting import aleph, marc, spreadsheets

FORMS = {
    "csv": (_("Spreadsheets (CSV)"), spreadsheets.export),
    "marc": (_("MARC 21 titles and holdings"), marc.export),
    "aleph": (_("Aleph tables"), aleph.export),
}


def export_files(form: str, folder: Path) -> list[str]:
    """Write the library's data into the folder, and return what could not be written whole."""
    folder.mkdir(parents=True, exist_ok=True)
    with consistent_reading():
        return FORMS[form][1](folder)
