"""Reads the lines of a MARC text file as bytes, because each record has its own encoding."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import BinaryIO

from pymarc import Record

from serials.exchange.errors import DamagedRecord
from serials.exchange.marc.records import MOST_RECORD_SIZE, too_large
from serials.exchange.reading import CHUNK_BYTES, Damaged, Found
from serials.exchange.text import clean
from serials.exchange.xml_text import UNDECODABLE

_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass
class Draft:
    """Collects a record's lines, and drops those past the size limit."""

    lines: list[bytes] = field(default_factory=list)
    size: int = 0

    def add(self, line: bytes) -> None:
        self.size += len(line) + 1
        if self.size <= MOST_RECORD_SIZE:
            self.lines.append(line)


def parse_each(
    drafts: Iterable[Draft], parse: Callable[[list[bytes]], Record]
) -> Iterator[Found[Record] | Damaged]:
    for position, draft in enumerate((each for each in drafts if each.size), 1):
        try:
            if draft.size > MOST_RECORD_SIZE:
                raise too_large()
            yield Found(position, parse(draft.lines))
        except DamagedRecord as error:
            yield Damaged(position, str(error), b"\n".join(draft.lines).decode(errors="replace"))


def read_lines(stream: BinaryIO) -> Iterator[bytes]:
    """Yield the lines that are not blank, with UTF-16 and UTF-32 recoded as UTF-8."""
    pending = b""
    for chunk in _narrow_chunks(stream):
        *complete, pending = (pending + chunk).replace(b"\r", b"\n").split(b"\n")
        yield from filter(bytes.strip, map(_bare, complete))
        pending = pending[: MOST_RECORD_SIZE + 1]
    yield from filter(bytes.strip, [_bare(pending)])


def quoted(line: bytes) -> str:
    """Return the start of a line, for a message by which staff can find it."""
    return clean(line.decode(errors="replace")[:60])


def _bare(line: bytes) -> bytes:
    """Strip a line of the byte-order mark that joining files leaves, and of DOS's Ctrl-Z."""
    return line.removeprefix(codecs.BOM_UTF8).lstrip(b" \t").rstrip(b"\x1a\x00")


def _narrow_chunks(stream: BinaryIO) -> Iterator[bytes]:
    head = stream.read(CHUNK_BYTES)
    chunks = chain([head], iter(partial(stream.read, CHUNK_BYTES), b""))
    if not (encoding := _wide_encoding(head)):
        return chunks
    return _recoded(chunks, encoding)


def _recoded(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    """Recode to UTF-8, leaving invalid what cannot be decoded, so that only its record fails."""
    decoder = codecs.getincrementaldecoder(encoding)("mark_undecodable")
    for chunk in chunks:
        yield decoder.decode(chunk).encode().replace(UNDECODABLE.encode(), b"\xff")


def _wide_encoding(head: bytes) -> str:
    unmarked = {(False, True): "utf-16-le", (True, False): "utf-16-be"}
    zeros = head[0:8:2] == bytes(4), head[1:8:2] == bytes(4)
    marked = (name for mark, name in _WIDE_MARKS.items() if head.startswith(mark))
    return next(marked, unmarked.get(zeros, ""))
