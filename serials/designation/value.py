import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from serials import prediction

MAIN, SUPPLEMENT, INDEX = "853", "854", "855"
NUMBERING, CHRONOLOGY = "abcdef", "ijkl"
_LONGEST_SPAN = 400
_HALF_A_MONTH = datetime.timedelta(days=14)
_A_MONTH = datetime.timedelta(days=31)
_NEARLY_A_YEAR = datetime.timedelta(days=350)
_SPAN = re.compile(r"(\d{1,9})\s*[/-]\s*(?:\d+\s*/\s*)*(\d{1,9})", re.ASCII)
_NUMBER = re.compile(r"(?<![0-9])[0-9]{1,9}(?![0-9])")


Numbers = tuple[str, ...]


@dataclass(frozen=True)
class Designation:
    """A designation holds the numbering and chronology that an issue's cover states.

    `values` is keyed by MARC 863 subfield: {"a": "12", "b": "3", "i": "2027", "j": "03"}.
    """

    values: Mapping[str, str]
    unit: str = MAIN
    # Unless the issue was `predicted`, its date may be a guess or the day of typing.
    date: datetime.date | None = None
    predicted: bool = False
    # The id of the pattern tells one run of supplements or indexes from another.
    series: int | None = None

    @cached_property
    def numbering(self) -> Numbers:
        return self._levels(NUMBERING)

    @cached_property
    def numbers(self) -> list[Numbers]:
        """List the single issues covered: no. 3/4 gives two. Unnumbered ones go by date."""
        levels = self.numbering or self._levels(CHRONOLOGY)
        span = _SPAN.fullmatch(levels[-1]) if levels and not levels[-1].isdecimal() else None
        if span and "/" in levels[-1] and int(span[2]) < int(span[1]):
            # v.5/6:no.12/1 is the last issue of one volume and the first of the next.
            return [tuple(level.split("/")[end].lstrip("0") for level in levels) for end in (0, -1)]
        if not span or not 0 < int(span[2]) - int(span[1]) < _LONGEST_SPAN:
            return [levels] if levels else []
        return [(*levels[:-1], str(n)) for n in range(int(span[1]), int(span[2]) + 1)]

    def _levels(self, codes: str) -> Numbers:
        return tuple(self.values[code].lstrip("0") for code in codes if self.values.get(code))

    def numbers_at(self, code: str) -> list[int]:
        """Return the whole numbers that one subfield holds: 07/08 gives 7 and 8."""
        return [int(number) for number in _NUMBER.findall(self.values.get(code, ""))]

    @cached_property
    def years(self) -> list[int]:
        return prediction.years_in(self.values.get("i", ""))

    @cached_property
    def cover_date(self) -> datetime.date | None:
        """Return the first day of the year, season, month or day that the cover names."""
        return prediction.earliest_date(self.values)

    @property
    def run(self) -> tuple[str, int | None]:
        return self.unit, None if self.unit == MAIN else self.series

    @property
    def volume(self) -> str:
        """Name the volume to bind the issue in: the top of two levels, or else the year."""
        if "a" in self.values and "b" in self.values:
            return self.values["a"]
        return self.values.get("i", str(self.date.year) if self.date else "")

    @property
    def sort_key(self) -> str:
        """Return the key that orders issues within one era of a title's numbering (`eras_of`)."""
        values = dict(self.values)
        if "a" in values and "i" in values and "b" not in values:
            # Numbers with no volume may start again each year, so the year stands in for one.
            values |= {"a": values["i"], "b": values["a"]}
        return prediction.sort_key(values)

    @property
    def number_key(self) -> str:
        """Sorts by the numbering alone."""
        return prediction.sort_key({code: self.values.get(code, "") for code in NUMBERING})

    def shares_a_number_with(self, other: "Designation") -> bool:
        return self.run == other.run and not set(self.numbers).isdisjoint(other.numbers)

    def is_same_issue(self, other: "Designation", *, by_date: bool = False) -> bool:
        """Say whether both issues have the same number in the same year.

        With `by_date`, for numbers that repeat within a year, predicted issues must share their
        date.
        """
        if not self.shares_a_number_with(other):
            return False
        if by_date and self.predicted and other.predicted:
            return self.date == other.date
        if self.values.get("i") and other.values.get("i"):
            return self.values["i"][:4] == other.values["i"][:4]
        return not (self.date and other.date) or abs(self.date - other.date) < _NEARLY_A_YEAR

    def differs_only_in_volume(self, other: "Designation") -> bool:
        """The same number on the same day is one issue, whose volume somebody has mistyped."""
        has_volumes = len(self.numbering) == len(other.numbering) > 1
        is_alike = self.run == other.run and self.date == other.date
        return has_volumes and is_alike and self.numbering[1:] == other.numbering[1:]

    def is_same_but_for_a_volume(self, other: "Designation") -> bool:
        """No. 7 and v.3 no.7 of about the same date are one issue, with its volume left out."""
        short, full = sorted((self, other), key=lambda each: len(each.numbering))
        if not short.numbering or len(full.numbering) != len(short.numbering) + 1:
            return False
        if self.run != other.run or not (self.date and other.date) or self.contradicts(other):
            return False
        is_near = abs(self.date - other.date) <= _A_MONTH
        return is_near and any(numbers[1:] in short.numbers for numbers in full.numbers)

    def contradicts(self, other: "Designation") -> bool:
        """Say whether the two covers give dates that have no year, month or day in common."""
        pairs = ((set(self.numbers_at(code)), other.numbers_at(code)) for code in "ijk")
        return any(own and theirs and own.isdisjoint(theirs) for own, theirs in pairs)

    @property
    def lead(self) -> datetime.timedelta:
        """How long after the start of its cover period it is dated; before, if negative."""
        if self.date and self.cover_date and "j" in self.values:
            return self.date - self.cover_date
        return datetime.timedelta()

    def moved_to(self, day: datetime.date) -> "Designation":
        """Give the issue this date, and the cover date that goes with it, at the same levels."""
        cover = day - self.lead
        if "j" in self.values and "k" not in self.values:
            cover += _HALF_A_MONTH
        is_season = max(self.numbers_at("j"), default=0) > 12
        month = 21 + (cover.month - 3) % 12 // 3 if is_season else cover.month
        dated = {"i": str(cover.year), "j": f"{month:02}", "k": f"{cover.day:02}"}
        values = {code: dated.get(code, value) for code, value in self.values.items()}
        moved = replace(self, values=values, date=day)
        return (
            replace(moved, date=moved.cover_date + self.lead)
            if "j" in values and moved.cover_date
            else moved
        )

    def joined_with(self, last: "Designation") -> "Designation":
        """Return the double issue from this one to `last`, such as no. 7/8 (July/Aug.)."""
        return replace(self, values={code: self._through(last, code, "/") for code in self.values})

    def half(self, which: int) -> "Designation":
        """The first (0) or second (1) issue of a double one. A split year stays as it is."""
        crosses_new_year = self.numbers_at("j")[:1] > self.numbers_at("j")[-1:]
        values = {
            code: value if code == "i" and not crosses_new_year else value.split("/")[-which]
            for code, value in self.values.items()
        }
        half = replace(self, values=values)
        return (
            replace(half, date=half.cover_date + self.lead)
            if half.cover_date and "j" in values
            else half
        )

    def _through(self, last: "Designation", code: str, mark: str) -> str:
        first, final = self.values[code], last.values.get(code, self.values[code])
        if first == final:
            return first
        return mark.join(dict.fromkeys([first.split("/")[0], final.split("/")[-1]]))

    @staticmethod
    def spanning(parts: Sequence["Designation"]) -> "Designation":
        """Return the designation of these issues' bound volume, such as v.5:no.1-2,4-12 (2027)."""
        first, last = parts[0], parts[-1]
        values = {code: first._through(last, code, "-") for code in "abi" if code in first.values}
        lowest = "b" if "b" in values else "a"
        if lowest in values and len({part.volume for part in parts}) == 1:
            values[lowest] = _with_gaps(parts) or values[lowest]
        elif "b" in values and "-" in values.get("a", "") and "-" not in values["b"]:
            values["b"] = f"{values['b'].split('/')[0]}-{values['b'].split('/')[-1]}"
        return replace(first, values=values, predicted=False)


def _with_gaps(parts: Sequence[Designation]) -> str:
    """List the numbers as 6,10-11; give nothing unless they are plain, on one or two levels."""
    covered = [each for part in parts for each in part.numbers or [()]]
    if not all(0 < len(each) <= 2 and each[-1].isdecimal() for each in covered):
        return ""
    numbers = sorted({int(each[-1]) for each in covered})
    runs = [
        [n for _place, n in run]
        for _key, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    ]
    return ",".join("-".join(map(str, dict.fromkeys([run[0], run[-1]]))) for run in runs)
