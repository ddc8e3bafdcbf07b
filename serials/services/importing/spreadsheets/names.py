"""Finds patrons and vendors by name, whatever its case, accents and order of words."""

from collections import defaultdict
from typing import TypeVar

from library.models import Patron
from library.plain_text import words
from serials.models import Vendor
from serials.services.importing.spreadsheets.loading import Loading

Named = TypeVar("Named", Patron, Vendor)


def folded(name: str) -> str:
    return " ".join(sorted(words(name))) or name


def named(loading: Loading, model: type[Named], name: str) -> list[Named]:
    if model not in loading.earlier.names:
        index = loading.earlier.names[model] = defaultdict(list)
        for key, stored in model.objects.values_list("pk", "name").iterator():
            index[folded(stored)].append(key)
    keys = loading.earlier.names[model].get(folded(name), [])
    # The key of a row that was rolled back may have gone to another since.
    found = model.objects.filter(pk__in=keys).order_by("pk")
    return [each for each in found if folded(each.name) == folded(name)]


def remember(loading: Loading, record: Patron | Vendor) -> None:
    if type(record) in loading.earlier.names:
        loading.earlier.names[type(record)][folded(record.name)].append(record.pk)
