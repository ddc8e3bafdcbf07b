"""Reads CSV and TSV. A stray quotation mark spoils only its own line."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import BinaryIO

from django.utils.translation import gettext as _

from serials.exchange.errors import UnreadableFile
from serials.exchange.sources import Source
from serials.exchange.spreadsheets.cells import tidy
from serials.exchange.spreadsheets.encodings import find_encoding, unicode_encoding
from serials.exchange.spreadsheets.tables import MOST_COLUMNS, TOP_LINES, Line, Table, find_header
from serials.exchange.text import clean

LONGEST_LINE = 100_000
MOST_LINES_IN_A_ROW = 200
_DELIMITERS = "\t;,|"
_DECLARATION = re.compile(r'\ufeff?"?sep=([\t;,|])"?[\t;, ]*(?:\r|\n|$)', re.I)
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_UNDECODED = re.compile("[\udc80-\udcff]")


def read_delimited(source: Source, chosen_encoding: str = "") -> Table | None:
    head = source.head.decode(unicode_encoding(source.head) or "latin-1", "replace")
    is_binary = len(_BINARY.findall(head.rstrip("\0"))) > 2 + len(head) // 100
    if is_binary or head.lstrip().startswith(("<", "{", "%PDF")):
        return None
    if not _delimiter(head):
        return None
    encoding = find_encoding(source.path, source.head, chosen_encoding)
    delimiter = _delimiter(source.head.decode(encoding.name, "replace")) or _delimiter(head)

    def lines(for_loading: bool) -> Iterator[Line]:
        with source.open() if for_loading else source.path.open("rb") as stream:
            yield from split(_text_lines(stream, encoding.name), delimiter)

    return Table("", lines, encoding)


def _delimiter(head: str) -> str:
    """Return the delimiter that gives the best header, or "" if none gives a table."""
    if declared := _DECLARATION.match(head):
        return declared[1]
    scores = {}
    # A single column has no delimiter to find, and the first keeps its commas.
    for delimiter in _DELIMITERS:
        lines = split(io.StringIO(head, newline=None), delimiter)
        if header := find_header(list(islice(lines, TOP_LINES)), ""):
            width = len(header.line.cells)
            scores[delimiter] = (header.known_cells, width)
    return max(scores, key=scores.__getitem__, default="")


def _text_lines(stream: BinaryIO, encoding: str) -> Iterator[str]:
    errors = "replace" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"
    with io.TextIOWrapper(stream, encoding, errors) as text:
        try:
            while line := text.readline(LONGEST_LINE + 1):
                if len(line) > LONGEST_LINE:
                    message = _("A line has more than %(most)s characters. The rest was not read.")
                    raise UnreadableFile(message % {"most": LONGEST_LINE})
                yield line.replace("\ufffd", "\udcff") if errors == "replace" else line
        except UnicodeError as error:
            message = _("The file cannot be read as %(page)s. Try cp1252.")
            raise UnreadableFile(message % {"page": encoding}) from error


def split(lines: Iterable[str], delimiter: str) -> Iterator[Line]:
    unread, ahead, number = iter(lines), deque[str](), 1

    def from_here() -> Iterator[str]:
        for index in range(MOST_LINES_IN_A_ROW):
            if index == len(ahead):
                ahead.extend(islice(unread, 1))
            if index == len(ahead):
                return
            yield ahead[index].lstrip("\ufeff")

    while (first := next(from_here(), None)) is not None:
        reader = csv.reader(from_here(), delimiter=delimiter, skipinitialspace=True, strict=True)
        cells: list[str] | None
        try:
            cells, taken = next(reader, []), reader.line_num
        except csv.Error:
            cells, taken = _loosely(first, delimiter), 1
        text = "".join(ahead.popleft() for _each in range(taken))
        line = _line(number, cells, text)
        if (line.fault or any(line.cells)) and not _DECLARATION.match(text):
            yield line
        number += taken


def _loosely(line: str, delimiter: str) -> list[str] | None:
    """Split a line with quotes as people type them, such as `"a" ,b` or `"Quoted" words,b`."""
    if line.count('"') % 2:
        return None
    mark = re.escape(delimiter)
    cell = re.compile(rf' *"((?:[^"]|"")*)" *{mark}|([^{mark}]*){mark}')
    found = cell.findall(line.rstrip("\n") + delimiter)
    if any(bare.count('"') % 2 for _quoted, bare in found):
        return None
    return [bare or quoted.replace('""', '"') for quoted, bare in found]


def _line(number: int, cells: list[str] | None, text: str) -> Line:
    tidied, fault = [tidy(cell) for cell in cells or ()], ""
    if cells is None:
        fault = _("A quotation mark is not closed. Close it or take it out.")
    elif _UNDECODED.search(text):
        fault = _("Some letters are damaged or in another code page. Type them again.")
    elif any(tidied[MOST_COLUMNS:]):
        fault = _("The row has more than %(most)s columns.") % {"most": MOST_COLUMNS}
    shown = clean(text.strip("\n").replace("\t", " | "))
    return Line(number, tidied[:MOST_COLUMNS], shown, fault)
