"""Reads a table's file as numbered lines of text."""

import codecs
import io
from collections.abc import Iterator
from itertools import islice
from typing import BinaryIO, NamedTuple

from django.utils.translation import gettext as _

from serials.exchange.errors import UnreadableFile
from serials.exchange.reading import CHUNK_BYTES, Damaged
from serials.exchange.xml_text import UNDECODABLE

LONGEST_LINE = 100_000
_ENOUGH_LETTERS = 1000
_PADDING = " \t\x00\x1a\ufeff"


class Line(NamedTuple):
    position: int
    text: str
    # False for a last line with no line end, which may have been cut off.
    ended: bool = True


def wide_encoding(head: bytes) -> str:
    """Recognise UTF-32 or UTF-16 by the byte-order mark or the zero bytes, or else return ""."""
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        start = head[:16].decode(name, "replace")
        if start.startswith("\ufeff") or (b"\0" in head[:4] and start.isascii()):
            return name
    return ""


def is_utf8(stream: BinaryIO) -> bool:
    """Say whether most letters are valid UTF-8, so that a broken one does not garble the rest."""
    decoder, good, bad = codecs.getincrementaldecoder("utf-8")("replace"), 0, 0
    while good + bad < _ENOUGH_LETTERS and (chunk := stream.read(CHUNK_BYTES)):
        text = decoder.decode(chunk)
        broken = text.count("\ufffd")
        good, bad = good + len(text) - len(text.encode("ascii", "ignore")) - broken, bad + broken
    return good >= bad


def first_lines(head: bytes, count: int) -> list[str]:
    """Return the first lines, decoded well enough to recognise the table in any code page."""
    stream = io.BytesIO(head.removeprefix(codecs.BOM_UTF8))
    lines = islice(read_lines(stream, wide_encoding(head) or "latin-1"), count)
    return [line.text if isinstance(line, Line) else "" for line in lines]


def read_lines(stream: BinaryIO, encoding: str) -> Iterator[Line | Damaged]:
    try:
        text = io.TextIOWrapper(stream, encoding, "mark_undecodable")
        position = 0
        while line := text.readline(LONGEST_LINE):
            position += 1
            if len(line) == LONGEST_LINE and not line.endswith("\n"):
                while (rest := text.readline(LONGEST_LINE)) and not rest.endswith("\n"):
                    pass
                reason = _("The line is longer than %(most)s characters.") % {"most": LONGEST_LINE}
                yield Damaged(position, reason, line)
            else:
                yield _checked(position, line, encoding)
    except (LookupError, UnicodeError) as error:
        message = _("The file cannot be read as %(encoding)s. Choose another code page.")
        raise UnreadableFile(message % {"encoding": encoding}) from error


def _checked(position: int, line: str, encoding: str) -> Line | Damaged:
    text = line.removesuffix("\n").lstrip("\ufeff")
    if UNDECODABLE in text:
        reason = _("The line is not %(encoding)s text. Mend the letter, or choose the code page.")
        return Damaged(position, reason % {"encoding": encoding}, text.replace(UNDECODABLE, "?"))
    return Line(position, text if text.strip(_PADDING) else "", line.endswith("\n"))
