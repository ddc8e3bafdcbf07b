"""Which titles follow their publisher."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Q, QuerySet

from serials.models import Item, LogEntry, Pattern, Schedule, Title, Unit
from serials.models.claim_dates import Doubt
from serials.models.items import ItemQuerySet
from serials.services import log
from serials.services.locks import changing

_GIVEN_PATTERN = Pattern.objects.filter(
    title=OuterRef("pk"), unit=Unit.MAIN, current=True, learned=False
)
_HAS_ITS_OWN = Exists(_GIVEN_PATTERN) | Exists(Schedule.objects.filter(title=OuterRef("pk")))
FOLLOWING = Q(follows_publisher=True) | Q(~_HAS_ITS_OWN, follows_publisher=None)


def follows(title_id: int) -> bool:
    return Title.objects.filter(FOLLOWING, pk=title_id).exists()


def to_correct(items: ItemQuerySet) -> QuerySet[Title]:
    """The titles of these items whose arrivals contradict a prediction that staff gave."""
    titles = Title.objects.filter(pk__in=items.contradicted().values("title"))
    stays = Q(follows_publisher=False) | Q(_HAS_ITS_OWN, follows_publisher=None)
    return titles.filter(stays).defer("source_record")


def set_following(title_ids: Collection[int], on: bool, *, by: User | None = None) -> int:
    """Switch following on or off, and count the titles for which that is a change."""
    with changing(*title_ids):
        chosen = Title.objects.filter(pk__in=title_ids)
        changed = set(chosen.filter(FOLLOWING).values_list("pk", flat=True))
        changed = set(chosen.values_list("pk", flat=True)) - changed if on else changed
        chosen.update(follows_publisher=on)
        if not on:
            waiting = Item.objects.expected().filter(title__in=changed, doubt=Doubt.UNCONFIRMED)
            waiting.update(doubt="", doubted_until=None)
        action = "prediction.following_on" if on else "prediction.following_off"
        LogEntry.objects.bulk_create(log.entry(action, Title(pk=pk), by) for pk in sorted(changed))
    return len(changed)
