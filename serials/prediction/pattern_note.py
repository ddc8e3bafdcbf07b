"""This module reads and writes the rules that MARC has no code for, as clauses of the note ($n).

The clauses are plain English, so that the field stays valid and people in other systems can
read them: "$n every 4 weeks; not on public holidays in DE-BY".
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_WEEKS = re.compile(r"every ([34]|three|four) weeks\.?", re.IGNORECASE)
_HOLIDAYS = re.compile(r"not on public holidays in ([^-]+?)(?:-(.+?))?\.?", re.IGNORECASE)


@dataclass(frozen=True)
class Note:
    """Holds a step in weeks, whose public holidays are skipped, and the note's other clauses."""

    weeks: int = 0
    country: str = ""
    region: str = ""
    remarks: tuple[str, ...] = ()

    def __str__(self) -> str:
        place = "-".join(filter(None, (self.country, self.region)))
        weeks = [f"every {self.weeks} weeks"] if self.weeks else []
        holidays = [f"not on public holidays in {place}"] if self.country else []
        return "; ".join([*weeks, *holidays, *self.remarks])


def read_note(pairs: Iterable[tuple[str, str]]) -> Note:
    weeks, country, region, remarks = 0, "", "", []
    clauses = (clause for code, value in pairs if code == "n" for clause in value.split(";"))
    for clause in filter(None, map(str.strip, clauses)):
        if found := _WEEKS.fullmatch(clause):
            weeks = 3 if found[1].lower() in ("3", "three") else 4
        elif found := _HOLIDAYS.fullmatch(clause):
            country, region = found[1].upper(), found[2] or ""
        else:
            remarks.append(clause)
    return Note(weeks, country, region, tuple(remarks))
