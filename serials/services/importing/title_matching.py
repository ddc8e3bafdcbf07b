"""Decides which title, if any, a record describes."""

import re
from hashlib import sha256
from itertools import count

from django.utils.translation import gettext as _
from pymarc import Record

from library.plain_text import squash, words
from serials.exchange.errors import DamagedRecord
from serials.exchange.marc.export_stamp import ExportStamp
from serials.exchange.marc.patterns import title_numbers
from serials.exchange.marc.records import control, is_holdings, values
from serials.exchange.marc.titles import read_title
from serials.models import Title
from serials.services.source_records import SourceRecord

_MOST_NUMBER_LENGTH, _MOST_SOURCE_LENGTH = 100, 90
# Keeps the pair of number and source unique when two catalogues give the same 003, or none.
_SOURCE_SUFFIX = re.compile(r"#\d+$")


def system_number(record: Record) -> str:
    """Return the 001, or else a number that the same description gives every time."""
    stamp = ExportStamp.of(record)
    if number := stamp.title_number if stamp else control(record, "001").strip():
        if len(number) > _MOST_NUMBER_LENGTH:
            raise DamagedRecord(_("The system number (001) is too long."))
        return number
    details = read_title(record)
    issuer = [details.publisher, *values(record, "110", "a"), *values(record, "245", "c")]
    edition = [*values(record, "130", "a"), *values(record, "250", "a")]
    marks = [details.issn] if details.issn else [*issuer, *edition, control(record, "008")[7:11]]
    description = "|".join(map(squash, [details.title, *marks]))
    return f"SD{sha256(description.encode()).hexdigest()[:12].upper()}"


def free_source(record: Record, number: str) -> str:
    stamp = ExportStamp.of(record)
    source = stamp.title_source[:_MOST_SOURCE_LENGTH] if stamp else _source(record)
    taken = set(Title.objects.filter(system_number=number).values_list("system_source", flat=True))
    return (
        source
        if source not in taken
        else next(name for n in count(2) if (name := f"{source}#{n}") not in taken)
    )


def find_title(record: Record, number: str) -> Title | None:
    source, stamp = _source(record), ExportStamp.of(record)
    candidates = [
        title
        for title in _numbered(number)
        if title.system_number == number
        and (_is_stamped(title, stamp) if stamp else _sources_agree(title, source))
    ]
    scored = [(_likeness(record, title), title) for title in candidates]
    likeness, title = max(scored, key=lambda pair: pair[0], default=(0, None))
    return title if likeness else None


def find_owner(record: Record, in_this_run: set[int]) -> Title | None:
    """Find the imported title to which a record's holdings fields belong."""
    if is_holdings(record):
        title = find_linked_title(record, in_this_run)
    else:
        title = find_title(record, system_number(record)) if "245" in record else None
    return title if title and title.source_record else None


def find_linked_title(record: Record, in_this_run: set[int]) -> Title | None:
    """Find the title that a holdings or ADM record names."""
    if stamp := ExportStamp.of(record):
        return _stamped_title(stamp, in_this_run)
    source = _source(record)
    for number in title_numbers(record):
        ranks = {
            title: (title.pk in in_this_run, _catalogue(title) == source)
            for title in _numbered(number)
            if title.source_record and (_sources_agree(title, source) or title.pk in in_this_run)
        }
        if not ranks:
            continue
        best = [title for title, rank in ranks.items() if rank == max(ranks.values())]
        best = [title for title in best if title.system_number == number] or best
        if len(best) > 1:
            raise DamagedRecord(
                _("Several titles have the number %(number)s. Import this with its title.")
                % {"number": number}
            )
        return best[0]
    return None


def _stamped_title(stamp: ExportStamp, in_this_run: set[int]) -> Title | None:
    titles = [title for title in _numbered(stamp.title_number) if _is_stamped(title, stamp)]
    return max(
        titles,
        key=lambda title: (title.pk in in_this_run, title.system_source == stamp.title_source),
        default=None,
    )


def _is_stamped(title: Title, stamp: ExportStamp) -> bool:
    """Say whether an export's stamp names this title.

    Its source has one more suffix if another serial had the number when it was imported.
    """
    sources = (title.system_source, _catalogue(title))
    return title.system_number == stamp.title_number and stamp.title_source in sources


def _numbered(number: str) -> list[Title]:
    key = Title(system_number=number).derive_system_number_key()
    titles = Title.objects.filter(system_number_key=key).order_by("pk")
    return list(titles if key else titles.filter(system_number=number))


def _source(record: Record) -> str:
    return control(record, "003").strip()[:_MOST_SOURCE_LENGTH]


def _catalogue(title: Title) -> str:
    return _SOURCE_SUFFIX.sub("", title.system_source)


def _sources_agree(title: Title, source: str) -> bool:
    return not source or _catalogue(title).casefold() in ("", source.casefold())


def _likeness(record: Record, title: Title) -> int:
    """Score how surely a title with the record's number is the same serial. 0 means it is not."""
    new = read_title(record)
    stored = SourceRecord.of(title).record if title.source_record else None
    old = read_title(stored) if stored else title
    if ExportStamp.of(record) and new.title == title.title:
        return 5
    if new.issn and new.issn == old.issn:
        return 4
    if words(new.title) == words(old.title):
        return 3
    issns_differ = bool(new.issn and old.issn)
    alike = _alike(new.title, old.title)
    if alike and not issns_differ:
        return 2
    if not stored:
        return 0
    if set(values(record, "010", "a")) & set(values(stored, "010", "a")):
        return 2
    # A 003 may name only the software (SIRSI), so it does not outweigh evidence to the contrary.
    entered = {control(each, "008")[:6].strip() for each in (record, stored)} - {""}
    same_catalogue = bool(_source(record)) and _source(record) == _source(stored)
    return int(same_catalogue and len(entered) < 2 and (alike or not issns_differ))


def _alike(one: str, other: str) -> bool:
    """Say whether one title extends the other, or they share most of their longer words."""
    shorter, longer = sorted((words(one), words(other)), key=len)
    if shorter and longer[: len(shorter)] == shorter:
        return True
    first, second = ({word for word in each if len(word) > 3} for each in (shorter, longer))
    return 2 * len(first & second) > max(len(first), len(second))
