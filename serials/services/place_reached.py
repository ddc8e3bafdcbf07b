"""This module finds where a title's main run has got to, for a new pattern to start from."""

from contextlib import suppress

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from serials.models import Issue, Item, StartingPoint, Title, Unit
from serials.prediction import PatternError, parse_pattern, read_captions, read_subfields
from serials.prediction.questions import Field, answers_for_frequency, apply_answers
from serials.services import suggestions
from serials.services.issues import captions_of
from serials.services.prediction import schedule_as_pattern

Texts = tuple[str, str]


def pattern_from_here(title: Title) -> Texts | None:
    """Return an 853 in the title's own captions, and the 863 of the issue after its latest.

    Where nothing has arrived, the start is the first issue expected, or else the next to open.
    """
    in_use = _in_use(title)
    latest = _issues(title, *Item.ON_SHELF).last()
    if not latest:
        expected = _issues(title, Item.State.EXPECTED).first()
        if in_use and expected and _has_captions_for(in_use[0], expected):
            return in_use[0], expected.as_863()
        return in_use or _suggested(title)
    if in_use and (continued := _continued(in_use[0], latest)):
        return continued
    learned = _suggested(title)
    for text in filter(None, (learned and learned[0], _by_frequency(title, latest))):
        if continued := _continued(text, latest):
            return continued
    return in_use or learned


def _issues(title: Title, *states: str) -> QuerySet[Issue]:
    items = Item.objects.filter(issue=OuterRef("pk"), state__in=states)
    return title.issues.filter(Exists(items), unit=Unit.MAIN, is_volume=False)


def _in_use(title: Title) -> Texts | None:
    start = StartingPoint.objects.filter(
        pattern__title=title,
        pattern__unit=Unit.MAIN,
        pattern__current=True,
        pattern__needs_attention=False,
        subscription=None,
    ).first()
    return (start.pattern.text, start.text) if start else schedule_as_pattern(title)


def _suggested(title: Title) -> Texts | None:
    """Return the best pattern that the title's issues or holdings teach, if it has any."""
    known = suggestions.with_evidence(Title.objects.filter(pk=title.pk)).get()
    if not known.issues.all() and not any(each.entries.all() for each in known.patterns.all()):
        return None
    with suppress(PatternError):
        return next(((each.text, each.start) for each in suggestions.suggest(known)), None)
    return None


def _has_captions_for(text: str, issue: Issue) -> bool:
    return {each.code for each in read_captions(read_subfields(text))} >= set(issue.values)


def _continued(text: str, latest: Issue) -> Texts | None:
    with suppress(PatternError):
        if _has_captions_for(text, latest):
            start = Field(latest.as_863())
            if "i" not in latest.values:
                start.put("3", f"{latest.date:%Y%m%d}")
            after = parse_pattern(text).issue_after(str(start))
            return (text, after.start) if after else None
    return None


def _by_frequency(title: Title, latest: Issue) -> str:
    """Return a pattern with the levels of one issue, and the stated or the likeliest frequency."""
    values, words = latest.values, dict(read_subfields(captions_of(latest)))
    is_seasonal = values.get("j", "") > "20"
    units = {"k": "day", "j": "season" if is_seasonal else "month", "i": "year"}
    dated_by = next((unit for code, unit in units.items() if code in values), "")
    usual = {"day": "w", "season": "q"}.get(dated_by, "m")
    answers = answers_for_frequency(suggestions.stated_frequency(title) or usual)
    answers |= {"dated_by": dated_by}
    if "b" in values:
        answers |= {"numbering": "volume", "volume_caption": words.get("a", "v.")}
        answers |= {"number_caption": words.get("b", "no.")}
    elif "a" in values:
        # The usual captions have a volume in $a, which an issue with one number has not.
        word = "no." if "b" in words else words.get("a", "no.")
        answers |= {"numbering": "number", "number_caption": word}
    return apply_answers("", "", answers, timezone.localdate())[0]
