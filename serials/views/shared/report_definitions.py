"""This module gives each report its name, its columns and the definitions of its figures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _

from serials.services import reports


@dataclass(frozen=True)
class Report:
    slug: str
    heading: object
    rows: Callable[[reports.Scope], Sequence[Any]]
    # The first column names a row, and the last one is plotted.
    columns: tuple[object, ...]
    definitions: tuple[object, ...]
    decimals: int = 0
    # A full bar stands for this value, or for the largest one if that is greater.
    full: int = 0

    @property
    def url_name(self) -> str:
        return "reports" if self is REPORTS[0] else f"report_{self.slug}"

    @property
    def path(self) -> str:
        return "reports/" if self is REPORTS[0] else f"reports/{self.slug}/"


_CLAIMS_LEFT_OUT = _(
    "Left out: claims still in the outbox, claims for extra copies, and claims imported from Aleph."
)
_COST_COLUMNS = (_("Periods"), _("Without a price"), _("Currency"), _("Cost"))
_COST = (
    _(
        "A price is spread evenly over the days that it is for, or over each calendar year's if "
        "it is for a year. The period's days between the two dates count."
    ),
    _("Currencies are never converted or added together. Each has its own scale and total."),
    _("A period without a price adds nothing. These are agreed prices, not invoices."),
)
REPORTS = (
    Report(
        "on-time",
        _("On-time rate"),
        reports.on_time,
        (_("Vendor"), _("Issues due"), _("On time"), _("Percent on time")),
        (
            _(
                "Due: a copy of a predicted issue, dated between the two dates, whose expected "
                "date has passed or which has been claimed."
            ),
            _("On time: it arrived by its expected date, without a claim."),
            _(
                "Left out: bound volumes (their issues count), extra copies, issues that are "
                "irregular, unpublished or dated after the subscription ended, and items imported "
                "from Aleph up to the last imported arrival, whose dates may be estimates."
            ),
        ),
        decimals=1,
        full=100,
    ),
    Report(
        "claims",
        _("Claims sent"),
        reports.claims,
        (_("Vendor"), _("Issues claimed"), _("Claims sent")),
        (
            _(
                "A claim is one copy of an issue in a letter sent between the two dates. "
                "A second claim for it counts again, but as the same issue."
            ),
            _CLAIMS_LEFT_OUT,
        ),
    ),
    Report(
        "time-to-resolve",
        _("Time to resolve"),
        reports.resolving,
        (_("Vendor"), _("Issues claimed"), _("Still expected"), _("Arrived"), _("Median days")),
        (
            _("Counted are the copies that were first claimed between the two dates."),
            _(
                "The days run from the first claim to the arrival. Half of those that arrived "
                "took no longer than the median."
            ),
            _("An issue that was marked missing or not published instead has no such time."),
            _CLAIMS_LEFT_OUT,
        ),
        decimals=1,
    ),
    Report(
        "arrivals",
        _("Arrivals by month"),
        reports.arrivals,
        (_("Month"), _("Issues arrived")),
        (
            _(
                "Each copy of an issue counts in the month of its arrival, even if it has been "
                "bound, lost or withdrawn since."
            ),
            _(
                "Left out: bound volumes, extra copies, and arrivals imported from Aleph, "
                "whose dates may be estimates."
            ),
        ),
    ),
    Report(
        "cost-by-vendor",
        _("Cost by vendor"),
        reports.cost_by_vendor,
        (_("Vendor"), *_COST_COLUMNS),
        _COST,
        decimals=2,
    ),
    Report(
        "cost-by-sublibrary",
        _("Cost by sublibrary"),
        reports.cost_by_sublibrary,
        (_("Sublibrary"), *_COST_COLUMNS),
        _COST,
        decimals=2,
    ),
)
