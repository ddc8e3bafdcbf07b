"""This module edits one copy of an issue, or all of them, through the same two forms."""

from django.contrib import messages
from django.utils.translation import gettext as _

from library.access import StaffRequest
from serials.forms.issues import IssueForm
from serials.forms.items import EditsItems
from serials.models import Issue, Item
from serials.services import items as service


def as_dated_for(item: Item) -> Issue:
    """Read the item's issue afresh for editing, and give it this item's own issue date."""
    issue = Issue.objects.get(pk=item.issue_id)
    issue.date = item.issue_date
    return issue


def save_copies(
    request: StaffRequest, items: list[Item], issue_form: IssueForm, item_form: EditsItems
) -> bool:
    if not all([issue_form.is_valid(), item_form.is_valid()]):
        return False
    with item_form.saving():
        if set(issue_form.changed_data) - {"seen"}:
            service.edit_issue(items, issue_form.instance, by=request.user)
        if edits := item_form.edits():
            service.edit_items(items, edits, by=request.user)
        messages.success(request, _("Saved."))
    return not item_form.errors
