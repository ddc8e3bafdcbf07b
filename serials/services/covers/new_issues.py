"""The issue that a cover stands for: a known one as the cover has it, or one that is new."""

from dataclasses import replace
from datetime import date, timedelta

from django.utils import timezone
from django.utils.text import capfirst

from library.plain_text import one_line
from serials.designation import Designation
from serials.designation.description import LONGEST
from serials.designation.value import NUMBERING
from serials.models import Issue, Pattern, Unit
from serials.services import following, issues
from serials.services.covers.known_issues import KnownIssues
from serials.services.covers.reading import Reading

# A bare number further ahead than this is a running number, and not one of the same volume.
_LONGEST_JUMP = 60
_OUT_OF_TURN = timedelta(days=100)


def as_on_the_cover(named: list[Issue], reading: Reading) -> Issue:
    """The named issues as one, with whatever the cover says differently. Unsaved if it differs."""
    first = named[0]
    known = first.designation.joined_with(named[-1].designation)
    typed, day = reading.values(first.date), reading.day(first.date)
    values = dict(known.values)
    if Designation(values | reading.numbers).numbers != known.numbers and reading.numbers:
        values = _narrowed(known, values | reading.numbers) | reading.numbers
    dates, issue_date = reading.dates(first.date), first.date
    has_months = "j" in values or not first.pattern or first.pattern.learned
    if _is_redated(Designation(values), dates):
        levels = "ijk" if has_months and not hasattr(first.title, "schedule") else "i"
        values = {code: value for code, value in values.items() if code not in "ijk"}
        values |= {
            code: value for code, value in typed.items() if code in levels or code in known.values
        }
        issue_date = (day or first.date) + known.lead
    elif day and "j" in dates.values and "j" not in values and not _lies_in(first.date, dates):
        issue_date = day
    if len(named) == 1 and (values, issue_date) == (first.values, first.date):
        return first
    return _described(first, dict(sorted(values.items())), issue_date, predicted=first.predicted)


def _narrowed(known: Designation, values: dict[str, str]) -> dict[str, str]:
    """No. 7 of an expected 7/8 (July/Aug.) is July's."""
    typed = Designation(values).numbers
    parts = [each for each in _single_issues(known) if each.numbers[0] in typed]
    return dict(parts[0].joined_with(parts[-1]).values) if parts else values


def left_over(known: Designation, arrived: Designation) -> list[Designation]:
    """The numbers of a combined issue that the piece does not have, in whatever volume it says."""
    has = {each[-1] for each in arrived.numbers}
    return [each for each in _single_issues(known) if each.numbers[0][-1] not in has]


def _single_issues(combined: Designation) -> list[Designation]:
    """Take a combined issue apart, with the dates spread evenly. Any other gives nothing."""
    if len(combined.numbers) < 2 or not combined.numbering:
        return []
    first, last = combined.half(0), combined.half(1)
    assert first.date and last.date
    step = (last.date - first.date) / (len(combined.numbers) - 1)
    lowest = max(code for code in NUMBERING if combined.values.get(code))
    between = [
        replace(first, values={**first.values, lowest: own[-1]}).moved_to(first.date + step * place)
        for place, own in enumerate(combined.numbers[1:-1], 1)
    ]
    return [first, *between, last]


def _is_redated(known: Designation, dates: Designation) -> bool:
    shared = [code for code in "jk" if code in known.values and code in dates.values]
    return known.contradicts(dates) or any(
        known.numbers_at(c) != dates.numbers_at(c) for c in shared
    )


def _lies_in(day: date, dates: Designation) -> bool:
    """An issue may be dated a little before its cover's month, or anywhere in its season."""
    start = dates.cover_date or day
    months = 3 if max(dates.numbers_at("j")) > 12 else len(dates.numbers_at("j"))
    return start - timedelta(days=14) <= day < start + timedelta(days=31 * months)


def _described(like: Issue, values: dict[str, str], day: date, *, predicted: bool) -> Issue:
    issue = Issue(
        title=like.title,
        unit=like.unit,
        pattern=like.pattern,
        values=values,
        date=day,
        predicted=predicted,
    )
    issue.description = issues.description_of(issue)
    return issue


def repeated(issue: Issue, reading: Reading) -> Issue:
    """A new issue under a number that has come before."""
    numbering = {code: value for code, value in issue.values.items() if code not in "jk"}
    values = numbering | dict(reading.dates().values)
    return _described(
        issue, values, max(timezone.localdate(), issue.date + timedelta(1)), predicted=True
    )


