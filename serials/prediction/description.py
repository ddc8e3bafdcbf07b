"""This module words an issue's description, such as v.4:no.7 (2027:July/Aug.)."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache

from .captions import (
    CAPTION_CODES,
    CHRONOLOGY,
    UNIT_ALONE,
    UNIT_IN_BRACKETS,
    Caption,
    read_captions,
)
from .errors import PatternError
from .month_names import chronology_names
from .numerals import ordinal_ending
from .subfields import read_subfields

Pairs = tuple[tuple[str, str], ...]
_SHOWN_CODES = frozenset(CAPTION_CODES + "ot")
_HIDDEN = re.compile(r"\(.*\)|\*|")
_SMALL_NUMBER = re.compile(r"(?<!\d)\d{1,2}(?!\d)")
_WHOLE_NUMBER = re.compile(r"(?<![^/-])\d{1,9}(?![^/-])")
_MOST_REMEMBERED = 500


def describe(captions: str, values: Mapping[str, str], language: str = "eng") -> str:
    """Describe one issue under 853 text, which may be incomplete or empty."""
    pairs: Pairs = ()
    with suppress(PatternError):
        pairs = tuple(read_subfields(captions))
    given = {code: str(value or "").strip() for code, value in values.items()}
    shown = {code: value for code, value in given.items() if value and code in _SHOWN_CODES}
    return layout_for(pairs, frozenset(shown), language).describe(shown)


class _Wording(dict[str, str]):
    """Remembers how each value reads, so that the common case is one look-up."""

    def __init__(self, word: Callable[[str], str]) -> None:
        self.word = word

    def __missing__(self, value: str) -> str:
        worded = self.word(value)
        if len(self) < _MOST_REMEMBERED:
            self[value] = worded
        return worded


class Layout:
    """Compiles the captions to a %-template for issues that have the subfields `codes`."""

    def __init__(self, pairs: Pairs, codes: frozenset[str], language: str) -> None:
        uncaptioned = codes.intersection(CAPTION_CODES).difference(dict(pairs))
        every = read_captions((*pairs, *((code, "") for code in sorted(uncaptioned))))
        captions = [caption for caption in every if caption.code in codes]
        self.names = chronology_names(language)
        self.english = self.names is chronology_names("eng")
        self.dates: list[Caption] = []
        self.wordings: list[tuple[str, _Wording]] = []
        if any("^" in value for code, value in pairs if code in CAPTION_CODES):
            body = _joined(_as_template(caption) for caption in captions)
        else:
            body = self._as_marc(captions)
        self.template = " ".join(filter(None, [body, *_unit_and_copy(dict(pairs), codes)]))
        self._choose_wordings(captions)
        self.date_template = self._date_template()
        self.whole = self.template.replace("%(date)s", self.date_template)
        self.leading = [caption.code for caption in self.dates[:-1]]

    def describe(self, values: Mapping[str, str]) -> str:
        shown = dict(values)
        for code, wording in self.wordings:
            shown[code] = wording[shown[code]]
        for code in self.leading:
            if "/" in values[code]:
                return self.template % (shown | {"date": self._straddling(values, shown)})
        return self.whole % shown

    def _straddling(self, values: Mapping[str, str], shown: Mapping[str, str]) -> str:
        """Words a date such as 2026:Dec./2027:Jan. if its levels pair off, or else as it stands."""
        codes = [caption.code for caption in self.dates]
        split = next(index for index, code in enumerate(codes) if "/" in values[code])
        if any(values[code].count("/") != 1 for code in codes[split:]):
            return self.date_template % shown
        first, last = dict(shown), dict(shown)
        wordings = dict(self.wordings)
        for code in codes[split:]:
            ends = values[code].split("/")
            first[code], last[code] = (wordings[code][e] if code in wordings else e for e in ends)
        return f"{self.date_template % first}/{self._date_template(split) % last}"

    def _as_marc(self, captions: list[Caption]) -> str:
        dates = [caption for caption in captions if caption.unit or caption.code in CHRONOLOGY]
        numbers = [caption for caption in captions if caption not in dates and caption.code != "m"]
        if _year_is_volume(dates, numbers):
            numbers.insert(0, dates.pop(0))
        self.dates = dates
        primary = ":".join(_labelled(each) for each in numbers if not each.is_alternative)
        alternative = ":".join(_labelled(each) for each in numbers if each.is_alternative)
        enumeration = "=".join(filter(None, [primary, alternative]))
        other_year = [_labelled(caption) for caption in captions if caption.code == "m"]
        chronology = "=".join(["%(date)s"] * bool(dates) + other_year)
        if enumeration and chronology:
            return f"{enumeration} ({chronology})"
        return enumeration or chronology

    def _date_template(self, skip: int = 0) -> str:
        text = ""
        for index, caption in enumerate(self.dates[skip:], skip):
            joint = ":" if text and not self._precedes_day(self.dates[index - 1]) else ""
            text += joint + _labelled(caption)
        return text

    def _precedes_day(self, caption: Caption) -> bool:
        following = self.dates[self.dates.index(caption) + 1 :] if caption in self.dates else []
        return caption.unit == "month" and bool(following) and following[0].unit == "day"

    def _choose_wordings(self, captions: list[Caption]) -> None:
        word: Callable[[str], str]
        for caption in captions:
            if caption.unit in ("month", "season"):
                word = self._name_before_day if self._precedes_day(caption) else self._name
            elif caption.unit in ("day", "week"):
                word = _unpadded
            elif caption.text.startswith("+"):
                word = self._ordinal
            else:
                continue
            self.wordings.append((caption.code, _Wording(word)))

    def _name(self, value: str) -> str:
        return _SMALL_NUMBER.sub(lambda code: self.names.get(int(code[0]), code[0]), value)

    def _name_before_day(self, value: str) -> str:
        name = self._name(value)
        return name if name.endswith(".") else f"{name} "

    def _ordinal(self, value: str) -> str:
        return _WHOLE_NUMBER.sub(
            lambda n: n[0] + (ordinal_ending(int(n[0])) if self.english else "."), value
        )


layout_for = lru_cache(maxsize=256)(Layout)


def _year_is_volume(dates: list[Caption], numbers: list[Caption]) -> bool:
    if not dates or not numbers or dates[0].unit != "year" or dates[0].code > numbers[0].code:
        return False
    return len(dates) == 1 or any(caption.unit == "year" for caption in dates[1:])


def _unpadded(value: str) -> str:
    return _SMALL_NUMBER.sub(lambda number: str(int(number[0])), value)


def _labelled(caption: Caption) -> str:
    text, value = caption.text.lstrip("= ").replace("%", "%%"), f"%({caption.code})s"
    if text.startswith("+"):
        label = text[1:].strip()
        return value if _HIDDEN.fullmatch(label) else f"{value} {label}"
    if _HIDDEN.fullmatch(text) or (caption.unit and UNIT_ALONE.fullmatch(text)):
        return value
    if series := re.fullmatch(r"(.*:)\(.*\)", text):
        return series[1] + value
    return text + value if text.rstrip("]").endswith((".", ":", "#")) else f"{text} {value}"


def _as_template(caption: Caption) -> str:
    text = UNIT_IN_BRACKETS.sub("^", caption.text)
    if "^" not in text:
        return _labelled(caption)
    return text.replace("%", "%%").replace("^", f"%({caption.code})s")


def _joined(templates: Iterable[str]) -> str:
    text = ""
    for template in templates:
        text += template if not text or text.endswith(":") else f" {template}"
    return text


def _unit_and_copy(captions: Mapping[str, str], codes: frozenset[str]) -> list[str]:
    parts = []
    if "o" in captions:
        parts.append("%(o)s" if "o" in codes else captions["o"].replace("%", "%%"))
    if "t" in captions and "t" in codes:
        parts.append(_as_template(Caption("t", captions["t"])))
    return parts
