"""This module gives the public holidays of a place, written as in ISO 3166: DE, or DE-BY."""

import warnings
from functools import cache, lru_cache

import holidays
from babel import Locale, localedata

from .errors import PatternError
from .translation import _, gettext_noop

# Translators: Give the code of your language, such as de. Countries are then named in it.
_LOCALE = gettext_noop("en_GB")


@cache
def _regions() -> dict[str, list[str]]:
    return holidays.list_supported_countries(include_aliases=False)


def holiday_countries() -> dict[str, str]:
    """Returns the name of each country whose holidays are known, by its code."""
    return {code: country_name(code) for code in _regions()}


def country_name(code: str) -> str:
    language = _(_LOCALE)
    locale = Locale.parse(language if localedata.exists(language) else _LOCALE)
    return str(locale.territories.get(code, code))


def known_place(country: str, region: str = "") -> str:
    """Returns the code of a country, or of a region that is given by its code or its name."""
    country = country.upper()
    if country not in _regions():
        message = _("No public holidays are known for “%(code)s”. Write a code such as DE or US.")
        raise PatternError("$n", message % {"code": country})
    if not region:
        return country
    codes = _regions()[country]
    names = holidays.country_holidays(country).subdivisions_aliases | {c: c for c in codes}
    for name, code in names.items():
        if name.casefold() == region.casefold():
            return f"{country}-{code}"
    if codes:
        message = _("“%(region)s” is not a region of this country. Write one of %(codes)s.")
    else:
        message = _("No regions are known for this country. Remove “%(region)s”.")
    raise PatternError("$n", message % {"region": region, "codes": ", ".join(codes)})


@lru_cache(maxsize=1024)
def holidays_in(place: str, year: int) -> frozenset[int]:
    """Returns a year's public holidays as ordinals."""
    country, _hyphen, region = place.partition("-")
    with warnings.catch_warnings():
        # Lunar feasts are tabled for some decades only. Beyond them the fixed days remain.
        warnings.simplefilter("ignore")
        days = holidays.country_holidays(country, region or None, years=year)
    return frozenset(day.toordinal() for day in days)
