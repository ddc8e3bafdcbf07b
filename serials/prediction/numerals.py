"""This module reads and writes numbers in each numbering scheme ($z), such as Roman numerals."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

MOST_DIGITS = 9
MOST_SYMBOLS = 20
STYLES = ("arabic", "roman", "letter", "symbol")

_LATIN = "abcdefghijklmnopqrstuvwxyz"
_ALPHABETS = {
    "grek": "αβγδεζηθικλμνξοπρστυφχψω",
    "cyrl": "абвгдежзиклмнопрстуфхцчшщэюя",
    "hebr": "אבגדהוזחטיכלמנסעפצקרשת",
}
_ZEROS = {"arab": 0x660, "deva": 0x966, "beng": 0x9E6, "thai": 0xE50}
_ROMAN_VALUES = (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1)
_ROMAN_SIGNS = ("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i")
_ROMAN = re.compile("m{0,3}(cm|cd|d?c{0,3})(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})")
_AFFIXED = re.compile(r"(.*?)(?<!\d)(\d+)(\D*)", re.DOTALL)
_ORDINAL_ENDING = re.compile(r"(st|nd|rd|th)\b")


@dataclass(frozen=True)
class Scheme:
    """Reads and writes numbers in one style. `prefix` and `suffix` are constant, as in 1a, 2a."""

    style: str = "arabic"
    upper: bool = True
    script: str = ""
    prefix: str = ""
    suffix: str = ""

    def writer(self) -> Callable[[int], str]:
        plain = self.style == "arabic" and not (self.prefix or self.suffix or self.script in _ZEROS)
        return str if plain else self.write

    def write(self, number: int) -> str:
        if self.style == "symbol" and 0 < number <= MOST_SYMBOLS:
            return self.script * number
        if self.style == "roman" and 0 < number < 4000:
            return self._cased(_roman(number))
        if self.style == "letter" and number > 0:
            return self._cased(_letters(number, _ALPHABETS.get(self.script, _LATIN)))
        digits = str(number)
        if self.script in _ZEROS:
            digits = "".join(chr(_ZEROS[self.script] + int(digit)) for digit in digits)
        if _ORDINAL_ENDING.match(self.suffix):
            return self.prefix + digits + ordinal_ending(number) + self.suffix[2:]
        return self.prefix + digits + self.suffix

    def read(self, text: str) -> int | None:
        if affixed := _AFFIXED.fullmatch(text):
            return int(affixed[2]) if len(affixed[2]) <= MOST_DIGITS else None
        if self.style == "roman":
            return read_roman(text)
        if self.style == "letter":
            return read_letters(text, _ALPHABETS.get(self.script, _LATIN))
        if self.style == "symbol" and set(text) == {self.script}:
            return len(text)
        return None

    def _cased(self, text: str) -> str:
        return text.upper() if self.upper else text


def scheme_for(code: str, sample: str, style: str = "") -> Scheme:
    """Returns the scheme that the $z `code` names, completed from a `sample` value."""
    scheme = _declared(code, sample) or Scheme(_style_of(sample), not sample.islower())
    if style:
        scheme = replace(scheme, style=style)
    affixed = _AFFIXED.fullmatch(sample)
    if affixed and scheme.style == "arabic":
        return replace(scheme, prefix=affixed[1], suffix=affixed[3])
    return scheme


def _declared(code: str, sample: str) -> Scheme | None:
    # Other systems put codes of their own in $z, so one that is not MARC's is passed over.
    if not re.fullmatch("[a-e][a-d].{2,4}", code):
        return None
    kind, case, script = code[0], code[1], code[2:].rstrip("# ").lower()
    upper = case == "c" or (case != "b" and not sample.islower())
    if kind == "e":
        return Scheme("symbol", script=code[4:5].strip("# ") or "*")
    if script == "rn":
        return Scheme("roman", upper)
    return Scheme("letter" if kind == "b" else "arabic", upper, script)


def _style_of(sample: str) -> str:
    if looks_roman(sample):
        return "roman"
    return "letter" if len(sample) <= 2 and sample.isalpha() else "arabic"


def looks_roman(text: str) -> bool:
    """Says whether text is a Roman numeral. A lone C, D, L or M is taken for a lettered part."""
    return read_roman(text) is not None and (len(text) > 1 or text in "IVXivx")


def read_numeral(text: str) -> int | None:
    """Returns the number that digits, a Roman numeral or a single letter stand for, or None."""
    if text.isdecimal():
        return int(text) if len(text) <= MOST_DIGITS else None
    if looks_roman(text):
        return read_roman(text)
    return read_letters(text) if len(text) == 1 else None


def read_roman(text: str) -> int | None:
    rest, number = text.lower(), 0
    if not rest or not _ROMAN.fullmatch(rest):
        return None
    for value, sign in zip(_ROMAN_VALUES, _ROMAN_SIGNS, strict=True):
        while rest.startswith(sign):
            rest, number = rest[len(sign) :], number + value
    return number


def read_letters(text: str, alphabet: str = _LATIN) -> int | None:
    letters, number = text.lower(), 0
    if not 0 < len(letters) <= 6 or not set(letters) <= set(alphabet):
        return None
    for letter in letters:
        number = number * len(alphabet) + alphabet.index(letter) + 1
    return number


def ordinal_ending(number: int) -> str:
    return (
        "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    )


def _roman(number: int) -> str:
    text = ""
    for value, sign in zip(_ROMAN_VALUES, _ROMAN_SIGNS, strict=True):
        times, number = divmod(number, value)
        text += sign * times
    return text


def _letters(number: int, alphabet: str) -> str:
    text = ""
    while number:
        number, index = divmod(number - 1, len(alphabet))
        text = alphabet[index] + text
    return text
