"""Invents titles in which a few words are very common and most are rare, as in a catalogue."""

from itertools import product
from random import Random

from stdnum import issn

_FORMS = [
    "Journal of {} {}",
    "Journal of {} {}",
    "International Journal of {} {}",
    "The {} {} Review",
    "Annals of {} {}",
    "{} {} Bulletin",
    "Studies in {} {}",
    "Zeitschrift für {} {}",
    "Revue {} {}",
    "{} {}",
]
_SUBJECTS = (
    "Law,Medicine,History,Physics,Chemistry,Economics,Engineering,Botany,Geology,Education,"
    "Philosophy,Linguistics,Music,Nursing,Pharmacy,Politics,Sociology,Statistics,Theology,Zoology"
)
_SYLLABLES = "al,bra,cor,del,es,fen,gal,hol,is,kü,lun,mar,nor,os,pel,ran,sol,tur,ul,ven"
_PLACES = [
    "".join(parts).title()
    for parts in product(*[_SYLLABLES.split(",")] * 2, ["ian", "ic", "ese", "land", "ton"])
]


def place(random: Random) -> str:
    return random.choice(_PLACES)


def title(random: Random) -> str:
    return random.choice(_FORMS).format(place(random), random.choice(_SUBJECTS.split(",")))


def issn_for(number: int) -> str:
    digits = str(9_000_000 + number)
    return str(issn.format(digits + issn.calc_check_digit(digits)))
