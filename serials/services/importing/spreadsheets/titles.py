"""Finds the title that a row names: by ISSN, else by system number, else by its words."""

import re
from functools import cache
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from library.plain_text import squash, words
from serials.exchange.spreadsheets import cells
from serials.frequencies import frequency_code
from serials.languages import language_choices, language_name
from serials.models import Subscription, Title
from serials.services.importing.spreadsheets.fields import fingerprint, read_fields
from serials.services.importing.spreadsheets.loading import Loading
from serials.services.titles import LOCAL_SOURCE

# A filing title may lack this many of the title's first words.
_MOST_WORDS_NOT_FILED = 3
_LARGEST_COPY_NUMBER = 99_999


def known_title(loading: Loading) -> Title:
    given = Title(**_given(loading))
    if title := _find(loading, given):
        return loading.run.lock(title)
    mend = _("There is no such title. Import it with this sheet or before it.")
    raise loading.row.fault(_naming_column(given), mend)


def title_of(loading: Loading) -> Title:
    """Find or create the row's title. One that was there before this file stays as it is."""
    values = _given(loading)
    given = Title(**values)
    if found := _find(loading, given):
        title = loading.run.lock(found)
        loading.use(title, "titles")
        lacking = {name: new for name, new in values.items() if new and not getattr(title, name)}
        if lacking and loading.is_new(title) and not given.system_number:
            vars(title).update(lacking)
            title.save()
    else:
        title = _create(loading, given)
    loading.run.title_ids.add(title.pk)
    if given.system_number:
        loading.earlier.title_numbers[title.pk] = _number(given)
    return title


def copy_number(loading: Loading) -> int | None:
    return loading.row.whole_number("subscription.copy_number", _LARGEST_COPY_NUMBER)


def named_copy(loading: Loading, title: Title) -> Subscription | None:
    if (number := copy_number(loading)) is None:
        return None
    if not (subscription := title.subscriptions.filter(copy_number=number).first()):
        mend = _("“%(title)s” has no such copy.") % {"title": title}
        raise loading.row.fault("subscription.copy_number", mend)
    return subscription


def _given(loading: Loading) -> dict[str, Any]:
    row = loading.row
    values = read_fields(loading, "title", Title, besides=("issn", "language"))
    values["issn"] = row.read("title.issn", cells.issn) or ""
    if "title.language" in row.values:
        values["language"] = row.read("title.language", _language) or ""
    if "title.frequency_code" not in row.values:
        values["frequency_code"] = frequency_code(values.get("frequency", ""))
    if not any(values.get(name) for name in ("title", "issn", "system_number")):
        raise row.fault("title.title", _("Give the title or its ISSN in every row."))
    return values


def _language(text: str) -> str:
    by_name = _languages()
    code = by_name.get(squash(text)) or by_name.get(squash(language_name(text.lower())))
    if not code and len(text.lower()) > 3:
        raise ValueError(_("Give one language, by its name or a code such as eng."))
    return code or text.lower()


@cache
def _languages() -> dict[str, str]:
    found: dict[str, str] = {}
    for language in ("de", "en"):
        with translation.override(language):
            found |= {squash(name): code for code, name in language_choices("") if code}
    return found


def _naming_column(given: Title) -> str:
    return "title." + next(
        name for name in ("title", "issn", "system_number") if getattr(given, name)
    )


def _folded(title: Title) -> str:
    return squash(title.title) or title.title


def _number(title: Title) -> str:
    return f"{title.system_number}|{title.system_source}"


def _made_number(given: Title) -> str:
    return "SD" + fingerprint(_folded(given), given.issn, length=12)


def _find(loading: Loading, given: Title) -> Title | None:
    titles = Title.objects.defer("source_record").order_by("pk")
    numbered = _numbered(given)
    found = _free(loading, given, list(titles.filter(issn=given.issn))) if given.issn else []
    if not found and (found := _free(loading, given, numbered)):
        _check_number(loading, given, found)
    if not found and given.title:
        parts = words(given.title)
        filed = [" ".join(parts[start:])[:200] for start in range(_MOST_WORDS_NOT_FILED + 1)]
        found = [
            each
            for each in _free(loading, given, list(titles.filter(filing_title__in=filed)))
            if _folded(each) == _folded(given) and not _issns_differ(each, given)
        ]
    found = [each for each in found if each in numbered] or found
    found = [each for each in found if _folded(each) == _folded(given)] or found
    if len(found) > 1:
        mend = _("Several titles fit. Add a column with the ISSN or the system number.")
        raise loading.row.fault(_naming_column(given), mend)
    return found[0] if found else None


def _numbered(given: Title) -> list[Title]:
    number = given.system_number or _made_number(given)
    key = Title(system_number=number).derive_system_number_key()
    titles = Title.objects.defer("source_record").filter(system_number_key=key)
    found = [
        each
        for each in (titles if key else titles.filter(system_number=number))
        if given.system_source in ("", each.system_source) or not each.system_source
    ]
    return [each for each in found if _number(each) == _number(given)] or found


def _free(loading: Loading, given: Title, titles: list[Title]) -> list[Title]:
    """Drop the titles that earlier rows gave another system number, whatever else they share."""
    if not given.system_number:
        return titles
    numbers = loading.earlier.title_numbers
    return [
        each
        for each in titles
        if not loading.is_used(each) or numbers.get(each.pk) in (None, _number(given))
    ]


def _issns_differ(one: Title, other: Title) -> bool:
    return bool(one.issn and other.issn and one.issn != other.issn)


def _check_number(loading: Loading, given: Title, found: list[Title]) -> None:
    """Refuse a system number that belongs to a plainly different title.

    Every Serialdesk numbers its own titles from SD1, so such a number proves little.
    """
    title = found[0]
    if len(found) > 1 or not given.system_number or _folded(given) in ("", _folded(title)):
        return
    is_counted = re.fullmatch(r"SD\d{1,9}", given.system_number)
    if _issns_differ(title, given) or (is_counted and not _share_a_word(title, given)):
        mend = _("This is the number of “%(title)s”. Correct it or leave it out.")
        raise loading.row.fault("title.system_number", mend % {"title": title})


def _share_a_word(one: Title, other: Title) -> bool:
    return any(len(word) > 3 for word in set(words(one.title)) & set(words(other.title)))


def _create(loading: Loading, title: Title) -> Title:
    if not title.title:
        mend = _("There is no such title yet, so the row must give its name too.")
        raise loading.row.fault(_naming_column(title), mend)
    if not title.system_number:
        if not any(map(str.isalnum, title.title)):
            raise loading.row.fault("title.title", _("A title needs a letter or a digit."))
        title.system_number, title.system_source = _made_number(title), LOCAL_SOURCE
    if title.adm_number is not None and Title.objects.filter(adm_number=title.adm_number).exists():
        raise loading.row.fault("title.adm_number", _("Another title has this number."))
    title.save()
    loading.use(title, "titles", created=True)
    loading.run.log("title.imported", title, file=loading.file)
    return title
