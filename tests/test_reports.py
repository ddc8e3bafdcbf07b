from datetime import date, timedelta
from decimal import Decimal

import pytest

from library.models import Role
from serials.models import Item
from serials.services import reports
from serials.services.binding import bind
from serials.services.check_in import check_in
from serials.services.items import add_items, mark
from serials.services.prices import cost_between
from serials.views.reports_catalogue import REPORTS
from tests import factories as make

YEAR = reports.Scope(date(2026, 1, 1), date(2026, 12, 31))
IN_2026 = "first=2026-01-01&last=2026-12-31"


def claim(item, *days):
    for number, day in enumerate(days, 1):
        item.claims.create(number=number, vendor=item.period.vendor, claimed_on=day)
    Item.objects.filter(pk=item.pk).update(claim_count=len(days))


@pytest.fixture
def items(db, today):
    """January to July, each due on the 15th: two on time, three late, one owed, one unpublished."""
    title = make.make_title(pattern=make.MONTHLY, start="$a 4 $b 1 $i 2026 $j 01 $3 20260105")
    make.subscribe(title, starts_on=date(2026, 1, 1), ends_on=date(2026, 7, 31), price=70)
    items = make.open_year(2026)
    claim(items[3], date(2026, 4, 20), date(2026, 4, 25))
    claim(items[4], date(2026, 5, 20))
    claim(items[5], date(2026, 6, 20))
    for item, delay in zip(items, (0, -3, 1, 20, 15), strict=False):
        check_in(item, on=item.expected_on + timedelta(delay))
    mark(items[6], Item.State.NOT_PUBLISHED)
    return items


def figures(report, scope=YEAR):
    return [tuple(row[1:]) for row in report(scope)]


def test_vendor_figures_ignore_volumes_and_extra_copies(items):
    bind(items[:2])
    (extra,) = add_items(items[2].issue, [items[2].subscription])
    claim(extra, date(2026, 3, 20))
    check_in(extra, on=date(2026, 3, 21))
    assert figures(reports.on_time) == [(6, 2, pytest.approx(33.33, abs=0.01))]
    assert figures(reports.claims) == [(3, 4)]
    assert figures(reports.resolving) == [(3, 1, 2, 12.5)]
    assert [row.issues for row in reports.arrivals(YEAR)] == [1, 1, 1, 0, 2, *[0] * 7]


def test_a_promised_date_does_not_make_an_issue_punctual(items):
    Item.objects.filter(claim_count__gt=0).update(expected_on=date(2027, 12, 1))
    assert figures(reports.on_time)[0][:2] == (6, 2)


def test_the_time_before_an_import_is_left_out_whether_late_or_not(items):
    for number, item in enumerate(items, 1):
        Item.objects.filter(pk=item.pk).update(aleph_sequence=number)
    Item.objects.filter(pk=items[3].pk).update(checked_in_at=None)
    assert figures(reports.on_time) == [(1, 0, 0)]
    assert sum(row.issues for row in reports.arrivals(YEAR)) == 4
    assert reports.claims(YEAR) == []


@pytest.mark.parametrize(
    ("ends_on", "first", "last", "cost"),
    [
        (date(2027, 1, 10), date(2027, 1, 10), date(2027, 6, 1), "73.20"),
        (date(2027, 1, 10), date(2020, 1, 1), date(2030, 1, 1), "732.00"),
        (None, date(2028, 1, 1), date(2028, 1, 31), "62.00"),
        (None, date(2020, 1, 1), date(2028, 12, 31), "1464.00"),
    ],
)
def test_a_price_is_spread_over_its_days(ends_on, first, last, cost):
    assert cost_between(Decimal(732), date(2027, 1, 1), ends_on, first, last) == Decimal(cost)


def test_currencies_are_never_added(manager):
    title, start = make.make_title(), date(2026, 1, 1)
    for price, currency in ((1000, ""), (200.5, "EUR"), (None, ""), (30, "CHF")):
        make.subscribe(title, starts_on=start, price=price, currency=currency)
    make.subscribe(title, "LAW", starts_on=start, price=0, vendor=make.vendor("X", name="=1+1"))
    make.subscribe(title, price=999)
    answer = manager.get(f"/reports/cost-by-vendor/?{IN_2026}&csv")
    assert answer.content.decode("utf-8-sig").splitlines() == [
        "Vendor,Periods,Without a price,Currency,Cost",
        "Nord (NORD),3,1,EUR,1200.50",
        "'=1+1 (X),1,0,EUR,0.00",
        "Nord (NORD),1,0,CHF,30.00",
    ]
    url = f"/reports/cost-by-sublibrary/?{IN_2026}"
    assert manager.get(url).context["totals"] == [("EUR", "1,200.50"), ("CHF", "30.00")]
    law = manager.get(f"{url}&sublibrary={make.sublibrary('LAW').pk}")
    assert [line["value"] for line in law.context["lines"]] == ["0.00"]


@pytest.mark.parametrize("report", REPORTS, ids=lambda report: report.slug)
def test_each_report_keeps_to_the_sublibrary(items, log_in, report, django_assert_max_num_queries):
    url, client = f"/{report.path}?{IN_2026}", log_in(Role.VIEWER)
    with django_assert_max_num_queries(10):
        lines = client.get(url).context["lines"]
    assert lines and client.get(f"{url}&paper").context["lines"] == lines
    assert len(client.get(f"{url}&csv").content.splitlines()) == len(lines) + 1
    other = log_in(Role.VIEWER, "LAW")
    assert other.get(url).context["lines"] == []
    assert "valid choice" in other.get(f"{url}&csv&sublibrary={make.sublibrary().pk}").text


def test_german_numbers_stay_out_of_the_bars(items, manager, settings):
    manager.cookies[settings.LANGUAGE_COOKIE_NAME] = "de"
    page = manager.get(f"/reports/?{IN_2026}").text
    assert 'width="33.3%"' in page and ">33,3<" in page


def test_dates_default_to_twelve_months_and_are_checked(manager):
    scope = manager.get("/reports/").context["scope"]
    assert (scope.first, scope.last) == (date(2026, 4, 1), date(2027, 3, 31))
    assert "cannot be before" in manager.get("/reports/?last=2020-01-01").text
