"""Tells the code page of text that is not Unicode, by which one gives words that could exist."""

import re
from collections.abc import Collection

from charset_normalizer import from_bytes
from django.utils.translation import gettext_lazy as _

WESTERN = "cp1252"
NAMES = {
    WESTERN: _("Western European (Windows-1252)"),
    "cp1250": _("Central European (Windows-1250)"),
    "cp1251": _("Cyrillic (Windows-1251)"),
    "cp1253": _("Greek (Windows-1253)"),
    "cp1254": _("Turkish (Windows-1254)"),
    "cp1255": _("Hebrew (Windows-1255)"),
    "cp1256": _("Arabic (Windows-1256)"),
    "cp1257": _("Baltic (Windows-1257)"),
    "iso8859_2": _("Central European (ISO 8859-2)"),
    "cp850": _("Western European (DOS 850)"),
    "mac_roman": _("Western European (Mac)"),
}
_MOST_MISFITS = 0.1


def _latin(alphabets: str) -> str:
    return "|".join(f"[a-z{letters}]+" for letters in alphabets.split())


_WEST = _latin("äöüßé àâæçéèêëîïôœùûüÿ áéíñóúüªº áâãàçéêíóôõú àèéìíòóùúïç åæøéäö áéíóúýšž")
_CENTRAL = _latin("áčďéěíňóřšťúůýž áäčďéíĺľňóôšťúýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ äöüß")
# A word, in lower case, keeps to the letters of one language.
_WORDS = {
    WESTERN: _WEST,
    "cp1250": _CENTRAL,
    "cp1251": "[а-яёіїєґў]+|[а-яђјљњћџѓќѕ]+",
    "cp1253": "[ά-ρσ-ώΐ]*[ά-ώ]",
    "cp1254": _latin("çğıöşüâî\u0307"),
    "cp1255": "[א-ת]+",
    "cp1256": "[ء-ي]+",
    "cp1257": _latin("ąčęėįšųūž āčēģīķļņšūž äöõüšž"),
    "iso8859_2": _CENTRAL,
    "cp850": _WEST,
    "mac_roman": _WEST,
}
# Western letters where Western languages seldom put them: č, ě, ř, ń, ő, ı and others misread.
_UNLIKE_WESTERN = re.compile(
    r"^è.|è[aeiouyáíéýk]|è[^\Ws]{2}[aiouyáíý]|[ìòù]\w|ø[aeiu]|ñ(?![aeiouáéíóú])|õ(?!e)"
    r"|û(?![clmnrt])|iæ$|ê[dk]|ý|[^\x00-\x7f]{3}|^.?[^aeiouy]šl"
)
_PUNCTUATION = re.compile(r"[\x00-@\[-`{-\x7f\xa0\xad–—’´…·]+")
_AROUND_WORDS = "‘‚“”„«»‹›€£¥§©®™°•¿¡№×±½¼¾²"


def _words(sample: Collection[bytes], page: str) -> list[str]:
    text = b" ".join(sample).decode(page, "replace")
    words = (word.strip(_AROUND_WORDS) for word in _PUNCTUATION.split(text))
    return [word for word in words if not word.isascii()]


def _fits(word: str, page: str) -> bool:
    has_stray_capital = not word.isupper() and any(
        letter.isupper() and not letter.isascii() for letter in word[1:]
    )
    return not has_stray_capital and bool(re.fullmatch(_WORDS[page], word.lower()))


def certain_page(sample: Collection[bytes]) -> str:
    """Return the code page of these non-ASCII words, or "" if likely ones read them differently."""
    words = {page: _words(sample, page) for page in NAMES}
    misfits = {page: sum(not _fits(word, page) for word in words[page]) for page in NAMES}
    fewest, allowed = min(misfits.values()), len(sample) * _MOST_MISFITS
    odd = sum(bool(_UNLIKE_WESTERN.search(word.lower())) for word in words[WESTERN])
    others = min(count for page, count in misfits.items() if page != WESTERN)
    if misfits[WESTERN] + odd <= min(allowed, others):
        return WESTERN
    likely = [page for page in NAMES if misfits[page] == fewest <= allowed]
    # Windows is by far the commonest source, so the others only count where it fails.
    likely = [page for page in likely if page.startswith("cp125")] or likely
    readings = {b" ".join(sample).decode(page, "replace") for page in likely}
    return likely[0] if len(readings) == 1 else ""


def offers(sample: Collection[bytes], chosen: str) -> list[list[str]]:
    """List [code page, label] for staff to choose from, each with a few words as it reads them."""
    guess = None if chosen else from_bytes(b" ".join(sample)).best()
    pages = dict.fromkeys(filter(None, [*NAMES, chosen, guess and guess.encoding]))
    shown = b" ".join(sorted(sample, key=_telling_first)[:3])[:60]
    return [
        [page, f"{NAMES.get(page, page)}: {_printable(shown.decode(page, 'replace'))}"]
        for page in map(str, pages)
    ]


def _telling_first(word: bytes) -> bool:
    return word.decode(WESTERN, "replace") == word.decode("cp1250", "replace")


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in text)
