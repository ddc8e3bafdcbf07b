"""Putting a typed cover's numbers and dates on the levels that its title is numbered by."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from django.utils import timezone
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.designation import Designation
from serials.designation.value import NUMBERING
from serials.prediction import (
    Cover,
    PatternError,
    read_captions,
    read_cover,
    read_subfields,
    write_subfields,
)

_DATE_CODES = {"year": "i", "month": "j", "season": "j", "day": "k"}
_USUAL_WORDS = {"a": "v.", "b": "no."}
# A longer run of figures is a barcode that was not found.
_LONGEST_NUMBER = 5


def understood(text: str) -> Cover:
    """Read the text as a cover, or refuse and say how to mend it."""
    try:
        cover = read_cover(text)
    except PatternError as error:
        raise Refusal(error.message, field="cover") from error
    if not any(number.role for number in cover.numbers):
        too_long = [n.value for n in cover.numbers if len(n.value.split("/")[0]) > _LONGEST_NUMBER]
        if strange := [*cover.unread, *too_long]:
            message = _("“%(words)s” is no number or date. Type a cover as v.5 no.3 March 2027.")
            raise Refusal(message % {"words": " ".join(strange)}, field="cover")
    return cover


@dataclass(frozen=True)
class Reading:
    """A cover, beside the captions of its title; these are empty if the title has none yet."""

    text: str
    cover: Cover
    captions: str

    @cached_property
    def _own_levels(self) -> list[str]:
        captions = read_captions(read_subfields(self.captions)) if self.captions else ()
        return [
            c.code for c in captions if c.code in NUMBERING and not (c.unit or c.is_alternative)
        ]

    @cached_property
    def _dated_levels(self) -> dict[str, str]:
        """Levels of the numbering that hold a date, as where the year is the volume."""
        captions = read_captions(read_subfields(self.captions)) if self.captions else ()
        return {
            c.code: _DATE_CODES[c.unit]
            for c in captions
            if c.code in NUMBERING and c.unit in _DATE_CODES
        }

    @cached_property
    def codes(self) -> list[str]:
        """The level of each typed number. With fewer than the title has, "4" is the issue's."""
        typed, own = self.cover.numbers, self._own_levels
        if not typed or len(typed) > len(own):
            return list(NUMBERING[: len(typed)])
        role = typed[0].role
        skipped = {"volume": 0, "part": len(own) - len(typed)}.get(
            role, int(len(typed) == 1 or role == "number")
        )
        return own[min(skipped, len(own) - len(typed)) :][: len(typed)]

    @property
    def is_numbered_anew(self) -> bool:
        return not self.captions or len(self.cover.numbers) > len(self._own_levels)

    @property
    def levels_above(self) -> list[str]:
        """The title's levels that the cover leaves out above its own numbers."""
        return [code for code in self._own_levels if self.codes and code < self.codes[0]]

    @property
    def names_only_a_volume(self) -> bool:
        return len(self._own_levels) > 1 and self.codes == self._own_levels[:1]

    @cached_property
    def numbers(self) -> dict[str, str]:
        return {code: each.value for code, each in zip(self.codes, self.cover.numbers, strict=True)}

    @cached_property
    def year_as_number(self) -> dict[str, str]:
        """The cover's year, on the level of the numbering that holds it."""
        year = self.cover.chronology.get("i")
        return {code: year for code, own in self._dated_levels.items() if year and own == "i"}

    def dates(self, near: date | None = None) -> Designation:
        """The cover's dates. A month without a year gets the year that is nearest to this day."""
        dates, near = dict(self.cover.chronology), near or timezone.localdate()
        if "j" not in dates or "i" in dates:
            return Designation(dates)
        months = Designation(dates).numbers_at("j")
        turns = months[:1] > months[-1:]
        years = (
            Designation({"i": f"{year}/{year + 1}" if turns else str(year), **dates})
            for year in (near.year, near.year - 1, near.year + 1)
        )
        return min(years, key=lambda each: abs((each.cover_date or near) - near))

    def day(self, near: date | None = None) -> date | None:
        """The cover's date. Of a bare year, the day that is nearest to today."""
        dates = self.dates(near)
        if not dates.cover_date or "j" in dates.values:
            return dates.cover_date
        # A split year such as 2026/27 ends in the summer.
        end = date(dates.years[-1], *((6, 30) if len(dates.years) > 1 else (12, 31)))
        return min(max(timezone.localdate(), dates.cover_date), end)

    def values(self, near: date | None = None) -> dict[str, str]:
        dates = dict(self.dates(near).values)
        running = {"g": self.cover.running.value} if self.cover.running else {}
        if self.is_numbered_anew:
            return self.numbers | running | dates
        as_levels = {code: dates[own] for code, own in self._dated_levels.items() if own in dates}
        unused = {own for own in self._dated_levels.values() if f"${own}" not in self.captions}
        kept = {code: value for code, value in dates.items() if code not in unused}
        return dict(sorted((self.numbers | as_levels | running | kept).items()))

    def without_captions(self) -> "Reading":
        return replace(self, captions="")

    def typed_captions(self) -> str:
        """Captions in the cover's own words, for a title that has none that fit."""
        usual = _USUAL_WORDS if len(self.numbers) > 1 else {"a": "no."}
        numbers = zip(self.codes, self.cover.numbers, strict=True)
        pairs = [(code, each.caption or usual.get(code, "pt.")) for code, each in numbers]
        if self.cover.running:
            pairs.append(("g", self.cover.running.caption or "no."))
        is_season = max(self.dates().numbers_at("j"), default=0) > 12
        dated = {"i": "(year)", "j": "(season)" if is_season else "(month)", "k": "(day)"}
        return write_subfields([*pairs, *((code, dated[code]) for code in self.dates().values)])
