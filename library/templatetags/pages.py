"""Defines the tags and filters that every template can use without loading them."""

from datetime import date
from functools import lru_cache
from typing import Any

from crispy_forms.utils import render_crispy_form
from django import forms, template
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, gettext, ngettext

from library.forms import StaffForm

register = template.Library()


@register.simple_tag
def fields(form: StaffForm, editable: bool = True) -> SafeString:
    if not editable:
        for field in form.fields.values():
            field.disabled = True
    return SafeString(render_crispy_form(form, form.helper))


@register.simple_tag
def control(field: forms.BoundField) -> SafeString:
    """Render a field's input or select with Bootstrap's classes, and without its label."""
    is_select = field.field.widget.template_name == forms.Select.template_name
    style = "form-select" if is_select else "form-control"
    return field.as_widget(attrs={"class": f"{style} is-invalid" if field.errors else style})


@register.filter
def day(value: date | None) -> str:
    """Format a date as the `date` filter does, but cached, because lists repeat few dates."""
    return _formatted(value, get_language()) if value else ""


@lru_cache(maxsize=4096)
def _formatted(value: date, language: str) -> str:
    return date_format(value)


@register.simple_tag
def status(row: Any) -> SafeString:
    marks = [
        mark(row.status, str(row.status_label)),
        mark("skipped", gettext("Skipped")) if getattr(row, "skipped", False) else "",
        extra_mark(row),
    ]
    return SafeString(" ".join(filter(None, marks)))


@register.simple_tag
def extra_mark(row: Any) -> str:
    """Mark an item that is an extra copy, or a line of several that counts `extra_copies`."""
    if getattr(row, "extra_copy", False):
        return mark("extra", gettext("Extra copy"))
    if isinstance(row, dict) and (count := row.get("extra_copies")):
        label = ngettext("with %(count)s extra copy", "with %(count)s extra copies", count)
        return mark("extra", label % {"count": count})
    return ""


@lru_cache(maxsize=256)
def mark(name: str, label: str) -> SafeString:
    return format_html('<span class="status status-{}">{}</span>', name, label)


def _tab(url: str, label: str, current: bool) -> SafeString:
    marker = mark_safe(' aria-current="page"' if current else "")
    return format_html('<a href="{}"{}>{}</a>', url, marker, label)


@register.simple_tag(takes_context=True)
def tab_link(context: template.Context, url_name: str, label: str, also: str = "") -> SafeString:
    here = context["request"].resolver_match.url_name
    return _tab(reverse(url_name), label, here in (url_name, *also.split()))


@register.simple_tag(takes_context=True)
def title_tab(context: template.Context, url_name: str, label: str, tab: str = "") -> SafeString:
    url = reverse(url_name, args=[context["title"].pk])
    return _tab(url, label, context["tab"] == (tab or url_name))


@register.simple_tag(takes_context=True)
def post_button(
    context: template.Context,
    url: str,
    label: str,
    style: str = "outline-secondary",
    confirm: str = "",
    **values: Any,
) -> SafeString:
    """Render a button in a form of its own, which posts `values` to `url`."""
    hidden = {"csrfmiddlewaretoken": context["csrf_token"], **values}
    return format_html(
        '<form method="post" action="{}" class="d-inline" data-confirm="{}">{}'
        '<button class="btn btn-sm btn-{}">{}</button></form>',
        url,
        confirm,
        format_html_join("", '<input type="hidden" name="{}" value="{}">', _pairs(hidden)),
        style,
        label,
    )


def _pairs(values: dict[str, Any]) -> list[tuple[str, Any]]:
    """Return the name and value of each hidden input. A list gives one for each row's key."""
    listed = {name: value if isinstance(value, list) else [value] for name, value in values.items()}
    return [(name, getattr(each, "pk", each)) for name in listed for each in listed[name]]


@register.simple_tag
def tick(name: str, value: object, label: object, checked: object = False) -> SafeString:
    return format_html(
        '<input class="form-check-input" type="checkbox" name="{}" value="{}" aria-label="{}"{}>',
        name,
        value,
        label,
        " checked" if checked else "",
    )
