"""This module takes out of a cover what must not be read as its numbers or its date."""

import re

from ..month_names import month_or_season
from ..numerals import looks_roman
from .kinds import KIND
from .numbers import is_cover_word

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)(?:[)\]]|$)")
# A word that touches a figure, as in 17a or 1st, is part of the number.
_WORD = re.compile(r"(?<!\w)[^\W\d_]+\.?")
_ENCLOSURE = re.compile(r"\+\s*(?:\d+\s+)?(?P<word>[^\W\d_]{2,}).*")
_COPY = r"copy|cop|copia|ex|expl?|exempla(?:r|ire)|ejemplar|ej|v[yý]tisk"
_CZECH_VOLUME = re.compile(r"\bro[cč](?:n[ií]k)?\b", re.IGNORECASE)
_PAGES = re.compile(r"\b(?:pp?|s|pages?|seiten?|str)\.?\s*\d+\s*-\s*\d+", re.IGNORECASE)
_NEW_SERIES = re.compile(
    r"\b(?:n\. ?[sf]\b|ns\b|(?:new|nouv(?:elle|\.)|nuova|nueva) s[eé]r(?:ies?)?\b|neue folge)\.?",
    re.IGNORECASE,
)


def without_asides(text: str) -> tuple[str, list[str]]:
    """Drops remarks, enclosures, copy numbers and pages, and returns the remarks' words too."""
    words: list[str] = []

    def bracket(found: re.Match[str]) -> str:
        if KIND.search(found[1]) or all(map(_is_readable, _WORD.findall(found[1]))):
            return found[1] if found[0][0] == "[" else found[0]
        words.extend(_WORD.findall(found[1]))
        return ","

    text = _BRACKETS.sub(bracket, text)
    enclosure = _ENCLOSURE.search(text)
    if enclosure and enclosure.start() and not _is_readable(enclosure["word"]):
        words += _WORD.findall(KIND.sub("", enclosure[0]))
        text = text[: enclosure.start()]
    # Beside a Czech volume, "c." is "č." typed without its accent.
    copy = _COPY if _CZECH_VOLUME.search(text) else f"c|{_COPY}"
    copies = rf"(?<!\w)(?:(?:{copy})\.?\s*\d{{1,2}}(?!\d)|\d\. ?(?:{_COPY})\b(?!\.? ?\d)\.?)"
    text = re.sub(copies, ",", text, flags=re.IGNORECASE)
    return _NEW_SERIES.sub(",", _PAGES.sub(",", text)), words


def _is_readable(word: str) -> bool:
    return bool(is_cover_word(word) or month_or_season(word) or looks_roman(word))
