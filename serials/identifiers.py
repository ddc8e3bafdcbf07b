"""This module reads and checks ISSNs as people type them."""

import re
import unicodedata

from stdnum import issn

_ISSN = re.compile(r"(?:[EP]?-?ISSN(?:-L)?\W*)?(\d{4})\W{0,3}(\d{3}[\dX])", re.ASCII)


def issn_shaped(text: str) -> str | None:
    """Return the text as 1234-5679 if it has the form of an ISSN, whatever its check digit."""
    match = _ISSN.fullmatch(unicodedata.normalize("NFKC", text).strip().upper())
    return "-".join(match.groups()) if match else None


def valid_issn(text: str) -> str | None:
    shaped = issn_shaped(text)
    return shaped if shaped and shaped != "0000-0000" and issn.is_valid(shaped) else None
