"""Reads and writes fixed-width tables (z16.seqaa), whose widths may count bytes or characters."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from django.utils.translation import gettext as _

from serials.exchange.aleph.layouts import LAYOUTS, Column, Layout
from serials.exchange.aleph.lines import Line
from serials.exchange.aleph.rows import Row, full_name
from serials.exchange.errors import DamagedRecord
from serials.exchange.reading import Damaged
from serials.exchange.text import clean

_NAMED = re.compile(r"(?<![A-Z0-9])Z[0-9]{2,3}(?![0-9])")
_TABLE_FILE = re.compile(r"\.SEQ[A-Z]{2}$")
_SHAPES = {
    "Z16": re.compile(r"[0-9]{17}[A-Z ][^\t,;|]{5}[0-9]{16}"),
    "Z30": re.compile(r"[0-9]{15}[^\t,;|]{42}[0-9]{16}"),
    "Z18": re.compile(r"[0-9]{20}[A-Z ].{62}(AC|NA)[0-9 ]{2}[YN]"),
    "Z14": re.compile(r"[0-9]{16}(.{12})[A-Z ]\1[0-9]{4}"),
    "Z301": re.compile(r"[^\t,;|]{5}[0-9]{12}.{4}[A+][0-9]{16}[A+][0-9]{8}"),
}
# Trimming spaces cannot shorten a line to less than this column, which is never blank.
_ALWAYS_REACHED = {
    "Z16": "CLAIM_4",
    "Z18": "LOAN",
    "Z14": "GROUP",
    "Z301": "NO_LINES",
    "Z30": "ARRIVAL_DATE",
}


def table_of(file_name: str, lines: list[str]) -> str:
    """Tell a file's table by its name or the shape of its lines. Return "" for other files."""
    name = file_name.rpartition("/")[2].upper()
    named = _NAMED.findall(name)
    if named and _TABLE_FILE.search(name):
        return str(named[-1])
    for table, shape in _SHAPES.items():
        if any(map(shape.match, lines)):
            return table
    return str(named[-1]) if named and any(re.match("[0-9]{15}", each) for each in lines) else ""


def read(table: str, lines: Iterable[Line | Damaged], encoding: str) -> Iterator[Row | Damaged]:
    for line in lines:
        if isinstance(line, Damaged):
            yield line
        elif line.text:
            try:
                yield Row(table, line.position, _cells(table, line, encoding), line.text.rstrip())
            except DamagedRecord as error:
                yield Damaged(line.position, str(error), line.text.rstrip())


def _cells(table: str, line: Line, encoding: str) -> dict[str, str]:
    layout, text = LAYOUTS[table], line.text
    pieces, length = max(_sliced(layout, text, encoding), key=lambda each: _fit(layout, *each))
    reached = next(each for each in layout if each.name == _ALWAYS_REACHED[table])
    if not line.ended and table == "Z16":
        reached = [each for each in layout if each.numeric][-1]
    if length < reached.end:
        message = _("The line stops before the end of %(column)s. Export the table again.")
        raise DamagedRecord(message % {"column": full_name(table, reached.name)})
    cells = {column.name: piece for column, piece in zip(layout, pieces, strict=True)}
    for column, piece in zip(layout, pieces, strict=True):
        if _is_out_of_place(column, piece):
            mend = _("Characters %(first)s to %(last)s must be digits. Check the columns' widths.")
            row = Row(table, line.position, cells, text)
            raise row.fault(column.name, mend % {"first": column.start + 1, "last": column.end})
    return cells


def _sliced(layout: Layout, text: str, encoding: str) -> Iterator[tuple[list[str], int]]:
    """Yield the line's cells and length for each way of counting that cuts no letter in two."""
    if not text.isascii():
        own = [] if encoding.startswith("utf") else [encoding]
        for name in ("utf-8", *own):
            with suppress(UnicodeError):
                data = text.encode(name)
                yield [data[each.start : each.end].decode(name) for each in layout], len(data)
    yield [text[each.start : each.end] for each in layout], len(text)


def _is_out_of_place(column: Column, piece: str) -> bool:
    is_number = len(piece) == column.width and piece.isascii() and piece.isdecimal()
    return column.numeric and not is_number and bool(piece.strip())


def _fit(layout: Layout, pieces: list[str], length: int) -> tuple[int, int, bool, bool]:
    """Score a way of slicing a line, above all by whether its numbers fall in their columns."""
    pairs = list(zip(layout, pieces, strict=True))
    return (
        -sum(_is_out_of_place(column, piece) for column, piece in pairs),
        sum(column.numeric and piece.isdecimal() for column, piece in pairs),
        length == layout[-1].end,
        length <= layout[-1].end or pieces[-1].endswith("  "),
    )


def write(layout: Layout, cells: Mapping[str, str]) -> tuple[bytes, list[Column]]:
    """Return the record padded by bytes, and the columns whose values are too wide for it."""
    record, too_wide = bytearray(), []
    for column in layout:
        value = clean(cells.get(column.name, ""))
        if len(value.encode()) > column.width:
            too_wide.append(column)
        data = _cut(value, column.width).encode()
        record += data.zfill(column.width) if column.numeric else data.ljust(column.width)
    return bytes(record), too_wide


def _cut(value: str, width: int) -> str:
    """Cut a value to a width in bytes, without parting an accent from its letter."""
    end = len(value.encode()[:width].decode(errors="ignore"))
    while 0 < end < len(value) and unicodedata.category(value[end]).startswith("M"):
        end -= 1
    return value[:end]
