"""Lists the kinds of sheet, and recognises a sheet's kind and columns by its header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.utils.translation import gettext_noop as _

from library.plain_text import squash
from serials.exchange.spreadsheets import columns as c

# Staff's answer for a sheet that is not to be imported.
LEAVE_OUT = "none"
_LONGEST_HEADER = 80
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_TITLE = ("title.title", "title.issn", "title.system_number")


@lru_cache(maxsize=4096)
def fold(header: str) -> str:
    """Fold a header, so that Order no., ORDER_NUMBER and Order # agree, or Kürzel and Kuerzel."""
    folded = re.sub(r"(?<=[aou])e", "", squash(header[:_LONGEST_HEADER].replace("#", "no")))
    return re.sub(r"(number|nummer|num|nr)$", "no", folded)


@dataclass(frozen=True)
class Kind:
    slug: str
    label: str
    columns: tuple[c.Column, ...]
    # A sheet needs one column of each group.
    needs: tuple[tuple[str, ...], ...]
    # Words in the header, or in the name of a file or sheet, that tip the balance.
    hints: str

    @cached_property
    def by_name(self) -> dict[str, c.Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def _spellings(self) -> dict[str, tuple[int, str]]:
        """Map each known header to its rank among its column's spellings, and to that column."""
        return {
            fold(spelling): (rank, column.name)
            for column in self.columns
            for rank, spelling in enumerate([column.header, *column.synonyms.split(",")])
            if spelling
        }

    def match(self, header: Sequence[str]) -> list[str]:
        """Name the column of each header cell, or give "".

        Of two for one column, the plainer wins.
        """
        found = []
        for index, cell in enumerate(header):
            for loose, text in enumerate([cell, _ASIDE.sub("", cell[:_LONGEST_HEADER])]):
                if known := self._spellings.get(fold(text)):
                    found.append((loose, known[0], index, known[1]))
                    break
        names = [""] * len(header)
        for *_rank, index, name in sorted(found):
            names[index] = "" if name in names else name
        return names

    def lacks(self, names: Sequence[str]) -> list[c.Column]:
        """List the columns of which the sheet still needs one."""
        group = next((each for each in self.needs if not set(each) & set(names)), ())
        return [self.by_name[name] for name in group]


SUBSCRIPTIONS = Kind(
    "subscriptions",
    _("Subscriptions"),
    (*c.TITLE_KEYS, c.COPY, c.COPIES, *c.VENDOR_KEYS, *c.PERIOD, *c.TITLE_DETAILS)
    + (*c.NEXT_ISSUE, *c.PATTERNS, *c.SCHEDULE),
    (_TITLE,),
    "subscription|abo|journal|zeitschrift",
)
PATRONS = Kind(
    "patrons",
    _("Patrons"),
    (*c.PATRON, *c.NAME_PARTS),
    (("patron.name", "row.surname"),),
    "patron|reader|staff|benutzer|leser",
)
ROUTING_LISTS = Kind(
    "routing-lists",
    _("Routing lists"),
    (*c.TITLE_KEYS, c.COPY, *c.ROUTING, *c.NAME_PARTS),
    (_TITLE, ("patron.name", "patron.code", "row.surname")),
    "routing|umlauf",
)
VENDORS = Kind(
    "vendors",
    _("Vendors"),
    c.VENDOR,
    (("vendor.name", "vendor.code"),),
    "vendor|supplier|liefer|^code$",
)
ITEMS = Kind(
    "items",
    _("Items"),
    (*c.TITLE_KEYS, c.COPY, *c.ISSUE, c.MERGED, *c.ITEM),
    (_TITLE, ("issue.description",), ("item.issue_date",)),
    "item",
)
KINDS = {kind.slug: kind for kind in (SUBSCRIPTIONS, PATRONS, ROUTING_LISTS, VENDORS, ITEMS)}


def recognise(header: Sequence[str], name: str = "") -> tuple[Kind | None, int]:
    """Return the kind that explains most of a header, and the number of cells that it explains."""
    scores = {}
    for kind in KINDS.values():
        names = kind.match(header)
        if not kind.lacks(names):
            is_hinted = bool(re.search(kind.hints, "\n".join([name, *header]), re.I | re.M))
            scores[kind.slug] = (sum(map(bool, names)), is_hinted, len(kind.needs))
    if not scores:
        return None, 0
    best = max(scores, key=scores.__getitem__)
    return KINDS[best], scores[best][0]
