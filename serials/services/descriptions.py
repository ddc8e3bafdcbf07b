"""How an issue that staff add, edit or merge is numbered and described."""

import re
from datetime import date

from library.models import LibrarySettings
from serials.models import Issue, Title, Unit
from serials.prediction import describe

_USUAL_CAPTIONS = "$a v. $b no. $i (year) $j (month)"


def captions_of(title: Title, issue: Issue | None = None) -> str:
    if issue and issue.pattern:
        return issue.pattern.text
    if schedule := getattr(title, "schedule", None):
        levels = [*(["v."] if schedule.volume else []), "no.", *(["pt."] if schedule.part else [])]
        return (
            " ".join(f"${code} {word}" for code, word in zip("abc", levels, strict=False))
            + " $i (year)"
        )
    pattern = title.patterns.filter(unit=Unit.MAIN, current=True).first()
    return pattern.text if pattern else _USUAL_CAPTIONS


def description_of(issue: Issue) -> str:
    title, values = issue.title, issue.values
    schedule = getattr(title, "schedule", None)
    if issue.pattern or not schedule:
        return describe(captions_of(title, issue), values, title.language)[:300]
    codes = "abc" if schedule.volume else "?ab"
    parts = dict(zip("VIPY", (values.get(code, "") for code in f"{codes}i"), strict=True))
    names = dict(enumerate(schedule.issue_names.splitlines(), 1))
    numbers = [int(number) for number in parts["I"].split("/") if number.isdecimal()]
    parts["N"] = "/".join(names[number].strip() for number in numbers if number in names)
    parts["D"] = date.isoformat(issue.date)
    template = schedule.description or LibrarySettings.current().default_description
    return re.sub(r"\$([VIPYND])", lambda match: parts[match[1]], template)[:300]
