from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from serials.models.titles import LOCKED, Title


@contextmanager
def changing(*title_ids: int) -> Iterator[None]:
    """Open a transaction in which nobody else can change these titles or their records.

    Titles are locked in key order and before any counter, so that clerks cannot deadlock.
    """
    with transaction.atomic():
        Title.lock(*title_ids)
        outer = LOCKED.set(LOCKED.get().union(title_ids))
        try:
            yield
        finally:
            LOCKED.reset(outer)


def also_lock(title_id: int, *, in_name_only: bool = False) -> None:
    """Add a title to the enclosing `changing`, for work that finds its title on the way.

    A dry run locks `in_name_only`, because it would hold every title until its end.
    """
    if not in_name_only:
        Title.lock(title_id)
    LOCKED.set(LOCKED.get() | {title_id})


def require_lock(*title_ids: int) -> None:
    """Raise unless the caller holds these titles' locks, so that SQLite shows the mistake too."""
    if unlocked := set(title_ids) - LOCKED.get():
        raise RuntimeError(f"Titles {sorted(unlocked)} must be locked with changing() first.")
