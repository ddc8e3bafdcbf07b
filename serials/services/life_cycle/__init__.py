"""An item's changes of state, and what follows for its holds, loans, trips, claims and binding.

Nothing else sets `Item.state` or deletes an item. A change that staff ask for returns a `Receipt`.
"""

from serials.services.life_cycle.arrivals import arrive, arrive_together, route, undo_arrival
from serials.services.life_cycle.corrections import has_travelled, move_arrival, redate_arrival
from serials.services.life_cycle.handover import (
    absorb,
    bind_into,
    delete,
    discard,
    release_parts,
    take_the_place_of,
    untouched,
)
from serials.services.life_cycle.marks import close_as_never_published, mark
from serials.services.life_cycle.receipts import Receipt, fresh

__all__ = [
    "Receipt",
    "absorb",
    "arrive",
    "arrive_together",
    "bind_into",
    "close_as_never_published",
    "delete",
    "discard",
    "fresh",
    "has_travelled",
    "mark",
    "move_arrival",
    "redate_arrival",
    "release_parts",
    "route",
    "take_the_place_of",
    "undo_arrival",
    "untouched",
]
