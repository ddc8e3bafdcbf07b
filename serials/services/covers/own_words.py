"""Reading a cover as its title means it, where that is not what the words usually mean."""

from contextlib import suppress
from dataclasses import replace

from serials.designation import Designation
from serials.models import Issue, Title, Unit
from serials.prediction import Cover, CoverNumber, PatternError, read_cover


def as_the_title_means(cover: Cover, title: Title, model: Issue | None) -> Cover:
    if cover.unit != Unit.MAIN or not model:
        return cover
    if hasattr(title, "schedule"):
        names = title.schedule.issue_names.splitlines()
        go_with_numbers = len(names) == title.schedule.issues_per_cycle
        return _name_as_number(cover, names) if go_with_numbers else cover
    is_monthly = 0 < max(model.designation.numbers_at("j"), default=0) <= 12
    return _number_as_month(cover) if is_monthly and not model.designation.numbering else cover


def _name_as_number(cover: Cover, names: list[str]) -> Cover:
    """Where a Schedule calls its first issue Winter, that word is a number and not a date."""
    typed = _months(cover)
    numbers = [n for n, name in enumerate(names, 1) if typed & _months_named(name)]
    if not numbers or "k" in cover.chronology:
        return cover
    value = "/".join(dict.fromkeys(map(str, (numbers[0], numbers[-1]))))
    if not cover.numbers or cover.numbers[-1].role == "volume":
        cover = replace(cover, numbers=(*cover.numbers, CoverNumber(value, role="number")))
    if cover.numbers[-1].value != value:
        return cover
    return replace(cover, chronology={c: v for c, v in cover.chronology.items() if c != "j"})


def _months(cover: Cover) -> set[int]:
    return set(Designation(cover.chronology).numbers_at("j"))


def _months_named(name: str) -> set[int]:
    with suppress(PatternError):
        return _months(read_cover(name))
    return set()


def _number_as_month(cover: Cover) -> Cover:
    """On a title that has dates and no numbers, 4/2027 is April."""
    if len(cover.numbers) != 1 or cover.numbers[0].caption or "j" in cover.chronology:
        return cover
    parts = cover.numbers[0].value.split("/")
    if not all(part.isdecimal() and 1 <= int(part) <= 12 for part in parts):
        return cover
    month = "/".join(part.zfill(2) for part in parts)
    return replace(cover, numbers=(), chronology={**cover.chronology, "j": month})
