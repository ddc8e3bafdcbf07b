"""This module makes the text key by which issues are sorted."""

import re
import unicodedata
from collections.abc import Mapping

from .month_names import code_of
from .numerals import looks_roman, read_letters, read_roman

LONGEST_KEY = 200
_LONGEST_VALUE = 200
_WORD = re.compile(r"\d+|[^\W\d_]+")
# Markers, in the order that they sort. A level's end sorts first, so that 4 precedes 4.1.
_END, _THROUGH, _NUMBER, _TEXT = "0", "1", "2", "3"


def sort_key(values: Mapping[str, str]) -> str:
    """Order by numbering, then by chronology. The key has only digits and the letters a-z."""
    primary, alternative, chronology = (
        "".join(_level(str(values[code]), code) for code in codes if values.get(code))
        for codes in ("abcdef", "gh", "ijklm")
    )
    parts = [primary, chronology, alternative] if primary else [alternative, chronology]
    return _END.join(filter(None, parts))[:LONGEST_KEY]


def _level(value: str, code: str) -> str:
    first, *others = re.split("[/-]", value[:_LONGEST_VALUE])
    last = _words(others[-1], code) if others else ""
    # A split year sorts with its first year, so that Dec./Jan. follows November.
    through = _THROUGH + last if last and code != "i" else ""
    return _words(first, code) + through + _END


def _words(text: str, code: str) -> str:
    words = _WORD.findall(text)
    return "".join(_word(word, code, alone=len(words) == 1) for word in words)


def _word(word: str, code: str, alone: bool) -> str:
    if word.isdecimal():
        return _number(int(word))
    number = None
    if alone and looks_roman(word) and code not in "jk":
        number = read_roman(word)
    elif len(word) > 2:
        number = code_of(word)
    elif alone:
        number = read_letters(word)
    if number is not None:
        return _number(number)
    plain = unicodedata.normalize("NFKD", word.casefold()).casefold()
    letters = (c if "a" <= c <= "z" else f"z{ord(c):05x}" for c in plain if c.isalpha())
    return _TEXT + "".join(letters) + _END


def _number(number: int) -> str:
    digits = str(number)
    length = chr(ord("a") + len(digits)) if len(digits) < 25 else f"z{len(digits):03}"
    return _NUMBER + length + digits
