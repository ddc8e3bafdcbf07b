"""Reduces text to what matters when searching, without case, accents or punctuation."""

import re
import unicodedata
from typing import Any

from anyascii import anyascii
from django.db import models
from django.db.models import Q

MOST_SEARCH_WORDS = 20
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


def has_words(column: str, query: str, *, anywhere: bool = False) -> Q:
    """Match rows in which every word of the query starts a word of a `searchable` column.

    With `anywhere`, it may also stand in the middle of a word.
    """
    lead = "" if anywhere else " "

    def has(word: str) -> Q:
        return Q(**{f"{column}__contains": lead + word})

    def has_term(parts: list[str]) -> Q:
        joined = has("".join(parts))
        return joined | Q(*map(has, parts[:MOST_SEARCH_WORDS])) if len(parts) > 1 else joined

    terms = [parts for term in query.split()[:MOST_SEARCH_WORDS] if (parts := words(term))]
    if not terms:
        return Q(pk__in=[])
    return Q(*map(has_term, terms))


class DerivedTextField(models.TextField):
    """This column is filled from the model's `derive_<name>()` on save and on bulk_create."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"editable": False, "blank": True, **kwargs})

    def pre_save(self, model_instance: models.Model, add: bool) -> Any:
        if derive := getattr(model_instance, f"derive_{self.name}", None):
            setattr(model_instance, self.attname, derive())
        return super().pre_save(model_instance, add)
