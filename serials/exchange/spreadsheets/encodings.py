"""Finds the encoding of a text file."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation import gettext as _

from serials.exchange.errors import UnreadableFile
from serials.exchange.reading import CHUNK_BYTES
from serials.exchange.spreadsheets import code_pages

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_MOST_WORDS = 2000


@dataclass(frozen=True)
class Encoding:
    name: str
    # The rest is for text that is not Unicode.
    offers: list[list[str]] = field(default_factory=list)
    question: str = ""
    note: str = ""


def unicode_encoding(head: bytes) -> str:
    """Recognise Unicode by its byte-order mark, or UTF-16 that has none by its zero bytes."""
    for mark, name in _MARKS.items():
        if head.startswith(mark):
            return name
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 20, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def find_encoding(path: Path, head: bytes, chosen: str = "") -> Encoding:
    """Find the file's encoding. The `chosen` one counts only if the file is not Unicode."""
    if name := unicode_encoding(head):
        return Encoding(name)
    lines = _foreign_words(path)
    sample = [word for word in lines if not _is_utf8(word)]
    # A few stray bytes in UTF-8 cost only their rows.
    if len(sample) * 2 <= len(lines):
        return Encoding("utf-8")
    page = _known(chosen) if chosen else code_pages.certain_page(sample)
    offers = code_pages.offers(sample, page)
    if page:
        note = _("It is not Unicode, and was read as %(page)s.")
        return Encoding(page, offers, note=note % {"page": code_pages.NAMES.get(page, page)})
    question = _(
        "The code page is uncertain: line %(line)s may say %(readings)s. Choose it on the Import "
        "page or with --encoding, or save the file as “CSV UTF-8”."
    )
    word = max(sample[:20], key=lambda each: len(_readings(each)))
    details = {"line": lines[word], "readings": ", ".join(_readings(word)[:4])}
    return Encoding(code_pages.WESTERN, offers, question % details)


def _readings(word: bytes) -> list[str]:
    pages = {word[:40].decode(page, "replace"): page for page in reversed(code_pages.NAMES)}
    return [
        f"“{text}” ({page})"
        for page in code_pages.NAMES
        if pages[text := word[:40].decode(page, "replace")] == page and text.isprintable()
    ]


def _known(name: str) -> str:
    try:
        if b"a,\n\xe4".decode(name, "replace").startswith("a,\n"):
            return codecs.lookup(name).name.replace("-", "_")
    except (LookupError, ValueError):
        pass
    raise UnreadableFile(_("The file cannot be read as %(page)s. Try cp1252.") % {"page": name})


def _foreign_words(path: Path) -> dict[bytes, int]:
    """Return the file's first words that are not ASCII, each with its line's number."""
    found: dict[bytes, int] = {}
    # Latin-1 keeps every byte, and text mode knows every line end.
    with path.open(encoding="latin-1") as file:
        number = 1
        while len(found) < _MOST_WORDS and (line := file.readline(CHUNK_BYTES)):
            for word in () if line.isascii() else _WORD.findall(line.encode("latin-1")):
                if not word.isascii():
                    found.setdefault(word, number)
            number += line.endswith("\n")
    return found


def _is_utf8(word: bytes) -> bool:
    try:
        word.decode()
    except UnicodeDecodeError:
        return False
    return True
