"""Reads a table's rows by its header, and by what staff have answered about it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from serials.exchange.errors import DamagedRecord, UnreadableFile
from serials.exchange.reading import Damaged
from serials.exchange.spreadsheets import cells
from serials.exchange.spreadsheets.dates import find_order
from serials.exchange.spreadsheets.kinds import KINDS, LEAVE_OUT
from serials.exchange.spreadsheets.rows import Row
from serials.exchange.spreadsheets.tables import Header, Line, Table
from serials.exchange.text import is_a_sum

_SAMPLES, _LONGEST_SAMPLE = 3, 60
_DATE_COLUMN = re.compile(r".*(?:_on|_from|_until|date|anchor)")


class Sheet:
    def __init__(self, name: str, table: Table, header: Header, answers: dict[str, Any]) -> None:
        self.name, self.table, self.header, self.answers = name, table, header.line, answers
        self.is_left_out = answers.get("kind") == LEAVE_OUT
        self.kind = None if self.is_left_out else KINDS.get(answers.get("kind", ""), header.kind)
        self.names = self._column_names()
        self._samples: list[list[str]] = [[] for _cell in self.header.cells]
        self._sums: list[int] = []
        self.date_order = find_order(self._survey(), answers.get("date_order", ""))

    def _column_names(self) -> list[str]:
        if not self.kind:
            return [""] * len(self.header.cells)
        chosen: dict[str, str] = self.answers.get("columns", {})
        names = [
            chosen.get(str(index), "" if name in chosen.values() else name)
            for index, name in enumerate(self.kind.match(self.header.cells))
        ]
        return [name if name in self.kind.by_name else "" for name in names]

    def _survey(self) -> Iterator[tuple[int, str]]:
        """Yield every date in the sheet, and keep each column's first values on the way."""
        dated = {index for index, name in enumerate(self.names) if _DATE_COLUMN.fullmatch(name)}
        # Loading meets the same fault, and reports it in its place.
        with suppress(UnreadableFile):
            for line in self._body(for_loading=False):
                for index, (cell, kept) in enumerate(zip(line.cells, self._samples, strict=False)):
                    if cell and len(kept) < _SAMPLES:
                        kept.append(cell[:_LONGEST_SAMPLE])
                    if cell and index in dated:
                        yield line.number, cell

    def _body(self, *, for_loading: bool) -> Iterator[Line]:
        """Yield the lines of data, without the header and what is above it, even if repeated."""
        above, header = set(), _folded(self.header)
        self._sums = []
        for line in self.table.lines(for_loading):
            folded = _folded(line)
            if line.number <= self.header.number:
                above.add(folded)
            elif folded != header and sorted(folded) == sorted(header):
                message = _("Line %(line)s reorders the columns. Give the rest its own sheet.")
                raise UnreadableFile(message % {"line": line.number})
            elif len(folded) > 1 and is_a_sum(" ".join(folded)) and not _has_issn(folded):
                self._sums.append(line.number)
            elif folded not in above or line.fault:
                yield line

    @property
    def column_question(self) -> str:
        mend = _("Choose the columns on the Import page, or name them as in a template.")
        if not self.kind:
            message = _("The columns (%(columns)s) match no kind of sheet. %(mend)s")
            return message % {"columns": ", ".join(self.header.filled)[:200], "mend": mend}
        if lacking := self.kind.lacks(self.names):
            message = _("One of these columns is needed: %(columns)s. %(mend)s")
            return message % {"columns": ", ".join(each.label for each in lacking), "mend": mend}
        return ""

    @property
    def reading_question(self) -> str:
        order = self.date_order
        if self.table.encoding.question or not order.ambiguous or self.answers.get("date_order"):
            return self.table.encoding.question
        return _(
            "The date %(date)s in line %(line)s may have the day or the month first. Say which "
            "on the Import page, or with --date-order dmy or --date-order mdy."
        ) % {"date": order.ambiguous, "line": order.line}

    def notes(self) -> list[str]:
        notes = [self.table.encoding.note]
        ignored = [
            self.header.cells[index][:_LONGEST_SAMPLE] or str(index + 1)
            for index, name in enumerate(self.names)
            if self._samples[index] and not name
        ]
        if ignored and self.kind:
            notes.append(_("Columns not imported: %(columns)s.") % {"columns": ", ".join(ignored)})
        for number in self._sums:
            notes.append(_("Line %(line)s is a total, and was left out.") % {"line": number})
        return [f"{self.name}: {note}" for note in notes if note]

    def description(self) -> dict[str, Any]:
        """Describe how the sheet was read, for the form in which staff correct that."""
        encoding = self.table.encoding
        return {
            "key": self.name,
            "name": self.name,
            "kind": self.kind.slug if self.kind else LEAVE_OUT if self.is_left_out else "",
            "columns": [
                {"header": header[:_LONGEST_SAMPLE], "samples": samples, "name": name}
                for header, samples, name in zip(
                    self.header.cells, self._samples, self.names, strict=True
                )
            ],
            "encodings": encoding.offers,
            "encoding": encoding.name if encoding.offers and not encoding.question else "",
            "ambiguous_date": self.date_order.ambiguous,
            "date_order": self.answers.get("date_order", ""),
            "question": "" if self.is_left_out else self.column_question or self.reading_question,
        }

    def rows(self) -> Iterator[Row | Damaged]:
        if not self.kind or self.column_question:
            yield Damaged(self.header.number, self.column_question, self.header.text)
            return
        headers = {column.name: column.label for column in self.kind.columns}
        headers |= {
            name: cell for name, cell in zip(self.names, self.header.cells, strict=True) if cell
        }
        question = self.reading_question
        for line in self._body(for_loading=True):
            try:
                if question or line.fault:
                    raise DamagedRecord(question or line.fault)
                yield self._row(line, headers)
            except DamagedRecord as error:
                yield Damaged(line.number, str(error), line.text)

    def _row(self, line: Line, headers: dict[str, str]) -> Row:
        if any(line.cells[len(self.names) :]):
            raise DamagedRecord(
                _("The row has more cells than the header. Quote values that hold the separator.")
            )
        padded = line.cells + [""] * len(self.names)
        values = {name: cell for name, cell in zip(self.names, padded, strict=False) if name}
        row = Row(line.number, line.text, values, headers, self.date_order)
        for name, cell in values.items():
            try:
                cells.check_not_an_error(cell)
            except ValueError as error:
                raise row.fault(name, str(error)) from error
        return row


def _folded(line: Line) -> tuple[str, ...]:
    return tuple(cell.casefold() for cell in line.filled)


def _has_issn(folded: tuple[str, ...]) -> bool:
    """Say whether a row has an ISSN, in which case "Total" in it is a title and not a sum."""
    return any(re.fullmatch(r"\d{4}-?\d{4}", cell) for cell in folded)
