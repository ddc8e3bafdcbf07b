"""Searching the database by words, through columns that hold their plain form."""

from typing import Any

from django.db import models
from django.db.models import Q

from library.plain_text import words

MOST_SEARCH_WORDS = 20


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
