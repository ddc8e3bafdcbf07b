"""This module reads 863 texts as single issues, with their values in the engine's own spelling."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from ..captions import ALTERNATIVE, CAPTION_CODES, ENUMERATION, Caption, read_captions
from ..errors import PatternError
from ..month_arithmetic import SEASONS
from ..month_names import month_or_season
from ..numerals import Scheme, scheme_for
from ..starting_point import Start, read_start
from ..subfields import read_subfields, write_subfields

Pairs = list[tuple[str, str]]
Span = tuple[int, int]

_RECENT = 5
_HIGHEST = {"day": 31, "week": 53}


@dataclass(frozen=True)
class Entry:
    """Holds one given issue. If it `closes_range`, all since the entry before are held too."""

    start: Start
    closes_range: bool = False


Read = tuple[Entry, dict[str, Span]]


def entries_in(text: str) -> list[Entry]:
    """Returns the issue that a text names, or both ends of its range, or nothing if unreadable."""
    try:
        pairs = _with_usable_date(read_subfields(text))
        ranged = {code for code, value in pairs if code in CAPTION_CODES and "-" in value}
        if ranged == {"i"} and any(code in ENUMERATION for code, _value in pairs):
            pairs = [(c, v.replace("-", "/") if c == "i" else v) for c, v in pairs]
        last = read_start(write_subfields(pairs))
        opening = [(c, v.split("-")[0]) for c, v in pairs if c in CAPTION_CODES]
        first = read_start(write_subfields(opening)) if ranged else last
    except PatternError:
        return []
    if first.values == last.values:
        return [Entry(last)] if last.values or last.issue_date else []
    return [Entry(first), Entry(last, closes_range=True)]


def _with_usable_date(pairs: Pairs) -> Pairs:
    """Drops a $3 that is not a date, since MARC allows free text there."""
    try:
        read_start(write_subfields(pair for pair in pairs if pair[0] == "3"))
    except PatternError:
        return [pair for pair in pairs if pair[0] != "3"]
    return pairs


def captions_for(entries: Sequence[Entry], given: Pairs) -> tuple[Caption, ...]:
    """Returns the given caption, or else a likely one, for each subfield of the latest issues."""
    recent = [entry.start.values for entry in reversed(entries[-_RECENT:])]
    shapes = [tuple(values) for values in recent]
    # One issue with other parts may be a slip, but two running are the publisher's new way.
    codes = shapes[0] if shapes[:1] == shapes[1:2] else Counter(shapes).most_common(1)[0][0]
    sample = next(values for values in recent if tuple(values) == codes)
    named = {code for code, _text in given}
    likely = [(code, _likely_caption(code, dict(sample))) for code in codes if code not in named]
    return tuple(each for each in read_captions([*given, *likely]) if each.code in codes)


def _likely_caption(code: str, values: dict[str, str]) -> str:
    first = values[code].split("/")[0]
    dates_lead = "i" not in values and bool(re.match(r"(1[89]|20)\d\d(/|$)", values.get("a", "")))
    named = 0 if first.isdecimal() else month_or_season(first)
    if code in "im" or (code == "a" and dates_lead):
        return "(year)"
    if code == "j" or (code == "b" and dates_lead and named):
        return "(season)" if named in SEASONS or first in map(str, SEASONS) else "(month)"
    if code == "a":
        return "v." if "b" in values else "no."
    return {"b": "no.", "g": "no.", "k": "(day)", "l": "(*)"}.get(code, "pt.")


def is_number(caption: Caption) -> bool:
    return not caption.unit and caption.code in ENUMERATION + ALTERNATIVE


def spans_in(entries: Sequence[Entry], captions: Sequence[Caption]) -> Iterator[Read]:
    """Yields each readable entry, normalised, with the first and last number of each value."""
    counted = [caption for caption in captions if caption.unit or is_number(caption)]
    for entry in entries:
        with suppress(PatternError):
            read = {caption.code: _read(caption, entry.start) for caption in counted}
            values = {**entry.start.values, **{code: text for code, (_s, text) in read.items()}}
            spans = {code: span for code, (span, _text) in read.items()}
            yield replace(entry, start=replace(entry.start, values=values)), spans


def written(span: Span) -> str:
    return "/".join(f"{end:02}" for end in dict.fromkeys(span))


def _read(caption: Caption, start: Start) -> tuple[Span, str]:
    if not caption.unit:
        return _read_number(caption, start)
    if caption.unit == "year":
        span = start.years(caption)
    elif caption.unit in _HIGHEST:
        span = start.numbers(caption, _HIGHEST[caption.unit])
    else:
        span = start.months(caption)
    return span, written(span)


def _read_number(caption: Caption, start: Start) -> tuple[Span, str]:
    ends = start.ends(caption)
    scheme: Scheme = scheme_for(caption.scheme, ends[0])
    first, last = map(scheme.read, ends)
    if first is None or last is None or last < first:
        raise PatternError(f"${caption.code}", "")
    return (first, last), "/".join(map(scheme.write, dict.fromkeys((first, last))))


def ordinal(day: date | None) -> int:
    return day.toordinal() if day else 0
