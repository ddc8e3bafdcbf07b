"""Text reduced to what matters when comparing it: no case, accents or punctuation."""

import re
import unicodedata

from anyascii import anyascii

_WORD = re.compile(r"[a-z0-9]+")


_UMLAUTS_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def words(text: str) -> list[str]:
    return _WORD.findall(anyascii(unicodedata.normalize("NFC", text).lower()).lower())


def one_line(text: str) -> str:
    return " ".join("".join(c if unicodedata.category(c) != "Cc" else " " for c in text).split())


def squash(text: str) -> str:
    return "".join(words(text))


def searchable(text: str) -> str:
    """Return the text as a search column stores it, with a space before each word.

    Each word is also given joined over its hyphens, and with its umlauts spelled out.
    """
    spelled_out = unicodedata.normalize("NFC", text).lower().translate(_UMLAUTS_SPELLED_OUT)
    forms = [*words(text), *map(squash, text.split()), *words(spelled_out)]
    return "".join(f" {form}" for form in dict.fromkeys(forms) if form)
