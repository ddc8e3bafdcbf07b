"""Reads and writes delimited dumps, whose header gives Aleph's column names."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import TextIO

from django.utils.translation import gettext as _

from library.csv_files import guarded
from serials.exchange.aleph.lines import Line
from serials.exchange.aleph.rows import Row, full_name
from serials.exchange.errors import UnreadableFile
from serials.exchange.reading import Damaged
from serials.exchange.text import is_a_sum

_DELIMITERS = "\t,;|"
_MOST_LINES_IN_A_ROW = 100
_COLUMN = re.compile(r"(Z[0-9]{2,3}H?)_\w+")
_ALIASES = {"HOL_DOC_NUMBER_X": "HOL_DOC_NUMBER"}
_NULLS = ("NULL", "(null)")
# What SQL clients print around the rows.
_DECORATION = re.compile(r"[-+=`~*_#\s,;|\"]*|\(?[0-9]+ rows?( selected)?[.)]?\s*")
_QUOTED = re.compile(r' *"((?:[^"]|"")*+)(" *|\Z)')


@dataclass(frozen=True)
class Header:
    table: str
    position: int
    delimiter: str
    columns: list[str]
    text: str


def find_header(lines: list[str]) -> Header | None:
    found = [
        (position, *_named(line, delimiter), delimiter, line)
        for position, line in enumerate(lines, 1)
        for delimiter in _DELIMITERS
    ]
    # One name alone may be a title above the header, or a cell of some other spreadsheet.
    headers = [each for each in found if each[1].total() > 1]
    if not headers:
        return None
    position, tables, names, delimiter, line = min(headers, key=lambda h: (h[0], -h[1].total()))
    table = max(tables, key=lambda each: (f"{each}_REC_KEY" in names, tables[each]))
    columns = [name.removeprefix(f"{table}_") for name in names]
    columns = [_ALIASES.get(name, name) for name in columns]
    repeated = [name for name in names if name.startswith(f"{table}_") and names.count(name) > 1]
    if repeated:
        message = _("The column %(column)s occurs twice. Remove one.")
        raise UnreadableFile(message % {"column": repeated[0]})
    return Header(table, position, delimiter, columns, line)


def _named(line: str, delimiter: str) -> tuple[Counter[str], list[str]]:
    names = [re.sub(r"[-\s]+", "_", cell.strip().upper()) for cell in _split(line, delimiter)[0]]
    return Counter(found[1] for name in names if (found := _COLUMN.fullmatch(name))), names


def _split(text: str, delimiter: str) -> tuple[list[str], bool]:
    """Split a line into cells, and say whether a quote is left open.

    Quotes count only around a whole cell.
    """
    if '"' not in text:
        return text.split(delimiter), False
    cells, start, is_open = [], 0, False
    while start <= len(text):
        quoted = _QUOTED.match(text, start)
        if quoted and quoted[2] and text[quoted.end() : quoted.end() + 1] in (delimiter, ""):
            cells.append(quoted[1].replace('""', '"'))
            start = quoted.end() + 1
        else:
            is_open = is_open or bool(quoted and not quoted[2])
            end = text.find(delimiter, start)
            end = len(text) if end < 0 else end
            cells.append(text[start:end])
            start = end + 1
    return cells, is_open


def read(header: Header, lines: Iterable[Line | Damaged]) -> Iterator[Row | Damaged]:
    rest = (line for line in lines if line.position > header.position)
    ahead: deque[Line | Damaged] = deque()
    while line := ahead.popleft() if ahead else next(rest, None):
        if isinstance(line, Damaged):
            yield line
        elif line.text != header.text and not _DECORATION.fullmatch(line.text):
            yield _row(header, line.position, _whole_row(header, line.text, ahead, rest))


def _whole_row(
    header: Header, first: str, ahead: deque[Line | Damaged], rest: Iterator[Line | Damaged]
) -> str:
    """Join a line with those that its quoted cell runs on to.

    A stray quote must not swallow other rows.
    """
    text, width = first, len(header.columns)
    if not _split(text, header.delimiter)[1]:
        return first
    for taken in range(_MOST_LINES_IN_A_ROW):
        if taken == len(ahead) and (following := next(rest, None)):
            ahead.append(following)
        if taken == len(ahead) or not isinstance(line := ahead[taken], Line):
            break
        if all(len(_split(each, header.delimiter)[0]) >= width for each in (first, line.text)):
            break
        text += f"\n{line.text}"
        cells, is_open = _split(text, header.delimiter)
        if not is_open:
            if len(cells) > width or any("\n" in each and each[0] == '"' for each in cells):
                break
            for _line in range(taken + 1):
                ahead.popleft()
            return text
    return first


def _row(header: Header, position: int, text: str) -> Row | Damaged:
    cells, is_open = _split(text, header.delimiter)
    if is_open and '"' in header.text:
        return Damaged(position, _("A quotation mark is not closed. Close or remove it."), text)
    if any(cell.strip() for cell in cells[len(header.columns) :]):
        reason = _("The row has more cells than the header. Quote any that holds the separator.")
        return Damaged(position, reason, text)
    filled = [cell.strip() for cell in cells if cell.strip()]
    if is_a_sum(" ".join(filled)) or (len(filled) == 1 and " " in filled[0]):
        return Damaged(position, _("This line is a total or a remark, not a row."), text)
    values = chain(map(_value, cells), [""] * len(header.columns))
    return Row(header.table, position, dict(zip(header.columns, values, strict=False)), text)


def _value(cell: str) -> str:
    cell = cell.strip()
    if cell in _NULLS:
        return ""
    return cell[1:] if guarded(cell[1:]) == cell else cell


def write(file: TextIO, table: str, rows: Iterable[Mapping[str, str]]) -> int:
    """Write the rows tab-separated under the first row's columns, and return their number."""
    writer, count = csv.writer(file, delimiter="\t", lineterminator="\n"), 0
    for count, row in enumerate(rows, 1):
        if count == 1:
            writer.writerow(full_name(table, column) for column in row)
        writer.writerow(map(guarded, row.values()))
    return count
