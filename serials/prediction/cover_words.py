"""This module knows the words that covers put beside their numbers, in many languages."""

import re
from unicodedata import combining, normalize

# The words are in lower case, with no accent or full stop.
_ROLES = {
    "volume": "v vol vols volume volumen jg jahrg jahrgang bd band t tom tome tomo annee ano anno "
    "annata roc rocnik rocz rocznik sv svazek jaarg jaargang jrg arg argang evf evfolyam т том",
    "number": "# № n no nos nr nro num number numbers nummer numero iss issue issues h heft hefte "
    "ausg ausgabe folge fasc fascicule fascicolo fasciculo cahier livraison c cis cislo ses sesit "
    "zesz zeszyt numer afl aflevering hafte sz szam вып выпуск номер",
    "part": "pt pts part parts partie parte teil tl teilbd teilband halbbd halbband lfg lieferung "
    "cast dil czesc deel sect section ч часть",
    "": "ed edition edn aufl auflage edicion edizione vyd vydani ser series serie reihe epoca rada "
    "week woche kw semaine q quarter quartal trimestre",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
# These mean "year", and so stand before a volume's number or before the year itself.
_YEAR_WORD = re.compile("jg|jahrg(ang)?|annee|ann?o|annata|roc(nik)?|jaarg(ang)?|arg(ang)?")


def plain(word: str) -> str:
    """Returns a word in lower case, without its accents and closing marks."""
    letters = normalize("NFD", word.rstrip(".°º").casefold())
    return "".join(letter for letter in letters if not combining(letter))


def role_of(word: str) -> str | None:
    """Returns "volume", "number", "part" or "" for a caption, and None for any other word."""
    return _ROLE_OF.get(plain(word))


def never_precedes_a_year(word: str) -> bool:
    """Says whether four digits after a word are a number, as after "no." but not "Jahrgang"."""
    return bool(role_of(word)) and not _YEAR_WORD.fullmatch(plain(word))
