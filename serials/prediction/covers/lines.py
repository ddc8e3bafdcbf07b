"""This module turns issues typed as on the cover into captions and 863 texts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..captions import ENUMERATION
from ..errors import PatternError
from ..month_arithmetic import SEASONS
from ..subfields import write_subfields
from ..translation import _
from .cover import read_cover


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
        cover = read_cover(line)
    except PatternError as error:
        raise _refusal(number, line, error.message) from None
    if cover.chronology and "i" not in cover.chronology:
        raise _refusal(number, line, _("Add the year in four digits, as in March 2026."))
    if not (cover.numbers or cover.chronology):
        mend = _("Give a number or a date, as in Vol. 12 No. 3, March 2026.")
        raise _refusal(number, line, mend)
    numbers = dict(zip(ENUMERATION, cover.numbers, strict=False))
    if cover.running:
        numbers["g"] = cover.running
    values = {code: each.value for code, each in numbers.items()} | dict(cover.chronology)
    return _Line(values, {code: each.caption for code, each in numbers.items()})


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
