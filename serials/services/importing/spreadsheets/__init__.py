"""Plans the import of a spreadsheet."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from serials.exchange.errors import UnreadableFile
from serials.exchange.reading import Damaged
from serials.exchange.sources import Source
from serials.exchange.spreadsheets import kinds
from serials.exchange.spreadsheets.delimited import read_delimited
from serials.exchange.spreadsheets.rows import Row
from serials.exchange.spreadsheets.sheets import Sheet
from serials.exchange.spreadsheets.tables import Table, find_header
from serials.exchange.spreadsheets.workbooks import read_workbook
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.importing.spreadsheets.items import load_item
from serials.services.importing.spreadsheets.loading import EarlierRows, Loading
from serials.services.importing.spreadsheets.patrons import load_patron
from serials.services.importing.spreadsheets.routing import load_routing
from serials.services.importing.spreadsheets.subscriptions import load_subscription
from serials.services.importing.spreadsheets.vendors import load_vendor
from serials.services.importing.stages import Part, Stage, Step

_LOADERS: dict[str, tuple[Stage, Callable[[Loading], None]]] = {
    kinds.VENDORS.slug: (Stage.VENDORS, load_vendor),
    kinds.PATRONS.slug: (Stage.PATRONS, load_patron),
    kinds.SUBSCRIPTIONS.slug: (Stage.SUBSCRIPTIONS, load_subscription),
    kinds.ITEMS.slug: (Stage.ITEMS, load_item),
    kinds.ROUTING_LISTS.slug: (Stage.ROUTING_LISTS, load_routing),
}


def plan(source: Source, run: ImportRun) -> list[Part] | None:
    notes = []
    if workbook := read_workbook(source, run.scratch_file):
        tables = workbook.tables
        if count := workbook.cells_without_value:
            note = _("%(file)s: cells with an error or no result were read as empty: %(count)s.")
            notes.append(note % {"file": source.name, "count": count})
    elif table := read_delimited(source, _answers(run, source.name).get("encoding", "")):
        tables = [table]
    else:
        return None
    sheets = []
    for table in tables:
        if sheet := _sheet(source, table, run):
            sheets.append(sheet)
        else:
            note = _("%(file)s: the sheet “%(sheet)s” holds no table.")
            notes.append(note % {"file": source.name, "sheet": table.name})
    if not sheets:
        if workbook:
            raise UnreadableFile(_("The workbook holds no table with a header."))
        return None
    run.sheets += [sheet.description() for sheet in sheets]
    earlier = EarlierRows()
    parts = [_part(sheet, run, earlier) for sheet in sheets if not sheet.is_left_out]
    return [*parts, Part(Stage.VENDORS, lambda: iter([Report(notes=notes)]))]


def _answers(run: ImportRun, name: str) -> dict[str, Any]:
    given = {**run.choices.get("*", {})}
    return given | {key: value for key, value in run.choices.get(name, {}).items() if value}


def _sheet(source: Source, table: Table, run: ImportRun) -> Sheet | None:
    name = f"{source.name} [{table.name}]" if table.name else source.name
    header = find_header(table.top(), table.name or source.name.rpartition("/")[2])
    return Sheet(name, table, header, _answers(run, name)) if header else None


def _part(sheet: Sheet, run: ImportRun, earlier: EarlierRows) -> Part:
    stage, loader = _LOADERS[(sheet.kind or kinds.VENDORS).slug]
    # Lines count from 1 in each sheet of a workbook, so a reason must say which.
    where = f"[{sheet.table.name}] " if sheet.table.name else ""

    def load(row: Row) -> Report:
        return Loading(row, sheet.name, run, earlier).apply(loader, where)

    def steps() -> Iterator[Step | Damaged | Report]:
        yield Report(notes=sheet.notes())
        for row in sheet.rows():
            if isinstance(row, Damaged):
                yield replace(row, reason=where + row.reason)
            else:
                yield Step(row.number, partial(load, row), row.text)

    return Part(stage, steps)
