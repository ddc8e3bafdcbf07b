"""How often a title comes out: the MARC codes, their names, and the words that people use."""

from django.utils.translation import gettext_lazy as _

from library.text import words

NAMES = {
    "d": _("Daily"),
    "i": _("Three times a week"),
    "c": _("Twice a week"),
    "w": _("Weekly"),
    "e": _("Every two weeks"),
    "j": _("Three times a month"),
    "s": _("Twice a month"),
    "m": _("Monthly"),
    "b": _("Every two months"),
    "q": _("Quarterly"),
    "t": _("Three times a year"),
    "f": _("Twice a year"),
    "a": _("Yearly"),
    "g": _("Every two years"),
    "h": _("Every three years"),
    "x": _("Irregular"),
}

_PHRASES = {
    "d": "daily,taglich,quotidien,denne",
    "i": "three times a week",
    "c": "semiweekly,semi weekly,twice a week,twice weekly",
    "w": "weekly,wochentlich,hebdomadaire,tydne",
    "e": "biweekly,bi weekly,fortnightly,every two weeks,every 2 weeks,14 taglich,14 tagig,"
    "vierzehntaglich,zweiwochentlich,alle zwei wochen",
    "j": "three times a month",
    "s": "semimonthly,semi monthly,twice a month,twice monthly,halbmonatlich,bimensuel",
    "m": "monthly,monatlich,mensuel,mesicne",
    "b": "bimonthly,bi monthly,every two months,every 2 months,zweimonatlich,alle zwei monate,"
    "bimestriel",
    "q": "quarterly,vierteljahrlich,quartalsweise,trimestriel,ctvrtletne,four times a year",
    "t": "three times a year,three no a year",
    "f": "semiannual,semi annual,semiannually,half yearly,twice a year,two no a year,"
    "halbjahrlich,semestriel",
    "a": "annual,annually,yearly,jahrlich,annuel,rocne",
    "g": "biennial,every two years,zweijahrlich",
    "h": "triennial,every three years",
    "x": "irregular,unregelmassig,irregulier,nepravidelne",
}
_CODES = {phrase: code for code, phrases in _PHRASES.items() for phrase in phrases.split(",")}
_BY_COUNT = {
    "1": "a",
    "2": "f",
    "3": "t",
    "4": "q",
    "6": "b",
    "12": "m",
    "24": "s",
    "26": "e",
    "52": "w",
}
_YEAR_WORDS = {"year", "yr", "annum", "jahr", "jahrlich", "rocne", "an"}


def frequency_code(text: str) -> str:
    """The code for "Monthly (except Aug.)", "4 no. a year", "6" or "q"; "" if there is none."""
    found = [word.removesuffix("x") if word[0].isdecimal() else word for word in words(text)]
    if len(found) == 1 and found[0] in NAMES:
        return found[0]
    for length in range(min(len(found), 4), 0, -1):
        if code := _CODES.get(" ".join(found[:length])):
            return code
    is_yearly_count = len(found) == 1 or _YEAR_WORDS.intersection(found)
    return _BY_COUNT.get(found[0], "") if found and is_yearly_count else ""
