import csv
from datetime import date

import pytest

from library.models import Patron
from serials.models import (
    Issue,
    Item,
    Pattern,
    Period,
    RoutingList,
    RoutingMember,
    Schedule,
    StartingPoint,
    Subscription,
    Title,
    Vendor,
)
from serials.services.binding import bind
from serials.services.check_in import check_in
from serials.services.exporting.spreadsheets import export
from serials.services.importing import import_files
from serials.services.items import add_items
from serials.services.merging import merge
from tests import factories as make

MODELS = (Item, Issue, RoutingMember, RoutingList, StartingPoint, Period, Subscription)
MODELS += (Pattern, Schedule, Title, Vendor, Patron)


@pytest.fixture
def library(db, today):
    make.vendor(name="=SUM(A1)", address="1 Quay\nPort", note="'@home", account_number="12.0")
    title = make.make_title("+Tide", make.MONTHLY, issn="0012-3455", system_number="007")
    first = make.subscribe(title, ends_on=date(2027, 6, 30), order_number="1.2E+3")
    Period.objects.create(
        subscription=first,
        sequence=4,
        starts_on=date(2027, 7, 1),
        claiming="N",
        script_code="",
        price="1234.50",
        currency="CHF",
        cancelled=True,
        binds=False,
        keep_months=24,
        patron=make.patron("7"),
        sublibrary=make.sublibrary("LAW"),
        item_status=first.current_period.item_status,
    )
    second = make.subscribe(title, note='-1, "x"')
    StartingPoint.objects.create(
        pattern=title.patterns.get(), subscription=second, text=make.JANUARY_2027
    )
    index = Pattern.objects.create(title=title, unit="855", text="$a (year) $w a")
    StartingPoint.objects.create(pattern=index, text="$a 2027")
    make.route(first, "P2", "007")
    make.route(second)
    twin = make.make_title("+Tide", issn="0012-3455", system_number="7", frequency="Monthly")
    Schedule.objects.create(title=twin, year="2027", first_date=today, issues_per_volume=2)
    make.subscribe(twin)
    make.make_title("Unsubscribed", system_number="9", frequency="Weekly", language="")
    make.open_year()
    issues = list(title.issues.filter(unit="853"))
    merge(issues[:2])
    for subscriptions in ([first], [first], [], []):
        add_items(issues[3], subscriptions, sublibrary=make.sublibrary())
    item = issues[4].items.first()
    item.state, item.arrived_on, item.barcode = "damaged", today, "000123"
    item.save()
    for parts, barcode in ((issues[5:7], "0012"), (issues[7:9], "")):
        volume = bind([check_in(issue.items.get(subscription=second)) for issue in parts])
        volume.barcode = barcode
        volume.save()
    Item.objects.update(checked_in_at=None)


def stored():
    def shown(row):
        fields = [each.name for each in row._meta.fields if not each.primary_key]
        values = [getattr(row, name) for name in fields]
        return repr([sorted(each.items()) if isinstance(each, dict) else each for each in values])

    return {model: sorted(map(shown, model.objects.all())) for model in MODELS}


def test_an_export_imports_again_to_the_same_data(library, tmp_path):
    before = stored()
    assert export(tmp_path) == []
    again = import_files([tmp_path])
    assert (+again.created, again.rejected, again.notes) == ({}, [], [])
    Item.objects.update(bound_in=None)
    for model in MODELS:
        model.objects.all().delete()
    assert import_files([tmp_path]).rejected == []
    assert stored() == before


def test_no_cell_is_a_formula_and_queries_are_few(library, tmp_path, django_assert_max_num_queries):
    with django_assert_max_num_queries(14):
        export(tmp_path)
    for path in tmp_path.iterdir():
        with path.open(encoding="utf-8-sig", newline="") as file:
            assert not [c for row in csv.reader(file) for c in row if c.startswith(tuple("=+-@"))]
