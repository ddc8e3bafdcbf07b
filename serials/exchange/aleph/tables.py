"""Tells whether a file is one of Aleph's tables, and reads its rows."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from serials.exchange.aleph import delimited, fixed
from serials.exchange.aleph.layouts import LAYOUTS
from serials.exchange.aleph.lines import first_lines, is_utf8, read_lines, wide_encoding
from serials.exchange.aleph.rows import Row
from serials.exchange.errors import UnreadableFile
from serials.exchange.reading import Damaged
from serials.exchange.sources import Source

USUAL_CODE_PAGE = "cp1252"
_LINES_LOOKED_AT = 20


@dataclass(frozen=True)
class TableFile:
    source: Source
    table: str
    # None for a fixed-width file.
    header: delimited.Header | None
    encoding: str
    encoding_is_assumed: bool

    def rows(self) -> Iterator[Row | Damaged]:
        if not self.header and self.table not in LAYOUTS:
            message = _("%(table)s is read only as a delimited dump with its column names.")
            raise UnreadableFile(message % {"table": self.table})
        with self.source.open() as stream:
            lines = read_lines(stream, self.encoding)
            if self.header:
                yield from delimited.read(self.header, lines)
            else:
                yield from fixed.read(self.table, lines, self.encoding)


def table_file(source: Source, code_page: str | None = None) -> TableFile | None:
    if source.head.startswith(b"PK\x03\x04"):
        return None
    lines = first_lines(source.head, _LINES_LOOKED_AT)
    header = delimited.find_header(lines)
    table = header.table if header else fixed.table_of(source.name, lines)
    if not table:
        return None
    with source.path.open("rb") as stream:
        unicode = wide_encoding(source.head) or ("utf-8" if is_utf8(stream) else "")
    encoding = unicode or code_page or USUAL_CODE_PAGE
    return TableFile(source, table, header, encoding, not (unicode or code_page))
