"""Makes text from files fit to store."""

import re
import unicodedata

_NON_SORTING = re.compile("[\x88\x98]([^\x88\x89\x98\x9c]*)[\x89\x9c]")
_LINE_BREAK = re.compile(" ?[\t\n\v\f\r\x85\u2028\u2029]\\s*")
_UNSTORABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_SUM = re.compile(r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|insgesamt)[\W\d]*", re.I)


def is_a_sum(row: str) -> bool:
    """Say whether a row is a total, such as "Total 12", which people put under a table."""
    return bool(_SUM.fullmatch(row))


def clean(text: str) -> str:
    """Return the text as NFC on one line, with MARC's non-sorting controls written as <<The>>."""
    if text.isascii() and text.isprintable():
        return text
    text = _LINE_BREAK.sub(" ", _NON_SORTING.sub(r"<<\1>>", text))
    return unicodedata.normalize("NFC", _UNSTORABLE.sub("", text))
