"""Decodes the names in braces, such as {acute} and {dollar}, that MARCMaker and MarcEdit write."""

import re
import unicodedata
from html.entities import html5

from serials.exchange.marc import marc8

# Each row gives the names of consecutive MARC-8 bytes.
_ROWS = {
    0x1B: "esc",
    0x24: "dollar",
    0x5C: "bsol",
    0x7B: "lcub verbar rcub",
    0x8D: "joiner nonjoin",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn",
    0xAE: "mlrhring",
    0xB0: "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth",
    0xBC: "ohorn uhorn",
    0xC0: "deg scriptl phono copy sharp iquest iexcl eszett euro",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac",
    0xEF: "candra cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb",
    0xFA: "ldbltil rdbltil",
    0xFE: "commaa",
}
_BYTES = {
    name: bytes([first + offset])
    for first, names in _ROWS.items()
    for offset, name in enumerate(names.split())
}
_MNEMONIC = r"\{([A-Za-z0-9+]{2,10})\}"
_TOKEN = re.compile(_MNEMONIC + r"|&#x(10[0-9A-Fa-f]{4}|[0-9A-Fa-f]{4,5});|.", re.DOTALL)
_CODE_POINT = re.compile(r"U\+(10[0-9A-F]{4}|[0-9A-F]{4,5})", re.IGNORECASE)


def from_unicode(text: str) -> str:
    """Replace the known names in Unicode text. An accent's name comes before its letter."""
    if "{" not in text and "&#x" not in text:
        return text
    parts, accents = [], ""
    for token in _TOKEN.finditer(text):
        byte = _byte(token[1] or "")
        if byte and (accent := _accent(byte)):
            accents += accent
        else:
            parts.append(_spacing(byte) or _character(token))
            parts.append(accents)
            accents = ""
    return "".join(parts) + accents


def from_marc8(raw: bytes) -> str:
    """Decode MARC-8 text with names in it, or raise UnicodeDecodeError."""

    def as_bytes(found: re.Match[bytes]) -> bytes:
        name = found[1].decode()
        references = "".join(f"&#x{ord(each):04X};" for each in _named(name))
        return (
            references.encode() if name == "A0" else _byte(name) or references.encode() or found[0]
        )

    return marc8.decode(re.sub(_MNEMONIC.encode(), as_bytes, raw))


def _byte(name: str) -> bytes:
    return bytes.fromhex(name) if re.fullmatch("[0-9A-F]{2}", name) else _BYTES.get(name, b"")


def _named(name: str) -> str:
    """Return the character for an HTML name or a code point. {A0} is a no-break space."""
    if name == "A0":
        return "\xa0"
    found = _CODE_POINT.fullmatch(name)
    return chr(int(found[1], 16)) if found else html5.get(f"{name};", "")


def _character(token: re.Match[str]) -> str:
    return chr(int(token[2], 16)) if token[2] else _named(token[1] or "") or token[0]


def _accent(byte: bytes) -> str:
    accent = _spacing(byte + b"a")[1:]
    return accent if accent and unicodedata.combining(accent) else ""


def _spacing(raw: bytes) -> str:
    try:
        return marc8.decode(raw)
    except UnicodeDecodeError:
        return ""
