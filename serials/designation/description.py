"""This module writes an issue's description, such as "v.5:no.3 (2027:Mar.)"."""

from serials import prediction
from serials.designation.value import INDEX, MAIN, SUPPLEMENT, Designation

# A style is the captions of an 853, or a Schedule with its own template.
Style = str | prediction.Schedule
LONGEST = 300
# Like month names, these follow the title's language and not the reader's.
_KINDS = {
    "eng": {SUPPLEMENT: "Supplement", INDEX: "Index"},
    "ger": {SUPPLEMENT: "Beilage", INDEX: "Register"},
    "fre": {SUPPLEMENT: "Supplément", INDEX: "Index"},
    "spa": {SUPPLEMENT: "Suplemento", INDEX: "Índice"},
    "ita": {SUPPLEMENT: "Supplemento", INDEX: "Indice"},
}


def described(designation: Designation, style: Style, main_style: Style, language: str) -> str:
    """Describe an issue in its style, so that it does not read like another of the main run."""
    return told_apart(_in_style(designation, style, language), designation, main_style, language)


def told_apart(text: str, designation: Designation, main_style: Style, language: str) -> str:
    """Name the kind of a supplement or index that would read like an issue of the main run."""
    # A number such as 4.1 says already that it lies between two issues.
    is_between = any("." in level for level in designation.numbering)
    if (
        designation.unit != MAIN
        and not is_between
        and text == _in_style(designation, main_style, language)
    ):
        kind = _KINDS.get(language, _KINDS["eng"])[designation.unit]
        if not designation.numbering:
            return f"{kind} {text}".strip()[:LONGEST]
        return f"{text[: LONGEST - len(kind) - 1]} {kind}"
    return text[:LONGEST]


def _in_style(designation: Designation, style: Style, language: str) -> str:
    if isinstance(style, str):
        return prediction.describe(style, designation.values, language)
    return style.describe(designation.values, designation.date)
