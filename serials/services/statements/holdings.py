"""One title's facts, sorted by location, kind and series."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from serials.models import Title, Unit
from serials.models.item_status import LABELS
from serials.prediction import CAPTION_CODES, describe, sort_key
from serials.services.statements import wording
from serials.services.statements.loading import Fact, Facts, Place
from serials.services.statements.numbering import Numbering, Values
from serials.services.statements.pieces import HELD, UNPUBLISHED, Piece, Point, read_pieces
from serials.services.statements.runs import BREAK, GAP, WANTED, Coverage, coverage_of
from serials.services.statements.sequence import Sequence

_PUNCTUATION = {GAP: ", ", BREAK: "; "}


@dataclass(frozen=True)
class Gap:
    unit: str
    issues: str
    # As an item's status, or "unknown" where there is no item.
    status: str

    @property
    def status_label(self) -> str:
        return str(LABELS.get(self.status) or _("No item"))


class _Series:
    """Pieces that are counted alike, from every location."""

    def __init__(self, unit: str) -> None:
        self.unit = unit
        self.places: dict[Piece, Place | None] = {}

    @cached_property
    def sequence(self) -> Sequence:
        return Sequence(list(self.places))

    def coverage(self, place: Place, *, with_entries: bool) -> Coverage:
        pieces = [
            piece
            for piece, own in self.places.items()
            if piece.state == UNPUBLISHED or (own is place and (with_entries or not piece.is_entry))
        ]
        return coverage_of(pieces, self.sequence, compress=self.unit != Unit.INDEX)


class Holdings:
    def __init__(self, title: Title, found: Facts) -> None:
        self.title, self.places = title, found.places
        self._series: dict[object, _Series] = {}
        # What cannot be counted, such as "2008 v.2" or a special issue, is named as it stands.
        self._uncounted: list[Fact] = []
        self._coverages: dict[object, list[tuple[Sequence, Coverage]]] = {}
        read = [(fact, _pieces_of(fact)) for fact in found.facts]
        in_issues = {
            _volume_key(fact, each)
            for fact, pieces in read
            for each in pieces
            if fact.day and len(each.start) > 2
        }
        for fact, pieces in read:
            if not pieces or _is_extra(fact, pieces[0], in_issues):
                self._uncounted.append(fact)
                continue
            key = fact.unit, pieces[0].first.numbering.series
            series = self._series.setdefault(key, _Series(fact.unit))
            series.places |= dict.fromkeys(pieces, fact.place)
        self._uncounted.sort(key=lambda fact: sort_key(fact.values))

    def _covered(
        self, place: Place, unit: str, with_entries: bool = True
    ) -> list[tuple[Sequence, Coverage]]:
        if (key := (place, unit, with_entries)) not in self._coverages:
            found = [
                (each.sequence, each.coverage(place, with_entries=with_entries))
                for each in self._series.values()
                if each.unit == unit
            ]
            found.sort(key=lambda pair: [run.first.year for run in pair[1].runs[:1]])
            self._coverages[key] = found
        return self._coverages[key]

    def statement(self, place: Place, unit: str) -> str:
        """Without what the holdings record says in words."""
        text, previous = "", None
        for sequence, coverage in self._covered(place, unit):
            for run in coverage.runs:
                if previous:
                    text += _PUNCTUATION[previous.mark or _between_series(previous, run, unit)]
                ends = wording.compressed(run, sequence)
                text += wording.in_words(*ends, self.title.language) + "-" * bool(run.open_below)
                previous = run
        named = ", ".join(self._named(place, unit, HELD))
        return "; ".join(filter(None, [text, named]))

    def _named(self, place: Place, unit: str, *states: str) -> dict[str, Fact]:
        return {
            name: fact
            for fact in self._uncounted
            if fact.place is place and fact.unit == unit and fact.state in states
            if (name := fact.description or self._described(fact))
        }

    def _described(self, fact: Fact) -> str:
        captions = fact.numbering.text if fact.numbering else ""
        return describe(captions, fact.values, self.title.language)

    def gaps(self, place: Place) -> list[Gap]:
        found = []
        for unit in Unit.values:
            for sequence, coverage in self._covered(place, unit):
                placed = [
                    (each.start, Gap(unit, each.description or "", each.state))
                    for each in coverage.lacking
                ]
                placed += [
                    (last.position, Gap(unit, self._jumped(last, first, sequence), "unknown"))
                    for last, first in coverage.jumps
                ]
                found += [gap for _position, gap in sorted(placed, key=lambda pair: pair[0])]
            held = self._named(place, unit, HELD)
            wanted = self._named(place, unit, *WANTED).items()
            found += [Gap(unit, name, fact.state) for name, fact in wanted if name not in held]
        return found

    def _jumped(self, last: Point, first: Point, sequence: Sequence) -> str:
        since, until, language = sequence.after(last), sequence.before(first), self.title.language
        if since and until and len(since.position) != len(until.position):
            # From the start of a volume, or to its end if the pattern says where that is.
            is_sized = len(since.position) < len(until.position) or last.numbering.size(-1)
            since, until = sequence.spelled_out(since, until) if is_sized else (None, None)
        is_counted = last.position[0] == first.position[0] and not last.numbering.is_dated
        if is_counted and since and until and since.position < Piece(since, until).end:
            return wording.in_words(since, until, language)
        return _("between %(one)s and %(other)s") % {
            "one": wording.in_words(last, last, language),
            "other": wording.in_words(first, first, language),
        }

    def coded(self, place: Place, unit: str) -> Iterator[tuple[Numbering, Values]]:
        """What the items amount to, as the subfields of 863-865."""
        for sequence, coverage in self._covered(place, unit, with_entries=False):
            for run in coverage.runs:
                mark = {"w": run.mark} if run.mark else {}
                yield run.first.numbering, wording.as_values(run, sequence) | mark
        for fact in self._named(place, unit, HELD).values():
            values = {code: fact.values[code] for code in CAPTION_CODES if fact.values.get(code)}
            # A special issue that has only a volume number would claim the whole volume.
            if fact.description and fact.numbering and values and not _pieces_of(fact):
                yield fact.numbering, values


def _pieces_of(fact: Fact) -> list[Piece]:
    pieces = read_pieces(fact.values, fact.numbering) if fact.numbering else []
    for piece in pieces:
        piece.state, piece.description, piece.day = fact.state, fact.description, fact.day
    if pieces and (mark := str(fact.values.get("w", "")).lower()) in _PUNCTUATION:
        pieces[-1].mark = mark
    return pieces


def _volume_key(fact: Fact, piece: Piece) -> tuple[object, ...]:
    return fact.unit, piece.first.numbering.series, piece.start[:2]


def _is_extra(fact: Fact, piece: Piece, in_issues: set[tuple[object, ...]]) -> bool:
    """A loose item that names only its volume is not the volume, if that came out in issues."""
    is_loose = not (piece.is_entry or fact.is_bound)
    return is_loose and len(piece.start) == 2 and _volume_key(fact, piece) in in_issues


def _between_series(one: Piece, other: Piece, unit: str) -> str:
    years_pass = bool(one.last.year) and other.first.year - one.last.year > 1
    return GAP if unit == Unit.MAIN and years_pass else BREAK
