from django import template
from django.utils.translation import gettext_lazy as _

from library.models import DailyTask

register = template.Library()
LABELS = {
    "opening": _("Opening cycles"),
    "claims": _("Claims"),
    "notices": _("Overdue notices"),
    "tidying": _("Anonymising and tidying"),
    "mail": _("E-mail"),
}


@register.simple_tag
def failed_daily_work() -> list[tuple[object, DailyTask]]:
    return [
        (LABELS.get(task.name, task.name), task)
        for task in DailyTask.objects.exclude(failed_at=None)
    ]
