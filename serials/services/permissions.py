"""Who may change what.

A view fetches only the rows that staff may use. Where a change reaches beyond those, as merging
reaches every copy of an issue, its service asks here.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.contrib.auth.models import User

from library.access import BySublibrary, Staff
from library.errors import Refusal

_FOR_THE_PUBLISHER = ContextVar("for_the_publisher", default=False)


def require_all(rows: BySublibrary, by: User | None, message: object) -> None:
    """Refuse unless this user may work in the sublibrary of every row. None may do anything."""
    staff = Staff(by) if by and not _FOR_THE_PUBLISHER.get() else None
    if staff and staff.limit is not None and rows.allowed(staff).count() < rows.count():
        raise Refusal(message)


@contextmanager
def for_the_publisher() -> Iterator[None]:
    """What the publisher did holds for every copy, whichever sublibrary's clerk finds it out."""
    outer = _FOR_THE_PUBLISHER.set(True)
    try:
        yield
    finally:
        _FOR_THE_PUBLISHER.reset(outer)
