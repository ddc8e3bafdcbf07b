"""The workbench's rows. A template loop takes as long over them as the query that finds them."""

from datetime import date
from html import escape

from django import template
from django.urls import reverse
from django.utils import timezone
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from library.access import Staff
from library.templatetags.pages import day, mark
from serials.models import Period
from serials.models.items import STATUS_LABELS
from serials.services.claim_list import Row

register = template.Library()

_ROW = """<tr>
<td><input type="hidden" name="shown" value="{pk}">{tick}</td>
<td>{title} <small>{sublibrary}</small></td>
<td><a href="{url}">{issue}</a></td>
<td class="text-nowrap">{expected}</td>
<td>{marks}</td>
<td class="number">{claims}</td>
<td class="actions">{button}</td>
</tr>"""
_TICK = (
    '<input class="form-check-input" type="checkbox" name="ticked" value="{}" aria-label="{}"{}>'
)
_BUTTON = (
    '<button class="btn btn-sm btn-outline-primary" formaction="{}" name="item" value="{}">'
    "{}</button>"
)


@register.simple_tag
def claim_rows(rows: list[Row], staff: Staff) -> SafeString:
    today = timezone.localdate()
    check_in_url, check_in = escape(reverse("check_in_item")), escape(_("Check in"))
    lines = (
        _ROW.format(
            pk=row.pk,
            tick=_tick(row),
            title=escape(row.title),
            sublibrary=escape(row.sublibrary),
            url=escape(reverse("item_claims", args=[row.title_id, row.pk])),
            issue=escape(row.issue),
            expected=escape(day(row.expected_on)),
            marks=" ".join(_marks(row, today)),
            claims=row.claim_count,
            button=_BUTTON.format(check_in_url, row.pk, check_in) if staff.is_clerk else "",
        )
        for row in rows
    )
    return SafeString("\n".join(lines))


def _tick(row: Row) -> str:
    if row.in_a_letter or not row.vendor:
        return ""
    label = escape(f"{row.title}, {row.issue}")
    return _TICK.format(row.pk, label, " checked" if row.is_due else "")


def _marks(row: Row, today: date) -> list[SafeString]:
    marks = [mark(row.status, str(STATUS_LABELS[row.status]))]
    if row.skipped:
        marks.append(mark("skipped", _("Skipped")))
    if row.in_a_letter:
        marks.append(mark("note", _("In the outbox")))
    if row.claiming != Period.Claiming.YES:
        marks.append(mark("note", f"{_('Send claims')}: {row.claiming_label}"))
    if deadline := row.near_deadline:
        passed = deadline < today
        label = _("Deadline passed") if passed else _("Claim by %(day)s") % {"day": day(deadline)}
        marks.append(mark("claimed", label))
    return marks
