"""Decodes an XML file by its byte-order mark or declaration. Expat knows too few encodings."""

import codecs
import re
from collections.abc import Iterator
from typing import BinaryIO

from django.utils.translation import gettext as _

from serials.exchange.errors import UnreadableFile
from serials.exchange.reading import CHUNK_BYTES

# XML forbids this character, so the parser stops at the record that holds the bad bytes.
UNDECODABLE = "\uffff"
codecs.register_error("mark_undecodable", lambda error: (UNDECODABLE, error.end))  # type: ignore[attr-defined]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']""")


def looks_like_xml(head: bytes) -> bool:
    return head.decode(_marked(head) or "latin-1", "replace").lstrip("\ufeff \t\r\n")[:1] == "<"


def decoded_chunks(stream: BinaryIO) -> Iterator[str]:
    chunk = stream.read(CHUNK_BYTES)
    decoder = codecs.getincrementaldecoder(_marked(chunk) or _declared(chunk))("mark_undecodable")
    yield decoder.decode(chunk).lstrip("\ufeff \t\r\n")
    while chunk := stream.read(CHUNK_BYTES):
        yield decoder.decode(chunk)
    yield decoder.decode(b"", final=True)


def _marked(head: bytes) -> str:
    return next((name for mark, name in _MARKS.items() if head.startswith(mark)), "")


def _declared(head: bytes) -> str:
    found = _DECLARED.match(head)
    name = found[1].decode().lower() if found else "utf-8"
    # An editor that saves as UTF-8 leaves the old declaration standing.
    if name.startswith("utf") or _is_evidently_utf8(head):
        return "utf-8"
    try:
        if b"<?xml".decode(name, "mark_undecodable") == "<?xml":
            # Windows calls its own code page Latin-1.
            return "cp1252" if codecs.lookup(name).name == "iso8859-1" else name
    except (LookupError, ValueError):
        pass
    raise UnreadableFile(
        _("The file's encoding, %(name)s, is not known. Export it again as UTF-8.") % {"name": name}
    )


def _is_evidently_utf8(head: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False
