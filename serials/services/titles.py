from itertools import count

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Title
from serials.services import log, permissions
from serials.services.locks import changing

LOCAL_SOURCE = "Serialdesk"


@transaction.atomic
def save_title(title: Title, *, changes: str = "", by: User | None = None) -> Title:
    before = Title.objects.filter(pk=title.pk).first() if title.pk else None
    title.save()
    if not title.system_number:
        # An import may have brought another installation's numbers.
        ours = Title.objects.filter(system_source=LOCAL_SOURCE)
        free = (
            f"SD{n}" for n in count(title.pk) if not ours.filter(system_number=f"SD{n}").exists()
        )
        title.system_number, title.system_source = next(free), LOCAL_SOURCE
        title.save()
    if before:
        log.record_changes("title.changed", title, by, log.changes_between(before, title), changes)
    else:
        log.record("title.added", title, by)
    return title


def delete_title(title: Title, *, by: User | None = None) -> None:
    with changing(title.pk):
        permissions.require_all(
            title.holdings_records.all(),
            by,
            _("Another sublibrary holds this title, so you cannot delete it."),
        )
        if title.subscriptions.exists() or title.items.exists():
            raise Refusal(_("A title with subscriptions or items cannot be deleted."))
        title.issues.all().delete()
        title.delete()
