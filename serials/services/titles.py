from itertools import count

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from serials.models import Title
from serials.services import log

LOCAL_SOURCE = "Serialdesk"


@transaction.atomic
def save_title(title: Title, *, changes: str = "", by: User | None = None) -> Title:
    is_new = title.pk is None
    title.save()
    if not title.system_number:
        # An import may have brought another installation's numbers.
        ours = Title.objects.filter(system_source=LOCAL_SOURCE)
        free = (
            f"SD{n}" for n in count(title.pk) if not ours.filter(system_number=f"SD{n}").exists()
        )
        title.system_number, title.system_source = next(free), LOCAL_SOURCE
        title.save()
    if is_new or changes:
        log.record(log.Kind.TITLE, title, _("Title added") if is_new else changes, by)
    return title
