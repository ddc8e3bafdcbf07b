from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from serials.models import Title


@contextmanager
def changing(*title_ids: int) -> Iterator[None]:
    """A transaction that has these titles, and all that hangs on them, to itself.

    Titles are locked in key order and before any counter, so that clerks cannot deadlock.
    """
    with transaction.atomic():
        Title.lock(*title_ids)
        yield
