"""Month and season names in the language of a title."""

from functools import cache

from babel.dates import get_month_names

from .dates import AUTUMN, SEASONS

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
    """Names by month code (1-12) and season code (21-24); English for an unknown language."""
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
    """The month or season code that a word stands for, trying English first."""
    key = _plain(word)
    return next((_codes(name)[key] for name in _LANGUAGES if key in _codes(name)), None)


@cache
def _codes(language: str) -> dict[str, int]:
    in_full = get_month_names("wide", "stand-alone", _LANGUAGES[language][0])
    codes = {_plain(name): code for code, name in (*in_full.items(), *_names(language).items())}
    if language == "eng":
        codes |= {name[:3]: code for name, code in codes.items()} | {"fall": AUTUMN}
    return codes


def _plain(word: str) -> str:
    return word.strip(" .").casefold()
