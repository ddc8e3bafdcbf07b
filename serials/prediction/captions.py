"""This module reads the captions ($a-$m), each with the $u, $v and $z that follow it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

ENUMERATION = "abcdef"
ALTERNATIVE = "gh"
CHRONOLOGY = "ijkl"
CAPTION_CODES = ENUMERATION + ALTERNATIVE + CHRONOLOGY + "m"
NO_NUMBERING = "^"

_UNIT_WORDS = {
    "year": "year/year|year|yr|jahr|année|año|anno|rok",
    "month": "month|mo|monat|mois|mes|mese|měsíc",
    "season": "season|jahreszeit|saison",
    "week": "week|wk|woche",
    "day": "day|tag|jour|día|giorno|den",
}
_ANY_UNIT = "|".join(f"(?P<{unit}>{words})" for unit, words in _UNIT_WORDS.items())
UNIT_IN_BRACKETS = re.compile(rf"\((?:{_ANY_UNIT})\.?\)", re.IGNORECASE)
UNIT_ALONE = re.compile(rf"\(?(?:{_ANY_UNIT})\.?\)?", re.IGNORECASE)
_UNIT_BY_POSITION = {"i": "year", "j": "month", "k": "day"}
_QUALIFIERS = {"u": "units", "v": "continuity", "z": "scheme"}


@dataclass(frozen=True)
class Caption:
    """Describes one level of a pattern, such as "no." with its count and continuity.

    `unit` is year, month, season, week or day for chronology, and empty for a number.
    """

    code: str
    text: str
    unit: str = ""
    units: str = ""
    continuity: str = ""
    scheme: str = ""

    @property
    def size(self) -> int | None:
        """Gives $u as a number, or None if it is missing, "var" or "und"."""
        return int(self.units) if self.units.isdecimal() else None

    @property
    def is_alternative(self) -> bool:
        """Says whether this is a second numbering: $g, $h, or a caption such as "=no." in $b-$f."""
        return self.code in ALTERNATIVE or (self.code in ENUMERATION[1:] and self.text[:1] == "=")


def read_captions(pairs: Iterable[tuple[str, str]]) -> tuple[Caption, ...]:
    """Returns the captions in order of level, unchecked, and without any that is only "^"."""
    captions: dict[str, Caption] = {}
    owner = ""
    for code, value in pairs:
        if code in CAPTION_CODES:
            captions[code] = Caption(code, value, _unit_of(code, value))
            if code in ENUMERATION + ALTERNATIVE:
                owner = code
        elif code in _QUALIFIERS and owner:
            given = value if code == "z" else value.lower()
            captions[owner] = replace(captions[owner], **{_QUALIFIERS[code]: given})
    return tuple(captions[code] for code in sorted(captions) if captions[code].text != NO_NUMBERING)


def _unit_of(code: str, text: str) -> str:
    if code == "m":
        return ""
    named = UNIT_IN_BRACKETS.search(text)
    if code in CHRONOLOGY:
        named = named or UNIT_ALONE.fullmatch(text)
    return (named and named.lastgroup) or _UNIT_BY_POSITION.get(code, "")
