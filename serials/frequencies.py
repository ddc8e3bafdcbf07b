"""This module reads a stated frequency, such as "Monthly", against the engine's table."""

from django.utils.translation import gettext_lazy

from library.plain_text import words
from serials.prediction import FREQUENCIES

_OFFERED = {code: each for code, each in FREQUENCIES.items() if each.words}
NAMES = {code: gettext_lazy(each.name) for code, each in _OFFERED.items()}

_CODES = {phrase: code for code, each in _OFFERED.items() for phrase in each.words.split(", ")}
_BY_COUNT = {
    str(each.issues_a_year): code
    for code, each in _OFFERED.items()
    if each.rhythm and each.issues_a_year
}
_YEAR_WORDS = {"year", "yr", "annum", "jahr", "jahrlich", "rocne", "an"}


def frequency_code(text: str) -> str:
    """Returns the code for "Monthly (except Aug.)", "4 no. a year", "6" or "q", or else ""."""
    found = [word.removesuffix("x") if word[0].isdecimal() else word for word in words(text)]
    if len(found) == 1 and found[0] in NAMES:
        return found[0]
    for length in range(min(len(found), 4), 0, -1):
        if code := _CODES.get(" ".join(found[:length])):
            return code
    is_yearly_count = len(found) == 1 or _YEAR_WORDS.intersection(found)
    return _BY_COUNT.get(found[0], "") if found and is_yearly_count else ""
