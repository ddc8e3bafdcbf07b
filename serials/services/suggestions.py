"""This module suggests patterns from what is known of a title."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from serials import frequencies
from serials.models import Issue, Item, Pattern, StartingPoint, Title, Unit
from serials.prediction import (
    PatternError,
    learn_pattern,
    parse_pattern,
    read_covers,
    read_subfields,
    write_subfields,
)
from serials.prediction.questions import answers_for_frequency, apply_answers
from serials.services.prediction import save_pattern

MOST_SUGGESTIONS = 3
MOST_ISSUES_LEARNED_FROM = 200
_CAPTIONS_ONLY = "abcdefghijklmzot8"


@dataclass(frozen=True)
class Suggestion:
    text: str
    start: str
    source: str
    doubt: str = ""
    language: str = "eng"

    @property
    def sentence(self) -> str:
        return parse_pattern(self.text).sentence()

    @property
    def next_issue(self) -> str:
        return next(parse_pattern(self.text).issues(self.start, self.language)).description


def without_prediction() -> QuerySet[Title]:
    usable = Pattern.objects.filter(
        title=OuterRef("pk"), unit=Unit.MAIN, current=True, needs_attention=False
    )
    return Title.objects.filter(~Exists(usable), schedule=None)


def with_evidence(titles: QuerySet[Title]) -> QuerySet[Title]:
    came = Item.objects.filter(issue=OuterRef("pk"), state__in=Item.ON_SHELF)
    arrived = Issue.objects.filter(Exists(came), unit=Unit.MAIN).order_by("date", "era", "sort_key")
    main_run = Pattern.objects.filter(unit=Unit.MAIN).prefetch_related("entries")
    return titles.defer("source_record").prefetch_related(
        Prefetch("issues", arrived), Prefetch("patterns", main_run)
    )


def suggest(title: Title) -> Iterator[Suggestion]:
    """Yield suggested patterns, best first, for a title fetched through `with_evidence`."""
    patterns = sorted(title.patterns.all(), key=lambda each: (each.current, each.link))
    frequency = stated_frequency(title)
    arrived = [issue.as_863() for issue in title.issues.all()]
    captions = patterns[-1].text if patterns else ""
    if patterns and not patterns[-1].needs_attention:
        # Only the captions of the pattern in use are kept, because its rhythm is what is in doubt.
        captions = write_subfields(pair for pair in _pairs(captions) if pair[0] in _CAPTIONS_ONLY)
    yield from _learned(title, arrived, captions, frequency, _("checked-in issues"))
    if held := next((each for each in reversed(patterns) if each.entries.all()), None):
        entries = [entry.text for entry in held.entries.all()]
        yield from _learned(title, entries, held.text, frequency, _("imported holdings"))
    if frequency and (dates_only := from_frequency(frequency)):
        yield replace(dates_only, language=title.language)


def suggest_from_covers(title: Title, lines: list[str]) -> list[Suggestion]:
    captions, issues = read_covers(lines)
    return _learned(title, issues, captions, stated_frequency(title), _("issues typed"))


def from_frequency(code: str) -> Suggestion | None:
    """Suggests the pattern that a frequency alone gives, if it is enough to predict from."""
    text, start = apply_answers("", "", answers_for_frequency(code), timezone.localdate())
    try:
        parse_pattern(text).cycle(start)
    except PatternError:
        return None
    doubt = _("Only the frequency is known, so the numbering and the first date need checking.")
    return Suggestion(text, start, _("From the record's frequency"), doubt)


def accept(title: Title, suggestion: Suggestion, *, by: User | None = None) -> None:
    pattern = Pattern(title=title, text=suggestion.text)
    save_pattern(StartingPoint(pattern=pattern, text=suggestion.start), by=by)


def stated_frequency(title: Title) -> str:
    coded = title.frequency_code if title.frequency_code in frequencies.NAMES else ""
    return frequencies.frequency_code(title.frequency) or coded


def _pairs(text: str) -> list[tuple[str, str]]:
    try:
        return read_subfields(text)
    except PatternError:
        return []


def _learned(
    title: Title, issues: list[str], captions: str, frequency: str, kind: str
) -> list[Suggestion]:
    if not issues:
        return []
    issues = issues[-MOST_ISSUES_LEARNED_FROM:]
    pairs = _pairs(captions)
    if pairs and frequency and "w" not in dict(pairs):
        captions = write_subfields([*pairs, ("w", frequency)])
    source = _("Explains %(explained)s of %(given)s %(kind)s")
    return [
        Suggestion(
            each.text,
            each.start,
            source % {"explained": each.explained, "given": each.given, "kind": kind},
            each.doubt,
            title.language,
        )
        for each in learn_pattern(issues, captions or None)[:MOST_SUGGESTIONS]
    ]
