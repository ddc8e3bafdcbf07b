"""This module writes and recognises the names of months, seasons and weekdays in each language."""

from functools import cache
from unicodedata import combining, normalize

from babel.dates import get_day_names, get_month_names

from .month_arithmetic import AUTUMN, SEASONS, SPRING

_ENGLISH_MONTHS = "Jan. Feb. Mar. Apr. May June July Aug. Sept. Oct. Nov. Dec."
# MARC language code: locale, and the seasons from spring, which Babel does not have.
_LANGUAGES = {
    "eng": ("en", "Spring Summer Autumn Winter"),
    "ger": ("de", "Frühling Sommer Herbst Winter"),
    "fre": ("fr", "printemps été automne hiver"),
    "spa": ("es", "primavera verano otoño invierno"),
    "ita": ("it", "primavera estate autunno inverno"),
    "cze": ("cs", "jaro léto podzim zima"),
    "slo": ("sk", "jar leto jeseň zima"),
    "pol": ("pl", "wiosna lato jesień zima"),
    "por": ("pt", "primavera verão outono inverno"),
    "dut": ("nl", "lente zomer herfst winter"),
    "dan": ("da", "forår sommer efterår vinter"),
    "swe": ("sv", "vår sommar höst vinter"),
    "nor": ("nb", "vår sommer høst vinter"),
    "hun": ("hu", "tavasz nyár ősz tél"),
    "rus": ("ru", "весна лето осень зима"),
}
_MONTHS_IN_FULL = {"cze", "pol"}


def chronology_names(language: str) -> dict[int, str]:
    """Returns the names by month (1-12) and season (21-24), in English if need be."""
    return _names(language if language in _LANGUAGES else "eng")


@cache
def _names(language: str) -> dict[int, str]:
    locale, seasons = _LANGUAGES[language]
    if language == "eng":
        months = dict(enumerate(_ENGLISH_MONTHS.split(), 1))
    elif language in _MONTHS_IN_FULL:
        months = dict(get_month_names("wide", "stand-alone", locale))
    else:
        months = dict(get_month_names("abbreviated", "format", locale))
    return months | dict(zip(SEASONS, seasons.split(), strict=True))


def code_of(word: str) -> int | None:
    """Returns the code of a month or season if the word is exactly its name or abbreviation."""
    key = _plain(word)
    return next((_codes(name)[key] for name in _LANGUAGES if key in _codes(name)), None)


def month_or_season(word: str) -> int | None:
    """Returns the month (1-12) or season (21-24) that a word names in any language, or None.

    The name may be inflected, shortened or without its accents. English is tried first.
    """
    if code := code_of(word):
        return code
    key = _unaccented(word)
    if key in _written_forms():
        return _written_forms()[key]
    codes = {code for name, code in _written_forms().items() if name.startswith(key)}
    return codes.pop() if len(codes) == 1 and len(key) > 3 else None


def is_weekday(word: str) -> bool:
    return _plain(word) in _weekdays()


@cache
def _written_forms() -> dict[str, int]:
    forms = {"fruhjahr": SPRING, "janner": 1, "maerz": 3, "mrz": 3}
    for language, (locale, _seasons) in reversed(_LANGUAGES.items()):
        in_dates = get_month_names("wide", "format", locale)
        forms |= {_unaccented(name): code for code, name in in_dates.items()}
        forms |= {_unaccented(name): code for name, code in _codes(language).items()}
    return forms


@cache
def _weekdays() -> set[str]:
    names = [get_day_names("wide", "format", locale) for locale, _seasons in _LANGUAGES.values()]
    names.append(get_day_names("abbreviated", "format", "en"))
    return {_plain(name) for week in names for name in week.values()} | {"tues", "thur", "thurs"}


def _unaccented(word: str) -> str:
    return "".join(c for c in normalize("NFD", _plain(word)) if not combining(c))


@cache
def _codes(language: str) -> dict[str, int]:
    in_full = get_month_names("wide", "stand-alone", _LANGUAGES[language][0])
    codes = {_plain(name): code for code, name in (*in_full.items(), *_names(language).items())}
    if language == "eng":
        codes |= {name[:3]: code for name, code in codes.items()} | {"fall": AUTUMN}
    return codes


def _plain(word: str) -> str:
    return word.strip(" .").casefold()
