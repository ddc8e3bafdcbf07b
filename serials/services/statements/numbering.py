"""How a run of issues is counted and captioned, whether by a pattern, a Schedule or neither."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from serials.exchange.marc.patterns import stored_subfields
from serials.models import Schedule
from serials.prediction import (
    ALTERNATIVE,
    CHRONOLOGY,
    ENUMERATION,
    Caption,
    Pattern,
    PatternError,
    parse_pattern,
    read_captions,
    write_subfields,
)

Values = Mapping[str, str]
_NO_CAPTION = "(*)"
_DATES = "$i (year) $j (month) $k (day)"
_CALENDAR_SIZES = {"month": 12, "season": 4}


@dataclass(frozen=True, eq=False)
class Numbering:
    captions: tuple[Caption, ...]
    # The $o of a supplement or index, such as "Buyers' guide".
    unit_name: str = ""
    source: str = ""
    # A Schedule's 2027-2028 is one year and not a range.
    has_ranges: bool = True
    # Under a learned pattern every issue that came out is known, whatever its volume should hold.
    is_learned: bool = False

    @cached_property
    def levels(self) -> tuple[Caption, ...]:
        """What is counted, from the top: the numbers, or else the dates."""
        main = [each for each in self.captions if not each.is_alternative]
        return (
            tuple(each for each in main if each.code in ENUMERATION)
            or tuple(each for each in self.captions if each.code in ALTERNATIVE)
            or tuple(each for each in main if each.code in CHRONOLOGY)
        )

    @cached_property
    def is_dated(self) -> bool:
        return all(each.unit for each in self.levels)

    @cached_property
    def year_code(self) -> str:
        return next((each.code for each in reversed(self.captions) if each.unit == "year"), "i")

    @cached_property
    def text(self) -> str:
        named = [("o", self.unit_name)] if self.unit_name else []
        return write_subfields([*((each.code, each.text) for each in self.captions), *named])

    @cached_property
    def series(self) -> tuple[object, ...]:
        """Equal for captions that count alike, such as "v." and "Vol.", but not "new ser.:v."."""
        words = (each.text.casefold().rpartition(":") for each in self.levels)
        initials = [(label, word[:1]) for label, _, word in words]
        return self.unit_name, *zip((each.unit for each in self.levels), initials, strict=True)

    @cached_property
    def rule(self) -> Pattern | None:
        with suppress(PatternError):
            return parse_pattern(self.source) if self.source else None
        return None

    def size(self, level: int) -> int | None:
        caption = self.levels[level]
        return _CALENDAR_SIZES.get(caption.unit) if caption.unit else caption.size


@lru_cache(maxsize=1024)
def of_pattern(text: str, is_learned: bool = False) -> Numbering:
    pairs = stored_subfields(text) if text else []
    captions = read_captions(pairs)
    if any("^" in each.text for each in captions):
        captions = tuple(map(_without_template, captions))
    return Numbering(captions, dict(pairs).get("o", ""), text, is_learned=is_learned)


def _without_template(caption: Caption) -> Caption:
    """Aleph's "Vol. ^," brings punctuation that would dangle once a level is dropped."""
    word = f"({caption.unit})" if caption.unit else caption.text.partition("^")[0].strip(" ,:;(/")
    return replace(caption, text=word or _NO_CAPTION)


def of_schedule(schedule: Schedule, default_description: str) -> Numbering:
    template = schedule.description or default_description

    def word_before(mark: str, usual: str) -> str:
        found = re.search(rf"(?<![$\w])([^\W\d_]+\.?) ?\${mark}", template)
        return found[1] if found else usual

    restarts = schedule.issues_per_cycle == schedule.issues_per_volume
    number = Caption(
        "b" if schedule.volume else "a",
        word_before("I", "no."),
        units=str(schedule.issues_per_volume if schedule.volume else schedule.issues_per_cycle),
        continuity="r" if restarts or not schedule.volume else "c",
    )
    volume = [Caption("a", word_before("V", "v."))] if schedule.volume else []
    return Numbering((*volume, number, Caption("i", "(year)", "year")), has_ranges=False)


def for_values(values: Values, own: Numbering | None) -> Numbering:
    """The title's own captions if they fit, else the usual ones."""
    if own and own.levels and values.get(own.levels[0].code):
        return own
    if values.get("b"):
        top = "(year)" if values.get("a") == values.get("i") else "v."
        return of_pattern(f"$a {top} $b no. {'$c pt. ' if values.get('c') else ''}{_DATES}")
    # A lone number may be a volume or an issue, so it gets no caption.
    return of_pattern(f"$a {_NO_CAPTION} {_DATES}" if values.get("a") else _DATES)
