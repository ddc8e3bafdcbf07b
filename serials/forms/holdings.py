from typing import Any

from library.access import Staff
from library.forms import RecordForm, field_names, offer
from serials.models import HoldingsRecord

_ROWS = [
    "sublibrary collection",
    "call_number call_number_type",
    "statement",
    "supplements_statement indexes_statement",
    "public_note",
]


class HoldingsForm(RecordForm):
    rows = _ROWS

    class Meta:
        model = HoldingsRecord
        fields = field_names(_ROWS)

    def __init__(self, *args: Any, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer(self, "sublibrary", staff.sublibraries)
