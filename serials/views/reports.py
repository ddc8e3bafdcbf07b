"""This view shows a report as a plot with its table, on the screen, on paper or as CSV."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.formats import date_format, number_format
from django.utils.translation import gettext as _

from library.access import StaffRequest, requires
from library.csv_files import csv_bytes, download
from library.models import Role, Sublibrary
from library.web import page_of
from serials.forms.reports import ScopeForm
from serials.services.reports import Scope
from serials.views.shared.report_definitions import REPORTS, Report


@requires(Role.VIEWER)
def show(request: StaffRequest, report: Report) -> HttpResponse:
    form = ScopeForm(request.GET, request.staff)
    context = {"report": report, "reports": REPORTS, "filter": {"form": form}}
    if not form.is_valid():
        return render(request, "reports/page.html", context)
    scope = form.scope()
    rows = report.rows(scope)
    if "csv" in request.GET:
        return download(f"{report.slug}-{scope.first}-{scope.last}.csv", _csv(report, rows))
    is_paper, page = "paper" in request.GET, page_of(request, rows)
    context |= {
        "scope": scope,
        "sublibraries": _sublibraries(scope),
        "page": page,
        "lines": _lines(report, rows if is_paper else page, rows),
        "totals": _totals(rows),
    }
    return render(request, "reports/paper.html" if is_paper else "reports/page.html", context)


def _sublibraries(scope: Scope) -> Iterable[Sublibrary]:
    return Sublibrary.objects.filter(pk__in=scope.sublibraries or ())


def _csv(report: Report, rows: Sequence[Any]) -> bytes:
    def cells(name: object, *rest: Any) -> list[object]:
        name = f"{name:%Y-%m}" if isinstance(name, date) else _name(name)
        return [name, *rest[:-1], "" if rest[-1] is None else f"{rest[-1]:.{report.decimals}f}"]

    return csv_bytes([map(str, report.columns), *(cells(*row) for row in rows)])


def _lines(report: Report, shown: Iterable[Any], rows: Sequence[Any]) -> list[dict[str, Any]]:
    """Format the rows shown, with bars on one scale for each currency, the same on every page."""
    largest: dict[str, Any] = defaultdict(lambda: report.full)
    for row in rows:
        largest[_currency(row)] = max(largest[_currency(row)], row[-1] or 0)
    return [
        {
            "name": _name(row[0]),
            "cells": [_number(cell) for cell in row[1:-1]],
            "value": _number(row[-1], report.decimals),
            "currency": _currency(row),
            "width": f"{100 * (row[-1] or 0) / (largest[_currency(row)] or 1):.1f}",
        }
        for row in shown
    ]


def _totals(rows: Sequence[Any]) -> list[tuple[str, str]]:
    totals: dict[str, Any] = defaultdict(int)
    for row in rows:
        if _currency(row) and row.cost is not None:
            totals[row.currency] += row.cost
    return [(currency, _number(total, 2)) for currency, total in totals.items()]


def _currency(row: Any) -> str:
    return getattr(row, "currency", "")


def _name(value: object) -> str:
    if isinstance(value, date):
        return date_format(value, "M Y")
    return str(value or _("No vendor"))


def _number(value: Any, decimals: int = 0) -> str:
    if value is None or isinstance(value, str):
        return value or "–"
    # number_format cuts digits off; it does not round.
    return number_format(round(value, decimals), decimals, force_grouping=True)
