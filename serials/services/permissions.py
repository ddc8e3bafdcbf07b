"""Who may change what.

A view fetches only the rows that staff may use. Where a change reaches beyond those, as merging
reaches every copy of an issue, its service asks here.
"""

from django.contrib.auth.models import User

from library.access import BySublibrary, Staff
from library.errors import Refusal


def require_all(rows: BySublibrary, by: User | None, message: object) -> None:
    """Refuse unless this user may work in the sublibrary of every row. None may do anything."""
    staff = Staff(by) if by else None
    if staff and staff.limit is not None and rows.allowed(staff).count() < rows.count():
        raise Refusal(message)
