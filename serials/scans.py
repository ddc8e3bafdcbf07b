"""This module reads a scanned cover code: an EAN-13 or UPC with its add-on, a SICI, or an ISSN."""

import re
from dataclasses import dataclass
from datetime import timedelta
from string import ascii_uppercase, digits

from stdnum import ean, issn

from serials.identifiers import issn_shaped

LONGEST_SCAN = 300
# The same code again within this time is the scanner repeating itself.
BOUNCE = timedelta(seconds=5)
_SYMBOLOGY_PREFIX = re.compile(r"^\][A-Za-z][0-9]")
_SICI = re.compile(
    r"(?:URN:)?(?:SICI:?\s*)?(?P<issn>\d{4}-\d{3}[\dX])\s*\((?P<chronology>[\d/]*)\)"
    r"(?P<enumeration>[^<;]*)(?:<[^>]*>)?(?P<control>.*)",
    re.ASCII,
)
_LEADING_ISSN = re.compile(r"\d{4}-?\d{3}[\dX]", re.ASCII)
_SICI_CHARACTERS = digits + ascii_uppercase + "#"
# German press codes end in the price, which changes.
_PRICED_PREFIXES = ("414", "419", "434", "439")


@dataclass(frozen=True)
class Scan:
    issn: str = ""
    cover_code: str = ""
    add_on: str = ""
    # A newspaper's EAN holds the weekday (1 is Monday) in its second variant digit.
    weekday: int = 0
    numbering: tuple[str, ...] = ()
    # This holds year, month or season, and day, as far as a SICI gives them.
    chronology: tuple[int, ...] = ()
    is_extra: bool = False
    check_failed: bool = False


def tidy_code(text: str) -> str:
    return "".join(filter(str.isprintable, text[:LONGEST_SCAN])).strip()


def read_scan(text: str) -> Scan | None:
    """Parse a scanned code, or return None for text that is no code, such as words of a title."""
    text = _SYMBOLOGY_PREFIX.sub("", text[:LONGEST_SCAN].strip()).upper()
    if shaped := issn_shaped(text):
        return Scan(issn=shaped)
    return _read_sici(text) or _read_ean(re.sub(r"[\s+-]", "", text)) or _read_leading_issn(text)


def _read_ean(code: str) -> Scan | None:
    if not re.fullmatch(r"[0-9]{12,15}|[0-9]{17,18}", code):
        return None
    if len(code) in (12, 14, 17):
        code = f"0{code}"  # a UPC is an EAN without its leading zero
    number, add_on = code[:13], code[13:]
    if not ean.is_valid(number):
        return None
    if number.startswith("977"):
        stem = number[3:10]
        own = issn.format(stem + issn.calc_check_digit(stem))
        return Scan(own, number[:10], add_on, weekday=int(number[11]))
    return Scan(
        cover_code=number[:8] if number.startswith(_PRICED_PREFIXES) else number, add_on=add_on
    )


def _read_sici(text: str) -> Scan | None:
    match = _SICI.fullmatch(text)
    if not match:
        return None
    first = match["chronology"].split("/")[0]
    enumeration = match["enumeration"].strip()
    # The check character of version 1 is not documented reliably, so only version 2 is checked.
    is_version_2 = bool(re.search(r";2-.$", match["control"]))
    body = text[match.start("issn") :]
    return Scan(
        issn=match["issn"],
        numbering=tuple(level for level in enumeration.rstrip("+*").split(":") if level),
        chronology=tuple(int(part) for part in (first[:4], first[4:6], first[6:8]) if part),
        is_extra=enumeration.endswith(("+", "*")),
        check_failed=is_version_2 and _sici_check_character(body[:-1]) != body[-1],
    )


def _sici_check_character(body: str) -> str:
    values = (_SICI_CHARACTERS.find(character) % 37 for character in reversed(body))
    total = sum(value * (1 if place % 2 else 3) for place, value in enumerate(values))
    return _SICI_CHARACTERS[-total % 37]


def _read_leading_issn(text: str) -> Scan | None:
    """Read the ISSN that a SISAC symbol begins with. The coding of the rest is not public."""
    match = _LEADING_ISSN.match(text)
    is_issn = match and len(text) > 13 and issn.is_valid(match[0])
    return Scan(issn=issn.format(match[0])) if match and is_issn else None
