"""This module turns issues typed as on the cover into captions and 863 texts."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..captions import ENUMERATION
from ..errors import PatternError
from ..month_arithmetic import SEASONS
from ..month_names import is_weekday
from ..subfields import write_subfields
from ..translation import _
from ..written_dates import DateOrder, UnreadableDate, find_date

LONGEST_LINE = 200

_VALUE = r"(?:\d{1,9}|(?<![^\W\d_])[IVXLC]+\b(?!\.? ?\d)|(?<=[. ])[A-Z]\b(?![.°º]| ?\d))"
_TOKEN = re.compile(
    rf"(?P<value>{_VALUE}(?:\s*[/+&-]\s*{_VALUE})*)"
    r"(?P<ordinal>(?:st|nd|rd|th|e|er|re|ème)\b|\.(?= ?[^\W\d_]))?"
    r"|(?P<word>[^\W\d_]+[.°º]?|[#№])|(?P<other>[,;:()=])"
)
_RUNNING = re.compile(r"whole|lfd|gesamt|consecutive", re.IGNORECASE)


class _UnreadableLine(ValueError):
    """A line cannot be read as an issue, and the message says how to mend it."""


@dataclass(frozen=True)
class _Line:
    """Holds one typed issue: its values, and in `words` any caption typed for each number."""

    values: dict[str, str]
    words: dict[str, str]


def read_covers(lines: Sequence[str]) -> tuple[str, list[str]]:
    """Returns captions in the words that were typed, and an 863 for each line that is not blank."""
    typed = {number: line.strip() for number, line in enumerate(lines, 1) if line.strip()}
    read = {number: _read(number, line) for number, line in typed.items()}
    if not read:
        return "", []
    shape = Counter(tuple(line.values) for line in read.values()).most_common(1)[0][0]
    model = next(number for number, line in read.items() if tuple(line.values) == shape)
    for number, line in read.items():
        if tuple(line.values) != shape:
            mend = _("Give the same numbers and dates as in “%(model)s”.")
            raise _refusal(number, typed[number], mend % {"model": typed[model]})
    captions = [(code, _caption(code, list(read.values()))) for code in shape]
    return write_subfields(captions), [write_subfields(r.values.items()) for r in read.values()]


def _refusal(number: int, line: str, mend: str) -> PatternError:
    message = _("Line %(number)s, “%(line)s”: %(mend)s")
    return PatternError("lines", message % {"number": number, "line": line[:60], "mend": mend})


def _read(number: int, line: str) -> _Line:
    try:
        if len(line) > LONGEST_LINE:
            raise _UnreadableLine(_("This is too long. Type one issue a line."))
        dated = find_date(line, DateOrder())
        numbers = _coded(_numbers(dated.rest))
        if not numbers and not dated.years:
            raise _UnreadableLine(_("Give a number or a date, as in Vol. 12 No. 3, March 2026."))
    except (UnreadableDate, _UnreadableLine) as error:
        raise _refusal(number, line, str(error)) from None
    values = {code: value for code, (_word, value) in numbers.items()}
    for code, figures in zip("ijk", (dated.years, dated.months, dated.days), strict=True):
        if figures:
            values[code] = "/".join(f"{n:02}" for n in dict.fromkeys((figures[0], figures[-1])))
    return _Line(values, {code: word for code, (word, _value) in numbers.items()})


def _numbers(text: str) -> list[tuple[str, str]]:
    """Pairs each number with the caption before it, or after it for an ordinal (71. Jahrgang)."""
    numbers: list[tuple[str, str]] = []
    words: list[str] = []
    awaits_word = False
    for token in _TOKEN.finditer(text):
        if token["value"]:
            parts = re.split(r"\s*[/+&-]\s*", token["value"])
            numbers.append((" ".join(words), _value(parts)))
            words, awaits_word = [], bool(token["ordinal"]) and not words
        elif token["word"] and awaits_word:
            numbers[-1], awaits_word = (f"+{token['word']}", numbers[-1][1]), False
        elif token["word"] and not is_weekday(token["word"]):
            words.append(token["word"])
        elif token["other"]:
            words, awaits_word = ["="] * (token["other"] == "="), False
    return numbers


def _value(parts: list[str]) -> str:
    if all(part.isdecimal() for part in parts):
        parts = [str(int(part)) for part in parts]
        if int(parts[-1]) < int(parts[0]):
            raise _UnreadableLine(_("Put a word before each number, as in Vol. 12 No. 3."))
    return "/".join(dict.fromkeys((parts[0], parts[-1])))


def _coded(numbers: list[tuple[str, str]]) -> dict[str, tuple[str, str]]:
    running = [each for each in numbers[1:] if each[0][:1] == "=" or _RUNNING.match(each[0])][:1]
    levels = [each for each in numbers if each not in running]
    if len(levels) > 3 and not all(word for word, _value in levels) or len(levels) > 6:
        raise _UnreadableLine(_("Put a word before each number, as in Vol. 12 No. 3."))
    coded = dict(zip(ENUMERATION, levels, strict=False))
    if running:
        coded["g"] = running[0][0].lstrip("= "), running[0][1]
    return coded


def _caption(code: str, lines: list[_Line]) -> str:
    if code == "j":
        return "(season)" if int(lines[-1].values["j"][:2]) in SEASONS else "(month)"
    if code in "ik":
        return "(year)" if code == "i" else "(day)"
    if typed := Counter(line.words[code] for line in lines if line.words[code]):
        return typed.most_common(1)[0][0]
    if code == "a" and "b" in lines[0].values:
        return "v."
    return "no." if code in "abg" else "pt."