def supplement(known: KnownIssues, reading: Reading) -> Issue:
    """A supplement or index reads as it was typed, since no captions of the title fit it."""
    day = reading.day() or timezone.localdate()
    text = one_line(reading.text)[:LONGEST]
    return Issue(
        title=known.title,
        unit=known.unit,
        values=reading.values(),
        date=day,
        predicted=False,
        description=capfirst(text) if text.startswith(reading.cover.name) else text,
    )


def unforeseen(known: KnownIssues, model: Issue | None, reading: Reading) -> tuple[Issue, str]:
    """A new issue of the main run, and new captions if it needs them.

    It counts as predicted unless it is a back issue.
    """
    above = _levels_above(known, model, reading) if model else {}
    if above is None:
        reading, above = reading.without_captions(), {}
    captions = reading.typed_captions() if reading.is_numbered_anew else ""
    pattern = Pattern(text=captions) if captions else model.pattern if model else None
    values = dict(sorted((above | reading.values()).items()))
    lead = model.designation.lead if model and model.predicted and "j" in values else timedelta()
    if "k" in values and model and "k" not in model.values:
        lead = timedelta()
    day = reading.day()
    day = day + lead if day else timezone.localdate()
    like = Issue(title=known.title, unit=Unit.MAIN, pattern=pattern)
    issue = _described(like, values, day, predicted=True)
    issue.predicted = not is_back_issue(issue.designation, known)
    if issue.predicted and model and not (captions or reading.day()):
        issue = _described(like, values | _year_after(model, issue), day, predicted=True)
    return issue, captions


def _year_after(model: Issue, issue: Issue) -> dict[str, str]:
    """Supply the year that the clerk left out, on a title that is dated by years alone."""
    before, after = model.designation, issue.designation
    if not before.years or "j" in before.values:
        return {}
    is_new_year = len(after.numbering) == 1 and after.number_key < before.number_key
    year = max(issue.date.year, before.years[-1] + is_new_year)
    if len(before.years) > 1:
        return {"i": before.values["i"]} if before.volume == after.volume else {}
    return {"i": str(year)}


def _levels_above(known: KnownIssues, model: Issue, reading: Reading) -> dict[str, str] | None:
    """Supply the volume that the cover leaves out. None if its number cannot be of any volume."""
    if not reading.levels_above:
        return {}
    above = {
        code: model.values[code].split("/")[-1]
        for code in reading.levels_above
        if code in model.values
    }
    number = next(iter(Designation(reading.numbers).numbers_at(reading.codes[0])), 0)
    last = next(reversed(model.designation.numbers_at(reading.codes[0])), 0)
    day, years = reading.day(), reading.dates().years
    if day and day < model.date - model.designation.lead:
        of_that_year = {
            tuple(each.values.get(code) for code in above)
            for each in known.stored
            if years[0] in each.designation.years
        }
        volume = of_that_year.pop() if len(of_that_year) == 1 else ()
        return {code: value for code, value in zip(above, volume, strict=False) if value}
    if number > last + _LONGEST_JUMP:
        return None
    starts_again = number < last if day else number == 1 < last
    if starts_again and above.get("a", "").isdecimal():
        above["a"] = str(int(above["a"]) + 1)
    return above


def is_back_issue(issue: Designation, known: KnownIssues) -> bool:
    """Say whether it came out before the title's latest issue, by its date or else its number."""
    current = known.latest or next((each for each in known.stored if each.predicted), None)
    if following.is_long_past(issue) and not (current and current.date < (issue.date or date.min)):
        return True
    if not (current and issue.date):
        return False
    latest = current.designation
    is_comparable = bool(issue.numbering) and len(issue.numbering) == len(latest.numbering)
    is_lower = is_comparable and issue.number_key < latest.number_key
    if not issue.cover_date:
        return is_lower and issue.numbering != ("1",)
    is_dated_apart = issue.contradicts(latest) or issue.years < latest.years[:1]
    if is_dated_apart or ("j" in issue.values and "j" not in latest.values):
        behind = current.date - issue.date
        is_higher = is_comparable and issue.sort_key > latest.sort_key
        return behind > (_OUT_OF_TURN if is_higher else timedelta())
    return is_lower
