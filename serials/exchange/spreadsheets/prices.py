"""Reads prices and currencies as people write them. A ValueError says what to write instead."""

import re
from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import gettext as _

_SIGNS = {
    "€": "EUR",
    "EURO": "EUR",
    "£": "GBP",
    "US$": "USD",
    "SFR": "CHF",
    "ZŁ": "PLN",
    "KČ": "CZK",
    "₹": "INR",
    "$": "USD CAD AUD NZD SGD HKD MXN",
    "¥": "JPY CNY",
    "KR": "SEK NOK DKK ISK",
    "FR": "CHF XOF XAF",
}
_COMMON = set(" ".join(_SIGNS.values()).split())
_PRICE = re.compile(
    r"([^0-9.,\-−(]*(?:(?<=r)\.)?) ?([0-9][0-9.,'’ ]*?)(?:[.,][-–—]{1,2})? ?([^0-9.,]*\.?)"
)
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN = re.compile(r"(?P<whole>[0-9]{1,15})(?:[.,](?P<part>[0-9]+))?")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[.,'’ ])[0-9]{3}(?:(?P=mark)[0-9]{3}){0,3})"
    r"(?:(?!(?P=mark))[.,](?P<part>[0-9]+))?"
)


def price(text: str, *, own: str, stated: str = "", header: str = "") -> tuple[Decimal, str]:
    """Read the amount, and its currency if the cell, the row (`stated`) or the header names one."""
    found = _PRICE.fullmatch(text)
    if not found or (found[1] and found[3]):
        raise _not_a_price()
    amount, sign = _amount(found[2].strip()), (found[1] or found[3]).strip()
    if not sign:
        return amount, stated or _in_header(header, own)
    if not (meanings := _meanings(sign)):
        raise _not_a_price()
    if stated and stated not in meanings:
        raise ValueError(_("The Currency column says %(currency)s.") % {"currency": stated})
    return amount, stated or currency(sign, own=_in_header(header, own) or own)


def currency(text: str, *, own: str) -> str:
    meanings = _meanings(text.upper())
    if not meanings:
        raise ValueError(_("Write a currency as three capitals, such as EUR."))
    if len(meanings) > 1 and own not in meanings:
        message = _("Several currencies have the sign %(sign)s. Write a code, such as %(code)s.")
        raise ValueError(message % {"sign": text, "code": meanings[0]})
    return own if own in meanings else meanings[0]


def _meanings(sign: str) -> list[str]:
    word = sign.upper().rstrip(".")
    if word in _SIGNS:
        return _SIGNS[word].split()
    # In small letters, a word such as "net" is not taken for a code.
    return [word] if word in _COMMON or re.fullmatch("[A-Z]{3}", sign) else []


def _in_header(header: str, own: str) -> str:
    words = re.findall(r"US\$|[€£$¥₹]|\w+", header.upper())
    sign = next((word for word in words if word in _SIGNS or word in _COMMON), "")
    return sign and currency(sign, own=own)


def _amount(text: str) -> Decimal:
    if _AMBIGUOUS.fullmatch(text):
        message = _("This may be thousands or decimals. Write %(whole)s, or give two decimals.")
        raise ValueError(message % {"whole": re.sub("[.,]", "", text)})
    if not (found := _PLAIN.fullmatch(text) or _GROUPED.fullmatch(text)):
        raise _not_a_price()
    whole = re.sub("[^0-9]", "", found["whole"])
    return Decimal(f"{whole}.{found['part'] or 0}").quantize(Decimal("0.01"), ROUND_HALF_UP)


def _not_a_price() -> ValueError:
    return ValueError(_("Write a price such as 1234.50 or 1.234,50 EUR, not below zero."))
