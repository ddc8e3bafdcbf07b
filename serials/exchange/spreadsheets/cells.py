"""Reads values from cells that a spreadsheet may have altered. A ValueError says what to write."""

import re

from django.utils.translation import gettext as _

from library.csv_files import unguarded
from library.plain_text import squash
from serials.exchange.text import clean
from serials.identifiers import issn_shaped, valid_issn

_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_WHOLE = re.compile(r"([0-9]+)[.,]0{1,2}")
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]+", re.I)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,. '’])[0-9]{3}(?:\1[0-9]{3})*")
_PLAIN = str.maketrans("０１２３４５６７８９", "0123456789")
_SPACES = str.maketrans("\xa0\u202f", "  ", "\u200b")
_ERROR = re.compile(r"#(?:N/A|NV|(?:REF|VALUE|DIV/0|NUM|BEZUG|WERT|ZAHL)!|NAME\?|#{3,})")
_YES = {"yes", "y", "true", "t", "1", "x", "on", "ja", "j", "wahr", "oui"}
_NO = {"no", "n", "false", "f", "0", "off", "nein", "falsch", "non"}
_NOTHING = {"na", "none", "null", "unknown", "keine", "kein", "ohne", "unbekannt"}


def tidy(cell: str) -> str:
    """Make a cell's text fit to store, with its line breaks but no guard against formulas."""
    if not (cell.isascii() and cell.isprintable()):
        cell = "\n".join(clean(line).strip() for line in cell.translate(_SPACES).splitlines())
    cell = cell.strip()
    as_text = _KEPT_AS_TEXT.fullmatch(cell)
    return (as_text[1] if as_text else unguarded(cell)).strip()


def check_not_an_error(text: str) -> None:
    if _ERROR.fullmatch(text):
        raise ValueError(_("This is a spreadsheet's error mark. Put the value in its place."))


def says_nothing(text: str) -> bool:
    return not text.strip("-–—?") or squash(text) in _NOTHING


def identifier(text: str, *, ungroup: bool = False) -> str:
    """Read an ID that may have become a number. As in Excel, an apostrophe keeps it as typed."""
    if text.startswith("'") and protected_identifier(text[1:]) == text:
        return text[1:]
    text = text.removeprefix("'") if text[1:].isdecimal() else text
    text = text.translate(_PLAIN)
    if ungroup and (grouped := _GROUPED.fullmatch(text)):
        return text.replace(grouped[1], "")
    if _ROUNDED.fullmatch(text):
        raise ValueError(
            _("The spreadsheet has rounded this number. Format the column as text and retype it.")
        )
    whole = _WHOLE.fullmatch(text)
    return whole[1] if whole else text


def protected_identifier(text: str) -> str:
    """Return what to write in a cell so that `identifier` reads this text from it."""
    is_at_risk = any(shape.fullmatch(text) for shape in (_WHOLE, _ROUNDED, _GROUPED))
    return f"'{text}" if is_at_risk else text


def zero_padded(code: str) -> list[str]:
    """List the codes that a spreadsheet would show as the same number."""
    digits = code.lstrip("0") or "0"
    is_number = code.isascii() and code.isdecimal()
    return [digits.zfill(width) for width in range(len(digits), 21)] if is_number else []


def whole_number(text: str, most: int) -> int:
    found = re.fullmatch(r"([0-9]{1,10})\.?(?: ?(?:days?|tage?))?", identifier(text), re.I)
    if not found or int(found[1]) > most:
        raise ValueError(_("Give a whole number from 0 to %(most)s.") % {"most": most})
    return int(found[1])


def months(text: str) -> int:
    found = re.fullmatch(
        r"([0-9]{1,4}) ?(?:months?|monate?|(years?|jahre?))?", identifier(text), re.I
    )
    if not found:
        raise ValueError(_("Give a number of months, such as 24."))
    return int(found[1]) * (12 if found[2] else 1)


def yes_or_no(text: str) -> bool | None:
    word = "x" if text in ("✓", "✔", "☑") else _WHOLE.sub(r"\1", text).lower().rstrip(".")
    return True if word in _YES else False if word in _NO else None


def flag(text: str) -> bool:
    if (answer := yes_or_no(text)) is None:
        raise ValueError(_("Write yes or no."))
    return answer


def issn(text: str) -> str:
    """Read an ISSN. If a cell has both a print and an online one, take the first."""
    first = identifier(re.split(r"[;/(\n]|, ", text)[0].strip())
    if re.fullmatch("[0-9]{2,7}", first):
        first = first.zfill(8)
    if not issn_shaped(first):
        raise ValueError(_("An ISSN has eight characters, such as 1234-5679."))
    if not (valid := valid_issn(first)):
        raise ValueError(_("This is not a valid ISSN. Look for a typing slip."))
    return valid
