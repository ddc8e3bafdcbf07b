"""Holds a grid of cells from any kind of file, and finds its header."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from serials.exchange.spreadsheets.encodings import Encoding
from serials.exchange.spreadsheets.kinds import Kind, recognise

MOST_COLUMNS = 256
# The header is among this many filled lines.
TOP_LINES = 30


@dataclass(frozen=True)
class Line:
    number: int
    cells: list[str]
    text: str
    fault: str = ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Table:
    # Blank but for a workbook's sheets.
    name: str
    # The lines that are not empty. Reading with `True` moves the import's progress on.
    lines: Callable[[bool], Iterator[Line]]
    encoding: Encoding = field(default_factory=lambda: Encoding(""))

    def top(self) -> list[Line]:
        return list(islice(self.lines(False), TOP_LINES))


@dataclass(frozen=True)
class Header:
    line: Line
    kind: Kind | None
    known_cells: int


def find_header(top: Sequence[Line], name: str) -> Header | None:
    """Find the line that names most columns, else the first wide one, or None if there is none."""
    top = [line for line in top if not line.fault]
    if not top:
        return None
    headers = [
        Header(line, *recognise(line.cells, f"{name} {top[0].text[:200]}" if place else name))
        for place, line in enumerate(top)
    ]
    best = max(headers, key=lambda header: header.known_cells)
    widest = max(len(line.filled) for line in top)
    # One familiar word among other columns is too little to go by.
    if best.known_cells > 1 or best.known_cells == widest == 1:
        return best
    width, count = Counter(len(line.cells) for line in top).most_common(1)[0]
    if min(width, widest, count) < 2 or count * 3 < len(top) * 2:
        return None
    return Header(next(line for line in top if len(line.filled) * 2 > widest), None, 0)
