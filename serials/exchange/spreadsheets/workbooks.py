"""Reads every sheet of an xlsx workbook. Each waits on disk, so that only one is ever in memory."""

import json
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from xml.parsers.expat import ExpatError

from django.utils.translation import gettext as _
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from serials.exchange.errors import UnreadableFile
from serials.exchange.sources import Source
from serials.exchange.spreadsheets.cells import tidy
from serials.exchange.spreadsheets.tables import MOST_COLUMNS, Line, Table
from serials.exchange.spreadsheets.workbook_limits import check_workbook
from serials.exchange.text import clean

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_DAMAGE = (CalamineError, ExpatError, zipfile.BadZipFile, zlib.error, EOFError)
_DAMAGE_IN_DETAIL = (ValueError, LookupError, OverflowError, RuntimeError)
# Excel keeps fifteen digits of a number.
_FIRST_ROUNDED = 1e15


@dataclass(frozen=True)
class Workbook:
    tables: list[Table]
    cells_without_value: int


def read_workbook(source: Source, scratch_file: Callable[[], Path]) -> Workbook | None:
    if source.head.startswith(_OLD_OFFICE):
        raise _other_format()
    if not source.head.startswith(b"PK\x03\x04"):
        return None
    try:
        with zipfile.ZipFile(source.path) as archive:
            names = {name.lower().replace("\\", "/") for name in archive.namelist()}
            if names & {"xl/workbook.bin", "content.xml"}:
                raise _other_format()
            if "xl/workbook.xml" not in names:
                return None
            without_value = check_workbook(archive, source.size)
        return Workbook(list(_tables(source, scratch_file)), without_value)
    except BaseException as error:
        # A panic in calamine is no Exception, and its class cannot be imported.
        is_panic = type(error).__name__ == "PanicException"
        if not (is_panic or isinstance(error, _DAMAGE + _DAMAGE_IN_DETAIL)):
            raise
        raise UnreadableFile(_("The workbook is damaged. Open it and save it again.")) from error


def _other_format() -> UnreadableFile:
    return UnreadableFile(
        _("This office format is not read. Save it as xlsx, without a password, or as CSV.")
    )


def _tables(source: Source, scratch_file: Callable[[], Path]) -> Iterator[Table]:
    with source.path.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as workbook:
        for name in workbook.sheet_names:
            waiting = scratch_file()
            with waiting.open("w", encoding="utf-8") as file:
                for row in _rows(workbook.get_sheet_by_name(name)):
                    print(json.dumps(row), file=file)
            if waiting.stat().st_size:
                yield Table(clean(name), partial(_lines, waiting))


def _rows(sheet: CalamineSheet) -> Iterator[tuple[int, list[str]]]:
    """Yield the numbered rows. A cell that is merged down over several rows counts in each."""
    if not sheet.end:
        return
    rows = sheet.to_python(skip_empty_area=False)
    reached: dict[int, int] = {}
    for (top, left), (bottom, _right) in sorted(sheet.merged_cell_ranges or ()):
        for row in rows[max(top, reached.get(left, 0)) + 1 : bottom + 1]:
            if left < len(row) and row[left] == "" and any(row):
                row[left] = rows[top][left]
        reached[left] = max(bottom, reached.get(left, 0))
    for number, row in enumerate(rows, 1):
        if any(cells := [_as_text(value) for value in row]):
            yield number, cells


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float | int):
        if not abs(value) < _FIRST_ROUNDED:
            return f"{value:.5E}"
        return f"{value:.15g}"
    if isinstance(value, date):
        return value.isoformat()[:10]
    return tidy(str(value))


def _lines(waiting: Path, _for_loading: bool) -> Iterator[Line]:
    too_wide = _("The row has more than %(most)s columns.") % {"most": MOST_COLUMNS}
    with waiting.open(encoding="utf-8") as file:
        for number, cells in map(json.loads, file):
            fault = too_wide if any(cells[MOST_COLUMNS:]) else ""
            text = clean(" | ".join(cells).strip(" |"))
            yield Line(number, cells[:MOST_COLUMNS], text, fault)
