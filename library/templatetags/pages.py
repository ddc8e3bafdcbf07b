"""Tags that every template has."""

from typing import Any

from crispy_forms.utils import render_crispy_form
from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from library.forms import StaffForm

register = template.Library()


@register.simple_tag
def fields(form: StaffForm) -> SafeString:
    return mark_safe(render_crispy_form(form, form.helper))


@register.simple_tag(takes_context=True)
def post_button(
    context: template.Context,
    url: str,
    label: str,
    style: str = "outline-secondary",
    confirm: str = "",
    **values: Any,
) -> SafeString:
    """A button that is a form of its own."""
    hidden = {"csrfmiddlewaretoken": context["csrf_token"], **values}
    return format_html(
        '<form method="post" action="{}" class="d-inline" data-confirm="{}">{}'
        '<button class="btn btn-sm btn-{}">{}</button></form>',
        url,
        confirm,
        format_html_join("", '<input type="hidden" name="{}" value="{}">', hidden.items()),
        style,
        label,
    )
