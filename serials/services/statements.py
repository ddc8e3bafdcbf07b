"""What a library holds of a title, in the words of Z39.71."""

from dataclasses import dataclass

from library.models import Collection, Sublibrary
from serials.models import Title


@dataclass(frozen=True)
class Statement:
    sublibrary: Sublibrary | None
    collection: Collection | None
    call_number: str
    main: str
    supplements: str
    indexes: str
    public_note: str


def statements_of(title: Title, sublibrary_ids: set[int] | None = None) -> list[Statement]:
    records = title.holdings_records.select_related("sublibrary", "collection")
    if sublibrary_ids is not None:
        records = records.in_sublibraries(sublibrary_ids)
    return [
        Statement(
            each.sublibrary,
            each.collection,
            each.call_number,
            each.statement,
            each.supplements_statement,
            each.indexes_statement,
            each.public_note,
        )
        for each in records
    ]
