"""This module reads and writes the answers on numbering and dating: captions, $u, $v and $x."""

from ..month_arithmetic import SEASONS, first_month, season_of
from . import calendar
from .marc_field import Answers, Field

_DATE_UNITS = {
    "": (),
    "year": ("year",),
    "month": ("year", "month"),
    "season": ("year", "season"),
    "day": ("year", "month", "day"),
}
_SEASON_STARTS = {str(season): f"{first_month(season):02}" for season in SEASONS}


def roles(pattern: Field) -> dict[str, str]:
    """Says which subfield holds each of volume, number, running, year, month, season and day."""
    captions = pattern.captions
    codes = {each.unit: each.code for each in captions if each.unit}
    counted = [each.code for each in captions if not each.unit and each.code in "abcdef"]
    if counted[:2] == ["a", "b"]:
        codes |= {"volume": "a", "number": "b"}
    elif counted:
        codes["number"] = counted[0]
        if any(each.code == "a" and each.unit == "year" for each in captions):
            codes["year_volume"] = "a"
    if pattern.get("g"):
        codes["running"] = "g"
    return codes


def read(pattern: Field) -> Answers:
    codes = roles(pattern)
    number = next((each for each in pattern.captions if each.code == codes.get("number")), None)
    size = number.size if number else None
    style = next((role for role in ("volume", "year_volume", "number") if role in codes), "")
    changes = [point.strip() for point in pattern.get("x").split(",")]
    months = sorted(
        {_SEASON_STARTS.get(point, point[:2]) for point in changes} & {*calendar.MONTHS}
    )
    counts = calendar.issues_in_a_year(calendar.read(pattern))
    return {
        "numbering": style,
        "volume_caption": pattern.get("a") if style == "volume" else "",
        "number_caption": number.text if number else "",
        "running_caption": pattern.get("g"),
        "per_volume": size,
        "continuous": bool(number and number.continuity == "c"),
        "volume_months": months,
        "double_numbers": bool(
            counts and size and counts[0] != counts[1] == size * max(len(months), 1)
        ),
        "dated_by": next(
            (unit for unit in ("day", "season", "month", "year") if unit in codes), ""
        ),
    }


def write(pattern: Field, before: Field, changed: Answers) -> None:
    earlier = read(before)
    if "frequency" in changed and earlier["dated_by"] == _usual_dating(before):
        changed = {"dated_by": _usual_dating(pattern)} | changed
    answers = earlier | changed
    if "numbering" in changed or answers["dated_by"] != earlier["dated_by"]:
        _write_structure(pattern, earlier, answers)
    codes = roles(pattern)
    for role in ("volume", "number"):
        if f"{role}_caption" in changed and role in codes:
            pattern.put(codes[role], changed[f"{role}_caption"] or "(*)")
    if "running_caption" in changed:
        pattern.put("g", changed["running_caption"])
    if "volume_months" in changed:
        seasonal = answers["dated_by"] == "season"
        points = [
            str(season_of(int(month))) if seasonal else month for month in changed["volume_months"]
        ]
        pattern.put("x", ",".join(dict.fromkeys(points)))
    if answers["numbering"] in ("volume", "year_volume"):
        _write_volume(pattern, before, answers, changed)


def _usual_dating(pattern: Field) -> str:
    frequency = calendar.FREQUENCY_ANSWERS.get(calendar.frequency_of(pattern))
    return (frequency and frequency.dated_by) or "month"


def _write_structure(pattern: Field, earlier: Answers, answers: Answers) -> None:
    style, codes = answers["numbering"], roles(pattern)
    dates_lead = not earlier["numbering"] and "a" in codes.values()
    if dates_lead or answers["dated_by"] != earlier["dated_by"]:
        for caption in pattern.captions:
            if caption.unit and not (caption.code == "a" and "year_volume" in codes):
                pattern.remove(caption.code)
        for code, unit in zip("ijk", _DATE_UNITS[answers["dated_by"]], strict=False):
            pattern.put(code, f"({unit})")
    if style != earlier["numbering"]:
        number = answers["number_caption"] or "no."
        top = {
            "volume": answers["volume_caption"] or "v.",
            "year_volume": "(year)",
            "number": number,
        }
        has_two_levels = style in ("volume", "year_volume")
        pattern.put("a", top.get(style, ""))
        pattern.put("b", number if has_two_levels else "")
        if not has_two_levels:
            pattern.remove("x")


def _write_volume(pattern: Field, before: Field, answers: Answers, changed: Answers) -> None:
    code = roles(pattern)["number"]
    if "continuous" in changed or "numbering" in changed:
        pattern.qualify(code, "v", "c" if answers["continuous"] else "r")
    usual, was_usual = _usual_size(pattern, answers), _usual_size(before, read(before))
    if "per_volume" in changed:
        pattern.qualify(code, "u", str(changed["per_volume"] or ""))
    elif usual and ("numbering" in changed or usual != was_usual):
        # The count follows the other answers for as long as staff have not set one of their own.
        follows = answers["per_volume"] in (None, was_usual) or "double_numbers" in changed
        if follows or "frequency" in changed:
            pattern.qualify(code, "u", str(usual))


def _usual_size(pattern: Field, answers: Answers) -> int | None:
    counts = calendar.issues_in_a_year(calendar.read(pattern))
    if not counts:
        return None
    return counts[1 if answers["double_numbers"] else 0] // max(len(answers["volume_months"]), 1)
