"""This module reads and writes subfields as text, with any of the usual delimiters."""

import re
from collections.abc import Iterable

from .errors import PatternError
from .translation import _

LONGEST_TEXT = 2000

_DELIMITERS = {"$": r"\$+", "|": r"\|", "‡": "[‡ǂ]", "ǂ": "[‡ǂ]"}
# A pasted field may begin with its tag and indicators.
_OPENING = re.compile(r"\s*(?:=?8\d\d[\dX#\\_\s]*)?([$|‡ǂ])\$*( ?)[a-z0-9]")


def read_subfields(text: str) -> list[tuple[str, str]]:
    """Split a field into (code, value) pairs. The first delimiter sets the dialect."""
    if len(text) > LONGEST_TEXT:
        message = _("The field is too long. Shorten it to %(limit)s characters.")
        raise PatternError("$a", message % {"limit": LONGEST_TEXT})
    if not text.strip():
        return []
    opening = _OPENING.match(text)
    if not opening:
        raise PatternError("$a", _("Begin each subfield with a delimiter and a code, such as $a."))
    delimiter, gap = opening.groups()
    parts = re.split(f"{_DELIMITERS[delimiter]}{' ?' if gap else ''}([a-z0-9])", text)
    return [(code, value.strip()) for code, value in zip(parts[1::2], parts[2::2], strict=True)]


def write_subfields(pairs: Iterable[tuple[str, str]]) -> str:
    """Join pairs as "$a v. $b no.", with another delimiter if a value holds one like "$5"."""
    listed = list(pairs)
    values = " ".join(value for code, value in listed)
    free = (mark for mark, form in _DELIMITERS.items() if not re.search(f"{form}[a-z0-9]", values))
    delimiter = next(free, "$")
    return " ".join(f"{delimiter}{code} {value}".rstrip() for code, value in listed)
