"""Decodes MARC-8 with pymarc's tables. Its own converter prints errors and hides unknown bytes."""

import re

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_ESCAPE = re.compile(rb"\x1b(?:(?:(?P<g1>\$?[)-])|\$?[(,]|\$)!?(?P<set>.)|(?P<short>[bgps]))")
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}
_REFERENCE = re.compile(r"&#x(10[0-9a-f]{4}|[0-9a-f]{4,5});", re.IGNORECASE)
# Older records spell ` ^ ~ and _ as an accent on a space.
_SPACING_ACCENTS = {"\u0300", "\u0302", "\u0303", "\u0332"}


def decode(raw: bytes) -> str:
    """Decode one subfield's text, or raise UnicodeDecodeError."""
    text = raw.decode("ascii") if raw.isascii() and b"\x1b" not in raw else _convert(raw)
    return _REFERENCE.sub(lambda found: chr(int(found[1], 16)), text)


def _convert(raw: bytes) -> str:
    sets = [_ASCII, _ANSEL]
    text: list[str] = []
    accents: list[str] = []
    at = 0
    while at < len(raw):
        if escape := _ESCAPE.match(raw, at):
            name = escape["set"] or escape["short"].replace(b"s", b"B")
            sets[bool(escape["g1"])] = name[0]
            at = escape.end()
            continue
        character, combines, at = _character(raw, at, sets[raw[at] >= 0x80])
        if combines:
            accents.append(character)
            continue
        # An accent with no letter is how Latin-1 text shows when it is read as MARC-8.
        if character == " " and not _SPACING_ACCENTS.issuperset(accents):
            raise _error(raw, at - 1)
        text += [character, *accents]
        accents = []
    if accents:
        raise _error(raw, at - 1)
    return "".join(text)


def _character(raw: bytes, at: int, charset: int) -> tuple[str, bool, int]:
    byte = raw[at]
    if byte <= 0x20 or byte in _CONTROLS:
        return _CONTROLS.get(byte, chr(byte)), False, at + 1
    width = 3 if charset == _EAST_ASIAN else 1
    code = int.from_bytes(raw[at : at + width])
    table = CODESETS.get(charset, {})
    # A set can be called into either half of the byte range.
    other_half = code ^ int.from_bytes(b"\x80" * width)
    if entry := table.get(code) or (byte & 0x7F > 0x20 and table.get(other_half)):
        return chr(entry[0]), bool(entry[1]), at + width
    if code in ODD_MAP:
        return chr(ODD_MAP[code]), False, at + width
    raise _error(raw, at)


def _error(raw: bytes, at: int) -> UnicodeDecodeError:
    return UnicodeDecodeError("MARC-8", raw, at, at + 1, "no such character")
