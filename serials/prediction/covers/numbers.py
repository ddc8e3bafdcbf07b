"""This module reads the numbers of a cover, once its date and its asides are out of the way."""

import re
from dataclasses import dataclass, field, replace

from ..captions import ENUMERATION
from ..cover_words import plain, role_of
from ..errors import PatternError
from ..numerals import MOST_DIGITS
from ..translation import _
from ..written_dates import goes_with_dates
from .kinds import KIND

_RUNNING = re.compile(r"whole|lfd|laufende|gesamt|consecutive", re.IGNORECASE)

_LETTER = r"[^\W\d_]"
# The "e" of "2e année" makes an ordinal, and that of "17e" is the number's own letter.
_SUFFIX = rf"(?:(?!e {_LETTER})[a-zA-Z](?![\w°º]|\.\d))?"
_VALUE = (
    rf"(?:\d+{_SUFFIX}|(?<!{_LETTER})[IVXLC]+\b(?!\.? ?\d)|(?<=[. ])[A-Z]\b(?![.°º]| ?\d)"
    rf"|(?<=\w\.)[IVXLC]+\b(?!\.)|(?<=\w\. )[IVXLC]+\b(?!\.))"
)
_JOINER = r"\s*[/+&-]\s*"
_TOKEN = re.compile(
    rf"(?P<kind>(?i:{KIND.pattern}))"
    rf"|(?P<value>{_VALUE}(?:{_JOINER}{_VALUE})*)"
    rf"(?P<ordinal>(?:st|nd|rd|th|e|er|re|ère|ème)\b|\.(?= ?{_LETTER}))?"
    rf"|(?P<word>{_LETTER}+\.?[°º]?|[#№])|(?P<mark>[,;:()=])"
)
_AND = re.compile(r"(?<=\d) (?:and|und|u\.|et) (?=\d)")
_YEAR = {"year", "jahr", "rok"}
_WIDEST_DOUBLE_NUMBER = 12


@dataclass(frozen=True)
class CoverNumber:
    """Holds one number of a cover, the caption typed with it, and what that caption means.

    `role` is "volume", "number", "part", or "" if the caption does not tell.
    """

    value: str
    caption: str = ""
    role: str = ""


@dataclass
class Numbering:
    """Gathers a cover's numbers, and the words that name it or that mean nothing here."""

    numbers: list[CoverNumber] = field(default_factory=list)
    running: CoverNumber | None = None
    name: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)


def read_numbers(text: str, year: str) -> Numbering:
    """Pairs each number with the caption before it, or after it for an ordinal (71. Jahrgang)."""
    found = Numbering()
    tokens = list(_TOKEN.finditer(_AND.sub("/", text)))
    words: list[str] = []
    mark = ""
    while tokens:
        token = tokens.pop(0)
        if token["mark"]:
            _set_aside(found, words)
            words, mark = [], token["mark"]
        elif not token["value"]:
            words.append(token[0])
        else:
            caption = _caption_among(found, words)
            if not caption and token["ordinal"] and tokens and _follows_ordinal(tokens):
                caption = "+" + _caption_among(found, [tokens.pop(0)[0]])
            role = role_of(caption.lstrip("+").rpartition(" ")[2]) or ""
            role = "" if KIND.search(caption) else role
            number = CoverNumber(_value(token["value"], role, bool(year)), caption, role)
            if caption or number.value != year:
                _add(found, number, mark)
            words, mark = [], ""
    _set_aside(found, words)
    found.numbers = _top_level_first(found.numbers)
    return found


def _follows_ordinal(tokens: list[re.Match[str]]) -> bool:
    """Says whether the next word closes an ordinal, as in "3. Heft" but not in "3. Heft 4"."""
    opens_a_number = len(tokens) > 1 and tokens[1]["value"] and not tokens[1]["ordinal"]
    return bool(tokens[0]["word"] or tokens[0]["kind"]) and (
        role_of(tokens[0][0]) == "volume" or not opens_a_number
    )


def _caption_among(found: Numbering, words: list[str]) -> str:
    """Returns the caption with which `words` end, and sets the other words aside."""
    if words and role_of(words[-1]) is not None:
        length = 2 if len(words) > 1 and _RUNNING.match(words[-2]) else 1
        _set_aside(found, words[:-length])
        return " ".join(words[-length:])
    if words and _RUNNING.match(words[-1]):
        _set_aside(found, words[:-1])
        return words[-1]
    # An unknown word may be the title's own caption, or a sign that this is no cover at all.
    _set_aside(found, words)
    return " ".join(word for word in words if not goes_with_dates(word.rstrip(".")))


def _set_aside(found: Numbering, words: list[str]) -> None:
    """Adds the words to the name from a kind such as "Index" on, and any before it to `unread`."""
    for word in words:
        if found.name or KIND.fullmatch(word):
            found.name.append(word)
        elif not is_cover_word(word):
            found.unread.append(word)


def is_cover_word(word: str) -> bool:
    """Says whether a word is a caption, or one of the small words around a date."""
    is_caption = role_of(word) is not None or _RUNNING.match(word) or plain(word) in _YEAR
    return bool(is_caption or goes_with_dates(word.rstrip(".")))


def _add(found: Numbering, number: CoverNumber, mark: str) -> None:
    last = found.numbers[-1] if found.numbers else None
    in_brackets = last and last.role == "number" and mark == "(" and number.role in ("", "number")
    is_running = mark == "=" or _RUNNING.match(number.caption) or in_brackets
    if last and is_running and not found.running and not KIND.search(number.caption):
        found.running = replace(number, role="number")
    elif last and _continues_a_list(found.numbers, number, mark):
        raise _refusal(_("This names several issues. Type one, as in No. 7 or No. 7/8."))
    else:
        found.numbers.append(number)


def _continues_a_list(earlier: list[CoverNumber], number: CoverNumber, mark: str) -> bool:
    if number.caption:
        return bool(number.role) and plain(number.caption) in [plain(n.caption) for n in earlier]
    last = earlier[-1]
    return mark in (",", ";") and (last.role == "number" or "/" in last.value or len(earlier) > 1)


def _value(text: str, role: str, has_year: bool) -> str:
    parts = [re.sub(r"^0+(?=\d)", "", part) for part in re.split(_JOINER, text)]
    if any(len(part) > MOST_DIGITS for part in parts):
        raise _refusal(_("A number can have up to nine digits. Correct it."))
    if all(part.isdecimal() for part in parts):
        parts = [str(int(part)) for part in parts]
        first, last = int(parts[0]), int(parts[-1])
        # No. 52/1 joins the last number of one year to the first of the next.
        if last < first and not (role == "number" and (last == 1 or has_year)):
            raise _needs_captions()
        may_be_year = "/" in text and len(parts[-1]) == 2 and not has_year
        if may_be_year and last - first > _WIDEST_DOUBLE_NUMBER:
            raise _refusal(_("Write the year in four digits, as in 4/2027."))
    return "/".join(dict.fromkeys((parts[0], parts[-1])))


def _top_level_first(numbers: list[CoverNumber]) -> list[CoverNumber]:
    if len(numbers) > (len(ENUMERATION) if all(each.caption for each in numbers) else 3):
        raise _needs_captions()
    roles = [number.role for number in numbers]
    if "volume" in roles and roles[0] in ("number", "part"):
        return sorted(numbers, key=lambda number: number.role != "volume")
    return numbers


def _needs_captions() -> PatternError:
    return _refusal(_("Put a word before each number, as in Vol. 12 No. 3."))


def _refusal(mend: str) -> PatternError:
    return PatternError("cover", mend)
