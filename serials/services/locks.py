from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from serials.models import Title


@contextmanager
def changing(*title_ids: int) -> Iterator[None]:
    """A transaction that has these titles, and all that hangs on them, to itself.

    Titles are locked in key order and before any counter, so that clerks cannot deadlock.
    """
    with transaction.atomic():
        # On SQLite the transaction itself is the lock.
        if connection.features.has_select_for_update:
            titles = Title.objects.filter(pk__in=title_ids).order_by("pk")
            list(titles.select_for_update(no_key=True).values_list("pk"))
        yield
