"""This module edits one copy of an issue, or all of them, through the same two forms."""

from django.contrib import messages
from django.utils.translation import gettext as _

from library.access import StaffRequest
from serials.forms.issues import IssueForm
from serials.forms.items import EditsItems
from serials.models import Issue, Item
from serials.services import mending
from serials.views.shared.receipts import announce_moved


def as_dated_for(item: Item) -> Issue:
    """Read the item's issue afresh for editing, and give it this item's own issue date."""
    issue = Issue.objects.get(pk=item.issue_id)
    issue.date = item.issue_date
    return issue


def save_copies(
    request: StaffRequest, items: list[Item], issue_form: IssueForm, item_form: EditsItems
) -> Item | None:
    """Save both forms, and return the item to show next. It is another if an arrival moved."""
    if not all([issue_form.is_valid(), item_form.is_valid()]):
        return None
    with item_form.saving():
        receipts = []
        if set(issue_form.changed_data) - {"seen"}:
            receipts += mending.renumber(items, issue_form.instance, by=request.user)
        now = [each.item for each in receipts] or items
        receipts += mending.edit(now, item_form.edits(), by=request.user)
        if receipts:
            announce_moved(request, receipts)
            return receipts[-1].item
        messages.success(request, _("Saved."))
        return items[0]
    return None
