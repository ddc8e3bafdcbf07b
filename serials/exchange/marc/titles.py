"""Reads a title's details from its bibliographic record."""

import json
import re
import unicodedata
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _
from pymarc import Field, Record

from serials.exchange.errors import DamagedRecord
from serials.exchange.marc.export_stamp import ExportStamp
from serials.exchange.marc.records import control, values
from serials.exchange.text import clean
from serials.identifiers import valid_issn

_NON_SORTING = re.compile(r"<<([^<>]*)>>|¬([^¬]*)¬")
_ISSN = re.compile(r"(?<!\d)\d{4}\W{0,3}\d{3}[\dXx](?!\d)")
_ENDS_IN_ABBREVIATION = re.compile(
    r"(?:\.\.|(?:^|[\s.])[^\W\d]|\b(?:inc|co|corp|ltd|dept|etc|off|assn|bros|jr|pub|univ|govt"
    r"|soc|inst|ed|suppl|verl|ges|docs))\.$",
    re.IGNORECASE,
)
OWN_CALL_NUMBERS = {
    "852": "khim",
    "090": "ab",
    "092": "ab",
    "096": "ab",
    "098": "ab",
    "099": "aef",
}
OTHER_TITLE_TAGS = ("130", "210", "222", "246", "880")
_CLASS_NUMBERS = {"050": "ab", "086": "a", "082": "a"}


@dataclass(frozen=True)
class TitleDetails:
    title: str
    nonfiling_characters: int
    other_titles: str
    issn: str
    language: str
    publisher: str
    call_number: str
    frequency: str
    frequency_code: str


def read_title(record: Record) -> TitleDetails:
    details = _details(record)
    if (stamp := ExportStamp.of(record)) and stamp.exact_values:
        details = _with_exact_values(details, stamp.exact_values)
    if not details.title:
        raise DamagedRecord(_("The record has no title (245 $a)."))
    return details


def _with_exact_values(details: TitleDetails, text: str) -> TitleDetails:
    try:
        exact = {
            name: _checked(value, getattr(details, name))
            for name, value in json.loads(text).items()
        }
        return replace(details, **exact)
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise DamagedRecord(_("Field 969 $f is damaged. Remove that subfield.")) from error


def _checked(value: Any, like: object) -> Any:
    if isinstance(like, str):
        return "\n".join(map(clean, value.splitlines()))
    return range(1000).index(value)


def _details(record: Record) -> TitleDetails:
    field = record.get("245") or Field("245")
    marked = _title_text(field)
    title = _unmarked(marked)
    fixed = control(record, "008").ljust(40)
    return TitleDetails(
        title=title,
        nonfiling_characters=_nonfiling(marked, title, field.indicator2),
        other_titles="\n".join(each for each in _other_titles(record) if each != title),
        issn=_issn(record),
        language=_language([fixed[35:38], *values(record, "041", "a")]),
        publisher=_publisher(record),
        call_number=_call_number(record),
        frequency=_trimmed(next(iter(values(record, "310", "a")), "")),
        frequency_code=fixed[18] if "a" <= fixed[18] <= "z" else "",
    )


def _trimmed(text: str) -> str:
    """Remove the closing punctuation that leads on to the next part of a catalogue card."""
    text = " ".join(text.split()).rstrip(" /:;,=")
    if text.endswith(".") and not _ENDS_IN_ABBREVIATION.search(text[-12:]):
        return text[:-1].rstrip()
    return text


def _unmarked(text: str) -> str:
    return " ".join(_NON_SORTING.sub(r"\1\2", text).replace("¬", "").split())


def _title_text(field: Field) -> str:
    text = ""
    for code, value in field.subfields:
        if code == "h" and text and value.endswith(tuple(":;=")):
            text += f" {value[-1]}"
        elif code in ("a", "b", "n", "p") and value:
            if text and not text.endswith(tuple(".,:;=/")) and not value.startswith(tuple(":;=(")):
                text += " :" if code == "b" else "."
            text += f" {value}"
    return _trimmed(text)


def _nonfiling(marked: str, title: str, indicator: str) -> int:
    if found := _NON_SORTING.match(marked):
        count = len(found[1] or found[2] or "")
        count += title[count : count + 1] == " "
    else:
        # The indicator counts an accent as a character of its own.
        stated = int(indicator) if indicator in tuple("123456789") else 0
        count = len(unicodedata.normalize("NFC", unicodedata.normalize("NFD", title)[:stated]))
    splits_a_word = count and title[count - 1 : count + 1].isalnum()
    return 0 if splits_a_word or count >= len(title) else count


def _other_titles(record: Record) -> list[str]:
    fields = sorted(record.get_fields(*OTHER_TITLE_TAGS), key=lambda field: field.tag == "880")
    return list(dict.fromkeys(filter(None, map(other_title, fields))))


def other_title(field: Field) -> str:
    is_title = field.tag != "880" or (field.get("6") or "").startswith("245")
    return _unmarked(_title_text(field)) if is_title else ""


def _issn(record: Record) -> str:
    shaped = (found for value in values(record, "022", "a") for found in _ISSN.findall(value))
    return next(filter(None, map(valid_issn, shaped)), "")


def _language(candidates: list[str]) -> str:
    codes = (each[:3].lower() for each in candidates)
    return next((code for code in codes if re.fullmatch("[a-z]{3}", code) and code != "und"), "")


def publisher_field(record: Record) -> Field | None:
    """Return the current publisher's field, which has first indicator 3 or else comes last."""
    fields = [each for each in record.get_fields("264") if each.indicator2 in "1 "]
    named = [each for each in record.get_fields("260") + fields if each.get("b")]
    current = [each for each in named if each.indicator1 == "3"] or named
    return current[-1] if current else None


def _publisher(record: Record) -> str:
    if not (field := publisher_field(record)):
        return ""
    name = _trimmed(_unmarked(field.get("b") or ""))
    if name.count("[") != name.count("]") or re.fullmatch(r"\[[^][]*\]", name):
        name = _trimmed(name.replace("[", "").replace("]", ""))
    return "" if name.lower() in ("s.n.", "s. n.", "publisher not identified") else name


def _call_number(record: Record) -> str:
    for tag, codes in (OWN_CALL_NUMBERS | _CLASS_NUMBERS).items():
        for field in record.get_fields(tag):
            parts = field.get_subfields(*codes)
            if tag in _CLASS_NUMBERS:
                # A repeated $a is an alternative class, not a continuation.
                parts = [field.get(code) or "" for code in codes]
            number = " ".join(" ".join(parts).split())
            if number and number.upper() != "ISSN RECORD":
                return number
    return ""
