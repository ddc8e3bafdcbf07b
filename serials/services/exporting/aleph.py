"""Writes the library as Aleph's files. Nothing in the database is changed."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path

from django.utils.translation import gettext as _

from serials.exchange.aleph import delimited, fixed
from serials.exchange.aleph.layouts import LAYOUTS, RULE, Column, Layout
from serials.exchange.aleph.rows import full_name
from serials.models import Title
from serials.services.exporting import aleph_rows as rows
from serials.services.exporting.aleph_rows import Cells, Numbers
from serials.services.exporting.marc import holdings_numbers, write_sequential

_FIRST_SPARE_NUMBER, _LARGEST_NUMBER = 800_000_001, 999_999_999
_NAMING_COLUMNS = ("DOC_NUMBER", "COPY_SEQUENCE", "SEQUENCE", "ROUT_SEQUENCE")


def export(folder: Path) -> list[str]:
    numbers = Numbers(_adm_numbers(), holdings_numbers())
    problems = write_sequential(folder, numbers.titles)
    for table, records in (
        ("Z16", rows.periods(numbers)),
        ("Z18", rows.routing_lists(numbers)),
        ("Z14", rows.routing_members(numbers)),
    ):
        lines = (_record(table, LAYOUTS[table], cells, _key(cells), problems) for cells in records)
        _write_fixed(folder, table, lines)
    _write_fixed(folder, "Z301", (_z301(*each, problems) for each in rows.due_dates(problems)))
    for table, records in (
        ("Z70", rows.vendors()),
        ("Z72", rows.vendor_addresses()),
        ("Z303", rows.patrons()),
        ("Z304", rows.patron_addresses()),
        ("Z305", rows.borrowers()),
        ("Z08", rows.schedules(numbers)),
        ("Z30", rows.items(numbers)),
    ):
        path = folder / f"{table.lower()}.tsv"
        with path.open("w", encoding="utf-8", newline="") as file:
            written = delimited.write(file, table, records)
        if not written:
            path.unlink()
    return problems


def _adm_numbers() -> dict[int, int]:
    """Give each title its ADM number, else its system number as in Aleph, else a spare number."""
    titles = Title.objects.order_by("pk")
    numbers = dict(titles.filter(adm_number__isnull=False).values_list("pk", "adm_number"))
    taken = set(numbers.values())
    spare = (number for number in count(_FIRST_SPARE_NUMBER) if number not in taken)
    for pk, stated in titles.filter(adm_number=None).values_list("pk", "system_number"):
        own = int(stated) if stated.isdecimal() else 0
        numbers[pk] = own if 0 < own <= _LARGEST_NUMBER and own not in taken else next(spare)
        taken.add(numbers[pk])
    return {pk: number for pk, number in numbers.items() if number is not None}


def _key(cells: Cells) -> str:
    return f"{cells[rows.TITLE]} ({'/'.join(cells[n] for n in _NAMING_COLUMNS if n in cells)})"


def _write_fixed(folder: Path, table: str, lines: Iterable[bytes]) -> None:
    with (folder / f"{table.lower()}.seqaa").open("wb") as file:
        file.writelines(line + b"\n" for line in lines if line)


def _z301(head: Cells, rules: list[Cells], problems: list[str]) -> bytes:
    code = head["SUB_LIBRARY"]
    lines = [line for each in rules if (line := _record("Z301", RULE, each, code, problems))]
    head = head | {"NO_LINES": str(len(lines))}
    return _record("Z301", LAYOUTS["Z301"][:-1], head, code, problems) + b"".join(lines)


def _record(table: str, layout: Layout, cells: Cells, name: str, problems: list[str]) -> bytes:
    """Write a fixed-width record, or nothing if a number is too wide: cut, it would be another."""
    record, too_wide = fixed.write(layout, cells)
    problems += [_too_wide(table, column, cells[column.name], name) for column in too_wide]
    return b"" if any(column.numeric for column in too_wide) else record


def _too_wide(table: str, column: Column, value: str, name: str) -> str:
    wording = (
        _("%(record)s: %(column)s holds %(width)s digits, so the row with %(value)s was left out.")
        if column.numeric
        else _("%(record)s: %(column)s holds %(width)s bytes, so “%(value)s” was cut.")
    )
    column_name = full_name(table, column.name)
    return wording % {"record": name, "column": column_name, "width": column.width, "value": value}
