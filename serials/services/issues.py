"""This module stores a title's issues, each with its description and its place in their order."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from django.db.models import Max

from library.bulk import insert_all
from serials.designation import described, eras_of
from serials.models import Issue
from serials.services.forecasts import main_style_of
from serials.services.locks import changing, require_lock

_ROWS_AT_ONCE = 500
_MOST_NAMED = 3


def captions_of(issue: Issue) -> str:
    """Return the 853 captions that name the issue's levels."""
    style = issue.pattern.text if issue.pattern else main_style_of(issue.title)
    return style if isinstance(style, str) else style.captions()


def description_of(issue: Issue) -> str:
    main_style = main_style_of(issue.title)
    style = issue.pattern.text if issue.pattern else main_style
    return described(issue.designation, style, main_style, issue.title.language)


def listed(issues: Sequence[Issue]) -> str:
    """Name a few issues, or the first and the last of many."""
    if len(issues) > _MOST_NAMED:
        return f"{issues[0]} – {issues[-1]}"
    return ", ".join(map(str, issues))


def store(issue: Issue) -> Issue:
    """Save one issue. It is described from its numbers unless it has a description."""
    issue.description = issue.description or description_of(issue)
    issue.save()
    issue.era = put_in_order([issue.title_id])[issue.pk]
    return issue


def store_predicted(
    new: list[Issue], recent: Mapping[int, list[Issue]], begun: Collection[int]
) -> None:
    """Save many issues at once, given the latest that each of their titles has.

    The titles in `begun` had none. Most issues simply count on from the title's last one,
    and then its history need not be read.
    """
    last = {
        title: max(known, key=lambda each: each.place) for title, known in recent.items() if known
    }
    for issue in new:
        issue.era = last[issue.title_id].era if issue.title_id in last else 0
    insert_all(new)
    unsettled = set()
    for issue in new:
        before = last.get(issue.title_id)
        counts_on = before and before.sort_key < issue.sort_key and before.date <= issue.date
        if not (counts_on or (not before and issue.title_id in begun)):
            unsettled.add(issue.title_id)
        last[issue.title_id] = issue
    put_in_order(unsettled)


@contextmanager
def ordering_new_issues() -> Iterator[None]:
    """Put the titles that gain issues within this block in order once, at its end."""
    newest = Issue.objects.aggregate(pk=Max("pk"))["pk"] or 0
    yield
    for title_id in set(Issue.objects.filter(pk__gt=newest).values_list("title", flat=True)):
        with changing(title_id):
            put_in_order([title_id])


def put_in_order(title_ids: Collection[int]) -> dict[int, int]:
    """Work out the eras of these titles' issues again, and return them by the issue's id."""
    require_lock(*title_ids)
    by_title: dict[int, list[Issue]] = defaultdict(list)
    read = ("title", "unit", "pattern", "values", "date", "predicted", "era")
    for issue in Issue.objects.filter(title__in=title_ids).only(*read).order_by("pk"):
        by_title[issue.title_id].append(issue)
    eras, moved = {}, []
    for issues in by_title.values():
        for issue, era in zip(issues, eras_of([each.designation for each in issues]), strict=True):
            eras[issue.pk] = era
            if issue.era != era:
                issue.era = era
                moved.append(issue)
    Issue.objects.bulk_update(moved, ["era"], _ROWS_AT_ONCE)
    return eras
