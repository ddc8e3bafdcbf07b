"""What a library holds of a title, in the words of Z39.71. Derived each time, so never stale."""

from collections.abc import Sequence
from dataclasses import dataclass

from library.models import Collection, Sublibrary
from serials.models import Title, Unit
from serials.services.statements.holdings import Gap, Holdings
from serials.services.statements.loading import Place, load

__all__ = ["Gap", "Holdings", "Place", "Statement", "holdings_of", "statements_in", "statements_of"]

_IN_WORDS = {
    Unit.MAIN: "statement",
    Unit.SUPPLEMENT: "supplements_statement",
    Unit.INDEX: "indexes_statement",
}


@dataclass(frozen=True)
class Statement:
    sublibrary: Sublibrary | None
    collection: Collection | None
    call_number: str
    main: str
    supplements: str
    indexes: str
    public_note: str

    @property
    def location(self) -> str:
        return str(Place(self.sublibrary, self.collection, self.call_number))


def statements_of(title: Title, sublibrary_ids: set[int] | None = None) -> list[Statement]:
    """One for each location that holds something or has a public note."""
    return statements_in(holdings_of([title], sublibrary_ids)[0])


def holdings_of(titles: Sequence[Title], sublibrary_ids: set[int] | None = None) -> list[Holdings]:
    """In the order of `titles`, with a number of queries that does not depend on them."""
    found = load(titles, sublibrary_ids)
    return [Holdings(title, found[title.pk]) for title in titles]


def statements_in(holdings: Holdings) -> list[Statement]:
    found = []
    for place in sorted(holdings.places, key=lambda each: (not each.sublibrary, str(each))):
        texts = [_text(holdings, place, unit) for unit in _IN_WORDS]
        texts.append(place.record.public_note if place.record else "")
        if any(texts):
            found.append(Statement(place.sublibrary, place.collection, place.call_number, *texts))
    return found


def _text(holdings: Holdings, place: Place, unit: Unit) -> str:
    """The record's own words come first. Nothing is known of what lies between their lines."""
    text = ""
    written = getattr(place.record, _IN_WORDS[unit], "").splitlines()
    for line in filter(None, map(str.strip, [*written, holdings.statement(place, unit)])):
        text += line if not text else f" {line}" if text.endswith((",", ";")) else f"; {line}"
    return text
