"""Measures a workbook before calamine loads it, which keeps every cell of a sheet's range."""

import re
from collections import Counter
from typing import IO
from xml.parsers import expat
from zipfile import ZipFile

from django.utils.translation import gettext as _

from serials.exchange.errors import UnreadableFile
from serials.exchange.sources import MEGABYTE, check_expansion

LARGEST_WORKBOOK = 100 * MEGABYTE
MOST_CELLS = 2_000_000
MOST_SHEETS = 50
DEEPEST_NESTING = 50
_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,9})")
_NOT_CELLS = (".vml", ".svg", ".rels")


def check_workbook(archive: ZipFile, size: int) -> int:
    """Refuse a workbook past the limits, and count its errors and uncalculated formulas."""
    check_expansion(archive, size, LARGEST_WORKBOOK)
    survey = _Survey()
    for member in archive.infolist():
        with archive.open(member) as content:
            is_xml = content.read(1024).lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
        name = member.filename.lower()
        if name.endswith(".xml") or (is_xml and not name.endswith(_NOT_CELLS)):
            with archive.open(member) as content:
                survey.read(content)
    # A text is stored once, but copied into each cell that shows it.
    if survey.shared_text_length() > LARGEST_WORKBOOK:
        raise _too_large()
    return survey.without_value


def _too_large() -> UnreadableFile:
    message = _(
        "The workbook is too large: it may have %(sheets)s sheets, each spanning %(cells)s cells "
        "from A1, and %(size)s MB of text. Delete stray cells far from the table, or save as CSV."
    )
    size = LARGEST_WORKBOOK // MEGABYTE
    return UnreadableFile(message % {"sheets": MOST_SHEETS, "cells": MOST_CELLS, "size": size})


def _refuse_markup(*_declaration: object) -> None:
    raise expat.ExpatError


class _Survey:
    def __init__(self) -> None:
        self.without_value = self._sheets = 0
        self._text_lengths: list[int] = []
        self._text_uses: Counter[int] = Counter()
        self._open: list[str] = []
        self._row = self._column = self._height = self._width = 0
        self._type = self._value = ""
        self._has_formula = False

    def read(self, content: IO[bytes]) -> None:
        self._row = self._column = self._height = self._width = 0
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_markup
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.ParseFile(content)

    def shared_text_length(self) -> int:
        return sum(size * self._text_uses[place] for place, size in enumerate(self._text_lengths))

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        self._open.append(name)
        if len(self._open) > DEEPEST_NESTING:
            _refuse_markup()
        if name == "c" and "sheetData" in self._open:
            self._move_to(attributes.get("r"))
            self._type, self._value, self._has_formula = attributes.get("t", ""), "", False
        elif name in ("v", "is", "f") and "sheetData" in self._open:
            self._has_formula |= name == "f"
            self._height, self._width = max(self._height, self._row), max(self._width, self._column)
        elif name == "row" and "sheetData" in self._open:
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif name == "si":
            self._text_lengths.append(0)
        self._sheets += name == "sheet"
        declared = int(attributes.get("uniqueCount", 0))
        if max(self._height * self._width, declared) > MOST_CELLS or self._sheets > MOST_SHEETS:
            raise _too_large()

    def _move_to(self, reference: str | None) -> None:
        if reference is None:
            self._column += 1
            return
        if not (match := _REFERENCE.fullmatch(reference.upper())):
            raise ValueError(reference)
        self._row, self._column = int(match[2]), 0
        for letter in match[1]:
            self._column = self._column * 26 + ord(letter) - ord("A") + 1

    def _text(self, text: str) -> None:
        if self._open[-1] == "v":
            self._value = (self._value + text)[:20]
        elif "si" in self._open:
            self._text_lengths[-1] += len(text)

    def _end(self, tag: str) -> None:
        if self._open.pop() != "c" or "sheetData" not in self._open:
            return
        if self._type == "s" and self._value:
            self._text_uses[int(self._value)] += 1
        is_uncalculated = self._has_formula and not self._value and self._type != "str"
        self.without_value += self._type == "e" or is_uncalculated
