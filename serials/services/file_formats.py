"""Lists the file formats that Serialdesk imports and exports. A new format is added here."""

from dataclasses import dataclass

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _


@dataclass(frozen=True)
class FileFormat:
    """A format names its functions by dotted path, so that neither side imports the other."""

    label: Promise
    # plan(source, run) returns the file's parts, or None if the file has another format.
    importer: str
    # export(folder) writes the files, and returns what could not be written whole.
    exporter: str


# The key names the export in its command and its URL. An import gives a file to the first format
# that recognises it, so spreadsheets, which take any table, come last.
FORMATS = {
    "marc": FileFormat(
        _("MARC 21 titles and holdings"),
        "serials.services.importing.marc.plan",
        "serials.services.exporting.marc.export",
    ),
    "aleph": FileFormat(
        _("Aleph tables"),
        "serials.services.importing.aleph.plan",
        "serials.services.exporting.aleph.export",
    ),
    "csv": FileFormat(
        _("Spreadsheets (CSV)"),
        "serials.services.importing.spreadsheets.plan",
        "serials.services.exporting.spreadsheets.export",
    ),
}
