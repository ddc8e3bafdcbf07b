"""This module finds the words that make a cover a supplement or an index."""

import re

_SUPPLEMENT = (
    r"suppl?|supp?l[eé]ment[eos]?|supplementa|supplementum|supplement(?:band|heft)|beil|beilagen?"
    r"|beih|beiheft|sonder(?:h|heft|nr|nummer|ausg|ausgabe|bd|band|beilage)|erg[aä]nzungsheft"
    r"|extra(?:heft|ausgabe)|(?:special|extra|bonus) (?:issue|number|no|edition)|hors[- ]s[eé]rie"
    r"|(?:num[eé]ro|n[uú]mero|n[°º]|no\.?) (?:e?sp[eé]ciale?|extra(?:ordinario)?)"
    r"|spezial|e?sp[eé]ci[aá]le?|p[rř][ií]loha"
    r"|(?:zvl[aá][sš]tn[ií]|mimo[rř][aá]dn[eé]) [cč][ií]slo"
    r"|bijlage|dodatek|allegato|anexo|приложение"
)
_INDEX = (
    r"(?:(?:annual|cumulative|author|subject|general) )?(?:index|indexes|indices)|[ií]ndic[ei]"
    r"|(?:jahres|gesamt|sach|autoren|general)?(?:register|inhalt|inhaltsverzeichnis|index)"
    r"|(?:table of )?contents|tables? (?:des mati[eè]res|annuelles?|g[eé]n[eé]rales?)"
    r"|rejst[rř][ií]k|obsah|indeks|указатель"
)
KIND = re.compile(
    rf"(?<![^\W\d_])(?:(?P<index>{_INDEX})|{_SUPPLEMENT})(?![^\W\d_])\.?", re.IGNORECASE
)


def unit_of(text: str) -> str:
    """Returns the tag of the pattern that a cover belongs under: 853, 854 or 855."""
    if not (found := KIND.search(text)):
        return "853"
    return "855" if found["index"] else "854"
