from typing import Any

from library.access import Staff
from library.forms import RecordForm, offer
from serials.models import LogEntry


class NoteForm(RecordForm):
    rows = ["kind subscription action_date", "user_note"]

    class Meta:
        model = LogEntry
        fields = ["kind", "subscription", "action_date", "user_note"]

    def __init__(self, *args: Any, staff: Staff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"].choices = [(kind.value, kind.label) for kind in LogEntry.NOTES]  # type: ignore[attr-defined]
        self.fields["user_note"].required = True
        self.fields["user_note"].widget.attrs["rows"] = 5
        offer(self, "subscription", self.instance.title.subscriptions.allowed(staff))
